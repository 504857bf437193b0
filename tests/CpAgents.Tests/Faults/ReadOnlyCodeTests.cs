namespace CpAgents.Tests.Faults;

// These models write where they may only read, as code that the analyzers cannot see might.
#pragma warning disable CPA201, CPA202, CPA203

/// <summary>Each write comes long after the first calls, which are the ones that are repeated.</summary>
public sealed partial class ReadOnlyCodeTests
{
    [Theory]
    [InlineData(Writer.Proposes, "Decide")]
    [InlineData(Writer.Filter, "Filtered")]
    [InlineData(Writer.Property, "Readable")]
    [InlineData(Writer.Rule, "Allowed")]
    [InlineData(Writer.Formula, "Filtered")]
    public void ALateWriteToAWideAgentEndsASearch(Writer writer, string member) =>
        AssertWrote(member, Checker.Check(() => new Archive(writer), new() { Threads = 1 }).Fault);

    [Theory]
    [InlineData(Writer.Proposes, "Decide")]
    [InlineData(Writer.Filter, "Filtered")]
    [InlineData(Writer.Property, "Readable")]
    [InlineData(Writer.Rule, "Allowed")]
    [InlineData(Writer.Measure, "Length")]
    public void ALateWriteToAWideAgentEndsASimulation(Writer writer, string member) =>
        AssertWrote(member, Simulator.Run(() => new Archive(writer), new() { Runs = 1, Ticks = Ledger.Last, Threads = 1 }).Fault);

    [Fact]
    public void CodeThatCouldWriteButDoesNotIsNoFault()
    {
        CheckResult result = Checker.Check(() => new Archive(Writer.Nobody));
        Assert.Equal((null, Ledger.Last + 1L), (result.Fault, result.States));
    }

    [Fact]
    public void ASimulationRestsOnWhatASearchRestsOn()
    {
        CheckResult search = Strings.Check((_, _) => 0);
        SimulationResult simulation = Simulator.Run(() => new PuppetShow(4));

        Assert.NotEmpty(search.Assumptions);
        Assert.Equal(search.Assumptions.Select(each => each.ToString()), simulation.Assumptions.Select(each => each.ToString()));
    }

    static void AssertWrote(string member, ModelFault? fault)
    {
        Assert.Equal(member, fault?.Member);
        Assert.Contains("changed the state of ledger", fault!.Message, StringComparison.Ordinal);
    }

    public enum Writer
    {
        Nobody,
        Proposes,
        Property,
        Rule,
        Measure,
        Filter,
        Formula,
    }

    readonly record struct Enter(int Line);

    readonly record struct Watch;

    [Agent]
    sealed partial class Ledger(Writer writer)
    {
        public const int Last = 40;

        readonly long[] pages = new long[3];

        public int Line { get; private set; }

        /// <summary>Writes if the caller is the model's writer.</summary>
        public bool Read(Writer caller, int line)
        {
            if (caller == writer && line >= 37) pages[2] = line;
            return true;
        }

        [Proposes]
        void Decide(Proposals propose)
        {
            if (Read(Writer.Proposes, Line) && Line < Last) propose.Add(new Enter(Line));
        }

        [Action] void Write(Enter entry) => Line++;
    }

    [Agent]
    sealed partial class Auditor
    {
        [Proposes] void Decide(Proposals propose) => propose.Add(new Watch());

        [Action] void Look(Watch watch) { }
    }

    [AgentSystem(Strategy = Strategy.Largest)]
    sealed partial class Archive(Writer writer)
    {
        readonly Ledger ledger = new(writer);
        readonly Auditor auditor = new();

        [Composable] bool Allowed(Enter entry, Watch watch) => ledger.Read(Writer.Rule, ledger.Line);

        [Always] bool Readable => ledger.Read(Writer.Property, ledger.Line);

        [Measure] double Length => ledger.Read(Writer.Measure, ledger.Line) ? ledger.Line : 0;

        [Temporal]
        Formula Filtered => ledger.Read(Writer.Formula, Ledger.Last)
            ? Formula.Always(!Formula.Taken<Enter>(ledger, entry => !ledger.Read(Writer.Filter, entry.Line)))
            : Formula.State(() => false);
    }
}

#pragma warning restore CPA201, CPA202, CPA203
