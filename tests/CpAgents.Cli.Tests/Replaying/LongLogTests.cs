using System.Diagnostics;
using System.Text;
using System.Text.Json;
using CpAgents.Cli.Tests.Specimens;
using CpAgents.Examples;

namespace CpAgents.Cli.Tests;

/// <summary>A log is read as a stream.</summary>
public sealed class LongLogTests : ShellTests
{
    static readonly string[] Meal = ["Take", "Take", "Release"];

    /// <summary>The file is larger than the heap, and keeping 60 bytes for each tick would pass it too.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ALongLogFitsInASmallHeap(bool isArray)
    {
        const int Ticks = 450_000;
        IEnumerable<string> lines = Meals(Ticks).Select(line => isArray ? line + "," : line);
        File.WriteAllLines(Shell.PathOf("log"), isArray ? lines.Prepend("[").Append("]") : lines);
        using Process replay = Start(Shell.PathOf("log"), "--memory", "8MB");
        JsonElement json = JsonElement.Parse(replay.StandardOutput.ReadToEnd());
        Assert.Equal(("allowed", Ticks), (json.GetProperty("outcome").GetString(), json.GetProperty("steps").GetInt32()));
    }

    [Fact]
    public void ALateMistakeIsShownWithTheTicksBeforeIt()
    {
        File.WriteAllLines(Shell.PathOf("log"), Meals(12_000).Append("""["philosophers[0] Release"]"""));
        ReplayResult result = Checker.Replay(() => new Philosophers(), Shell.PathOf("log"));
        Assert.Equal((ReplayOutcome.NotAllowed, 12_000, 12_000), (result.Outcome, result.DiffersAt, result.Ticks));
        Assert.Equal((true, 10_000), (result.Trace!.IsCut, result.Trace.Steps.Count));
        string text = Shell.Flatten(result.ToString());
        Assert.Contains("At tick 12000 (line 12001)", text);
        Assert.Contains("The last 20 ticks of the run", text);
        Assert.Contains("tick 11999 philosophers[0] Release", text);
    }

    [Fact]
    public void ALogIsFollowedWhileTheCachesAreEmptiedAgainAndAgain()
    {
        const int Ticks = 40_000;
        File.WriteAllLines(Shell.PathOf("log"), Enumerable.Range(0, Ticks).Append(0).Select(serial => $"[\"stamper Stamp({serial})\"]"));
        ReplayResult result = Checker.Replay(() => new Stamps(), Shell.PathOf("log"), new() { MemoryLimit = 4 << 20 });
        Assert.Contains($"does not propose Stamp(0); it proposes Stamp({Ticks})", result.Message);
    }

    [Fact]
    public void TheTimeLimitHoldsWhileAPipeIsSilent()
    {
        if (OperatingSystem.IsWindows()) return;
        using Process replay = Start("/dev/stdin", "--timeout", "300ms");
        JsonElement json = JsonElement.Parse(replay.StandardOutput.ReadToEnd());
        Assert.Contains("The time limit of 0.3 s ran out", json.GetProperty("message").GetString());
    }

    [Fact]
    public void ALineThatDoesNotFitInMemoryLeavesTheLogUndecided()
    {
        File.WriteAllLines(Shell.PathOf("log"), Meals(3).Append($$"""{"@m": "{{new string('x', 1 << 20)}}"}"""));
        Printed printed = Shell.Run("replay @log --model philosophers --memory 1MB");
        Assert.Equal(3, printed.Code);
        Assert.Contains("The model allows the first 3 ticks", printed.Flat);
        Assert.Equal(0, Shell.Run("replay @log --model philosophers").Code);
    }

    /// <summary>The lines have an odd length, so the ends of the blocks fall on many different bytes of them.</summary>
    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\r\n")]
    public void LinesAreCountedAcrossBlocks(string encoding, string end)
    {
        const int Lines = 200_000;
        string noise = string.Concat(Enumerable.Range(0, Lines).Select(line => (line % 7 == 0 ? "\uFEFF\U0001F600" : "") + end));
        File.WriteAllText(Shell.PathOf("log"), noise + """["philosophers[0] Release"]""", Encoding.GetEncoding(encoding));
        ReplayResult result = Checker.Replay(() => new Philosophers(), Shell.PathOf("log"));
        Assert.Contains($"(line {Lines + 1})", result.Message);
        Assert.Equal((Lines + 6) / 7, result.SkippedLines);
    }

    /// <summary>The reference keeps the set of possible counts of heads, and knows nothing of caches and pruning.</summary>
    [Fact]
    public void ALogWithHiddenChoicesIsJudgedAsByHand()
    {
        var random = new Random(5);
        int refused = 0;
        for (int round = 0; round < 40; round++)
        {
            HashSet<int> heads = [0];
            List<string> lines = [];
            while (heads.Count > 0 && lines.Count < 300)
            {
                bool? isHead = random.Next(3) == 0 ? null : random.Next(5) < 2;
                string choices = isHead is { } side ? $$""","choices":[{"agent":"coins[0]","value":{{(side ? "true" : "false")}}}]""" : "";
                lines.Add($$"""{"actions":["coins[0] Toss"]{{choices}}}""");
                heads = [.. heads.Where(count => count < 3).SelectMany(count => isHead switch
                {
                    true => [count + 1],
                    false => [0],
                    null => new[] { 0, count + 1 },
                })];
            }

            File.WriteAllLines(Shell.PathOf("log"), lines);
            CheckOptions options = new() { MemoryLimit = round % 2 == 0 ? 64 << 10 : null, RecheckEveryStep = round % 5 == 0 };
            ReplayResult result = Checker.Replay(() => new Coins(), Shell.PathOf("log"), options);
            if (heads.Count == 0) refused++;
            Assert.Equal(heads.Count == 0 ? (ReplayOutcome.NotAllowed, lines.Count - 1) : (ReplayOutcome.Allowed, lines.Count),
                (result.Outcome, (int)result.Ticks));
        }

        Assert.InRange(refused, 20, 40);
    }

    static IEnumerable<string> Meals(int ticks) => Enumerable.Range(0, ticks)
        .Select(tick => $$"""{"@t":{{tick}},"Actor":"philosophers[0]","Action":"{{Meal[tick % Meal.Length]}}"}""");

    /// <summary>Replays a log in a process whose heap has 24 MiB.</summary>
    static Process Start(params string[] args)
    {
        string app = Path.Combine(AppContext.BaseDirectory, "CpAgents.Examples.dll");
        return Process.Start(new ProcessStartInfo("dotnet", [app, "replay", .. args, "--model", "philosophers", "--json"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = "0x1800000" },
        })!;
    }
}
