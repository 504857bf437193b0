using System.Text.Json;
using CpAgents.Cli.Tests.Specimens;
using CpAgents.Examples;

namespace CpAgents.Cli.Tests;

/// <summary>Logs as systems write them. In these texts an apostrophe stands for a double quote, and a bar for the end of a line.</summary>
public sealed class LogTests : ShellTests
{
    const string Take = "'actor':'philosophers[0]','action':'Take'", Release = "'actor':'philosophers[0]','action':'Release'";

    [Theory]
    [InlineData("first-line-dropped.jsonl", 1, "At tick 0 (line 1): philosophers[0] does not propose Release")]
    [InlineData("first-line-dropped-good.jsonl", 0, "allows the log: 3 ticks.")]
    [InlineData("array-of-events.json", 0, "allows the log: 3 ticks.")]
    [InlineData("params-ignored.jsonl", 2, "line 1: replay does not know \"params\". Does it mean \"parameters\"?")]
    [InlineData("header-only.jsonl", 3, "Nothing was judged: the log has no ticks.")]
    [InlineData("format.jsonl", 0, "allows the log: 1 tick.")]
    [InlineData("clef-destructured.jsonl", 0, "allows the log: 1 tick.")]
    [InlineData("clef-mixed.jsonl", 0, "allows the log: 2 ticks. Skipped 1 line with no action, at line 1.")]
    [InlineData("clef-tostring.jsonl", 0, "allows the log: 1 tick.")]
    [InlineData("serilog.jsonl", 0, "allows the log: 1 tick.")]
    public void SampleLogsGetTheirVerdicts(string name, int code, string expected)
    {
        File.Copy(Shell.Fixture(Path.Combine("Logs", name)), Shell.PathOf(name));
        Printed printed = Shell.Run($"replay @{name} --model philosophers");
        Assert.Contains(expected, printed.Flat + printed.Error);
        Assert.DoesNotContain("Warning", printed.Output);
        Assert.Equal(code, printed.Code);
    }

    /// <summary>In each form, # stands for the action's name.</summary>
    [Theory]
    [InlineData("{'actor':'philosophers[0]','action':'#'}")]
    [InlineData("'philosophers[0] #'")]
    [InlineData("[{'actor':'philosophers[0]','action':'#'}]")]
    [InlineData("{'model':'philosophers','parameters':{'n':3},'actions':['philosophers[0] #']}")]
    [InlineData("{'model':'TurtleBot','format':2,'ticks':7,'changes':[],'actions':['philosophers[0] #']},")]
    [InlineData("{'@t':'2026-01-01','@m':'...','@i':'9f','Actor':'philosophers[0]','Action':'# { }'}")]
    [InlineData("{'@mt':'{@Step}','Step':{'Actor':'philosophers[0]','Action':{'$type':'#'},'$type':'Step'}}")]
    [InlineData("{'@mt':'{@Actions}','Actions':[{'Actor':'philosophers[0]','Action':'Dining.Actions+#'}]}")]
    [InlineData("{'Level':'Information','Properties':{'Actor':'philosophers[0]','Action':{'_typeTag':'#'}}}")]
    [InlineData("{'LogLevel':'Debug','State':{'Actor':'philosophers[0]','Action':'#'},'Scopes':[{'Actor':'x','Action':'y'}]}")]
    [InlineData("{'actor':'philosophers[0]','action':{'$type':'Dining.#, Dining'}}")]
    [InlineData("""{'log':'{\'actor\':\'philosophers[0]\',\'action\':\'#\'}\n','stream':'stdout'}""")]
    [InlineData("2026-01-01T10:00:00Z stdout F {'actor':'philosophers[0]','action':'#'}")]
    [InlineData("\u001E{|  'actor': 'philosophers[0]', // who|  'action': '#'|}")]
    public void EveryFormOfEventCounts(string form)
    {
        string Log(params string[] actions) =>
            string.Join('|', actions.Select(action => form.Replace("#", action, StringComparison.Ordinal)));
        Assert.Equal(("allowed", 3, 0, 0), Figures(Replay(Log("Take", "Take", "Release"), "--json")));
        Assert.Equal(("notAllowed", 0, 0, 0), Figures(Replay(Log("Release", "Take"), "--json")));
        Assert.Equal(("notAllowed", 2, 0, 0), Figures(Replay(Log("Take", "Take", "Take"), "--json")));
    }

