readonly record struct Go;
readonly record struct Level;

[Agent] sealed partial class Pump { [Proposes] void P(Proposals p) => p.Add(new Go()); [Action] void A(Go go) { } }
[Agent] sealed partial class Aimer(AgentRef to) { [Proposes] void P(Proposals p) => p.Add(new Go(), to); [Action] void A(Go go) { } }
[Agent] sealed partial class Tank { [Reacts] void R(Go go, out Level level) => level = default; }
[Agent] sealed partial class Sensor { [Reacts] void R(Go go, Level level) { } }
[Agent] sealed partial class Watcher { [Reacts] void R(Go go, ReadOnlySpan<Level> levels) { } }
[Agent] sealed partial class Relay<T> where T : struct { [Reacts] void R(Go go, T taken) { } }
[Agent] sealed partial class Twice { [Reacts] void R(Go go, Level one, Level other) { } } // CPA003
[Agent] sealed partial class Greedy { [Reacts] void R(Go go, int[] levels) { } } // CPA005

[AgentSystem]
sealed partial class Right
{
    readonly Pump a = new(), b = new(), c = new();
    readonly Aimer aimer;
    readonly Tank tank = new(), spare = new();
    readonly Sensor sensor = new();
    readonly Watcher watcher = new();

    Right(bool early)
    {
        aimer = new(tank);
        Connect(a, watcher, tank, sensor, spare);
        Connect(b, tank);
        Connect(b, sensor, spare, sensor);
        if (early) Connect(c, tank);
        Connect(c, sensor, tank);
        Connect(aimer, sensor, tank);
    }
}

[AgentSystem]
sealed partial class Wrong
{
    readonly Pump a = new(), b = new(), c = new(), d = new();
    readonly Tank tank = new(), spare = new();
    readonly Sensor sensor = new();
    readonly Relay<Level> relay = new();

    Wrong()
    {
        Connect(a, sensor); // CPA311
        Connect(b, sensor, tank); // CPA311
        Connect(c, tank, spare);
        Connect(c, sensor); // CPA311
        Connect(d, relay, tank); // CPA311
    }
}
