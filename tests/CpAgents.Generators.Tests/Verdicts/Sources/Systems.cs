using System.ComponentModel;
using System.Diagnostics;
using System.Drawing;
using Parts;

namespace Programs;

readonly partial struct Litres;

[Agent] sealed partial class Tank
{
    public Litres Level { get; private set; } = Litres.From(0);
    [TickEnd] void Fill() => Level = Litres.From(Math.Min(5, Level.Value + 1));
}

[Description("fault: tank.Level has a Litres, of whose fields the generator could not see all")]
[AgentSystem] sealed partial class StructOfAnotherGenerator { readonly Tank tank = new(); [Never] bool Overflows => tank.Level.Value > 3; }

readonly record struct Pour(Litres Amount);

[Agent] sealed partial class Jug
{
    [Proposes] void Decide(Proposals propose) { propose.Add(new Pour(Litres.From(1))); propose.Add(new Pour(Litres.From(9))); }
    [Action] void Tip(Pour pour) => IsEmpty = pour.Amount.Value == 9;
    public bool IsEmpty { get; private set; }
}

[Description("fault: jug.Tip has a Litres")]
[AgentSystem] sealed partial class ActionOfAnotherGenerator { readonly Jug jug = new(); [Never] bool Empties => jug.IsEmpty; }

[Agent] sealed partial class Observable { [TickEnd] void Click() => Clicks = Math.Min(5, Clicks + 1); }

[Description("fault: button.Click changed button.clicks")]
[AgentSystem] sealed partial class FieldOfAnotherGenerator { readonly Observable button = new(); [Never] bool Wears => button.Clicks > 3; }

[Agent] partial class Car
{
    readonly Odometer odometer = new(3);
    public bool IsDue => odometer.IsDue;
    [TickEnd] void Drive() => odometer.Add(1);
}

[Description("fault: car.Drive changed car.odometer.total in Odometer.Add")]
[AgentSystem] partial class RecordWithAPrivateField { readonly Car car = new(); [Never] bool NeedsService => car.IsDue; }

[Agent] partial class Rover(Point position)
{
    public int X => position.X;
    [TickEnd] void Drive() { if (position.X < 5) position.Offset(1, 0); }
}

[Description("fault: position")]
[AgentSystem] partial class PointMovedInPlace { readonly Rover rover = new(new Point(0, 0)); [Never] bool HitsWall => rover.X == 5; }

[Agent] partial class Van
{
    static readonly int[] Detour = [4, 5];
    int[] route = [1, 2];
    public bool IsLate { get; private set; }
    [TickEnd] void Drive() { if (route == Detour) IsLate = true; else route = Detour; }
}

[Description("fault: van.route is an array or collection that another field")]
[AgentSystem] partial class ArrayComparedByIdentity { readonly Van van = new(); [Never] bool Late => van.IsLate; }

[Agent] partial class Bus
{
    static readonly int[] Detour = [4, 5];
    int[] route = [1, 2];
    public int Stop => route[0];
    [TickEnd] void Drive() => route = Detour;
}

[Description("Violated, 2 states")]
[AgentSystem] partial class ArrayTakenFromATable { readonly Bus bus = new(); [Never] bool Detours => bus.Stop == 4; }

[Agent] partial class Light
{
    static readonly int[] Red = [1, 0], Green = [0, 1];
    int[] lamps = Red;
    public bool IsGreen => lamps[1] == 1;
    [TickEnd] void Switch() => lamps = IsGreen ? Red : Green;
}

[Description("fault: light.lamps starts as the same array or collection as Light.Red")]
[AgentSystem] partial class StateThatStartsAsATable
{
    readonly Light light = new();
    [Temporal] Formula SettlesOnGreen => Formula.Eventually(Formula.Always(() => light.IsGreen));
}

[Agent] partial class Signal
{
    static readonly int[] First = [0];
    int[] lamps = First;
    public int Lamp => lamps[0];
    [TickEnd] void Switch() => lamps = [Math.Min(2, lamps[0] + 1)];
}

[Description("Violated, 3 states")]
[AgentSystem] partial class TableThatOnlyTheConstructorReads { readonly Signal signal = new(); [Never] bool Ends => signal.Lamp == 2; }

