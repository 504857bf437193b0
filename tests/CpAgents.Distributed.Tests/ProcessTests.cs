using System.Text.Json;

namespace CpAgents.Distributed.Tests;

/// <summary>One long-lived cluster of real processes serves all of these searches.</summary>
public sealed class ProcessTests(RealCluster cluster) : IClassFixture<RealCluster>
{
    [Theory]
    [InlineData("commit n=6")]
    [InlineData("philosophers n=7")]
    [InlineData("crossing")]
    [InlineData("dials n=5")]
    public void OneTwoAndThreeWorkersGiveEqualResults(string model)
    {
        CheckResult[] results = [.. Enumerable.Range(1, 3).Select(workers => cluster.Check(workers, model))];
        Assert.Equal(Samples.Summary(Samples.Plain(model)), Samples.Summary(results[0]));
        Assert.All(results, (result, i) =>
        {
            Assert.Equal(Agreement.Print(results[0]), Agreement.Print(result));
            Assert.Equal((i + 1, result.States), (result.Workers.Count, result.Workers.Sum(worker => worker.States)));
            Assert.All(result.Workers, worker => Assert.Equal((i > 0, true), (worker.BytesSent > 0, worker.PeakMemory > 0)));
        });
    }

    [Fact]
    public void RandomSystemsAgreeWithAndWithoutTheCluster()
    {
        for (int seed = 1000; seed < 1016; seed++)
        {
            int workers = 2 + (seed % 2);
            Samples.AssertAgreement(seed, (model, options) => cluster.Check(workers, model, options));
        }
    }

    [Fact]
    public void FaultsAndLimitsCrossTheWire()
    {
        foreach ((string model, long? limit) in new[] { ("dials flaw=Overflows", (long?)null), ("dials n=4", 333) })
        {
            var options = new CheckOptions { MaxStates = limit };
            Assert.Equal(Agreement.Print(MockCluster.Check(1, model, options)), Agreement.Print(cluster.Check(3, model, options)));
        }
    }

    [Fact]
    public void TheApiTakesParametersAndUsesAllWorkers()
    {
        CheckResult result = ClusterChecker.Check(
            ModelInfo.Of<Commit>(), new() { Address = cluster.Address }, new Dictionary<string, string> { ["n"] = "5" });
        Assert.Equal((Verdict.Holds, 8832), (result.Verdict, result.States));
        Assert.Equal(cluster.Workers.Select(worker => worker.Address).Order(), result.Workers.Select(worker => worker.Address).Order());
    }

    [Fact]
    public void TheCommandLineReportsTheWorkers()
    {
        (int code, string output, _) = Shell.Run($"check philosophers --cluster {cluster.Address} --workers 2 --threads 3 --json");
        using var json = JsonDocument.Parse(output);
        Assert.Equal(1, code);
        Assert.Equal([3, 3],
            json.RootElement.GetProperty("workers").EnumerateArray().Select(worker => worker.GetProperty("threads").GetInt32()));
    }

    [Fact]
    public void TheCommandLineResumesOnAnotherNumberOfWorkers()
    {
        using var folders = new CheckpointFolders();
        string check = $"check commit --set n=6 --cluster {cluster.Address} --checkpoint {folders.Root} --json";
        Assert.Equal(3, Shell.Run($"{check} --workers 2 --max-states 30000").Code);
        (int code, string output, _) = Shell.Run($"{check} --workers 3 --resume");
        using var json = JsonDocument.Parse(output);
        Assert.Equal((0, 50_816), (code, json.RootElement.GetProperty("states").GetInt32()));
    }

    [Fact]
    public void SkippedLivenessStaysInconclusive()
    {
        CheckResult result = cluster.Check(2, "crossing protocol=true");
        Assert.Equal((Verdict.Holds, Verdict.Inconclusive, Verdict.Inconclusive),
            (result["BothEmpty"].Verdict, result["WillSwap"].Verdict, result.Verdict));
    }
}
