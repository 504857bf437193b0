using CpAgents.Components;
using CpAgents.Examples;
using CpAgents.Robotics;
using static CpAgents.Tests.Components.Samples;

namespace CpAgents.Tests.Components;

public sealed class SystemComponentTests
{
    static readonly ComponentOptions All = new() { Strategy = Strategy.All };

    [Theory]
    [InlineData("crossing")]
    [InlineData("crossing with protocol")]
    [InlineData("warehouse")]
    [InlineData("philosophers")]
    [InlineData("commit")]
    [InlineData("sorting")]
    [InlineData("patrol")]
    public void TheExamplesAreTheProductsOfTheirAgents(string example)
    {
        Func<SystemBase> factory = example switch
        {
            "crossing" => () => new Crossing(distance: 2, capacity: 2, period: 2),
            "crossing with protocol" => () => new Crossing(distance: 1, capacity: 2, protocol: true),
            "warehouse" => () => new Warehouse(),
            "philosophers" => () => new Philosophers(4),
            "commit" => () => new Commit(),
            "sorting" => () => new Sorting(3),
            _ => () => new Patrol(),
        };
        foreach (ActionOrder order in Enum.GetValues<ActionOrder>())
        {
            var parts = SystemComponents.Of(factory, All with { Order = order });

            Assert.Empty(parts.UnmetConditions);
            Assert.Equal(
                Checker.Check(factory, new() { Strategy = Strategy.All, Order = order, Threads = 1 }).States, parts.System.StateCount);
            AssertHolds(parts.CheckCompositional());
        }
    }

    [Fact]
    public void RandomSystemsAreTheProductsOfTheirAgents()
    {
        long transitions = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var parts =
                SystemComponents.Of(() => new Gadgets(seed), new() { Order = seed % 5 == 0 ? ActionOrder.Declared : ActionOrder.Any });
            AssertHolds(parts.CheckCompositional(), $"seed {seed}: ");
            transitions += parts.System.TransitionCount;
        }