[Agent] partial class Boat
{
    double vx = 1, vy = 0;
    bool turned;
    public double Heading => Math.Atan2(vy, vx);
    public double Slope => 1 / vy;
    public double Speed => Math.Abs(vx) + Math.Abs(vy);
    [TickEnd] void Turn() { if (!turned) (vx, vy, turned) = (-vx, -vy, true); }
}

[Description("Violated, 2 states")]
[AgentSystem] partial class NegativeZeroInAnAngle { readonly Boat boat = new(); [Always] bool HeadsUp => boat.Heading >= 0; }

[Description("Violated, 2 states")]
[AgentSystem] partial class NegativeZeroAsADivisor { readonly Boat boat = new(); [Always] bool SlopesUp => boat.Slope >= 0; }

[Agent] partial class Buoy { double drift; public double Drift => drift; [TickEnd] void Turn() => drift = -drift; }

[Description("Holds, 1 states")]
[AgentSystem] partial class NegativeZeroThatNothingSees { readonly Buoy buoy = new(); [Always] bool Stays => Math.Abs(buoy.Drift) / 2 < 1; }

[Agent] partial class Sensors
{
    public int[][] Banks { get; } = [[0, 10, 100]];
    [TickEnd] void Drift() { if (Banks[0][0] < 15) Banks[0][0]++; }
}

[Description("fault: MediansInRange changed the state of sensors in Tools.Median")]
[AgentSystem] partial class PropertyThatSorts
{
    readonly Sensors sensors = new();
    [Always] bool MediansInRange => sensors.Banks.All(bank => Tools.Median(bank) <= 100);
    [Never] bool Overtakes => sensors.Banks[0][0] > sensors.Banks[0][1];
}

[Description("fault: changed the state of dog in Watchdog.Tripped")]
[AgentSystem] partial class GetterThatClears
{
    readonly Watchdog dog = new();
    [Reachable] bool CanTrip => dog.Tripped;
    [Never] bool TripsEarly => dog.Tripped && dog.Age < 18;
}

readonly record struct Draw(int Amount);

[Agent] partial class Motor { [Proposes] void Decide(Proposals propose) => propose.Add(new Draw(2)); [Action] void Run(Draw draw) { } }

[Agent] partial class Battery
{
    public int Level { get; private set; } = 5;
    [Reacts] void Give(Draw draw) => Level = Math.Max(0, Level - draw.Amount);
}

[AgentSystem] partial class Powered
{
    protected readonly Motor motor = new();
    protected readonly Battery battery = new();
    public Powered() => Connect(motor, battery);
}

[Description("fault: NeverOverdrawn reads Battery.Level while its formula is built, or in a filter")]
[AgentSystem] partial class FilterThatReadsState : Powered
{
    [Temporal] Formula NeverOverdrawn => Formula.Always(!Formula.Taken<Draw>(motor, draw => draw.Amount > battery.Level));
}

[Description("fault: A filter of actions reads Battery.Level")]
[AgentSystem] partial class FairnessThatReadsState : Powered
{
    public FairnessThatReadsState() => Assume(Fairness.Weak<Draw>(motor, draw => draw.Amount < battery.Level));
    [Eventually] bool Empties => battery.Level == 0;
}

[Description("fault: reads Battery.Level")]
[AgentSystem] partial class StoredFilterThatReadsState : Powered
{
    readonly Formula stored;
    public StoredFilterThatReadsState() => stored = Formula.Always(!Formula.Taken<Draw>(draw => draw.Amount > battery.Level));
    [Temporal] Formula NeverOverdrawn => stored;
}

[Description("fault: RisingMetersStayLow reads Meter.Level")]
[AgentSystem] partial class FormulaOverTheAgentsInAState
{
    readonly Meter[] meters = [new(), new()];
    [Temporal] Formula RisingMetersStayLow =>
        Formula.ForAll(meters.Where(meter => meter.Level > 0), meter => Formula.Always(() => meter.Level < 3));
}

[Description("fault: Stays reads Meter.Cells")]
[AgentSystem] partial class FormulaThatCopiesAnElement
{
    readonly Meter meter = new();
    [Temporal] Formula Stays { get { int first = meter.Cells[0]; return Formula.Always(() => first == 0); } }
}

