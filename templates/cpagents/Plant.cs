// Actions and outputs are plain values.
readonly record struct Sense;

readonly record struct Pour;

readonly record struct Draw;

readonly record struct Room(int Litres);

/// <summary>Measures the room in the tank, and pours a litre if there was any.</summary>
[Agent]
sealed partial class Pump
{
    bool sawRoom;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (sawRoom) propose.Add(new Pour());
        else propose.Add(new Sense());
    }

    [Action]
    void Look(Sense sense, Room room) => sawRoom = room.Litres > 0;

    [Action]
    void Run(Pour pour) => sawRoom = false;
}

/// <summary>May draw a litre at any time.</summary>
[Agent]
sealed partial class Tap
{
    [Proposes]
    void Decide(Proposals propose) => propose.Add(new Draw());

    [Action]
    void Run(Draw draw) { }
}

/// <summary>Proposes nothing, and reacts to the agents that are connected to it.</summary>
[Agent]
sealed partial class Tank(int capacity)
{
    public int Level { get; private set; }

    public bool IsFull => Level >= capacity;

    public bool HasSpilled { get; private set; }

    [Reacts]
    void Show(Sense sense, out Room room) => room = new(capacity - Level);

    [Reacts]
    void Fill(Pour pour)
    {
        if (IsFull) HasSpilled = true;
        else Level++;
    }

    [Reacts]
    Reaction Drain(Draw draw)
    {
        if (Level == 0) return Reaction.Refuse("the tank is empty");
        Level--;
        return Reaction.Accept;
    }
}

/// <summary>Pumps keep a tank filled. One pump is safe: try two.</summary>
[AgentSystem]
sealed partial class Plant
{
    readonly Pump[] pumps;
    readonly Tap tap = new();
    readonly Tank tank;

    public Plant(int pumps = 1, int capacity = 3)
    {
        tank = new Tank(capacity);
        this.pumps = [.. Enumerable.Range(0, pumps).Select(_ => new Pump())];
        foreach (Pump pump in this.pumps) Connect(pump, tank);
        Connect(tap, tank);
    }

    [Never]
    bool Spills => tank.HasSpilled;

    [Reachable]
    bool Fills => tank.IsFull;
}
