using CpAgents.Tests.Reference;
using CpAgents.Tests.Semantics;

namespace CpAgents.Tests.Faults;

public sealed partial class CodeFaultTests
{
    [Theory]
    [InlineData("Decide", "puppet", 2, null)]
    [InlineData("Start", "puppet", 2, "at tick start")]
    [InlineData("Hear", "echo", 2, "during Stride(2, 0) of puppet")]
    [InlineData("Walk", "puppet", 2, "during Stride(2, 0) of puppet")]
    [InlineData("End", "puppet", 1, "at tick end")]
    [InlineData("Rule", null, 2, "for Stride(2, 0) of puppet and Signal(0) of heckler")]
    [InlineData("Calm", null, 2, null)]
    public void AnExceptionIsAFaultWithItsPlaceAndItsTrace(string member, string? agent, int steps, string? during)
    {
        var thrown = new InvalidOperationException("Two\nlines");
        int Script(string name, int count) => (name, count) == (member, 2) ? throw thrown : 0;

        CheckResult result = Strings.Check(Script, new() { Threads = 1 });

        ModelFault fault = result.Fault!;
        Assert.Equal((agent, member, steps, during, thrown),
            (fault.Agent, fault.Member, fault.Trace!.Steps.Count, fault.During, fault.Exception));
        Assert.EndsWith($"{member} threw InvalidOperationException: Two lines.", fault.Message, StringComparison.Ordinal);
        Assert.Equal((StopReason.Fault, Verdict.Inconclusive), (result.StopReason, result.Verdict));
        Assert.Equal(["Sets"],
            result.Properties.Where(property => property.Verdict != Verdict.Inconclusive).Select(property => property.Name));
        Assert.Equal(Agreement.Print(result), Agreement.Print(Strings.Check(Script, new() { Threads = 3 })));
    }

    [Fact]
    public void AFaultBeforeTheFirstStateHasNoTrace()
    {
        ModelFault fault = Strings.Check((name, _) => name == "Begin" ? throw new InvalidOperationException() : 0).Fault!;
        Assert.Equal(("puppet", "Begin", "at the start", null), (fault.Agent, fault.Member, fault.During, fault.Trace));
    }

    [Fact]
    public void AConstructorThatThrowsGivesOneLine()
    {
        ModelException thrown = Assert.Throws<ModelException>(() => Strings.Check((_, _) => throw new ArgumentException("No.")));
        Assert.Equal("The system's constructor threw ArgumentException: No.", thrown.Message);
    }

