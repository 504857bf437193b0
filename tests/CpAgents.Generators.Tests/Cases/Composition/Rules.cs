enum Side { North, East, South }
readonly record struct Cell(int X, int Y);
readonly record struct Move(Side Side, int Steps, Cell From, Cell To) { public bool IsNorth => Side == Side.North; }
readonly record struct Lift;
readonly record struct Fly;

[Agent]
sealed partial class Robot
{
    [Proposes] void P(Proposals p) { p.Add(new Move()); p.Add(new Lift()); }
    [Action] void A(Move move) { }
    [Action] void B(Lift lift) { }
}

[Agent] sealed partial class Bird { [Proposes] void P(Proposals p) => p.Add(new Fly()); [Action] void A(Fly fly) { } }

[AgentSystem]
partial class Symmetry(int most)
{
    readonly Robot[] robots = [];

    [Composable] static bool Less(Move a, Move b) => a.Steps < b.Steps; // CPA308
    [Composable] static bool OneSided(Move a, Move b) => a.Side != Side.North; // CPA308
    [Composable] static bool HeadOn(Move a, Move b) => !(a.Side == Side.North && b.Side is Side.South); // CPA308
    [Composable] static bool Follows(Move a, Move b) => a.To != b.From; // CPA308
    [Composable] static bool Ranked(Move a, Move b, Actor x, Actor y) => x.Index <= y.Index; // CPA308
    [Composable] bool Gap(Move a, Move b) { int gap = a.Steps - b.Steps; if (gap > most) return false; return true; } // CPA308

    [Composable] static bool Differ(Move a, Move b) => a.Side != b.Side && a != b;
    [Composable] bool Total(Move a, Move b) => a.Steps + b.Steps <= most;
    [Composable] static bool Apart(Move a, Move b) => Math.Abs(a.To.X - b.To.X) > 1;
    [Composable] static bool Squared(Move a, Move b) => (a.Steps - b.Steps) * (a.Steps - b.Steps) > 4;
    [Composable] static bool Parity(Move a, Move b) => (a.Steps - b.Steps) % 2 == 0;
    [Composable] static bool Swaps(Move a, Move b) => !(a.To == b.From && b.To == a.From);
    [Composable] static bool Chained(Move a, Move b) => !(a.Side == b.Side && a.Side == Side.North);
    [Composable] static bool Computed(Move a, Move b) => !(a.IsNorth && b.Side == Side.North);
    [Composable] static bool Mixed(Move a, Move b) => a.To != b.To || a.To.X > 0;
    [Composable] static bool TwoTypes(Move a, Lift b) => a.Steps > 0;
    [Composable(Required = true)] static bool Leads(Move a, Move b) => a.Steps <= b.Steps;
}

[AgentSystem]
partial class Grounded
{
    readonly Robot a = new(), b = new();

    [Composable] static bool Idle(Move move, Fly fly) => false; // CPA307
    [Composable(Required = true)] static bool IdleToo(Fly fly, Move move) => true; // CPA307
    [Composable(Required = true)] static bool Nobody(Move move, Fly fly) => true; // CPA309
    [Composable(Required = true)] static bool Never(Move move, Move other) => false; // CPA309
    [Composable(Required = true)] static bool Banned(Lift lift, Lift other) => true; // CPA309
    [Composable] static bool Ban(Lift lift, Lift other) => false;
    [Composable(Required = true)] static bool Together(Move move, Lift lift) => true;
}

[AgentSystem]
partial class Single
{
    readonly Robot robot = new();
    [Composable(Required = true)] static bool Helped(Lift lift, Move move) => true; // CPA309
}

[AgentSystem]
partial class Inner
{
    readonly Robot robot = new();
    [Composable(Required = true)] static bool Helped(Lift lift, Fly fly) => true;
}

[AgentSystem]
partial class Outer
{
    readonly Inner inner = new();
    readonly Bird bird = new();
    [Composable] static bool Rule(Move move, Fly fly) => false;
}

[AgentSystem]
partial class Dynamic
{
    readonly IAgent[] agents = [];
    [Composable(Required = true)] static bool Rule(Move move, Fly fly) => true;
}
