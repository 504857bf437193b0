#pragma warning disable CS8981
namespace One { [Agent] partial class Twin { int count; [TickEnd] void End() => count++; } }

namespace Two
{
    [Agent] partial class Twin { }
    [Agent] partial class twin { }
    [Agent] partial class Twin<T> { }
    [Agent] partial class Twin<T, U> { }
}

namespace One { [AgentSystem] partial class World { readonly Twin twin = new(); } }
namespace Two { [AgentSystem] partial class World { readonly Twin<int> twin = new(); } }

namespace @namespace.X
{
    class System { }
    class Action { }
    class Math { }
    class Unsafe { }
    readonly record struct @struct(int @int, bool value, bool source, bool writer);

    [Agent]
    partial class @class
    {
        int @event, State, state, agent, builder, Pack, stateCodec;
        @struct @field;
        public int Identity { get; set; }
        public int CreateDriver => @event + State + state + agent + builder + Pack + stateCodec + this.@field.@int;
        public new int GetType() => 0;

        [Proposes] void @void(Proposals @params) => @params.Add(new @struct());
        [Action] void Run(@struct call) => @event++;
        [TickEnd] void handler() => State++;
    }

    [AgentSystem]
    partial class @base(int @checked = 1, int arguments = 2)
    {
        readonly @class[] builder = [new(), new()];
        [Always] bool Describe => @checked < arguments;
        [Never] bool Model => false;
        [Composable] bool first(@struct second, @struct first) => builder.Length > 0;
    }
}

namespace Nested
{
    readonly record struct Go;
    partial class InClass { [Agent] private partial class A { } [AgentSystem] private partial class Hidden { readonly A a = new(); } }
    partial struct InStruct { [Agent] public partial class A { } }
    partial record InRecord(int X) { [Agent] public partial class A { } }
    readonly partial record struct InRecordStruct { [Agent] public partial class A { } }
    partial interface IInInterface { [Agent] public partial class A { } }

    static partial class InStatic
    {
        [Agent] public partial class A { [Proposes] static void P(Proposals p) => p.Add(new Go()); [Action] static void Do(Go go) { } }
    }

    partial class InGeneric<T> where T : class, new()
    {
        [Agent] public partial class A { public int Level { get; set; } }
        [AgentSystem] public partial class S { readonly A a = new(); }
    }
}

namespace Unions
{
    readonly record struct Go;
    [Agent] partial class Passive { public int Proposals { get; set; } }
    [Agent] public partial class Exposed { [Proposes] public void P(Proposals p) => p.Add(new Go()); [Action] void Do(Go go) { } }

    [Agent]
    public partial class Secretive
    {
        record struct Own;
        [Proposes] void P(Proposals p) => p.Add(new Own());
        [Action] void Do(Own own) { }
    }

    [Agent]
    public partial class Both
    {
        record struct Own;
        [Proposes] public void P(Both.Proposals p) => p.Add(new Own(), 2);
        [Action] void Do(Own own) { }
    }

    partial class Fixture
    {
        record struct Own;
        [Agent] partial class Private { [Proposes] public void P(Proposals p) => p.Add(new Own()); [Action] void Do(Own own) { } }
        [Agent] internal partial class Internal { [Proposes] void P(Proposals p) => p.Add(new Own()); [Action] void Do(Own own) { } }
    }

    [Agent]
    partial class EveryOverload(AgentRef peer, AgentRef<Listener> typed)
    {
        readonly AgentRef[] peers = [];

        [Proposes]
        void P(Proposals p)
        {
            p.Add(new());
            p.Add(new Go(), 2);
            p.Add(new Go(), peer);
            p.Add(new Go(), to: typed);
            p.Add(new Go(), to: [peer, typed]);
            p.Add(new Go(), to: peers);
            p.Add(new Go(), preference: 2, to: typed);
            p.Add(new Go(), to: [peer], preference: 2);
            p.Add(new Go(), Fuzzy.One);
            p.Add(new Go(), preference: Fuzzy.One, to: peer);
            p.Add(new Go(), Fuzzy.One, [peer, typed]);
        }

        [Action] void Do(Go go) { }
    }

    [Agent] partial class Listener { [Reacts] void Hear(in Go go) { } }
}
