namespace CpAgents.Cli.Tests;

public sealed class ProgressTests
{
    [Fact]
    public void ALogGetsAFewPlainLinesAndEachViolationOnce()
    {
        string[] lines = [.. Watch(isLive: false).TrimEnd().Split('\n').Where(line => !line.Contains("Release", StringComparison.Ordinal))];
        Assert.Equal(
        [
            "searching: 200,000 states, 100k/s, depth 2, queue 50, 3 MiB, 2.00 s",
            "Safe is violated (found after 3.00 s).",
            "searching: 400,000 states, 100k/s, depth 4, queue 50, 3 MiB, 4.00 s",
        ], lines);
    }

    [Fact]
    public void ATerminalGetsOneLineThatIsWipedAtTheEnd()
    {
        string text = Watch(isLive: true);
        Assert.Contains("\rsearching: 500,000 states, 100k/s, depth 5, queue 50, 3 MiB", text);
        Assert.Matches("\r +\r$", text);
        Assert.DoesNotContain('\e', text);
    }

    [Fact]
    public void AnUnoptimisedBuildIsPointedOutOnce()
    {
#if DEBUG
        const int Expected = 1;
#else
        const int Expected = 0;
#endif
        Assert.Equal(Expected, Watch(isLive: false).Split("Release would be faster").Length - 1);
    }

    [Fact]
    public void WideLettersAndLongWordsFitTheWidth()
    {
        Assert.Equal([40, 10], Page.Render(page => page.Line(new string('漢', 50)))
            .Split(Environment.NewLine).Select(line => line.Length));
        Assert.Equal([80, 24],
            Page.Render(page => page.Line("  ", new string('x', 100))).Split(Environment.NewLine).Select(line => line.Length));
    }

    static string Watch(bool isLive)
    {
        using var error = new StringWriter { NewLine = "\n" };
        using var terminal = new Terminal(TextWriter.Null, error, TextReader.Null) { IsLive = isLive };
        return terminal.Watch(new CheckOptions(), options =>
        {
            for (int second = 1; second <= 5; second++)
            {
                options.Progress!.Report(new()
                {
                    Phase = "searching",
                    States = second * 100_000,
                    Queued = 50,
                    Depth = second,
                    Memory = 3 << 20,
                    Elapsed = TimeSpan.FromSeconds(second),
                    Violated = second < 3 ? [] : ["Safe"],
                });
            }

            return error;
        }).ToString();
    }
}
