namespace CpAgents.Distributed.Tests;

public sealed class ShardedSearchTests
{
    [Fact]
    public void RandomSystemsAgreeWithTheReferenceOnAnyNumberOfWorkers()
    {
        for (int seed = 0; seed < 120; seed++)
        {
            int many = 2 + (seed % 4);
            Samples.AssertAgreement(seed, (model, options) => MockCluster.Check(many, model, options),
                (model, options) => MockCluster.Check(1, model, options));
        }
    }

    [Fact]
    public void ConstraintsAndPropertiesOfStepsAgreeWithTheNaiveJudge()
    {
        for (int seed = 0; seed < 16; seed++)
            Assert.Equal(new MazeJudge(seed).Summary(), MazeJudge.Summary(MockCluster.Check(2, $"maze seed={Words.Digits(seed)}")));
    }

    [Theory]
    [InlineData("commit n=6")]
    [InlineData("philosophers n=8")]
    [InlineData("crossing")]
    [InlineData("warehouse")]
    [InlineData("dials n=5")]
    [InlineData("jams")]
    [InlineData("caching")]
    [InlineData("caching writesBack=false")]
    public void ModelsComeOutAsInThePlainSearch(string model) =>
        Assert.Equal(Samples.Summary(Samples.Plain(model)), Samples.Summary(OnAnyCluster(model, new())));

    [Theory]
    [InlineData("commit n=4", 1)]
    [InlineData("commit n=4", 700)]
    [InlineData("commit n=3", 287)]
    [InlineData("commit n=3", 288)]
    [InlineData("dials n=4", 15)]
    [InlineData("dials n=4", 17)]
    [InlineData("dials n=4", 333)]
    public void AStateLimitIsMetExactly(string model, long limit)
    {
        var options = new CheckOptions { MaxStates = limit };
        (CheckResult plain, CheckResult result) = (Samples.Plain(model, options), OnAnyCluster(model, options));
        Assert.Equal((limit, plain.Depth, plain.StopReason), (result.States, result.Depth, result.StopReason));
        Assert.Equal(plain.IsComplete, result.Properties.Single(property => property.Kind == PropertyKind.Always).Verdict == Verdict.Holds);
    }

    [Theory]
    [InlineData("commit n=5")]
    [InlineData("fleet")]
    public void SymmetryReducesAsInThePlainSearch(string model)
    {
        var options = new CheckOptions { Symmetry = true };
        CheckResult result = OnAnyCluster(model, options);
        Assert.Equal(Samples.Summary(Samples.Plain(model, options)), Samples.Summary(result));
        Assert.True(result.States < Samples.Plain(model).States);
    }

    [Fact]
    public void StatesPastTheLimitAreNotJudged()
    {
        // Ten states lie within two ticks, so the eleventh is the first whose sum is three.
        Assert.Equal(Verdict.Inconclusive, OnAnyCluster("dials", new() { MaxStates = 10 })["Three"].Verdict);
        Assert.Equal(Verdict.Violated, OnAnyCluster("dials", new() { MaxStates = 11 })["Three"].Verdict);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(11)]
    [InlineData(12)]
    public void ADepthLimitComesOutAsInThePlainSearch(int depth)
    {
        var options = new CheckOptions { MaxDepth = depth };
        Assert.Equal(Samples.Summary(Samples.Plain("dials", options)), Samples.Summary(OnAnyCluster("dials", options)));
    }

    [Fact]
    public void FailFastEndsWithTheLevelOfTheViolation()
    {
        // The states within three ticks are examined, which finds those within four.
        CheckResult result = OnAnyCluster("dials top=1000", new() { FailFast = true });
        Assert.Equal((StopReason.Found, 35, 3), (result.StopReason, result.States, result["Three"].Trace!.Steps.Count));
        Assert.Equal(Verdict.Inconclusive, result["Positive"].Verdict);
    }