[Description("Holds, 6 states")]
[AgentSystem] partial class FormulaFromHelpersAndConstants
{
    readonly Meter[] meters = [new() { Home = 1 }, new()];
    [Temporal] Formula AllFill => AllGetTo(meter => meter.Level == 5);
    [Temporal] Formula CellsStayLow =>
        Formula.ForAll(Enumerable.Range(0, meters[0].Cells.Length), i => Formula.Always(() => meters[0].Cells[i] < 6));
    Formula AllGetTo(Func<Meter, bool> goal) =>
        Formula.ForAll(meters.Where(meter => meter.Home > 0), meter => Formula.Eventually(() => goal(meter)));
}

[Description("fault: HasNoHistory changed HasNoHistory.wasHigh")]
[AgentSystem] partial class FormulaWithAMemory
{
    readonly Meter meter = new();
    [Temporal] Formula HasNoHistory
    {
        get { bool wasHigh = false; return Formula.Always(() => !(wasHigh |= meter.Level > 3) || meter.Level > 0); }
    }
}

[Description("fault: LevelsDiffer changed LevelsDiffer.seen")]
[AgentSystem] partial class FormulaWithASet
{
    readonly Meter meter = new();
    [Temporal] Formula LevelsDiffer
    {
        get { HashSet<int> seen = []; return Formula.Always(() => meter.Level < 4 || seen.Add(meter.Level) || true); }
    }
}

[Description("Holds, 6 states")]
[AgentSystem] partial class FormulaThatFillsAListFirst
{
    readonly Meter meter = new();
    [Temporal] Formula StaysInRange
    {
        get
        {
            List<int> levels = [];
            for (int level = 0; level < 6; level++) levels.Add(level);
            return Formula.Always(() => levels.Contains(meter.Level));
        }
    }
}

[Description("Violated, 7 states")]
static class RuleThatReadsStateThroughAPolicy { public static SystemBase Make() => new Workshop(meter => new Spy(meter)); }

sealed class Spy(Meter meter) : Filter { public override bool Trips(int sample) => meter.Level == 5; }

sealed class Peek(IReadOnlyList<int> cells) : Filter { public override bool Trips(int sample) => cells[0] == 5; }

sealed class Neighbour(Meter meter) : Filter { public override bool Trips(int sample) => meter.Home == 5; }

[AgentSystem] partial class Watched
{
    readonly Meter meter = new();
    readonly Alarm alarm;
    protected Watched(Func<Meter, Filter> watch) => alarm = new(watch(meter));
    [Never] bool Rings => alarm.Rings;
}

[Description("fault: alarm can reach meter.Level, which is state of another agent")]
[AgentSystem] partial class PolicyThatReadsAnotherAgent() : Watched(meter => new Spy(meter));

[Description("fault: alarm can reach meter.Cells")]
[AgentSystem] partial class PolicyWithAViewOfAnotherAgent() : Watched(meter => new Peek(Array.AsReadOnly(meter.Cells)));

[Description("Holds, 6 states")]
[AgentSystem] partial class PolicyThatReadsAConstantOfAnotherAgent() : Watched(meter => new Neighbour(meter));

[Agent]
partial class Clock
{
    static int readings;
    [Bounded(0, 2)] int hour;

    public int Hour => hour;

    [TickEnd]
    void Advance()
    {
        readings++;
        hour = (hour + 1) % 3;
    }
}

[Agent] sealed partial class WallClock : Clock;

[Description("assumes: Clock.readings")]
[AgentSystem] partial class StaticBehindAPrivateMethodOfABase { readonly WallClock clock = new(); [Always] bool IsDay => clock.Hour < 3; }

[Agent] partial class Tagged { public Guid Serial { get; } = Guid.NewGuid(); bool on; [TickEnd] void Flip() => on = !on; }

[Description("Holds, 2 states")]
[AgentSystem] partial class SerialNumberThatNoCodeReads { readonly Tagged tagged = new(); public Guid Serial { get; } = Guid.NewGuid(); }

[Description("assumes: Meter")]
[AgentSystem] partial class AgentThatOnlyAFormulaHolds
{
    [Temporal] Formula StaysLow { get; } = Low(new Meter());
    static Formula Low(Meter meter) => Formula.Always(() => meter.Level < 5);
}

[Agent] partial class Cistern
{
    public int Level { get; private set; }
    [TickEnd] void Fill() { if (Level < 5) Level++; Trace.Assert(Level < 4, "too full"); }
}

[Description("fault: cistern.Fill threw AssertionException: too full.")]
[AgentSystem] partial class AssertionThatFails { readonly Cistern cistern = new(); }
