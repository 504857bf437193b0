using System.Diagnostics;
using System.Globalization;

namespace CpAgents.Distributed.Tests;

/// <summary>Real worker processes are killed in the middle of a search that keeps a checkpoint.</summary>
public sealed class ProcessRecoveryTests : IDisposable
{
    const string Model = "dials n=4 top=7";

    readonly CheckpointFolders folders = new();
    readonly string whole = Samples.Whole(MockCluster.Check(1, Model));

    public void Dispose() => folders.Dispose();

    [RedisFact]
    public void AClusterInRedisOutlivesItsOldestWorkerAndASearchOutlivesRedis()
    {
        using var redis = new RedisServer();
        using var cluster = new RealCluster(redis.Address);
        IReadOnlyList<WorkerUsage> used = cluster.Check(3, "jams").Workers;
        AppProcess[] byAge = [.. used.Select(usage => cluster.Workers.Single(worker => worker.Address == usage.Address))];
        AssertRecovered(cluster.Check(3, Model, KillingAtSeededWrites(seed: 0, byAge[0].Kill)), byAge[0].Address);

        // This check starts while Redis still lists the dead worker.
        CheckResult result = cluster.Check(null, Model, KillingAtSeededWrites(seed: 1, redis.Kill, byAge[2].Kill));
        AssertRecovered(result, byAge[2].Address);
        Assert.Equal(byAge[1].Address, Assert.Single(result.Workers).Address);
    }

    [Fact]
    public void ASearchOutlivesItsFirstWorker()
    {
        using var cluster = new RealCluster();
        CheckResult result = cluster.Check(3, Model, KillingAtSeededWrites(seed: 2, cluster.Workers[0].Kill));
        AssertRecovered(result, cluster.Workers[0].Address);
        Assert.Equal(2, result.Workers.Count);
    }

    [Fact]
    public void LocalWorkersAreStartedAnew()
    {
        string roll = Directory.CreateDirectory(Path.Combine(folders.Root, "roll")).FullName;
        Environment.SetEnvironmentVariable(Program.Roll, roll);
        try
        {
            var local = new ClusterCheckOptions { LocalWorkers = 2, WorkerApp = AppProcess.Dll };
            CheckResult result = ClusterChecker.Check(Samples.Bind(Model), local, KillingAtSeededWrites(seed: 3, KillFirst));
            AssertRecovered(result, "127.0.0.1");
            Assert.Equal((2, 4), (result.Workers.Count, Directory.GetFiles(roll).Length));
        }
        finally
        {
            Environment.SetEnvironmentVariable(Program.Roll, null);
        }

        void KillFirst()
        {
            string first = Directory.GetFiles(roll).Single(file => !File.ReadAllText(file).Contains("--join", StringComparison.Ordinal));
            using var process = Process.GetProcessById(int.Parse(Path.GetFileName(first), CultureInfo.InvariantCulture));
            process.Kill();
        }
    }

    /// <summary>Writes a checkpoint after each level, and does each deed some writes after the one before.</summary>
    CheckOptions KillingAtSeededWrites(int seed, params Action[] deeds)
    {
        var random = new Random(seed);
        var due = new Queue<Action>(deeds);
        int writesLeft = random.Next(10, 20);
        return folders.Fresh(new() { CheckpointEvery = TimeSpan.Zero, BeforeDiskWrite = Write });

        void Write()
        {
            writesLeft--;
            if (writesLeft > 0 || !due.TryDequeue(out Action? deed)) return;
            writesLeft = random.Next(10, 20);
            deed();
        }
    }

    void AssertRecovered(CheckResult result, string lost)
    {
        Assert.True(result.IsComplete, result.StopMessage);
        Assert.Equal(whole, Samples.Whole(result));
        Assert.Matches($"worker at {lost}.* went back to its checkpoint", Assert.Single(result.Warnings));
    }
}
