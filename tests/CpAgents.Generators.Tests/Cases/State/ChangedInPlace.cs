using System.Collections.Immutable;
using System.Drawing;
using System.Numerics;

abstract class Filter { public abstract bool Trips(int sample); }
sealed class Debounce<T>(T limit) : Filter where T : INumber<T>
{
    T run = T.Zero;
    public override bool Trips(int sample) => ++run >= limit;
}

abstract class Limit { public abstract bool Trips(int sample); }
sealed class Above<T>(T most) : Limit where T : INumber<T> { public override bool Trips(int sample) => T.CreateChecked(sample) > most; }

sealed class Marker(Point at) { public int X => at.X; public void Move() => at.Offset(1, 0); }
interface ICounter { int Next(); }
struct Counter : ICounter { int count; public int Next() => ++count; }

[Agent]
partial class Alarm(Filter filter, ImmutableArray<Filter> more)
{
    static readonly Filter Shared = new Debounce<int>(2);
    bool rings;

    [TickEnd]
    void Sample()
    {
        rings = filter.Trips(1); // CPA101
        rings |= more.Any(other => other.Trips(1)); // CPA101
        rings |= Shared.Trips(1); // CPA202
    }
}

[Agent]
partial class Rover(Point position, Rectangle area, Vector3 speed, Marker marker, (Point At, int Id) goal)
{
    readonly Point home = new(0, 0);

    Rectangle Yard { get; } = new(0, 0, 1, 1);

    [TickEnd]
    void Drive()
    {
        position.Offset(1, 0); // CPA104
        area.Inflate(1, 1); // CPA104
        speed[0] = 1; // CPA104
        goal.At.Offset(1, 0); // CPA104
        marker.Move(); // CPA101
        home.Offset(1, 0); // CPA107
        Yard.Intersect(area); // CPA107
    }
}

[Agent] partial class Counting<T>(T counter) where T : unmanaged, ICounter { [TickEnd] void Count() => counter.Next(); } // CPA104

[Agent]
partial class Steady(Point position, Rectangle area, Vector3 speed, Marker marker, Limit limit)
{
    readonly Point home = new(0, 0);
    bool isInside;

    [TickEnd]
    void Look()
    {
        Point next = position;
        next.Offset(home);
        Span<float> parts = stackalloc float[3];
        speed.CopyTo(parts);
        new Marker(next).Move();
        isInside = !isInside && area.Contains(next) && home.Equals(position) && speed.Length() > marker.X && limit.Trips(1);
    }
}

[Agent]
partial class Light
{
    static readonly int[] Red = [1, 0], Green = [0, 1];
    int[] lamps = Red; // CPA109
    int[] route = [1, 2];
    bool isLate;

    [TickEnd]
    void Switch()
    {
        lamps = lamps[1] == 1 ? Red : Green;
        isLate |= route == Green; // CPA109
        isLate |= ReferenceEquals(route, Green); // CPA109
        route = Green;
    }
}

[Agent]
partial class Copier
{
    static readonly int[] Red = [1, 0], Green = [0, 1];
    int[] lamps = [.. Red];

    [TickEnd] void Switch() => lamps = lamps == null || lamps.SequenceEqual(Green) ? [.. Red] : [.. Green];
    [TickStart] void Reset() { if (lamps != Red) lamps = Red; }
}