    [Theory]
    [InlineData("{'@mt':'{Actor} is hungry','Actor':'philosophers[0]'}")]
    [InlineData("{'@mt':'Executing {Action}','Action':'Index','Parameters':{'id':3},'ActionId':'7'}")]
    [InlineData("{'@mt':'Loaded {Model}','Model':'resnet'}")]
    [InlineData("{'level':'info','actor':'','action':''}")]
    [InlineData("{'heartbeat':1,'options':{'retry':true}}")]
    [InlineData("{'actor':'philosophers[0]','active':true}")]
    [InlineData("Now listening on port 80")]
    [InlineData("[10:00:00 INF] started")]
    public void ALineWithNoActionIsSkippedAndCounted(string noise)
    {
        string log = $"{noise}||{{{Take}}}|{noise}|{{{Take}}}|{noise}";
        Assert.Equal(("allowed", 2, 3, 0), Figures(Replay(log, "--json --strict")));
        Assert.Contains("Skipped 3 lines with no action, the first at line 1.", Replay(log).Flat);
        Assert.Equal(3, Checker.Replay(() => new Philosophers(), Shell.PathOf("log")).AssertPasses().SkippedLines);
    }

    [Theory]
    [InlineData($"{{'@m':'philosophers[0] Release'}}|{{{Take}}}", "At line 1, a skipped line names one of the model's actions")]
    [InlineData($"{{{Take}}}|philosophers[0] Release", "At line 2, a skipped line names")]
    [InlineData($"{{{Take}}}|{{'@mt':'{{Who}} {{Action}}','Who':0,'Action':'Release'}}", "At line 2, a skipped line names")]
    [InlineData($"\0\0\0\0\0{{{Take}}}", "At line 1, the file has a run of zero bytes")]
    [InlineData($"{{{Take},'targets':['forks[3]']}}", "\"targets\" is ignored. If it means \"to\", rename it.")]
    [InlineData($"{{'tick':4,{Take}}}|{{'tick':4,{Take}}}", "At line 2, \"tick\" is 4 again")]
    [InlineData($"{{{Take},'args':[1]}}", "\"args\" is ignored, so the action may have any arguments")]
    [InlineData($"{{'model':'philosophers',{Take}}}|{{'model':'commit',{Take}}}", "\"model\" is commit and no longer philosophers")]
    [InlineData($"[{{{Take}}},{{'actor':'philosophers[2]','action':'Take'}}]", "each was read as a tick")]
    public void WhatMayHaveBeenMeantToCountGivesAWarningThatStrictDoesNotAccept(string log, string warning)
    {
        Printed printed = Replay(log);
        Assert.Contains(warning, printed.Flat);
        Assert.Equal(0, printed.Code);
        Assert.Contains(warning, Replay(log, "--json").Json.GetProperty("warnings")[0].GetString());
        Assert.Equal(3, Replay(log, "--strict").Code);
    }

