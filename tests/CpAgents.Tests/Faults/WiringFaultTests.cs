using CpAgents.Contract;
using CpAgents.Tests.Semantics;

namespace CpAgents.Tests.Faults;

public sealed partial class WiringFaultTests
{
    [Fact]
    public void ATargetOutsideTheSystemIsAFault() =>
        AssertFault("Agents[0].Decide proposed Signal to an agent outside the system", () => new Stage(new Counter(to: [new Tally()])));

    [Fact]
    public void ATargetThatIsNobodyIsAFault() =>
        AssertFault("Agents[0].Decide proposed Signal to an AgentRef that refers to nobody", () => new Stage(new Counter(to: [default])));

    [Fact]
    public void ADeafTargetIsAFault() => AssertFault("Agents[0].Decide proposed Signal to Agents[1], which does not react", () =>
    {
        var deaf = new Metronome(1);
        return new Stage(new Counter(to: [deaf]), deaf);
    });

    [Fact]
    public void ATargetThatIsTheActorIsAFaultWithItsTrace() =>
        Assert.Single(AssertFault("Agents[0].Decide proposed Signal to itself", () => new Stage(new Narcissus())).Trace!.Steps);

    [Fact]
    public void AnOutputThatNobodyGivesIsAFaultAtTheStart() =>
        Assert.Null(AssertFault("Agents[0].Learn needs the output Reading", () => new Stage(new Reader(), new Tally()).Wire(0, 1)).Trace);

    [Fact]
    public void AnOutputThatOnlyAStrangerGivesIsAFault() =>
        AssertFault("Agents[0].Learn needs the output Reading", () => new Stage(new Reader(), new Gauge()));

    [Fact]
    public void AnOutputThatTwoResourcesGiveIsAFault() => AssertFault("Agents[0].Learn needs one Reading, but Agents[1] and Agents[2]",
        () => new Stage(new Reader(), new Gauge(), new Gauge()).Wire(0, 1, 2));

    [Fact]
    public void AnExplicitTargetMayGiveAnOutputButNotASecond()
    {
        static Stage Create()
        {
            var gauge = new Gauge();
            return new Stage(new Reader(gauge), gauge, new Gauge());
        }

        Assert.Equal(["0", "7"], Runs.States(Create));
        AssertFault("Agents[0].Learn needs one Reading", () => Create().Wire(0, 2));
    }

    [Fact]
    public void AConnectionOverWhichNothingCanPassIsAFault() =>
        AssertFault("Agents[1] is connected to Agents[0], which reacts to none", () => new Stage(new Counter(), new Tally()).Wire(1, 0));

    [Fact]
    public void AConnectionToOneselfIsAFault() =>
        AssertFault("Agents[0] is connected to itself", () => new Stage(new Narcissus()).Wire(0, 0));

    [Fact]
    public void WiringAnAgentThatTheSystemDoesNotHoldIsAFault()
    {
        AssertFault("Connect was given an agent that the system does not hold", () => new Stage().Wire(new Counter(), [new Tally()]));
        AssertFault("SetPeriod was given an agent that the system does not hold", () => new Stage().Every(2, new Counter()));
    }

    [Fact]
    public void APeriodOfZeroIsRefused() =>
        Assert.Contains("1 or more", Assert.Throws<ModelException>(() => Checker.Check(() => new Stage(new Tally()).Every(0, 0))).Message,
            StringComparison.Ordinal);

    [Fact]
    public void AnAgentThatIsHeldTwiceIsAFault() =>
        AssertFault("Agents[1] is the same agent as Agents[0]", () => new Stage([.. Enumerable.Repeat(new Tally(), 2)]));

    [Fact]
    public void AnAgentThatWorkersShareIsAFault()
    {
        var shared = new Tally();
        AssertFault("Agents[0] is shared with another worker", () => new Stage(shared));
    }

    [Fact]
    public void AnArrayThatAgentsShareIsAFault() => AssertFault("Agents[1].cells is an array or collection that another", () =>
    {
        int[] cells = [1, 2];
        return new Stage(new Shelf(cells), new Shelf(cells));
    });

    [Fact]
    public void AnArrayThatWorkersShareIsAFault()
    {
        int[] cells = [1, 2];
        AssertFault("Agents[0].cells is an array or collection that another", () => new Stage(new Shelf(cells)));
    }

