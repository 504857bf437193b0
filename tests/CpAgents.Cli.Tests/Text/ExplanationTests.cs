using CpAgents.Cli.Tests.Specimens;

namespace CpAgents.Cli.Tests;

public sealed class ExplanationTests
{
    [Fact]
    public void ARefusalHasItsAgentItsReasonAndItsLine()
    {
        TickExplanation explanation = Checker.Check(() => new Dials(jamAt: 1))["Deadlock"].Trace!.Explain(1);
        ProposalOutcome turn = Assert.Single(explanation.Proposals);
        AgentRefusal refusal = Assert.Single(turn.Refusals);
        Assert.Equal((ProposalFate.Refused, "dial", "Advance", "it is jammed", 27),
            (turn.Fate, refusal.Agent, refusal.Member, refusal.Reason, refusal.Line));
        Assert.Equal("No proposal composes, so the tick idles.", explanation.Summary);
    }

    [Fact]
    public void ARefusedIdleTickIsExplained() =>
        Assert.Contains("idling is refused at tick end by dial: it must not idle",
            AtTheStart(() => new Dials(quitAt: 0, hatesIdling: true)).Summary);

    [Fact]
    public void ARequiredRuleSaysWhatIsMissing()
    {
        Assert.Equal((ProposalFate.Forbidden, "forbidden by rule Together, which requires a matching Pull of another agent beside it"),
            Push(1, false));
        Assert.Equal(ProposalFate.Kept, Push(2, false).Item1);
        Assert.Equal(ProposalFate.Refused, Push(2, true).Item1);
        Assert.Contains("puller Pull(2) is refused by puller: too tired", Push(2, true).Item2);

        static (ProposalFate, string) Push(int strength, bool isTired) =>
            AtTheStart(() => new Team(strength, isTired)).Proposals[0] is var push ? (push.Fate, push.Reason) : default;
    }

    [Fact]
    public void AnOutrankedProposalNamesTheWinner()
    {
        TickExplanation explanation = Checker.Check(() => new Dials(mayRest: true), new() { Best = 1 })["Two"].Trace!.Explain(0);
        Assert.Equal(
            [(ProposalFate.Kept, "2", "kept"), (ProposalFate.Outranked, "1", "outranked by {dial Turn}, of value 2; alone it has 1")],
            explanation.Proposals.Select(proposal => (proposal.Fate, proposal.Preference, proposal.Reason)));
        Assert.Equal("2", Assert.Single(explanation.Cliques).Value);
    }

    [Fact]
    public void TooManyCliquesAreNotListed()
    {
        TickExplanation explanation = AtTheStart(() => new Coins(count: 40));
        Assert.Contains("too many cliques", explanation.Summary);
        Assert.Equal(40, explanation.Proposals.Count(proposal => proposal.Fate == ProposalFate.Kept));
    }

    [Fact]
    public void CodeThatDoesNotReturnIsNamedAndLeftBehind()
    {
        var stepper = new Stepper(new(SystemDescription.Of(() => new Hanging())), default, 1 << 20);
        try
        {
            var explainer = new Explainer(stepper) { Timeout = TimeSpan.Zero };
            Assert.Contains("did not return", explainer.Explain(stepper.System.Start).Summary);
        }
        finally
        {
            Sleeper.Alarm.Set();
        }
    }

    static TickExplanation AtTheStart(Func<SystemBase> factory)
    {
        SystemDescription system = SystemDescription.Of(factory);
        var stepper = new Stepper(new(system), TickSettings.For(system, new CheckOptions()), 1 << 20);
        return new Explainer(stepper).Explain(stepper.Initial()[0].State);
    }
}
