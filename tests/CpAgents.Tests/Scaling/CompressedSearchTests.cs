using CpAgents.Tests.Published.SingleDecree;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Scaling;

/// <summary>Small models never fill a segment of the usual size, so with the default options they give the plain store's result.</summary>
public sealed class CompressedSearchTests : IDisposable
{
    const int SegmentStates = 16;

    readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void RandomWideSystemsAgreeWithTheReferenceAndThePlainStore()
    {
        int compared = 0;
        for (int seed = 0; compared < 24; seed++)
        {
            SystemSpec spec = Widened(seed);
            var strategy = (Strategy)(seed % 4);
            CheckResult plain = Checker.Check(spec.Create, new() { Strategy = strategy, Order = ActionOrder.Declared, Threads = 1 });
            if (plain.States is < 4 * SegmentStates or > 400) continue;
            var graph = new ReferenceGraph(spec, strategy, order: ActionOrder.Declared);
            CheckOptions options = graph.Options with { MostSegmentStates = SegmentStates, Threads = 1 + (seed % 3) };
            CheckResult result = Checker.Check(spec.Create, options);
            Agreement.AssertSame(graph, result);
            Assert.Equal((seed, Agreement.Print(plain)), (seed, Agreement.Print(result)));
            compared++;
        }
    }

    [Fact]
    public void StatesThatWouldNotFitPlainFitCompressed()
    {
        const long Budget = 5 << 20;
        var options = new CheckOptions { MaxStates = 50_000, Threads = 1 };
        CheckResult result = Checker.Check(() => new Paxos(clients: 4), options with { MemoryLimit = Budget });
        Assert.Equal(StopReason.StateLimit, result.StopReason);
        Assert.True(result.States * new SystemInstance(SystemDescription.Of(() => new Paxos(clients: 4))).Words * 8 > Budget);
        Assert.Equal(Agreement.Print(Checker.Check(() => new Paxos(clients: 4), options)), Agreement.Print(result));
    }

    [Fact]
    public void ACheckpointHoldsPlainStatesAndResumesInAnyStore()
    {
        var saving = new CheckOptions { CheckpointDirectory = scratch.Path, Resume = true, Threads = 2 };
        string expected = Agreement.Print(Checker.Check(() => new Paxos(), saving));
        byte[] plainFile = File.ReadAllBytes(scratch.States);
        scratch.Dispose();

        CheckOptions compressing = saving with { MostSegmentStates = 256 };
        Checker.Check(() => new Paxos(), compressing with { MaxStates = 5_000 });
        Checker.Check(() => new Paxos(), saving with { MaxStates = 10_000, SpillDirectory = scratch.Path, MostCandidates = 1_000 });
        Assert.Equal(expected, Agreement.Print(Checker.Check(() => new Paxos(), compressing)));
        Assert.True(plainFile.AsSpan().SequenceEqual(File.ReadAllBytes(scratch.States)));
    }

    [Fact]
    public void SymmetryAndCompressionCombine()
    {
        var options = new CheckOptions { Symmetry = true, Threads = 2 };
        CheckResult plain = Checker.Check(() => new Abacus(), options);
        Assert.Equal(330, plain.States);
        CheckResult result = Checker.Check(() => new Abacus(), options with { MostSegmentStates = 64 });
        Assert.Equal(Agreement.Print(plain), Agreement.Print(result));
    }

    [Fact]
    public void AFaultInACompressedStateHasItsTrace()
    {
        var options = new CheckOptions { Threads = 2 };
        CheckResult plain = Checker.Check(() => new Abacus(rods: 7, breaksAt: 5), options);
        Assert.NotNull(plain.Fault?.Trace);
        CheckResult result = Checker.Check(() => new Abacus(rods: 7, breaksAt: 5), options with { MostSegmentStates = SegmentStates });
        Assert.Equal(Agreement.Print(plain), Agreement.Print(result));
    }

    static SystemSpec Widened(int seed)
    {
        SystemSpec spec = SystemSpecs.FromSeed(seed);
        return spec with { Agents = [.. spec.Agents.Select((agent, i) => agent with { Padding = 7 + ((seed + (5 * i)) % 14) })] };
    }
}

/// <summary>Takes a whole word for a small number.</summary>
[Agent]
sealed partial class AbacusRod(int breaksAt)
{
    public readonly record struct Push;

    public long Beads { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Beads < 7) propose.Add(new Push());
    }

    [Action] void Move(Push push) => Beads = Beads == breaksAt ? throw new InvalidOperationException("The rod broke.") : Beads + 1;
}

[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class Abacus
{
    readonly AbacusRod[] rods;

    public Abacus(int rods = 4, int breaksAt = -1)
    {
        this.rods = [.. Enumerable.Range(0, rods).Select(_ => new AbacusRod(breaksAt))];
        Interchangeable(this.rods);
    }
}
