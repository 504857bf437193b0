using Parts;

[AgentSystem]
partial class Right
{
    readonly Robot[] robots = new Robot[2];
    readonly Battery[] batteries = [new(1), new(1)];
    readonly Floor floor = new();
    readonly Floor? optional;

    public Right(bool more)
    {
        optional = more ? new() : null;
        for (int i = 0; i < robots.Length; i++)
        {
            var robot = new Robot();
            robots[i] = robot;
            Connect(robot, batteries[i], optional, null);
            Connect(robot, floor);
        }
    }
}

[AgentSystem] partial class Unfed { readonly Robot r = new(); readonly Floor f = new(); Unfed() => Connect(r, f); } // CPA301
[AgentSystem] partial class Alone { readonly Robot r = new(); } // CPA301
[AgentSystem] public partial class PublicButClosed { readonly Robot r = new(); } // CPA301
[AgentSystem]
partial class OneOfTwo
{
    readonly Robot a = new(), b = new();
    readonly Battery battery = new(1);
    readonly Floor floor = new();

    OneOfTwo()
    {
        Connect(a, battery);
        Connect(b, floor); // CPA301
    }
}

[AgentSystem] partial class Targeted { readonly Battery b = new(1); readonly Caller c; Targeted() => c = new(b); }
[AgentSystem] partial class Untyped { readonly Robot r = new(); readonly IAgent any = new Battery(1); Untyped() => Connect(r, any); }
[AgentSystem] partial class ByBase { readonly Robot r = new(); readonly Socket s = new LiveSocket(); ByBase() => Connect(r, s); }

[AgentSystem]
partial class ByHelper
{
    readonly Robot r = new();
    readonly Battery b = new(1);
    ByHelper() => Wire(r, b);
    void Wire(IAgent x, IAgent y) => Connect(x, y);
}

[AgentSystem] partial class ByProtocol { readonly Robot r = new(); readonly Protocol<int> p = null!; ByProtocol() => Connect(r, p); }
[AgentSystem] partial class Inner { public Robot Robot { get; } = new(); }
[AgentSystem] partial class Outer { readonly Inner inner = new(); readonly Battery b = new(1); Outer() => Connect(inner.Robot, b); }
[AgentSystem] partial class Charger { readonly Battery b = new(1); public Charger(Robot robot) => Connect(robot, b); }
[AgentSystem] partial class HandsOn { readonly Robot r = new(); readonly Charger c; HandsOn() => c = new(r); }
[AgentSystem] public partial class Offered { public Robot Robot { get; } = new(); }

[AgentSystem] partial class Two { readonly Robot r = new(); readonly Battery a = new(1), b = new(1); Two() => Connect(r, a, b); } // CPA302

[AgentSystem]
partial class TwoCalls
{
    readonly Robot r = new();
    readonly Battery[] b = [new(1), new(1)];
    TwoCalls() { Connect(r, b[0]); Connect(r, b[1]); } // CPA302
}

[AgentSystem]
partial class Repeated
{
    readonly Robot r = new();
    readonly Battery a = new(1);
    Repeated() { Connect(r, a, a); Connect(r, a); }
}

[AgentSystem]
partial class Either
{
    readonly Robot r = new();
    readonly Battery a = new(1), b = new(1);
    Either(bool x) { if (x) Connect(r, a); else Connect(r, b); }
}

[AgentSystem]
partial class OneIsNull
{
    readonly Robot r = new();
    readonly Battery? a, b;
    OneIsNull(bool x) { if (x) a = new(1); else b = new(1); Connect(r, a, b); }
}

[AgentSystem]
partial class Stepping
{
    readonly Robot[] r = [new(), new()];
    readonly Battery a = new(1), b = new(1);
    Stepping() { int i = 0; Connect(r[i], a); i++; Connect(r[i], b); }
}

[AgentSystem]
partial class Dead
{
    readonly Robot r = new();
    readonly Battery b = new(1);
    readonly Wall w = new();
    Dead() => Connect(r, b, w); // CPA303
}

[AgentSystem]
partial class DeadRow
{
    readonly Robot r = new();
    readonly Battery b = new(1);
    readonly Wall[] w = [];
    DeadRow() { Connect(r, b); Connect(r, w); } // CPA303
}

[AgentSystem]
partial class DeadSpread
{
    readonly Robot r = new();
    readonly Battery b = new(1);
    readonly Wall[] w = [];
    DeadSpread() => Connect(r, [b, .. w]); // CPA303
}

[AgentSystem]
partial class Backwards
{
    readonly Robot r = new();
    readonly Battery b = new(1);
    Backwards() { Connect(r, b); Connect(b, r); } // CPA303
}

[Agent]
partial class Sender(AgentRef<Wall> wall, AgentRef<Floor> floor, AgentRef<Socket> socket, AgentRef any)
{
    [Proposes]
    void Decide(Proposals propose)
    {
        propose.Add(new Move(), to: wall); // CPA304
        propose.Add(new Move(), 2, [floor, wall]); // CPA304
        propose.Add(new Move(), to: this); // CPA304
        propose.Add(new Move(), to: [floor, socket, any]);
    }

    [Action] void Drive(Move move) { }
}

[AgentSystem] partial class Made { readonly Robot r = new(); Made() => Connect(r, new Battery(1)); } // CPA305

[AgentSystem]
partial class Dropped
{
    readonly Robot r = new();
    readonly Battery kept = new(1);
    Dropped() { var b = new Battery(1); Connect(r, b); } // CPA305
}

[AgentSystem] partial class DroppedRow { readonly Robot r = new(); DroppedRow() { Battery[] b = [new(1)]; Connect(r, b[0]); } } // CPA305
[AgentSystem] partial class Paced { Paced() => SetPeriod(new Wall(), 2); } // CPA305

[AgentSystem]
partial class Kept
{
    readonly Robot r;
    readonly Battery[] all;
    Kept() { var b = new Battery(1); all = [b]; Connect(r = new Robot(), b); }
}

[AgentSystem]
partial class AroundRover
{
    readonly Rover rover = new();
    readonly Rover other = new();
    [Composable] static bool Rule(Move a, Read b) => false;
}

[AgentSystem]
partial class Hasty
{
    readonly Robot robot = new();
    readonly Battery battery;
    readonly Floor floor;

    public Hasty(bool hasSpare)
    {
        Make(out battery);
        Connect(robot, battery, floor); // CPA310
        floor = new();
        if (hasSpare) battery = new(2);
        Connect(robot, floor);
    }

    static void Make(out Battery battery) => battery = new(1);
}
