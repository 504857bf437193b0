using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CpAgents.Cli.Tests.Specimens;

namespace CpAgents.Cli.Tests;

/// <summary>Skips a test where Graphviz is missing, except in continuous integration, which must skip nothing.</summary>
public sealed class GraphvizFactAttribute : FactAttribute
{
    public GraphvizFactAttribute()
    {
        bool isThere = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, OperatingSystem.IsWindows() ? "dot.exe" : "dot")));
        if (!isThere && Environment.GetEnvironmentVariable("CI") != "true") Skip = "Graphviz is not installed: there is no dot on PATH.";
    }
}

public sealed class ExportTests : ShellTests
{
    [Fact]
    public void OutWritesTheReportAndEachTrace()
    {
        Assert.Equal(1, Shell.Run("check crossing --out @new/folder").Code);
        Assert.Equal(
            ["BothEmpty.itf.json", "BothEmpty.trace.json", "CanSwap.itf.json", "CanSwap.trace.json", "WillSwap.itf.json",
                "WillSwap.trace.json", "report.html"],
            Directory.GetFiles(Shell.PathOf("new/folder")).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void AFolderThatCannotBeMadeIsRefusedBeforeTheSearch()
    {
        Shell.Write("taken", "mine");
        Assert.Contains("is a file", Shell.Run("check commit --out @taken").Refusal());
        Assert.Contains("cannot write to the folder", Shell.Run("check commit --out @taken/below").Refusal());
        Assert.Equal("mine", Shell.Read("taken"));
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFile()
    {
        Shell.Write("old", "mine");
        Assert.Throws<IOException>(() => AtomicFile.Write(Shell.PathOf("old"), _ => throw new IOException("The disk is full.")));
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(Shell.PathOf("")))));
    }

    [Fact]
    public void ItfSpellsEveryShapeOfValue()
    {
        Shell.Run("check talk --out @");
        JsonElement itf = JsonElement.Parse(Shell.Read("Deadlock.itf.json")), last = itf.GetProperty("states")[1];
        Assert.All(itf.GetProperty("states").EnumerateArray(), state =>
            Assert.Equal(itf.GetProperty("vars").EnumerateArray().Select(name => name.GetString()).Prepend("#meta"),
                state.EnumerateObject().Select(member => member.Name)));
        Assert.Equal("""{"#set":[{"#bigint":"3"}]}""", Compact("talker.set"));
        Assert.Equal("""{"#map":[[true,{"#bigint":"2"}]]}""", Compact("talker.bag"));
        Assert.Equal("""[{"#bigint":"-9223372036854775808"}]""", Compact("talker.wide"));
        Assert.Equal("""{"#tup":[true,"-1.5"]}""", Compact("talker.pair"));
        Assert.Equal($"talker Say({Talker.Markup})", last.GetProperty("mbt::actionTaken").GetString());
        Assert.False(itf.TryGetProperty("loop", out _));

        string Compact(string name) => Shell.Flatten(last.GetProperty(name).GetRawText()).Replace(" ", "", StringComparison.Ordinal);
    }

    [Fact]
    public void ALassoIsMarkedInEveryFormat()
    {
        Assert.Contains("-- the loop starts here --",
            Shell.Run("check dials --set size=2 --set goal=5 --out @ --export csv,mermaid").Output);
        Assert.Equal(0, JsonElement.Parse(Shell.Read("Goal.itf.json")).GetProperty("loop").GetInt32());
        Assert.Equal(
            "ticks,actions,choices,loop,dial.acted,dial.Value\r\n"
            + "0,,,true,false,0\r\n1,dial Turn,,true,false,1\r\n2,dial Turn,,true,false,0\r\n",
            Shell.Read("Goal.csv"));
        Assert.Equal(
            "sequenceDiagram participant a0 as dial loop forever Note over a0: tick 0 a0->>a0: Turn Note over a0: tick 1 a0->>a0: Turn end",
            Shell.Flatten(Shell.Read("Goal.mmd")));
    }

    [Fact]
    public void UsersTextStaysText()
    {
        Shell.Run("check talk --out @ --export csv --export mermaid,aut");
        Assert.Equal(3, Shell.Read("Deadlock.csv").Count(letter => letter == '\n'));
        Assert.Contains("\"talker Say(=1+\"\"a\\\"\", b\"\";", Shell.Read("Deadlock.csv"));
        Assert.Matches(@"^    a0->>a0: ([\w ()\[\],.]|#\d+;)+$", Shell.Read("Deadlock.mmd").Split('\n')[3]);
        Assert.All(Shell.Read("graph.aut").TrimEnd().Split('\n')[1..], line => Assert.Matches("""^\(\d+, "[^"]*", \d+\)$""", line));
        Assert.Equal(1, Shell.Run("replay @Deadlock.trace.json").Code);
    }

