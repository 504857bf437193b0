using System.Collections.Immutable;

namespace CpAgents.Tests.Steps;

/// <summary>Counts without end, unless it wraps round.</summary>
[Agent]
sealed partial class Odometer(int stride = 1, int wrapsAt = int.MaxValue)
{
    public readonly record struct Roll;

    public int[] Wheel { get; } = new int[1];

    public BoundedQueue<int> Log { get; } = new(1);

    public int Count => Wheel[0];

    [Proposes] void Decide(Proposals propose) => propose.Add(new Roll());

    [Action] void Advance(Roll roll) => Wheel[0] = (Wheel[0] + stride) % wrapsAt;
}

[AgentSystem]
sealed partial class EndlessTrip
{
    public Odometer Meter { get; } = new();

    [Constraint] bool IsShort => Meter.Count < 5;

    [Constraint] bool IsSane => Meter.Count < 1000;

    [Always] bool StaysSmall => Meter.Count < 6;

    [Never] bool AtFive => Meter.Count == 5;

    [Reachable] bool Far => Meter.Count == 9;

    [Eventually] bool Near => Meter.Count == 3;

    [Eventually] bool Impossible => Meter.Count < 0;

    [AlwaysReachable] bool CanGoFar => Meter.Count >= 9;
}

[AgentSystem]
sealed partial class Dial(int size, int bound = 100)
{
    public Odometer Meter { get; } = new(wrapsAt: size);

    [Constraint] bool IsLow => Meter.Count <= bound;
}

/// <summary>Counts to 8, which halved is a count to 4 that stutters.</summary>
[AgentSystem]
sealed partial class FineDial(int stride = 1, int simplerSize = 4, int simplerBound = 100)
{
    readonly Odometer meter = new(stride, wrapsAt: 8);

    [Always]
    StepProperty Halves => StepProperty.Refines(() => new Dial(simplerSize, simplerBound), dial => dial.Meter.Count, () => meter.Count / 2);
}

/// <summary>Its simpler system takes a parameter from outside, which no setting shows.</summary>
[AgentSystem]
sealed partial class DialOfConfiguredSize
{
    readonly Odometer meter = new(wrapsAt: 4);

    public static int SimplerSize { get; set; } = 4;

    [Always] StepProperty Follows => StepProperty.Refines(() => new Dial(SimplerSize), dial => dial.Meter.Count, () => meter.Count);
}

[AgentSystem]
sealed partial class ArrayDial(int stride)
{
    readonly Odometer meter = new(stride, wrapsAt: 4);

    // The view is the agent's own array, which each state overwrites.
    [Always] StepProperty Rises => StepProperty.Of(() => meter.Wheel, (before, after) => after[0] >= before[0]);

    [Always] StepProperty ByArray => StepProperty.Refines(() => new Dial(4), dial => dial.Meter.Wheel, () => meter.Wheel);

    [Always]
    StepProperty ByTuple => StepProperty.Refines(
        () => new Dial(4), dial => ("count", dial.Meter.Wheel.ToImmutableArray()), () => ("count", meter.Wheel.ToImmutableArray()));
}

[AgentSystem]
sealed partial class QueueAsView
{
    readonly Odometer meter = new(wrapsAt: 2);

    [Always] StepProperty Grows => StepProperty.Of(() => meter.Log, (before, after) => after.Count >= before.Count);
}

[AgentSystem]
sealed partial class QueryAsView
{
    readonly Odometer meter = new(wrapsAt: 2);

    [Always]
    StepProperty Follows =>
        StepProperty.Refines(() => new Dial(2), dial => dial.Meter.Wheel.Select(count => count), () => meter.Wheel.Select(count => count));
}

#pragma warning disable CPA201, CPA203, CPA205

[AgentSystem]
sealed partial class TestThatReadsState
{
    readonly Odometer meter = new(wrapsAt: 2);

    [Always] StepProperty Rises => StepProperty.Of(() => 0, (before, after) => meter.Count >= before);
}

[AgentSystem]
sealed partial class ViewThatWrites
{
    readonly Odometer meter = new(wrapsAt: 2);

    [Always] StepProperty Rises => StepProperty.Of(() => meter.Wheel[0] = 1, (before, after) => after >= before);
}

[AgentSystem]
sealed partial class CodeThatAsksTheClock
{
    readonly Odometer meter = new(wrapsAt: 2);

    [Constraint] bool IsRecent => DateTime.UtcNow.Year > meter.Count;

    [Always] StepProperty Tested => StepProperty.Of(() => meter.Count, (before, after) => after < DateTime.Now.Year);

    [Always]
    StepProperty Follows => StepProperty.Refines(() => new Dial(2), dial => dial.Meter.Count % DateTime.Today.Year, () => meter.Count);
}

#pragma warning restore CPA201, CPA203, CPA205

[AgentSystem(Strategy = Strategy.Interleaved)]
partial class Convoy
{
    public Convoy(bool isFair = true)
    {
        IsFair = isFair;
        Interchangeable(Meters);
    }

    protected Odometer[] Meters { get; } = [new(wrapsAt: 6), new(wrapsAt: 6), new(wrapsAt: 6)];

    bool IsFair { get; }

    [Constraint] bool IsNear => IsFair ? Meters.All(meter => meter.Count < 3) : Meters[2].Count < 3;

    [Never] bool Spread => Meters.Any(meter => meter.Count == 3) && Meters.Any(meter => meter.Count == 1);
}

[AgentSystem]
sealed partial class SteppingConvoy : Convoy
{
    [Always] StepProperty Rises => StepProperty.Of(() => Meters[0].Count, (before, after) => after >= before);
}

/// <summary>May roll on or rest. Only fairness makes it roll.</summary>
[Agent]
sealed partial class Idler
{
    public readonly record struct Rest;

    public int Count { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        propose.Add(new Odometer.Roll());
        propose.Add(new Rest());
    }

    [Action] void Advance(Odometer.Roll roll) => Count++;

    [Action] void Stay(Rest rest) { }
}

[AgentSystem]
sealed partial class IdleTrip
{
    readonly Idler idler = new();

    [Constraint] bool IsShort => idler.Count < 3;

    [Temporal] Formula Unfair => Formula.Eventually(() => idler.Count == 5);

    [Temporal] Formula Fair => Formula.Eventually(() => idler.Count == 5).Assuming(Fairness.Weak<Odometer.Roll>(idler));
}

/// <summary>Asks in vain while its clock runs on.</summary>
[Agent]
sealed partial class Sleeper
{
    public readonly record struct Wake;

    public int Clock { get; private set; }

    [Proposes] void Decide(Proposals propose) => propose.Add(new Wake());

    [Action] Reaction Rise(Wake wake) => Clock < int.MaxValue ? Reaction.Refuse("too early") : Reaction.Accept;

    [TickEnd] void Pass() => Clock++;
}

[AgentSystem]
sealed partial class Night(int hours)
{
    readonly Sleeper sleeper = new();

    [Constraint] bool IsDark => sleeper.Clock < hours;
}

[AgentSystem]
sealed partial class AliasAsView
{
    readonly Examples.MemoryCells cells = new(addresses: 1);

    [Always]
    StepProperty Stays => StepProperty.Of(
        () => System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsImmutableArray(cells.Versions),
        (before, after) => before[0] == after[0]);

    [Constraint] bool IsLow => cells.Versions[0] < 2;
}
