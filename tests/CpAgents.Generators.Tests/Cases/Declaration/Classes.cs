readonly record struct Go;

[Agent] class Whole { [Proposes] void P(Proposals p) => p.Add(new Go()); [Action] void Do(Go go) { } } // CPA001
[AgentSystem] class WholeSystem { } // CPA001
class Outer // CPA001
{
    [Agent] partial class Inner { }
}

[Agent] static partial class Static { } // CPA002
[Agent] file partial class FileLocal { } // CPA002
[Agent] partial record Record { [Proposes] void P(Proposals p) => p.Add(new Go()); [Action] void Do(Go go) { } } // CPA002
[Agent, AgentSystem] partial class Both { } // CPA002
[Agent] partial class ForeignBase : Random { } // CPA002
class Plain { }
[AgentSystem] partial class PlainBase : Plain { } // CPA002
[AgentSystem] partial class SpelledOutBase : SystemBase { }

[Agent]
partial class Clash
{
    int Proposals => 0; // CPA006
    [Proposes] void P(Proposals p) => p.Add(new Go());
    [Action] void Do(Go go) { }
}

[AgentSystem(Best = -1)] partial class NegativeBest { } // CPA007
[AgentSystem(Strategy = (Strategy)9)] partial class NoStrategy { } // CPA007
[AgentSystem(Semiring = typeof(int))] partial class NoSemiring { } // CPA007
[AgentSystem(Semiring = typeof(Fuzzy), Best = 2, Strategy = Strategy.Largest, CheckDeadlock = false)] partial class Options { }

class Unmarked
{
    [Reacts] void Hear(Go go) { } // CPA008
    [Always] bool Fine => true; // CPA008
    [Proposes] void P(Proposals p) => p.Add(new Go()); // CPA008
}

[Agent] partial class WithProperty { [Always] bool Fine => true; } // CPA008
[AgentSystem] partial class WithHook { [TickEnd] void End() { } } // CPA008

abstract class Shared { [Reacts] void Hear(Go go) { } }
[Agent] partial class Heir : Shared { }
class Subclass : Heir { } // CPA009
class Subsystem : Options { } // CPA009
[Agent] partial class MarkedSubclass : Heir { }

class Secretive { record struct Own; [Reacts] void Hear(Own own) { } }
[Agent] partial class Uninformed : Secretive { } // CPA002

[Agent] partial class Unknown { Missing value; [Reacts] void Hear(Absent absent) { } } // CS0246 CS0246 CS0169
[Agent] partial class Twice { }
[Agent] partial class Twice { } // CS0579

[Agent] partial class Nesting { public void Run() { Tick(); [TickEnd] void Tick() { } } } // CPA008
