readonly record struct Go;
readonly record struct Stop;
readonly record struct Energy;

[Agent]
partial class Forgetful
{
    [Proposes] void P(Proposals p) => p.Add(new Go());
    [Action] void A(Go go) { }
    [Action] void B(Stop stop) { } // CPA306
}

[Agent] partial class Silent { [Action] void A(Go go) { } } // CPA306

[Agent]
partial class ByHelper
{
    [Proposes] void P(Proposals p) => Help(p);
    static void Help(Proposals p) => p.Add(new Go());
    [Action] void A(Go go) { }
}

[Agent] partial class ByStranger { [Proposes] void P(Proposals p) => Stranger.Help(p); [Action] void A(Go go) { } }
static class Stranger { public static void Help(ByStranger.Proposals p) => p.Add(new Go()); }
[Agent] abstract partial class Walker { [Action] void A(Go go) { } }
[Agent] partial class Runner : Walker { [Proposes] void P(Proposals p) => p.Add(new Go()); }
[Agent] partial class Foreign { [Proposes] void P(Proposals p) => p.Add(new Stop()); [Action] void A(Go go) { } } // CS1503

[Agent] sealed partial class Mute { [Reacts] void Hear(Go go) { } }
[Agent] sealed partial class Giver { [Reacts] void Hear(Go go, out Energy energy) => energy = default; }

[Agent]
sealed partial class AsksMute(AgentRef<Mute> to)
{
    [Proposes] void P(Proposals p) => p.Add(new Go(), to);
    [Action] void A(Go go, Energy e) { }
}

[Agent]
sealed partial class AsksGiver(AgentRef<Giver> to)
{
    [Proposes] void P(Proposals p) => p.Add(new Go(), to);
    [Action] void A(Go go, Energy e) { }
}

[Agent]
sealed partial class Gathers
{
    [Proposes] void P(Proposals p) => p.Add(new Go());
    [Action] void A(Go go, ReadOnlySpan<Energy> all) { }
}

[AgentSystem] partial class Unanswered { readonly AsksMute asks = new(default); } // CPA301
[AgentSystem] partial class Answered { readonly AsksGiver asks = new(default); }

[AgentSystem]
partial class Gathering
{
    readonly Gathers g = new(), alone = new();
    readonly Giver a = new(), b = new();
    Gathering() => Connect(g, a, b);
}

// What a generic or a refused agent does is not known, and raises no further alarm.
[Agent] sealed partial class Counter<T> { [Reacts] void Hear(T action) { } }
[Agent] sealed partial class Refused { [Reacts] int Hear(Go go) => 0; } // CPA003

[AgentSystem]
partial class Unknown
{
    readonly Gathers g = new();
    readonly Counter<Go> c = new();
    readonly Refused r = new();
    Unknown() => Connect(g, c, r);
}
