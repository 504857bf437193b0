readonly record struct Go { public Go Again() => this; }

struct Counter
{
    public int Count;
    public void Bump() => Add(1);
    public int Peek() => Count;
    public Counter Bumped() { Count++; return this; }
    void Add(int amount) => Count += amount;
}

[Agent]
partial class Tank
{
    public Tank() => WasFull = Level == Capacity;
    public bool WasFull { get; }
    public int Capacity { get; } = 5;
    public int Level { get; private set; }
    [TickEnd] void Fill() => Level++;
}

[Agent]
partial class Careless
{
    readonly BoundedQueue<Counter> waiting = new(1);
    readonly System.Collections.Immutable.ImmutableList<int> log = [];
    Counter? spare = new Counter();
    TimeSpan elapsed = TimeSpan.Zero;
    Counter Moves { get; set; }

    [Reacts]
    void Hear(Go go)
    {
        if (waiting.IsFull) Reaction.Refuse("full"); // CPA207
        Check(); // CPA207
        Reaction answer = Check(); // CPA207
        answer = Reaction.Refuse("again"); // CPA207
        log.Add(1); // CPA207
        elapsed.Add(TimeSpan.FromTicks(1)); // CPA207
        go.Again(); // CPA207
        waiting.Select(counter => counter.Count); // CPA207
        spare?.Bump(); // CPA210
        Moves.Bump(); // CPA210
        waiting.Peek().Bump(); // CPA210
        foreach (Counter counter in waiting) counter.Bump(); // CPA210
    }

    [TickEnd] void End() => Reaction.Refuse("never"); // CPA207

    Reaction Check() => waiting.IsFull ? Reaction.Refuse("full") : Reaction.Accept;
}

[TakenBy(typeof(Tank))]
struct Letters
{
    public int Count;
    public void Add() => Count++;
}

[Agent]
partial class Writer
{
    [Reacts]
    void Hear(Go go, out Letters letters)
    {
        letters = Written(default);
        letters.Add();
        AddTo(ref letters);
        AddToACopy(letters);
        Written(letters); // CPA207
        Letters forgotten = new();
        forgotten.Add(); // CPA210
    }

    static Letters Written(Letters letters)
    {
        letters.Add();
        return letters;
    }

    static void AddTo(ref Letters letters) => letters.Add();

    static void AddToACopy(Letters letters) => letters.Add(); // CPA210
}

[Agent]
partial class Careful
{
    readonly Counter[] counters = new Counter[1];
    Counter moves;

    public Careful() => Hear(new Go());

    [TickStart] void Start() => Check();

    Counter Turns { get; set; }

    [Reacts]
    Reaction Hear(Go go)
    {
        moves.Bump();
        counters[0].Bump();
        Turns = Turns.Bumped();
        _ = Check();
        Reaction answer = Check();
        return answer;
    }

    Reaction Check() => Turns.Peek() > 2 ? Reaction.Refuse("full") : Reaction.Accept;
}

[AgentSystem]
partial class Wrong
{
    readonly Tank tank = new();
    readonly int level;

    public Wrong()
    {
        Overflows = tank.Level > 3;
        int now = tank.Level;
        level = now;
        Stays = Formula.Always(() => now < 3); // CPA208
        var other = new Tank(); // CPA209
        Stays &= Formula.Always(() => other.Level < 3);
        Fairness.Weak(tank); // CPA207
    }

    Tank Spare => new(); // CPA209

    [Never] bool Overflows { get; } // CPA208
    [Never] bool IsHigh => level > 3; // CPA208
    [Never] bool IsFull => tank.WasFull; // CPA208
    [Temporal] Formula Stays { get; }
    [Measure] int Height => level; // CPA208
    [Never] bool SpareOverflows => Spare.Level > 3;
    [Temporal] Formula Settles => Formula.Eventually(() => new Tank().Level == 0); // CPA209

    [Temporal]
    Formula Fills
    {
        get
        {
            Formula fills = Formula.Eventually(() => tank.Level > 3);
            fills.Assuming(Fairness.Weak(tank)); // CPA207
            return fills;
        }
    }
}

[AgentSystem]
partial class Right
{
    readonly int start, capacity;

    public Right()
    {
        start = Tank.Level;
        capacity = Tank.Capacity;
        int first = Tank.Level;
        Settles = Formula.Eventually(() => Tank.Level == first);
        Assume(Fairness.Weak(Tank));
    }

    Tank Tank { get; } = new();

    [Never] bool Falls => Tank.Level < start;
    [Always] bool IsLarge => capacity > 3;
    [Temporal] Formula Settles { get; }
}
