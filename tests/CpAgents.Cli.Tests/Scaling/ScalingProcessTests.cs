using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CpAgents.Cli.Tests.Scaling;

/// <summary>Runs the examples as processes of their own, which can be killed and limited.</summary>
public sealed class ScalingProcessTests : IDisposable
{
    const long States = 296_448;
    static readonly string App = Path.Combine(AppContext.BaseDirectory, "CpAgents.Examples.dll");
    static readonly string[] Search = ["check", "commit", "--set", "n=7", "--threads", "1", "--json"];
    static readonly Lazy<string> Plain = new(() => Essence(Run(Search)));

    readonly string directory = Path.Combine(Path.GetTempPath(), $"cpagents-test-{Guid.NewGuid():N}");

    string[] Resuming => [.. Search, "--checkpoint", directory, "--resume"];

    long StatesOnDisk => new FileInfo(Path.Combine(directory, "cpagents.states")) is { Exists: true } file ? file.Length / 8 : 0;

    public void Dispose()
    {
        if (Directory.Exists(directory)) Directory.Delete(directory, recursive: true);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASearchThatIsKilledAgainAndAgainResumesToTheSameResult(bool spills)
    {
        const int Moments = 10;
        string[] args = [.. Resuming, "--checkpoint-every", "1ms", .. spills ? (string[])["--memory", "1MB", "--spill", directory] : []];
        var random = new Random(1);
        for (int moment = 0; moment <= Moments; moment++)
        {
            // The file grows at the start of each checkpoint, so short waits land the kill in all parts of writing one.
            using Process search = Start("dotnet", [App, .. args]);
            while (!search.HasExited && StatesOnDisk < States * moment / Moments) Thread.Sleep(1);
            Thread.SpinWait(random.Next(40_000));
            search.Kill();
            search.WaitForExit();
            Assert.NotEqual(2, search.ExitCode);
        }

        Assert.Equal(Plain.Value, Essence(Run(args)));
    }

    [Fact]
    public void AFullDiskEndsWithItsCauseAndLeavesTheCheckpointUsable()
    {
        if (OperatingSystem.IsWindows()) return;
        string[] args = [.. Resuming, "--memory", "1MB", "--spill", directory];

        // The runtime would keep its own code in a file, which the limit forbids.
        Outcome full = Finish(Start("sh",
            ["-c", "ulimit -f 1024; DOTNET_EnableWriteXorExecute=0 exec dotnet \"$@\"", "sh", App, .. args, "--checkpoint-every", "1ms"]));
        Assert.Equal(3, full.Code);
        Assert.Matches("^Writing to .* failed: .* The last checkpoint can still be resumed.$",
            (string?)JsonNode.Parse(full.Output)!["stopMessage"]);
        Assert.Equal(Plain.Value, Essence(Run(args)));
    }

    [Fact]
    public void ALimitLeavesACheckpointThatOnlyTheSameSearchResumes()
    {
        Outcome limited = Run([.. Resuming, "--max-states", "100000"]);
        Assert.Equal(3, limited.Code);
        Assert.Contains("There is no checkpoint", limited.Error);
        Outcome foreign = Run(["check", "commit", "--checkpoint", directory, "--resume"]);
        Assert.Equal(2, foreign.Code);
        Assert.Contains("other parameters: n is 7 there and 3 here", foreign.Error.ReplaceLineEndings(" "));
        Assert.Equal(Plain.Value, Essence(Run(Resuming)));
    }

    [Fact]
    public void SymmetryReducesOrIsRefused()
    {
        Assert.Equal(80, (int)JsonNode.Parse(Run(["check", "commit", "--symmetry", "--json"]).Output)!["states"]!);
        Assert.Equal(2, Run(["check", "philosophers", "--symmetry"]).Code);
        Assert.Contains("--resume needs --checkpoint DIR", Run(["check", "commit", "--resume"]).Error);
    }

    static string Essence(Outcome outcome)
    {
        Assert.True(outcome.Code == 0, outcome.Error + outcome.Output);
        JsonNode result = JsonNode.Parse(outcome.Output)!;
        Assert.Equal(States, (long)result["states"]!);
        return $"{result["depth"]} {result["properties"]}";
    }

    static Process Start(string program, string[] args) =>
        Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true })!;

    static Outcome Run(string[] args) => Finish(Start("dotnet", [App, .. args]));

    static Outcome Finish(Process process)
    {
        using (process)
        {
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new(process.ExitCode, output, error.Result);
        }
    }

    sealed record Outcome(int Code, string Output, string Error);
}
