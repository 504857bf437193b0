using System.ComponentModel;
using Toolbox;

namespace Owned;

// Classes of a library

[Description("Violated, 6 states, 5 bits")]
[Agent]
partial class HelperOfLibrary : Counter
{
    readonly Mean mean = new(3);
    public override int N => mean.Sum;
    [TickEnd] void Step() => mean.Add(1);
}

[Description("fault: counters[0].means[1].samples[0] is 2, outside")]
[Agent]
partial class HelperOfLibraryLeavesItsBounds : Counter
{
    readonly Mean[] means = [new(1), new(2)];
    public override int N => 0;
    [TickEnd] void Step() => means[1].Add(2);
}

abstract record Signal;
sealed record Go : Signal;
sealed record Halt(bool IsUrgent) : Signal;

[Description("Violated, 4 states, 19 bits")]
[Agent]
partial class GenericHelperOfLibrary : Counter
{
    [Bounded(0, 3)] readonly Recent<int> numbers = new(3);
    readonly Recent<Signal> signals = new(3);
    public override int N => signals.Count;
    [TickEnd] void Step() { numbers.Add(2); signals.Add(new Halt(true)); }
}

[Description("Violated, 4 states, 2 bits")]
[Agent]
partial class FixedOfLibrary : Counter
{
    readonly Tank tank = new();
    public override int N => tank.Halves;
    [TickEnd] void Step() => tank.Fill();
}

[Description("Violated, 4 states, 2 bits")]
[Agent]
partial class HeirOfLibrary : Counter
{
    readonly Clicker clicker = new();
    public override int N => clicker.Count;
    [TickEnd] void Step() => clicker.Click();

    sealed class Clicker : Score { public void Click() => Raise(); }
}

[Agent] partial class FilteredByLibrary(Toolbox.IFilter filter) : Climber { protected override int Next(int now) => now + filter.Pass(1); }

[Description("Violated, 8 states, 3 bits")]
static class ChangingFilterOfLibrary { public static Rig Make() => new(new FilteredByLibrary(new Skip())); }

[Description("Violated, 3 states, 2 bits")]
static class PolicyOfLibrary { public static Rig Make() => new(new FilteredByLibrary(new Scale(2))); }

[Description("Holds, 3 states, 2 bits")]
[Agent]
partial class MapOfLibrary : Climber
{
    readonly Floor floor = new(new[,] { { false, false, false, true } });
    protected override int Next(int now) => floor.IsFree(now + 1) ? now + 1 : now;
}

[Description("fault: changed counters[0].journal.lines")]
[Agent]
partial class GrowingListOfLibrary : Counter
{
    readonly Journal journal = new();
    public override int N => journal.Count;
    [TickEnd] void Step() => journal.Note();
}

// Two ways to one object

sealed class Alarm(Integrator watched) { public bool HasRung { get; private set; } public void Look() => HasRung |= watched.Sum == 2; }

[Description("Violated, 4 states, 3 bits")]
[Agent]
partial class HelperThatKnowsAnother : Counter
{
    readonly Integrator integrator = new(1, 3);
    readonly Alarm alarm;
    public HelperThatKnowsAnother() => alarm = new(integrator);
    public override int N => alarm.HasRung ? integrator.Sum : 0;
    [TickEnd] void Step() { integrator.Saturate(1); alarm.Look(); }
}

sealed class Purpose;

sealed class Errand(Purpose purpose, List<int> stops)
{
    public bool IsDone;
    public Purpose Purpose => purpose;
    public int First => stops[0];
}

[Agent]
abstract partial class Runner : Counter
{
    protected static readonly Purpose Fetch = new(), Charge = new();
    Errand errand = new(Fetch, [1]);
    public override int N => errand.Purpose == Charge ? 3 : errand.First;
    protected abstract Purpose Next { get; }
    [TickEnd] void Step() { if (errand.IsDone) errand = new(Next, [1]); else errand.IsDone = true; }
}

[Description("Holds, 2 states, 1 bits")]
[Agent] partial class ReplacedWithSameObject : Runner { protected override Purpose Next => Fetch; }

[Description("fault: errand.purpose got another value or another object")]
[Agent] partial class ReplacedWithEqualObject : Runner { protected override Purpose Next => Charge; }

[Agent]
partial class StartsAsStaticAndIsReplaced : Counter
{
    static readonly Level Empty = new();
    Level level = Empty;
    public override int N => level.Litres;
    [TickEnd] void Step() => level = new() { Litres = Math.Min(3, N + 1) };

    sealed class Level { [Bounded(0, 3)] public int Litres; }
}

// Configuration that looks symmetric, and is not

readonly record struct Knock;

[Agent] partial class Visitor { [Proposes] void Decide(Proposals propose) => propose.Add(new Knock()); [Action] void Do(Knock knock) { } }

[Agent]
partial class Doorman(BoundedQueue<AgentRef> guests)
{
    public AgentRef Inside { get; private set; }
    [Reacts] void Open(Knock knock, Actor actor) { if (actor == guests[0]) Inside = actor; }
}

[AgentSystem]
partial class FirstInSharedQueue
{
    readonly Visitor[] visitors = [new(), new()];
    readonly Doorman front, back;

    public FirstInSharedQueue()
    {
        var guests = new BoundedQueue<AgentRef>(2);
        foreach (Visitor visitor in visitors) guests.Enqueue(visitor);
        (front, back) = (new(guests), new(guests));
        foreach (Visitor visitor in visitors) Connect(visitor, front);
        Interchangeable(visitors);
    }
}

sealed class Cell { public bool IsSet; }
sealed class Watcher(Cell cell) { public bool HasSeen; public void Look() { HasSeen = cell.IsSet; } }

[Agent]
partial class Viewer
{
    readonly Cell first = new(), second = new();
    readonly Watcher watcher;
    public Viewer(bool watchesFirst) => watcher = new(watchesFirst ? first : second);
    [TickEnd] void Step() { first.IsSet = true; watcher.Look(); }
}

[AgentSystem]
partial class WatchersOfOtherCells
{
    readonly Viewer[] viewers = [new(true), new(false)];
    public WatchersOfOtherCells() => Interchangeable(viewers);
}

sealed class Doubled(IFilter inner) : IFilter { public int Pass(int sample) => 2 * inner.Pass(sample); }

[Description("Violated, 6 states, 3 bits")]
static class FilterAroundFilter { public static Rig Make() => new(new Filtered(new Doubled(new EverySecond()))); }

// Inline arrays

[System.Runtime.CompilerServices.InlineArray(2)] struct Clock { [Bounded(0, 3)] int time; }
readonly record struct Gossip(Clock Clock);

[Agent]
partial class Teller
{
    Clock clock;
    [Proposes] void Decide(Proposals propose) { if (clock[1] < 3) propose.Add(new Gossip(clock)); }
    [Action] void Tell(Gossip gossip) => clock[1]++;
}

[Agent]
partial class Listener
{
    readonly BoundedQueue<Gossip> heard = new(3);
    public int Latest => heard.IsEmpty ? 0 : heard[^1].Clock[1];
    [Reacts] void Hear(Gossip gossip) => heard.Enqueue(gossip);
}

[Description("Violated, 4 states, 18 bits")]
[AgentSystem(CheckDeadlock = false)]
partial class InlineArrayInMessage
{
    readonly Teller teller = new();
    readonly Listener listener = new();
    public InlineArrayInMessage() => Connect(teller, listener);
    [Never] bool HearsTwo => listener.Latest == 2;
}