    [Fact]
    public void ASearchLeavesTheCallersArrayAsItWas()
    {
        int[] cells = [1, 2];
        Checker.Check(() => new Stage(new Counter(3), new Shelf(cells)).Wire(0, 1), new() { Threads = 1 });
        Assert.Equal([1, 2], cells);
    }

    [Theory]
    [InlineData(Shelf.Grow, "Agents[1].cells changed its length")]
    [InlineData(Shelf.Lose, "Agents[1].cells became null")]
    [InlineData(Shelf.Alias, "Agents[1].spare is an array or collection that another")]
    public void AnArrayMustKeepItsLengthAndItsOwner(int deed, string message) =>
        AssertFault(message, () => new Stage(new Counter(number: deed), new Shelf([1, 2])).Wire(0, 1));

    [Fact]
    public void ArraysOfOneLengthMaySwapPlaces() => Assert.Equal(["0 1 2 0 0", "1 0 0 1 2", "2 1 2 0 0"],
        Runs.States(() => new Stage(new Counter(2, Shelf.Swap), new Shelf([1, 2])).Wire(0, 1)));

    [Fact]
    public void AFirstValueOutsideItsBoundsIsAFaultThatNamesTheElement()
    {
        ModelFault fault = AssertFault("Agents[0].cells[1] is 10, outside its bounds 0 to 9", () => new Stage(new Shelf([9, 10])));
        Assert.Equal(("cells[1]", "10", "at the start"), (fault.Member, fault.Value, fault.During));
    }

    [Fact]
    public void BoundsThatAConstructorInvertsAreAFault() =>
        AssertFault("Agents[0].Value has the bounds 0 to -1, which are inverted", () => new Stage(new Counter(-1)));

    [Fact]
    public void AnAgentOfANewerContractAsksForAnUpdate() =>
        Assert.EndsWith("Update the CpAgents package.", AssertFault("Agents[0]", () => new Stage(new FromTheFuture())).Message,
            StringComparison.Ordinal);

    [Fact]
    public void AFactoryThatReturnsNullIsRefused() =>
        Assert.StartsWith("The factory returned null", Assert.Throws<ModelException>(() => Checker.Check(() => null!)).Message,
            StringComparison.Ordinal);

    static ModelFault AssertFault(string start, Func<SystemBase> factory)
    {
        CheckResult result = Checker.Check(factory, new() { Threads = 2 });
        Assert.StartsWith(start, result.Fault?.Message, StringComparison.Ordinal);
        Assert.Equal((StopReason.Fault, Verdict.Inconclusive), (result.StopReason, result.Verdict));
        return result.Fault!;
    }

    sealed class FromTheFuture : IAgent
    {
        public AgentIdentity Identity { get; } = new();

        public AgentDriver CreateDriver(AgentBuilder builder)
        {
            builder.Begin(nameof(FromTheFuture), contract: 1000);
            throw new InvalidOperationException("The contract was accepted.");
        }
    }

    [Agent]
    sealed partial class Narcissus
    {
        bool ready;

        [Proposes]
        void Decide(Proposals propose)
        {
            if (ready) propose.Add(new Signal(0), to: new AgentRef(this));
        }

        [TickStart] void Start() => ready = true;

        [Action] void Send(Signal signal) { }

        [Reacts] void Hear(Signal signal) { }
    }

    [Agent]
    sealed partial class Reader(AgentRef source = default)
    {
        int known;

        [Proposes]
        void Decide(Proposals propose)
        {
            if (known == 0) propose.Add(new Signal(0), to: source.IsNone ? [] : (ReadOnlySpan<AgentRef>)[source]);
        }

        [Action] void Learn(Signal signal, Reading reading) => known = reading.Value;
    }

    [Agent]
    sealed partial class Gauge
    {
        [Reacts] void Tell(Signal signal, out Reading reading) => reading = new(7);
    }

    [Agent]
    sealed partial class Shelf(int[] first)
    {
        public const int Grow = 1, Lose = 2, Alias = 3, Swap = 4;

        [Bounded(0, 9)] int[] cells = first;
        int[] spare = new int[first.Length];

        [Reacts]
        void Hear(Signal signal)
        {
            if (signal.Number == 0) cells[0]++;
            (cells, spare) = signal.Number switch
            {
                Grow => (new int[3], spare),
                Lose => (null!, spare),
                Alias => (cells, cells),
                Swap => (spare, cells),
                _ => (cells, spare),
            };
        }
    }
}
