using System.Text.Json;
using CpAgents.Cli.Tests.Specimens;
using CpAgents.Examples.TaskSharing;

namespace CpAgents.Cli.Tests;

public sealed class MessageTests : ShellTests
{
    const string Check = "check errands --set tasks=1 --out @ --export mermaid";

    static readonly ModelInfo[] Models = [ModelInfo.Of<Errands>()];

    [Fact]
    public void EveryFormatShowsAMessageFromItsSenderToItsReceiver()
    {
        Assert.Equal(0, Shell.Run(Check, models: Models).Code);
        string diagram = Shell.Read("FinishesDespiteALoss.mmd");
        Assert.Contains("participant a0 as dispatcher\n    participant a1 as rovers[0]\n    participant a2 as rovers[1]", diagram);
        Assert.Matches(@"a[12]-\)a0: Bid\(0\)", diagram);
        Assert.Matches(@"a\d--xa\d: \w+\(0\) is lost", diagram);

        JsonElement ticks = JsonElement.Parse(Shell.Read("FinishesDespiteALoss.trace.json")).GetProperty("ticks");
        JsonElement last = ticks[ticks.GetArrayLength() - 1].GetProperty("actions")[0].GetProperty("message");
        Assert.Equal("dispatcher", last.GetProperty("to").GetString());
        Assert.Equal("Done(0)", last.GetProperty("text").GetString());
        Assert.False(last.GetProperty("lost").GetBoolean());
    }

    [Fact]
    public void ATraceOfMessagesReplays()
    {
        Assert.Matches(@"rovers\[\d\] -> dispatcher: Bid\(0\)", Shell.Run($"{Check} --set impatient=true", models: Models).Output);
        Printed replay = Shell.Run("replay @ATaskIsDoneTwice.trace.json", models: Models);
        Assert.Equal((1, ""), (replay.Code, replay.Error));
        Assert.Contains("ATaskIsDoneTwice", replay.Output);
    }
}
