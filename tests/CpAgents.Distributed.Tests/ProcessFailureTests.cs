using System.Text.Json;

namespace CpAgents.Distributed.Tests;

public sealed class ProcessFailureTests : IDisposable
{
    const string Endless = "dials n=6 top=1000";

    readonly string folder = Directory.CreateTempSubdirectory("cpagents-cluster-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void AKilledWorkerIsNamedAndTheRestServeTheNextSearch()
    {
        using var cluster = new RealCluster();
        AssertLoses(cluster.Workers[2]);
        CheckResult next = cluster.Check(null, "commit n=5");
        Assert.Equal((Verdict.Holds, 8832, 2), (next.Verdict, next.States, next.Workers.Count));
        AssertLoses(cluster.Workers[0]);

        void AssertLoses(AppProcess worker)
        {
            CheckResult result = cluster.Check(null, Endless, new() { Progress = Trigger.UnderWay(worker.Kill), Threads = 1 });
            Assert.Equal((StopReason.Failure, Verdict.Inconclusive), (result.StopReason, result["Positive"].Verdict));
            Assert.Matches($"worker at {worker.Address}( was lost|:)", result.StopMessage);
            Assert.Equal(3, result["Three"].Trace!.Steps.Count);
        }
    }

    [Fact]
    public void AWorkerOfAnotherBuildIsRefused()
    {
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory)) File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));

        // Any change to the source gives a module another id.
        string copy = Path.Combine(folder, Path.GetFileName(AppProcess.Dll));
        byte[] image = File.ReadAllBytes(copy);
        image[image.AsSpan().IndexOf(typeof(Commit).Module.ModuleVersionId.ToByteArray())] ^= 1;
        File.WriteAllBytes(copy, image);

        using var worker = new AppProcess("worker --listen 127.0.0.1:0", copy);
        Shell.AssertRefused($"check commit --cluster {worker.Address}",
            $"The worker at {worker.Address} has other code: the build of CpAgents.Distributed.Tests");
    }

    [Fact]
    public void AnAgentThatIsStuckOnAWorkerIsNamed()
    {
        using var source = new CancellationTokenSource();
        int reports = 0;
        var wellStuck = new Trigger(progress => progress is { Depth: 4, Phase: "searching" } && ++reports > 8, source.Cancel);
        CheckResult result = ClusterChecker.Check(
            Samples.Bind("dials n=1 flaw=Hangs"), new() { LocalWorkers = 1, WorkerApp = AppProcess.Dll },
            new() { Cancellation = source.Token, Progress = wellStuck });
        Assert.Equal((StopReason.Cancelled, Verdict.Violated, Verdict.Inconclusive),
            (result.StopReason, result["Three"].Verdict, result["Positive"].Verdict));
        Assert.StartsWith($"dials[0].Decide did not return on the worker at {result.Workers[0].Address}",
            result.StopMessage, StringComparison.Ordinal);
    }

    [Fact]
    public void LocalWorkersNeedNothingSetUp()
    {
        using var app = new AppProcess("check commit --set n=5 --local-workers 2 --json");
        (int code, string output, string error) = app.Finish();
        Assert.True(code == 0, error);
        using var json = JsonDocument.Parse(output);
        Assert.Equal((8832, 2),
            (json.RootElement.GetProperty("states").GetInt32(), json.RootElement.GetProperty("workers").GetArrayLength()));
    }

    [Fact]
    public void LocalWorkersOfAnExecutableDieWithTheirParent()
    {
        string sign = Path.Combine(folder, "alive");
        using var app = new AppProcess(
            "check dials --set n=1 --set top=2000000000 --local-workers 1", AppProcess.Executable, (Program.LifeSign, sign));
        Samples.Eventually(() => File.Exists(sign) && new FileInfo(sign).Length > 0);
        Assert.True(IsLocked());
        app.Kill();
        Samples.Eventually(() => !IsLocked());

        bool IsLocked() =>
            Record.Exception(() => File.Open(sign, FileMode.Open, FileAccess.Write, FileShare.None).Dispose()) is IOException;
    }

    [Fact]
    public void APlainCheckDoesNotLoadOrleans()
    {
        using var app = new AppProcess("check commit", null, (Program.ListsAssemblies, "1"));
        string output = app.Finish().Output;
        Assert.Contains("CpAgents.Distributed ", output, StringComparison.Ordinal);
        Assert.DoesNotContain("Orleans", output, StringComparison.Ordinal);
    }
}