    [Theory]
    [InlineData("{'model':'philosophers','paramters':{'n':3}}|[]", "Does it mean \"parameters\"?")]
    [InlineData("{'model':'philosophers','settings':{'n':3}}|[]", "\"settings\". Does it mean \"parameters\"?")]
    [InlineData($"{{'model':'philosophers','params':{{'n':3}},{Take}}}", "Does it mean \"parameters\"?")]
    [InlineData("{'model':'philosophers','n':3}|[]", "If it is the parameter, put it in \"parameters\".")]
    [InlineData("{'model':'philosophers','strategy':'all'}|[]", "put it in \"options\"")]
    [InlineData("{'model':'philosophers','options':{'stratgy':'all'}}|[]", "Does it mean \"strategy\"?")]
    [InlineData($"{{{Take},'choice':[]}}", "Does it mean \"choices\"?")]
    [InlineData($"{{{Take}}}|{{'actor':'philosophers[0]','actoin':'Release'}}", "line 2: \"action\" is missing. Is \"actoin\" a slip")]
    [InlineData($"{{{Take}}}|{{'agent':'philosophers[0]','action':'Release'}}", "line 2: replay does not know \"agent\"")]
    [InlineData($"{{{Take}}}|{{'action':'Release'}}", "line 2: \"actor\" is missing")]
    [InlineData($"{{{Take}}}|{{'actor':'philosophers[0]','action':null}}", "line 2: \"action\" must not be null")]
    [InlineData($"{{{Take}}}|{{'actions':'philosophers[0] Release'}}", "line 2, actions: this must be a list")]
    [InlineData($"{{'actions':[],{Release}}}", "both an \"action\" and a list")]
    [InlineData($"{{'model':'philosophers','events':[{{{Release}}}]}}|{{{Take}}}", "line 1, events: this list has actions")]
    [InlineData($"{{'first':{{{Take}}},'second':{{{Release}}}}}", "second: this is an action, and so is first")]
    [InlineData("{'actor':'philosophers[0]','action':{'Fork':1}}", "must name its type")]
    [InlineData($"{{'model':'philosophers'}}|{{{Take}}}|{{'model':'philosophers'}}", "line 3: this is a header, and ticks come before it")]
    [InlineData($"{{{Take}}}|{{'model':'philosophers','parameters':{{'n':3}}}}", "line 2: the parameters and options must stand before")]
    [InlineData($"{{'model':'x','parameters':{{'n':3}},{Take}}}|{{'model':'x','parameters':{{'n':4}},{Take}}}",
        "differ from those of line 1")]
    [InlineData($"s[0]','action':'Release'}}|{{{Take}}}", "line 1: this is not JSON, but has part of an action")]
    [InlineData($"{{{Take}}}|{{'actor':'philo|{{{Take}}}", "line 2, column 16: this is not valid JSON")]
    [InlineData($"[|{{{Take}}},|{{{Take}}}", "cut short")]
    [InlineData($"[|{{{Take}}},|{{{Take}}}|]|[{{{Release}}}]", "line 5: more follows the end of the log's array")]
    [InlineData($"{{{Take}}}|/* the rest|{{{Release}}}", "line 2: the comment that starts here has no end")]
    public void WhatWouldBeLostIsRefusedWithItsPlace(string log, string expected) => Assert.Contains(expected, Replay(log).Refusal());

    [Theory]
    [InlineData("{'@mt':'started'}|{'@mt':'{Model} {@Parameters}','Model':'philosophers','Parameters':{'n':3,'$type':'P'}}", "")]
    [InlineData("{'Level':'Information','Properties':{'Model':'philosophers','Parameters':{'n':3}}}", "")]
    [InlineData("{'parameters':{'n':3}}", "--model philosophers")]
    [InlineData("{'model':'philosophers','n':3}", "--set n=3")]
    public void ParametersCountInEveryFormOfHeader(string header, string options)
    {
        // Only at a table of three does the last philosopher need the first fork.
        Write($"{header}|['philosophers[2] Take']|['philosophers[0] Take']|['philosophers[2] Take']");
        Assert.Contains("philosophers[2] Take to forks[0] is refused", Shell.Run("replay @log " + options).Flat);
    }

    [Theory]
    [InlineData($"[{{{Take}}},{{{Take}}},{{{Release}}}]", 3, 0)]
    [InlineData($"[{{'model':'philosophers'}},{{'@mt':'started'}},{{{Take}}},]", 1, 1)]
    [InlineData("[|'philosophers[0] Take',|'philosophers[0] Take'|]", 2, 0)]
    [InlineData($"[{{{Take}}},{{'actor':'philosophers[2]','action':'Take'}}]|[{{{Take}}}]", 2, 0)]
    public void AnArrayIsTheLogOrItsFirstTick(string log, int ticks, int skipped) =>
        Assert.Equal(("allowed", ticks, skipped, 0), Figures(Replay(log, "--json --strategy all")));

    [Fact]
    public void ALogOfOnlyMessagesIsNotAllowedButUndecided()
    {
        Assert.Equal(("inconclusive", 0, 2, 0), Figures(Replay("{'@mt':'started'}|{'@mt':'stopped'}", "--json")));
        Assert.Throws<CheckFailedException>(() => Checker.Replay(() => new Philosophers(), Shell.PathOf("log")).AssertPasses());
    }

    static (string? Outcome, int Ticks, int Skipped, int Warnings) Figures(Printed printed)
    {
        Assert.Equal("", printed.Error);
        JsonElement json = printed.Json;
        return (json.GetProperty("outcome").GetString(), json.GetProperty("steps").GetInt32(), json.GetProperty("skipped").GetInt32(),
            json.GetProperty("warnings").GetArrayLength());
    }

    void Write(string log) => Shell.Write("log", log.Replace('\'', '"').Replace('|', '\n'));

    Printed Replay(string log, string options = "")
    {
        Write(log);
        return Shell.Run("replay @log --model philosophers " + options);
    }
}
