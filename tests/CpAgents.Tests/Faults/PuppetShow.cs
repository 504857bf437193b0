using CpAgents.Tests.Semantics;

namespace CpAgents.Tests.Faults;

// These models reach outside themselves on purpose, as code that the analyzers cannot see might.
#pragma warning disable CPA201, CPA202, CPA203

/// <summary>Lets a test decide what a model's code does. The script flows to the threads of a search that the test starts.</summary>
static class Strings
{
    /// <summary>The answer that makes a method refuse.</summary>
    public const int Refuse = int.MinValue;

    /// <summary>The answer that makes a method that may only read change the puppet.</summary>
    public const int Write = int.MaxValue;

    static readonly AsyncLocal<Func<string, int, int>> Script = new();

    /// <summary>Checks a model, with a function from a method's name and the puppet's count to its answer, which is normally 0.</summary>
    public static CheckResult Check(Func<string, int, int> script, CheckOptions? options = null, Func<SystemBase>? factory = null)
    {
        Script.Value = script;
        return Checker.Check(factory ?? (() => new PuppetShow(4)), options);
    }

    public static int Pull(string member, int count) => Script.Value!(member, count);

    /// <summary>Adds the answer to a field, or refuses.</summary>
    public static Reaction Pull(string member, int count, ref int field)
    {
        int answer = Pull(member, count);
        field += answer;
        return answer == Refuse ? Reaction.Refuse("the script says so") : Reaction.Accept;
    }
}

readonly record struct Stride(int Count, int Extra);

readonly record struct Reading(int Value);

[Agent]
sealed partial class Puppet(int steps)
{
    [Bounded(0, 100)] int extra;

    public int Steps { get; } = steps;

    [Bounded(0, nameof(Steps))]
    public int Count { get; private set; }

    public int Extra => extra;

    /// <summary>Asks the script on behalf of code that may only read.</summary>
    public int Read(string member)
    {
        int answer = Strings.Pull(member, Count);
        if (answer == Strings.Write) extra = 1;
        return answer == Strings.Write ? 0 : answer;
    }

    [Initial] void Begin(Choice choose) => Strings.Pull("Begin", Count, ref extra);

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Count < Steps) propose.Add(new Stride(Count, Read("Decide")));
    }

    [TickStart] void Start() => Strings.Pull("Start", Count, ref extra);

    [Action]
    Reaction Walk(Stride stride, Reading reading)
    {
        extra += reading.Value;
        return Strings.Pull("Walk", Count++, ref extra);
    }

    [TickEnd] Reaction End() => Strings.Pull("End", Count, ref extra);
}

[Agent]
sealed partial class Echo
{
    [Bounded(0, 100)] int extra;
    int count;

    [Reacts]
    Reaction Hear(Stride stride, out Reading reading)
    {
        count = stride.Count + 1;
        reading = new(Strings.Pull("Give", stride.Count));
        return Strings.Pull("Hear", stride.Count, ref extra);
    }

    [TickEnd] Reaction Close() => Strings.Pull("Close", count, ref extra);
}

/// <summary>Is always there to be paired with, so that the rule is asked.</summary>
[Agent]
sealed partial class Heckler
{
    [Proposes] void Decide(Proposals propose) => propose.Add(new Signal(0));

    [Action] void Shout(Signal signal) { }
}

[AgentSystem]
sealed partial class PuppetShow
{
    readonly Puppet puppet;
    readonly Echo echo = new();
    readonly Heckler heckler = new();

    public PuppetShow(int steps)
    {
        puppet = new(steps + Strings.Pull("Constructor", 0));
        Connect(puppet, echo);
    }

    [Composable] bool Rule(Stride stride, Signal signal) => puppet.Read("Rule") == 0;

    [Always] bool Calm => puppet.Read("Calm") == 0;

    [Never] bool Drifts => puppet.Extra != 0;

    [Reachable] bool Sets => puppet.Count == 1;

    [Reachable] bool Ends => puppet.Count == puppet.Steps;
}

/// <summary>A semiring whose product asks the script.</summary>
readonly record struct Whim(int Value) : ISemiring<Whim>
{
    public static Whim Zero => new(-1);

    public static Whim One => default;

    public static Whim Sum(Whim left, Whim right) => left.Value > right.Value ? left : right;

    public static Whim Product(Whim left, Whim right) => new(left.Value + right.Value + Strings.Pull("Product", 0));
}

[AgentSystem(Semiring = typeof(Whim), Best = 1)]
sealed partial class WhimsicalShow() : Stage(new Counter());

#pragma warning restore CPA201, CPA202, CPA203
