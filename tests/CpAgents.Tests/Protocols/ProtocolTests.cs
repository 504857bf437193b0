using CpAgents.Components;
using CpAgents.Examples;
using CpAgents.Robotics;
using static CpAgents.ActionPattern;

namespace CpAgents.Tests.Protocols;

public sealed class ProtocolTests
{
    [Fact]
    public void RandomLabelsAllowExactlyTheSetsThatMatchThem()
    {
        int allowed = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);

            // An actor or a word of -1 is a wildcard.
            (int Actor, int Word, bool Repeats)[] label =
            [
                .. Enumerable.Range(0, random.Next(1, 4))
                    .Select(i => (random.Next(2) == 0 ? -1 : i, random.Next(-1, 2), random.Next(3) == 0)),
            ];
            Component system = SystemComponents.Of(() => new Panel(speakers => new ProtocolBuilder<int>("Chair", 0)
                .On(0, 1,
                [.. label.Select(p => p.Repeats ? Pattern(speakers, p.Actor, p.Word).ZeroOrMore() : Pattern(speakers, p.Actor, p.Word))])
                .Build())).System;

            string[] expected =
            [
                .. from code in Enumerable.Range(0, 27)
                   let said = new[] { code % 3, code / 3 % 3, code / 9 }.Index().Where(s => s.Item < 2).ToArray()
                   where said.Length > 0 && Matches(said, label)
                   select Show(said),
            ];
            Assert.Equal(
                expected.Order(), system.TransitionsFrom(0).Where(t => !t.Events.IsEmpty).Select(t => t.Events.ToString()).Order());
            allowed += expected.Length;
        }

        Assert.InRange(allowed, 400, 4000);

        static ActionPattern Pattern(Speaker[] speakers, int actor, int word) => (actor, word) switch
        {
            (-1, -1) => Any<Say>(),
            (-1, _) => Any(new Say(word)),
            (_, -1) => By<Say>(speakers[actor]),
            _ => By(speakers[actor], new Say(word)),
        };

        static string Show((int Actor, int Word)[] said) =>
            $"{{{string.Join(", ", said.Select(s => $"speakers[{s.Actor}]: Say({s.Word})"))}}}";

        static bool Matches((int Actor, int Word)[] said, (int Actor, int Word, bool Repeats)[] label) => said.Length == 0
            ? label.All(pattern => pattern.Repeats)
            : label.Index().Any(p => (p.Item.Actor < 0 || p.Item.Actor == said[0].Actor) && (p.Item.Word < 0 || p.Item.Word == said[0].Word)
                && Matches(said[1..], p.Item.Repeats ? label : [.. label[..p.Index], .. label[(p.Index + 1)..]]));
    }

    [Fact]
    public void AProtocolWaitsOnTheEmptyLabelUnlessItIsUrgent()
    {
        Assert.True(Productive(new ProtocolBuilder<int>("Chair", 0).On(0, 1, Any(new Say(0)))));
        Assert.False(Productive(new ProtocolBuilder<int>("Chair", 0).On(0, 1, Any(new Say(0))).Urgent(1)));

        static bool Productive(ProtocolBuilder<int> builder) =>
            SystemComponents.Of(() => new Panel(_ => builder.Build())).System.CheckProductive().Holds;
    }

    [Fact]
    public void SeveralMatchingTransitionsAreAllExplored()
    {
        FindResult found = Checker.Find(
            () => new Panel(_ => new ProtocolBuilder<int>("Chair", 0).On(0, 1, Any<Say>()).On(0, 2, Any(new Say(1))).On(2, 3).Build()),
            panel => panel.Chair.State > 0,
            count: 9);

        Assert.Equal([1, 1, 2], found.Matches.Select(trace => trace.Steps.Count));
        Assert.Equal("chair.State = 3", found.Matches[^1].StateAfter(2)[^1].ToString());
    }

    [Fact]
    public void AWatchedActionThatNoLabelNamesIsForbidden()
    {
        Component system = SystemComponents.Of(() => new Panel(_ => new ProtocolBuilder<int>("Gag", 0).Watch<Say>().Build())).System;

        Assert.Empty(system.Interface);
    }

    [Fact]
    public void ItsOwnActionsShowInTracesLikeAnyOther()
    {
        RunTrace trace = Checker.Check(() => new Crossing(protocol: true))["CanSwap"].Trace!;

        Assert.Equal(
            ["swap Start(robots[0], robots[1])", "swap Finish"],
            trace.Steps.SelectMany(step => step.Actions).Where(action => action.Actor == "swap").Select(action => action.ToString()));
        Assert.Contains(
            "swap.State: Idle -> SecondNorth", trace.Steps.SelectMany(step => step.Changes).Select(change => change.ToString()));
    }

    [Fact]
    public void ARefusalSaysWhatTheProtocolWaitsFor()
    {
        RunTrace trace = Checker.Find(() => new Crossing(distance: 1, protocol: true), c => c.Step == SwapStep.SecondNorth).Matches[0];

        AgentRefusal refusal = trace.Explain(1).Proposals.First(proposal => proposal.Action.Actor == "robots[0]").Refusals[0];

        Assert.Equal(("swap", "in state SecondNorth it allows only {robots[1]: Move(North)}"), (refusal.Agent, refusal.Reason));
        Assert.EndsWith("Swap.cs", refusal.File);
    }

    [Fact]
    public void MistakesAreNamedWhenTheProtocolIsBuilt()
    {
        var speaker = new Speaker();

        Assert.Equal(
            "No transitions of Chair lead from Idle to Idel. Add one, or remove that state.",
            Assert.Throws<ArgumentException>(() => new ProtocolBuilder<string>("Chair", "Idle").On("Idel", "Idle").Build()).Message);
        Assert.Contains("needs two actions of one agent", Refusal(By<Say>(speaker), By(speaker, new Say(1))));
        Assert.Contains("needs two actions of one agent", Refusal(Own(new Say(0)), Own(new Say(1))));
        Assert.Contains("over 64 patterns", Refusal([.. Enumerable.Repeat(Any<Say>(), 65)]));
        Assert.Contains("Create the agent first", Assert.Throws<ArgumentException>(() => By<Say>(default)).Message);
        Assert.Throws<ArgumentException>(() => Swap.Between(speaker, speaker));

        static string Refusal(params ActionPattern[] label) =>
            Assert.Throws<ArgumentException>(() => new ProtocolBuilder<int>("Chair", 0).On(0, 0, label).Build()).Message;
    }

    [Fact]
    public void ManyEqualPatternsStaySmall() =>
        Assert.Equal(0, new ProtocolBuilder<int>("Barrier", 0).On(0, 1, [.. Enumerable.Repeat(Any<Say>(), 64)]).Build().State);

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void RobotsSortThemselvesExactlyIfTheirBatteriesAreLargeEnough(int n)
    {
        Assert.Equal(Verdict.Holds, Checker.Check(() => new Sorting(n, capacity: (3 * n) - 2)).Verdict);
        Assert.Equal(Verdict.Violated, Checker.Check(() => new Sorting(n, capacity: (3 * n) - 3))["RunsOutFirst"].Verdict);
        Assert.Equal(Verdict.Violated, Checker.Check(() => new Sorting(n, capacity: (3 * n) - 4))["Sorted"].Verdict);
    }
}

readonly record struct Say([property: Bounded(0, 1)] int Word);

[Agent]
sealed partial class Speaker
{
    [Proposes]
    void Decide(Proposals propose)
    {
        propose.Add(new Say(0));
        propose.Add(new Say(1));
    }

    [Action] void Speak(Say say) { }
}

[AgentSystem]
sealed partial class Panel
{
    readonly Speaker[] speakers = [new(), new(), new()];
    readonly Protocol<int> chair;

    public Panel(Func<Speaker[], Protocol<int>> create)
    {
        chair = create(speakers);
        foreach (Speaker speaker in speakers) Connect(speaker, chair);
    }

    public Protocol<int> Chair => chair;
}
