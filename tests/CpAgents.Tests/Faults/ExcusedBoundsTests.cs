namespace CpAgents.Tests.Faults;

public sealed partial class ExcusedBoundsTests
{
    readonly record struct Pass;

    readonly record struct Unlock;

    // The meter is asked once for all cliques, since nobody else uses it. Alone, the gate's refusal excuses its overflow.
    [Theory]
    [InlineData(Strategy.All)]
    [InlineData(Strategy.Largest)]
    public void AValueThatOneRefusalExcusesIsAFaultInTheCliqueThatLiftsTheRefusal(Strategy strategy)
    {
        CheckResult result = Checker.Check(() => new Turnstile(), new() { Strategy = strategy });

        Assert.Equal(("meter", "count", "1"), (result.Fault?.Agent, result.Fault?.Member, result.Fault?.Value));
        Assert.Empty(result.Fault!.Trace!.Steps);
    }

    [Agent]
    sealed partial class Visitor
    {
        [Proposes] void Decide(Proposals propose) => propose.Add(new Pass());

        [Action] void Enter(Pass pass) { }
    }

    [Agent]
    sealed partial class Keeper
    {
        [Proposes] void Decide(Proposals propose) => propose.Add(new Unlock());

        [Action] void Turn(Unlock unlock) { }
    }

    [Agent]
    sealed partial class Meter
    {
        [Bounded(-65_535, 0)] int count;

        [Reacts] void Add(Pass pass) => count++;
    }

    [Agent]
    sealed partial class Gate
    {
        bool isOpen;

        [Reacts] void Open(Unlock unlock) => isOpen = true;

        [Reacts] Reaction Admit(Pass pass) => isOpen ? Reaction.Accept : Reaction.Refuse("the gate is locked");
    }

    [AgentSystem]
    sealed partial class Turnstile
    {
        readonly Visitor visitor = new();
        readonly Keeper keeper = new();
        readonly Meter meter = new();
        readonly Gate gate = new();

        public Turnstile()
        {
            Connect(visitor, meter, gate);
            Connect(keeper, gate);
        }
    }
}
