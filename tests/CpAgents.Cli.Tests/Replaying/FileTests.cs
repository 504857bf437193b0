using System.Text;
using CpAgents.Cli.Tests.Specimens;

namespace CpAgents.Cli.Tests;

public sealed class FileTests : ShellTests
{
    static readonly string Trace = File.ReadAllText(Shell.Fixture("philosophers-v1.trace.json")),
        Log = File.ReadAllText(Shell.Fixture("philosophers.jsonl"));

    [Fact]
    public void TheFixtureOfVersionOneIsWhatIsWrittenAndStillReplays()
    {
        Shell.Run("check philosophers --set n=2 --out @");
        Assert.Equal(Trace.ReplaceLineEndings("\n"), Shell.Read("Deadlock.trace.json"));
        Assert.Equal(1, Replay(Trace).Code);
        Assert.Equal(1, Replay(Trace.Replace("\"n\": 2", "\"n\": 2.0", StringComparison.Ordinal)).Code);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void AnyEncodingLineEndOrLetterCaseReadsAsACleanFile(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (string clean in (string[])[Trace, Log])
        {
            Printed expected = Replay(clean);
            foreach (string text in (string[])[clean.ReplaceLineEndings("\r\n"), clean.ReplaceLineEndings("\r"), clean.ToUpperInvariant()
                .Replace("NULL", "null", StringComparison.Ordinal).Replace(": TRUE", ": true", StringComparison.Ordinal)])
            {
                File.WriteAllBytes(Shell.PathOf("file"), [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
                Printed printed = Shell.Run("replay @file");
                Assert.Equal((expected.Code, expected.Output), (printed.Code, printed.Output));
            }

            Assert.Equal(expected.Output, Replay("\n \n" + clean.ReplaceLineEndings("\n\n")).Output);
        }
    }

    [Fact]
    public void ATraceThatIsCutAnywhereIsRefused()
    {
        for (int length = 1; length < Trace.TrimEnd().Length; length += 7) Assert.Contains("cut short", Replay(Trace[..length]).Refusal());
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "version: the file has version 2, and this CpAgents reads only up to 1")]
    [InlineData("cpagents-trace", "other", "format: this is \"other\"")]
    [InlineData("\"model\": \"philosophers\"", "\"model\": \"philosophs\"",
        "model: There is no model 'philosophs'. Did you mean philosophers?")]
    [InlineData("\"n\": 2", "\"m\": 2", "parameters: Philosophers has no parameter 'm'")]
    [InlineData("\"n\": 2", "\"n\": \"two\"", "parameters: The parameter n must be a whole number")]
    [InlineData("\"n\": 2", "\"n\": null", "parameters: The parameter n is null, and its default is 5")]
    [InlineData("\"action\": \"Take\"", "\"action\": null", "\"action\" must not be null")]
    [InlineData("\"order\": \"any\"", "\"order\": 3", "options.order: this cannot be 3")]
    [InlineData("\"property\"", "\"propertie\"", "\"property\" is missing. Is \"propertie\" a slip for it?")]
    [InlineData("\"kind\": \"deadlock\"", "\"kind\": \"eventually\"", "the file has Deadlock as eventually, and the model as deadlock")]
    [InlineData("\"loopStart\": null", "\"loopStart\": 9", "loopStart: the loop cannot start after the 2 ticks")]
    [InlineData("\"loopStart\": null", "\"loopStart\": null, \"LoopStart\": 0", "stands twice")]
    [InlineData("\"actor\": \"philosophers[1]\"", "\"actor\": \"thinkers[1]\"", "ticks[1]: Philosophers has no agent 'thinkers[1]'")]
    [InlineData("\"actor\": \"philosophers[1]\"", "\"actor\": []", "ticks[1].actions[0].actor: this must be text")]
    [InlineData("\"action\": \"Take\"", "\"action\": \"Tak\"", "has no action 'Tak'. Did you mean Take?")]
    [InlineData("\"action\": \"Take\"", "\"action\": \"Take(3)\"", "Take(3) does not fit the model's Take()")]
    [InlineData("\"action\": \"Take\"", "\"action\": \"\\uD800\"", "half of a surrogate pair")]
    [InlineData("\"version\": 1,", "\"version\": 1", "line 4, column 3: this is not valid JSON")]
    public void ADamagedTraceIsRefusedWithTheCauseAndThePlace(string old, string changed, string expected) =>
        Assert.Contains(expected, Replay(Trace.Replace(old, changed, StringComparison.Ordinal)).Refusal());

    [Theory]
    [InlineData(" \n", "the file is empty")]
    [InlineData("tick,action\n0,Take", "this is not JSON")]
    [InlineData("{\"name\": \"x\"}", "neither a saved trace")]
    [InlineData("{\"vars\": [], \"states\": []}", "this is an ITF file")]
    [InlineData("[]", "the log does not name its model")]
    [InlineData("[]\n\n{\"actoins\": []}", "line 3: \"actions\" is missing. Is \"actoins\" a slip for it?")]
    [InlineData("[]\n[\"coins[0] To", "line 2: the file ends in the middle of a value")]
    [InlineData("[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "more deeply than the limit of 32")]
    public void AForeignFileIsRefused(string text, string expected) => Assert.Contains(expected, Replay(text).Refusal());

    [Fact]
    public void BinaryAndHugeFilesAreRefused()
    {
        File.WriteAllBytes(Shell.PathOf("latin"), [.. "[]\n[\""u8, 0xE9, .. "\"]"u8]);
        Assert.Contains("line 2: it is not UTF-8", Shell.Run("replay @latin").Refusal());
        using (FileStream huge = File.Create(Shell.PathOf("huge"))) huge.SetLength((256 << 20) + 1);
        Assert.Contains("larger than the limit of 256 MiB", Shell.Run("replay @huge").Refusal());
    }

    [Theory]
    [InlineData("philosophers", """["philosophers[0] Take"] ["philosophers[0] Take to forks[1]"] ["philosophers[0] release"]""", 0,
        "allows the log: 3 ticks")]
    [InlineData("philosophers", """["philosophers[0] Take"] ["philosophers[0] Take"] ["philosophers[1] Take"]""", 1,
        "At tick 2 (line 3): philosophers[1] Take to forks[1] is refused by forks[1]")]
    [InlineData("philosophers", """["philosophers[0] Take","philosophers[2] Take"]""", 1, "interleaved keeps only cliques of one action")]
    [InlineData("philosophers --strategy all", """["philosophers[0] Take","philosophers[2] Take"]""", 0, "allows")]
    [InlineData("philosophers", """[{"actions":["philosophers[0] Take"]},["philosophers[0] Take"]]""", 0, "allows the log: 2 ticks")]
    [InlineData("philosophers", "[]", 1, "idling is not possible, since {philosophers[0] Take to forks[0]} can happen")]
    [InlineData("warehouse", """["rovers[0] Move( east )","rovers[1] Move(East)"]""", 0, "allows")]
    [InlineData("warehouse --order declared", """["rovers[1] Move(East)","rovers[0] Move(East)"]""", 1,
        "rovers[0] Move(East) is refused by floor")]
    [InlineData("warehouse", """["rovers[0] Move"] ["rovers[0] Move(South)"]""", 0, "allows")]
    [InlineData("warehouse", """["rovers[0] Move(North)","rovers[0] Move(East)"]""", 1, "acts more than once")]
    [InlineData("crossing", """["robots[0] Read"]""", 1, "outranked by {robots[0] Read, robots[1] Read}, of value 2; this has 1")]
    [InlineData("coins", """["coins[0] Toss"] ["coins[0] Toss"] ["coins[0] Toss"] []""", 0, "allows the log: 4 ticks")]
    [InlineData("coins", """["coins[0] Toss"] ["coins[0] Toss"] []""", 1, "At tick 2")]
    [InlineData("coins", """{"actions":["coins[0] Toss"],"choices":[{"agent":"coins[0]","value":7}]}""", 1,
        "does not allow that coins[0] chose 7")]
    public void ALogIsAllowedOrNamesTheFirstTickThatIsNot(string model, string ticks, int code, string expected)
    {
        Printed printed = Replay(ticks.Replace("] [", "]\n[", StringComparison.Ordinal), "--model " + model);
        Assert.Contains(expected, printed.Flat);
        Assert.Equal(code, printed.Code);
    }

    Printed Replay(string text, string options = "")
    {
        Shell.Write("file", text);
        return Shell.Run("replay @file " + options);
    }
}