    [Theory]
    [InlineData("Begin", 0, "puppet", 101, null)]
    [InlineData("Start", 2, "puppet", -1, 2)]
    [InlineData("Hear", 2, "echo", 128, 2)]
    [InlineData("Walk", 2, "puppet", 101, 2)]
    [InlineData("Close", 2, "echo", 1 << 20, 1)]
    public void AValueOutsideItsBoundsIsAFault(string member, int at, string agent, int value, int? steps)
    {
        ModelFault fault = Strings.Check((name, count) => (name, count) == (member, at) ? value : 0).Fault!;

        Assert.Equal((agent, "extra", steps), (fault.Agent, fault.Member, fault.Trace?.Steps.Count));
        Assert.Equal(FormattableString.Invariant($"{value}"), fault.Value);
        Assert.StartsWith($"{agent}.extra is {fault.Value}, outside its bounds 0 to 100.", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AValueOnItsBoundIsNoFault() => Assert.Null(Strings.Check((name, count) => (name, count) == ("Walk", 2) ? 100 : 0).Fault);

    [Theory]
    [InlineData("Hear", "Walk", false)]
    [InlineData("End", "Close", false)]
    [InlineData("Start", "End", true)]
    [InlineData("Walk", "Close", true)]
    public void OnlyARefusalOfTheSameActionOrTickEndExcusesAValue(string overflows, string refuses, bool isFault)
    {
        foreach (bool recheck in (bool[])[false, true])
        {
            CheckResult result = Strings.Check(
                (name, _) => name == overflows ? 500 : name == refuses ? Strings.Refuse : 0, new() { RecheckEveryStep = recheck });
            Assert.Equal((isFault ? "500" : null, 1), (result.Fault?.Value, result.States));
        }
    }

    [Theory]
    [InlineData("Begin", "puppet", "Begin")]
    [InlineData("Decide", "puppet", "Decide")]
    [InlineData("Start", "puppet", "Start")]
    [InlineData("Hear", "echo", "Hear")]
    [InlineData("Give", "echo", "Hear")]
    [InlineData("Walk", "puppet", "Walk")]
    [InlineData("End", "puppet", "End")]
    [InlineData("Rule", null, "Rule")]
    [InlineData("Calm", null, "Calm")]
    public void CodeThatAnswersDifferentlyIsNamed(string pulled, string? agent, string member)
    {
        int calls = 0;
        ModelFault fault = Strings.Check((name, _) => name == pulled ? calls++ % 2 : 0, new() { Threads = 1 }).Fault!;

        Assert.Equal((agent, member), (fault.Agent, fault.Member));
        Assert.Contains("is not deterministic", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Decide")]
    [InlineData("Hear")]
    [InlineData("Walk")]
    [InlineData("Calm")]
    public void RecheckingEveryStepFindsASingleLapse(string member)
    {
        int calls = 0;
        CheckResult result = Strings.Check(
            (name, count) => (name, count) == (member, 37) && calls++ == 0 ? 1 : 0, new() { RecheckEveryStep = true },
            () => new PuppetShow(50));
        Assert.Equal(member, result.Fault?.Member);
    }

    [Fact]
    public void AViolationThatDoesNotReplayIsAFaultAndNoVerdict()
    {
        int calls = 0;
        CheckResult result = Strings.Check(
            (name, count) => (name, count) == ("Walk", 37) && calls++ == 0 ? 1 : 0, new() { Threads = 1 }, () => new PuppetShow(50));

        Assert.Equal(("puppet", Verdict.Inconclusive), (result.Fault?.Agent, result["Drifts"].Verdict));
        Assert.Contains("is not deterministic", result.Fault!.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Decide", 0)]
    [InlineData("Decide", 37)]
    [InlineData("Rule", 0)]
    [InlineData("Calm", 0)]
    public void AWriteFromCodeThatMayOnlyReadIsNamed(string member, int at)
    {
        ModelFault? fault =
            Strings.Check((name, count) => (name, count) == (member, at) ? Strings.Write : 0, null, () => new PuppetShow(50)).Fault;

        Assert.Equal(member, fault?.Member);
        Assert.Contains("changed the state of puppet", fault!.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AFactoryThatBuildsAnotherSystemEachTimeIsAFault()
    {
        int calls = 0;
        CheckResult result = Checker.Check(() => new Stage(new Counter(number: calls++)), new() { Threads = 2 });
        Assert.Contains("built a different system", result.Fault!.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ANegativePreferenceIsAFault()
    {
        ModelFault fault = Checker.Check(() => new Stage(new Counter(preference: -1))).Fault!;
        Assert.Equal(("Agents[0]", "Decide"), (fault.Agent, fault.Member));
    }

    [Fact]
    public void AnExceptionFromTheSemiringIsAFault()
    {
        ModelFault fault = Checker.Check(() => new Stage(new Glutton(), new Glutton()), new() { Best = 1 }).Fault!;

        Assert.IsType<OverflowException>(fault.Exception);
        Assert.Empty(fault.Trace!.Steps);
    }

    [Fact]
    public void TheFirstOfManyFaultsIsReportedOnAnyNumberOfThreads()
    {
        static CheckResult Check(int threads) =>
            Checker.Check(() => new Stage(new Counter(30), new Counter(30), new Counter(30), new Fuse()).WireAllToLast(),
                new() { Threads = threads });

        CheckResult alone = Check(1);
        Assert.Equal(("Agents[3]", "load", "61", 20),
            (alone.Fault!.Agent, alone.Fault.Member, alone.Fault.Value, alone.Fault.Trace!.Steps.Count));
        Assert.All([2, 3, 5], threads => Assert.Equal(Agreement.Print(alone), Agreement.Print(Check(threads))));
    }

    [Agent]
    sealed partial class Glutton
    {
        [Proposes] void Decide(Proposals propose) => propose.Add(new Signal(0), new Natural(long.MaxValue));

        [Action] void Send(Signal signal) { }
    }

    [Agent]
    sealed partial class Fuse
    {
        [Bounded(0, 60)] int load;

        [Reacts] void Hear(Signal signal) => load++;
    }
}
