using CpAgents;

namespace Plant;

readonly record struct Cell([property: Bounded(0, 7)] int X, [property: Bounded(0, 7)] int Y);

readonly record struct Ask(int Amount);

/// <summary>Asks its peers where they are.</summary>
[Agent]
public sealed partial class Scout(int capacity)
{
    Cell seen;

    /// <summary>What is left.</summary>
    [Bounded(0, nameof(capacity))]
    public int Level { get; private set; } = capacity;

    [Proposes]
    void Decide(Proposals propose) => propose.Add(new Ask(1));

    [Action]
    void Remember(Ask ask, Cell cell) => seen = cell;

    [Reacts]
    Reaction Answer(Ask ask, Actor actor, out Cell cell)
    {
        cell = seen;
        return (Level -= ask.Amount) < 0 ? Reaction.Refuse("too tired") : Reaction.Accept;
    }
}

/// <summary>Two scouts.</summary>
[AgentSystem(Strategy = Strategy.Maximal)]
public sealed partial class Patrol
{
    readonly Scout first, second;
    readonly int tired = 1;

    /// <summary>Connects them both ways.</summary>
    public Patrol(int capacity = 3)
    {
        (first, second) = (new(capacity), new(capacity));
        Connect(first, second);
        Connect(second, first);
    }

    [Composable]
    static bool Share(Ask one, Ask other) => one.Amount + other.Amount < 3;

    [Reachable]
    bool Tired => first.Level == tired;
}