    [Theory]
    [InlineData("Overflows", "wear", "12")]
    [InlineData("Throws", "Decide", null)]
    public void AFaultKeepsItsAgentMemberValueAndTrace(string flaw, string member, string? value)
    {
        CheckResult result = OnAnyCluster($"dials flaw={flaw}", new());
        ModelFault fault = result.Fault!;
        Assert.Equal((StopReason.Fault, member, value, 4), (result.StopReason, fault.Member, fault.Value, fault.Trace!.Steps.Count));
        Assert.All(fault.Trace.Steps, step => Assert.Equal(fault.Agent, step.Actions[0].Actor));
        Assert.Equal(flaw == "Throws", fault.Exception is InvalidOperationException);
        Assert.Equal((Verdict.Violated, Verdict.Inconclusive), (result["Three"].Verdict, result["Positive"].Verdict));
    }

    [Fact]
    public void AFaultThatDoesNotRecurKeepsItsWords()
    {
        var fault = new FaultException("dials[1]", "wear", "is too large") { Value = "12", During = "at tick end" };
        FaultException copy = FaultReport.Of(fault, null).ToException();
        Assert.Equal((fault.Message, fault.Agent, fault.Member, "12", "at tick end"),
            (copy.Message, copy.Agent, copy.Member, copy.Value, copy.During));
    }

    [Fact]
    public void AWorkerThatRunsOutOfMemoryIsNamedAndEarlierFindingsStay()
    {
        CheckResult result = MockCluster.Check(2, "dials n=6 top=1000", new() { MemoryLimit = 2 << 20, Threads = 2 });
        Assert.Equal((StopReason.MemoryLimit, Verdict.Inconclusive), (result.StopReason, result["Positive"].Verdict));
        Assert.Matches("The worker at mock[01] reached its memory limit of 2 MiB", result.StopMessage);
        Assert.Equal(3, result["Three"].Trace!.Steps.Count);
    }

    [Fact]
    public void MoreWorkersHoldWhatOneCannot()
    {
        var options = new CheckOptions { MemoryLimit = 1 << 20, Threads = 1 };
        Assert.Equal(StopReason.MemoryLimit, MockCluster.Check(1, "commit n=6", options).StopReason);
        CheckResult result = MockCluster.Check(4, "commit n=6", options);
        Assert.Equal((Verdict.Holds, 50_816), (result.Verdict, result.States));
        Assert.All(result.Workers, worker => Assert.InRange(worker.States, 12_200, 13_200));
    }

    [Fact]
    public void WorkersCompressWideStates()
    {
        // Each worker gets about 8,400 of the 16,807 states, and a segment holds 1,024.
        CheckResult result = MockCluster.Check(2, "dials n=5 top=6", new() { MemoryLimit = 2 << 20, Threads = 2 });
        Assert.Equal(Samples.Summary(Samples.Plain("dials n=5 top=6")), Samples.Summary(result));
    }

    [Fact]
    public void CancellingKeepsWhatWasFoundAndFreesTheWorkers()
    {
        using var cluster = new MockCluster(2);
        using var source = new CancellationTokenSource();
        var trigger = new Trigger(progress => progress is { States: > 2000, Memory: > 0, Violated: ["Three"] }, source.Cancel);
        CheckResult result = cluster.Check("dials n=6 top=1000", new() { Cancellation = source.Token, Progress = trigger });
        Assert.Equal((StopReason.Cancelled, Verdict.Violated, Verdict.Inconclusive),
            (result.StopReason, result["Three"].Verdict, result["Positive"].Verdict));
        Assert.All(cluster.Services, service => Assert.Null(service.Current));
        Assert.Equal(288, cluster.Check("commit").States);
    }

    [Fact]
    public void TheTimeLimitEndsAnEndlessSearch()
    {
        CheckResult result = MockCluster.Check(2, "dials n=1 top=2000000000", new() { Timeout = TimeSpan.FromMilliseconds(300) });
        Assert.Equal((StopReason.TimeLimit, Verdict.Inconclusive), (result.StopReason, result["Positive"].Verdict));
        Assert.Equal("The time limit of 0.3 s ran out.", result.StopMessage);
    }

    static CheckResult OnAnyCluster(string model, CheckOptions options)
    {
        CheckResult first = MockCluster.Check(1, model, options with { Threads = 1 });
        foreach ((int workers, int threads) in new[] { (2, 3), (3, 1) })
            Assert.Equal(Agreement.Print(first), Agreement.Print(MockCluster.Check(workers, model, options with { Threads = threads })));
        return first;
    }
}
