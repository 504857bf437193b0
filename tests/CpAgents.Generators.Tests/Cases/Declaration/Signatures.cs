readonly record struct Go;
readonly record struct Stop;
readonly record struct Energy(int Level);
readonly record struct Say(string Text, AgentRef To, double? Weight, (int, bool) Pair);
readonly record struct Parcel(int[] Items);
record Boxed(int Value);
enum Signal { Red, Green }

[Agent] partial class Debugged { [TickEnd, System.Diagnostics.Conditional("DEBUG")] void End() { } } // CPA003
[Agent] partial class A1 { [Proposes] void P() { } } // CPA003
[Agent] partial class A2 { [Proposes] int P(Proposals p) => 0; } // CPA003
[Agent] partial class A3 { [Proposes] void P(Proposals p, Choice choose) { } } // CPA003
[Agent] partial class A4 { [Action] void Do() { } } // CPA003
[Agent] partial class A5 { [Action] bool Do(Go go) => true; } // CPA003
[Agent] partial class A6 { [Action] void Do(Go go, Actor actor) { } } // CPA003
[Agent] partial class A7 { [Action] void Do(Go go, out Energy energy) => energy = default; } // CPA003
[Agent] partial class A8 { [Action] void Do(Go go, Energy one, Energy other) { } } // CPA003
[Agent] partial class A9 { [Reacts] void Hear(Go go, ref Energy energy) { } } // CPA003
[Agent] partial class B1 { [Reacts] void Hear(Actor actor, Go go) { } } // CPA003
[Agent] partial class B2 { [Reacts] void Hear(ref Go go) { } } // CPA003
[Agent] partial class B3 { [Reacts] void Hear<T>(T go) { } } // CPA003
[Agent] partial class B4 { [TickStart] Reaction Start() => Reaction.Accept; } // CPA003
[Agent] partial class B5 { [TickEnd] void End(int ticks) { } } // CPA003
[Agent] partial class B6 { [TickEnd] async void End() { } } // CPA003
[Agent] partial class B7 { [Initial] Reaction Begin(Choice choose) => Reaction.Accept; } // CPA003
[Agent] partial class B8 { int Level { [TickEnd] get => 0; } } // CPA003

// The union stays usable when a handler is refused.
[Agent] partial class B9 { [Proposes] void P(Proposals p) => p.Add(new Go(), 2); [Action] int Do(Go go) => 0; } // CPA003

[Agent] partial class C1 { [Reacts] void One(Go go) { } [Reacts] void Two(Go go, Actor actor) { } } // CPA004
[Agent] partial class C2 { [TickEnd] void One() { } [TickEnd] void Two() { } } // CPA004

[Agent]
partial class C3
{
    [Proposes] void P(Proposals p) => p.Add(new Go());
    [Action] void One(Go go) { }
    [Action] void Two(Go go) { } // CPA004
}

[Agent] partial class D1 { [Reacts] void Hear(int number) { } } // CPA005
[Agent] partial class D2 { [Reacts] void Hear(Boxed boxed) { } } // CPA005
[Agent] partial class D3 { [Action] void Send(Parcel parcel) { } } // CPA005
[Agent] partial class D4 { [Reacts] void Hear(Go go, out int[] items) => items = []; } // CPA005

[Agent]
partial class Right
{
    [Initial] void Begin(Choice choose) { }
    [TickStart] static void Start() { }
    [TickEnd] Reaction End(Choice choose) => Reaction.Accept;
    [Proposes] void P(Proposals p) { p.Add(new Go()); p.Add(Signal.Red); p.Add(new Say("hi", this, null, (1, true))); }
    [Action] Reaction On(Go go, Choice choose, Energy energy, ReadOnlySpan<Energy> all) => Reaction.Accept;
    [Action] void On(Signal signal) { }
    [Action] void On(Say say) { }
    [Reacts] void Hear(Go go, out Energy energy, Actor actor, out int count, Choice choose) => (energy, count) = (default, 0);
}

[AgentSystem]
partial class Rules
{
    readonly IAgent[] agents = [];
    [Composable] int NoBool(Go a, Stop b) => 0; // CPA003
    [Composable] bool One(Go a) => true; // CPA003
    [Composable] bool OneActor(Go a, Stop b, Actor actor) => true; // CPA003
    [Composable] bool NoAction(Go a, string b) => true; // CPA005
    [Composable] bool After(Go a, Stop b, Actor first, Actor second) => true;
    [Composable] static bool Between(Go a, Actor first, in Stop b, Actor second) => true;
    [Always] int Count => 0; // CPA003
    [Never] bool this[int index] => false; // CPA003
    [Reachable] bool Unreadable { set { } } // CPA003
    [Temporal] bool NoFormula => true; // CPA003
    [Measure] string NoNumber => ""; // CPA003
    [Measure] Fixed Level => 1;
    [AlwaysReachable] static bool Home => true;
}
