namespace Parts;

public readonly record struct Read;
public readonly record struct Move(int Steps);
public readonly record struct Energy(int Level);
static class Limits { public const int LastColumn = 14; }
public readonly record struct Cell(
    [property: Bounded(-1, nameof(Limits.LastColumn))] int X, [property: Bounded(0, nameof(Cell.Rows))] int Y)
{
    const int Rows = 3;
}

public readonly struct Secret(byte value)
{
    readonly bool isSet = true;

    public override string ToString() => $"{isSet} {value}";
}

public sealed record Settings(int Size);

public sealed class Opaque
{
    int count;

    public int Next() => count++;
}

[Agent]
public sealed partial class Robot
{
    [Proposes] void Decide(Proposals propose) { propose.Add(new Read()); propose.Add(new Move(1)); }
    [Action] void Sense(Read read, Energy energy) { }
    [Action] void Drive(Move move) { }
}

[Agent]
public sealed partial class Caller(AgentRef peer)
{
    [Proposes] void Decide(Proposals propose) => propose.Add(new Read(), to: peer);
    [Action] void Sense(Read read, Energy energy) { }
}

[Agent]
public sealed partial class Battery(int capacity)
{
    [Bounded(0, nameof(capacity))] int level = capacity;

    public int Level => level;
    public void Empty() => level = 0;
    [Reacts] void Report(Read read, out Energy energy) => energy = new(level);
    [Reacts] Reaction Drain(Move move) => level-- > 0 ? Reaction.Accept : Reaction.Refuse("empty");
}

[Agent] public sealed partial class Floor { [Reacts] void Carry(Move move) { } }
[Agent] public sealed partial class Wall { }
[Agent] public partial class Socket { }
[Agent] public sealed partial class LiveSocket : Socket { [Reacts] void Report(Read read, out Energy energy) => energy = default; }

[AgentSystem]
public sealed partial class Rover
{
    readonly Robot robot = new();
    readonly Battery battery = new(1);
    public Rover() => Connect(robot, battery);
}