    [Fact]
    public void NoCellIsAFormulaWhereTheSemicolonSeparates()
    {
        Shell.Write("log", """[ "knob Show(a;b; =1+1;\"@x;-2)" ]""");
        using var csv = new StringWriter();
        TraceTable.Write(csv, Checker.Replay(() => new Panel(), Shell.PathOf("log")).AssertPasses().Trace!);
        Assert.Contains("a;b;' =1+1;", csv.ToString());
        Assert.All(csv.ToString().Split(';'), cell => Assert.DoesNotMatch("^[\\s\"]*[-=+@]", cell));
    }

    [Theory]
    [InlineData("philosophers --set n=3 --strategy all --ticks 3000")]
    [InlineData("coins --set count=1500 --scheduler random-order --ticks 2")]
    public void ADiagramThatMermaidWouldRefuseIsSplit(string model)
    {
        Assert.Contains("so the diagram is in", Shell.Flatten(Shell.Run($"simulate {model} --out @ --export mermaid --json").Error));
        string[] parts = [.. Directory.GetFiles(Shell.PathOf(""), "run*.mmd").Select(File.ReadAllText)];
        Assert.All(parts, part =>
        {
            Assert.StartsWith("sequenceDiagram\n", part);
            Assert.InRange(part.ReplaceLineEndings("\r\n").Length, 1, 50_000);
            Assert.Contains($" of {parts.Length}\n", part);
            Assert.Equal(Lanes(part, @"participant (a\d+)"), Lanes(part, @"\b(a\d+)(?=[-:,])"));
        });
        JsonElement[] ticks = [.. JsonElement.Parse(Shell.Read("run.trace.json")).GetProperty("ticks").EnumerateArray()];
        Assert.Equal(ticks.Length, parts.Sum(part => part.AsSpan().Count(": tick ")));
        Assert.Equal(
            ticks.Sum(tick => tick.TryGetProperty("choices", out JsonElement choices) ? choices.GetArrayLength() : 0),
            parts.Sum(part => part.AsSpan().Count(" chose ")));

        static HashSet<string> Lanes(string part, string pattern) =>
            [.. Regex.Matches(part, pattern).Select(match => match.Groups[1].Value)];
    }

    [Fact]
    public void AnAldebaranFileHasTheWholeGraphOrIsNotWritten()
    {
        Shell.Run("check commit --out @whole --export aut");
        string[] lines = Shell.Read("whole/graph.aut").TrimEnd().Split('\n');
        Assert.Equal($"des (0, {lines.Length - 1}, 288)", lines[0]);
        Printed cut = Shell.Run("check commit --out @cut --export aut,dot --graph-limit 287");
        Assert.Contains("graph.aut is not written", cut.Error);
        Assert.False(File.Exists(Shell.PathOf("cut/graph.aut")));
        Assert.Contains("The first 287 states", Shell.Read("cut/graph.dot"));
        Shell.Run("check coins --set startsAnyhow=true --out @starts --export aut");
        Assert.StartsWith("des (0, 9, 5)\n(0, \"start\", 1)\n(0, \"start\", 2)\n", Shell.Read("starts/graph.aut"));
    }

    [GraphvizFact]
    public void GraphvizDrawsTheGraph()
    {
        Assert.Equal(19,
            Draw("crossing --set protocol=true").Descendants().Count(element => (string?)element.Attribute("class") == "node"));
        Assert.Contains(Words.Plain(Talker.Markup), Draw("talk").Root!.Value.Replace('\u00A0', ' '));
    }

    XDocument Draw(string model)
    {
        Shell.Run($"check {model} --out @ --export dot");
        using Process dot =
            Process.Start(new ProcessStartInfo("dot", ["-Tsvg", "-O", Shell.PathOf("graph.dot")]) { RedirectStandardError = true })!;
        string complaints = dot.StandardError.ReadToEnd();
        dot.WaitForExit();
        Assert.True(dot.ExitCode == 0, complaints);
        string svg = Shell.Read("graph.dot.svg");
        return XDocument.Parse(svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]);
    }
}