        Assert.True(transitions > 10_000, $"The systems had only {transitions} transitions.");
    }

    [Fact]
    public void PreferencesBreakTheTheorem()
    {
        var parts = SystemComponents.Of(() => new Crossing());
        ComponentVerdict verdict = parts.CheckCompositional();

        Assert.Equal(["Best is 1, and the theorem needs every clique kept."], parts.UnmetConditions);
        Assert.Single(Assert.Single(verdict.Trace!).Events, member => member.Kind == EventKind.Action);
    }

    [Fact]
    public void InterleavingBreaksTheTheorem() =>
        Assert.Equal(2, Assert.Single(SystemComponents.Of(() => new Philosophers(2)).CheckCompositional().Trace!).Events.Count);

    [Fact]
    public void ARuleThatReadsStateBreaksTheTheorem()
    {
        var parts = SystemComponents.Of(() => new Rationed());

        Assert.Contains("Ration may read agents' state", Assert.Single(parts.UnmetConditions));
        Assert.False(parts.CheckCompositional().Holds);
    }

    [Fact]
    public void TheSystemsSignatureIsCommutativeAndAssociativeOnItsAgents()
    {
        var parts = SystemComponents.Of(() => new Gadgets(3));
        Component[] agents = [.. parts.AgentNames.Select(parts.Agent)];

        AssertHolds(parts.Signature.CheckCommutative(agents));
        AssertHolds(parts.Signature.CheckAssociative(agents));
        AssertHolds(
            parts.System.CheckIncludedIn(Component.Product(parts.Signature, agents).Hide(member => member.Kind == EventKind.Internal)));
    }

    [Fact]
    public void AnAgentAloneCanDoWhatItsSystemNeverLetsIt()
    {
        var parts = SystemComponents.Of(() => new Errand(capacity: 5));
        Component battery = parts.Agent("battery");
        Observation[] moves = [.. Enumerable.Range(1, 6).Select(time => new Observation(["robot: Move(East)"], time))];

        Assert.Equal(6, battery.StateCount);
        Assert.True(battery.InfiniteBehavior.HasPrefix(moves[..5]));
        Assert.False(battery.InfiniteBehavior.HasPrefix(moves));
        Assert.True(battery.InfiniteBehavior.HasPrefix(new Observation(["robot: Read", "battery gives robot Energy(5)"], 1)));
        Assert.Equal("(battery.Level = 5)", battery.DescribeState(0));
        Assert.Equal(
            "Errand has no agent cell. It has: robot, battery, grid.", Assert.Throws<ArgumentException>(() => parts.Agent("cell")).Message);
    }

    [Fact]
    public void AnAgentDemandsOnlyTheOrderThatMattersToIt()
    {
        Component network = SystemComponents.Of(() => new Commit(2)).Agent("network");
        Transition all = Assert.Single(network.TransitionsFrom(0), transition =>
            transition.Events.Count(member => member.Value is Participant.Prepare) == 2
            && transition.Events.Contains("coordinator: ReceivePrepared(participants[1])"));

        Assert.Equal("network sees participants[1] before coordinator", Assert.Single(all.Events, e => e.Kind == EventKind.Internal).Text);
    }

    [Fact]
    public void EveryAgentOfThePapersStudyIsAComponent()
    {
        var parts = SystemComponents.Of(() => new Crossing(protocol: true));

        Assert.Equal(19, parts.System.StateCount);
        Assert.Equal(6, parts.Agent("swap").StateCount);
        Assert.All(parts.AgentNames, name => AssertHolds(parts.Agent(name).CheckProductive()));
    }

    [Fact]
    public void AnAgentThatRefusesEveryTickIsNotProductive()
    {
        var parts = SystemComponents.Of(() => new Burning());

        Assert.Equal("fuse is not productive: it has no transition from (fuse.left = 0).", parts.Agent("fuse").CheckProductive().Reason);
        Assert.Equal("{} at 1; {} at 2", Show(parts.System.CheckProductive().Trace));
    }

    [Fact]
    public void ALargerBatteryDiffersOnlyInWhatIsRead()
    {
        SystemComponents original = SystemComponents.Of(() => new Errand(capacity: 3)),
            larger = SystemComponents.Of(() => new Errand(capacity: 9));

        Assert.Contains("battery gives robot Energy(3)", Show(original.CheckReplaceableBy(larger).Trace));
        AssertHolds(original.CheckReplaceableBy(larger, member => member.Value is Energy));
    }

    [Fact]
    public void ASmallerBatteryIsToldApartByTheMoveThatItRefuses()
    {
        ComponentVerdict verdict = SystemComponents.Of(() => new Errand(capacity: 3))
            .CheckReplaceableBy(SystemComponents.Of(() => new Errand(capacity: 2)), member => member.Kind == EventKind.Output);

        Assert.Equal(("the original", "{robot: Move(East)} at 6"), (verdict.Witness!.Name, verdict.Trace![^1].ToString()));
    }

    [Fact]
    public void AReplacementThatCanJamIsRefusedThoughItHasTheSameStreams()
    {
        SystemComponents steady = SystemComponents.Of(() => new Ticking(jams: false)),
            jamming = SystemComponents.Of(() => new Ticking(jams: true));

        AssertHolds(steady.System.CheckEquivalent(jamming.System));
        Assert.StartsWith("the replacement is not productive", steady.CheckReplaceableBy(jamming).Reason);
    }

    [Fact]
    public void ASystemOrAgentPastTheLimitIsRefused()
    {
        Assert.StartsWith(
            "Commit needs more than 100 states.",
            Assert.Throws<ComponentTooLargeException>(
                () => SystemComponents.Of(() => new Commit(), new() { Limits = new() { MaxStates = 100 } })).Message);
        var parts = SystemComponents.Of(() => new Errand(capacity: 1000), new() { Limits = new() { MaxTransitions = 500 } });
        Assert.StartsWith(
            "battery needs more than 500 transitions.", Assert.Throws<ComponentTooLargeException>(() => parts.Agent("battery")).Message);
    }

    [Fact]
    public void AFaultComesWithItsTrace()
    {
        ModelFault fault = Assert.Throws<ModelException>(() => SystemComponents.Of(() => new Burning(safe: false))).Fault;

        Assert.Equal(("fuse", "-1", 2), (fault.Agent, fault.Value, fault.Trace!.Steps.Count));
    }

    static void AssertHolds(ComponentVerdict verdict, string context = "") => Assert.True(verdict.Holds, context + verdict);
}

[AgentSystem]
sealed partial class Errand
{
    readonly Robot robot = new(goal: new Cell(3, 0));
    readonly Battery battery;
    readonly Field grid;

    public Errand(int capacity)
    {
        battery = new Battery(capacity);
        grid = new Field(4, 1, [(robot, new Cell(0, 0))]);
        Connect(robot, battery, grid);
    }
}

[AgentSystem]
sealed partial class Rationed
{
    readonly Rover[] rovers = [new(), new()];
    readonly Battery battery = new(3);

    public Rationed()
    {
        Connect(rovers[0], battery);
        Connect(rovers[1], battery);
    }

    [Composable]
    bool Ration(Move first, Move second) => battery.Level == 3;
}

[Agent]
sealed partial class Fuse(bool safe)
{
    [Bounded(0, 2)]
    int left = 2;

    [TickEnd]
    Reaction Burn() => left-- == 0 && safe ? Reaction.Refuse("it has burnt down") : Reaction.Accept;
}

[AgentSystem]
sealed partial class Burning(bool safe = true)
{
    readonly Fuse fuse = new(safe);
}

[Agent]
sealed partial class Escapement(bool jams)
{
    bool jammed;

    [TickEnd]
    Reaction Swing(Choice choose)
    {
        if (jammed) return Reaction.Refuse("it has jammed");
        jammed = jams && choose.Flip();
        return Reaction.Accept;
    }
}

[AgentSystem]
sealed partial class Ticking(bool jams)
{
    readonly Escapement escapement = new(jams);
}
