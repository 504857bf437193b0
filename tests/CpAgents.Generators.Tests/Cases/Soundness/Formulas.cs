readonly record struct Draw(int Amount);

interface IPump { int Heat { get; } }
abstract class Machine { public int Hours { get; protected set; } }

[Agent]
partial class Pump(int limit) : Machine, IPump
{
    readonly int[] goals = [1, 2];

    public int Limit => limit;
    public int Id { get; set; }
    public bool IsOn { get; private set; }
    public int Heat { get; private set; }
    public bool IsHot => Heat > limit;
    public int[] Goals => goals;
    public int[] Levels { get; } = [0, 0];
    public int[][] Banks { get; } = [[0]];
    public BoundedQueue<int> Jobs { get; } = new(2);

    [Initial] void Begin() => IsOn = true;
    [Proposes] void Decide(Proposals propose) => propose.Add(new Draw(1));
    [Action] void Run(Draw draw) { Hours++; Heat++; Levels[0]++; Banks[0][0]++; Jobs.TryEnqueue(1); }
}

[AgentSystem]
partial class Wrong
{
    readonly Pump[] pumps = [new(1), new(2)];
    readonly Protocol<int> protocol = new ProtocolBuilder<int>("protocol", 0).Build();
    readonly IPump face = new Pump(3);
    readonly Machine machine = new Pump(4);
    readonly Formula stored;

    public Wrong()
    {
        List<Pump> idle = [.. pumps.Where(pump => pump.Heat == 0)]; // CPA205
        Assume(idle.Select(pump => Fairness.Weak(pump)));
        stored = Pump.IsOn ? Formula.True : Formula.False; // CPA205
        Assume(pumps.Where(pump => pump.IsOn).Select(pump => Fairness.Weak(pump))); // CPA205
        Assume(Fairness.Strong<Draw>(draw => draw.Amount < Pump.Heat)); // CPA205
    }

    Pump Pump => pumps[0];
    IEnumerable<Pump> Running => pumps.Where(pump => pump.IsOn); // CPA205

    static Formula Stays(bool fact) => Formula.Always(() => fact);
    static Formula Happens(Func<Draw, bool> where) => Formula.Eventually(Formula.Taken(where));
    bool Overdraws(Draw draw) => draw.Amount > Pump.Heat; // CPA205

    [Temporal] Formula Stored => stored;
    [Temporal] Formula InWhere => Formula.ForAll(pumps.Where(pump => pump.IsOn), pump => Formula.Always(() => pump.Heat < 3)); // CPA205
    [Temporal] Formula InQueryOfGetter => Formula.ForAll(Running, pump => Formula.Always(() => pump.Heat < 3));
    [Temporal] Formula InItem => Formula.ForAll(pumps, pump => pump.IsHot ? Formula.False : Formula.True); // CPA205
    [Temporal] Formula InArgument => Stays(Pump.Heat < 3); // CPA205
    [Temporal] Formula InBound => Formula.Eventually(() => Pump.IsHot, within: Pump.Heat); // CPA205
    [Temporal] Formula InElement => Stays(Pump.Levels[0] < 3); // CPA205
    [Temporal] Formula OverLevels => Formula.ForAll(Pump.Levels, level => Formula.Always(() => level < 3)); // CPA205
    [Temporal] Formula OverQuery => Formula.ForAll(Pump.Levels.Skip(1), level => Formula.Always(() => level < 3)); // CPA205
    [Temporal] Formula OverJobs => Formula.ForAll(Enumerable.Range(0, Pump.Jobs.Count), _ => Formula.False); // CPA205
    [Temporal] Formula InPattern => Stays(Pump is { Heat: < 3 }); // CPA205
    [Temporal] Formula InListPattern => Stays(Pump.Levels is [0, ..]); // CPA205
    [Temporal] Formula InInterface => Stays(face.Heat < 3); // CPA205
    [Temporal] Formula InBaseClass => Stays(machine.Hours < 3); // CPA205
    [Temporal] Formula InProtocol => Stays(protocol.State == 0); // CPA205
    [Temporal] Formula InFilter => Formula.Always(!Formula.Taken<Draw>(Pump, draw => draw.Amount > Pump.Heat)); // CPA205
    [Temporal] Formula InHandedFilter => Happens(draw => Pump.Jobs.Contains(draw.Amount)); // CPA205
    [Temporal] Formula InMethodGroup => Happens(Overdraws);
    [Temporal] Formula InOwnFairness => Formula.True.Assuming(Fairness.Weak<Draw>(draw => Pump.IsOn)); // CPA205

    [Temporal]
    Formula Remembers
    {
        get
        {
            int last = 0;
            HashSet<int> seen = [];
            int start = Heat();
            return Formula.Always(() =>
            {
                bool rises = Pump.Heat >= last + start;
                last = Pump.Heat; // CPA203
                return rises && seen.Add(Pump.Heat); // CPA203
            });

            int Heat() => Pump.Heat; // CPA205
        }
    }
}

[AgentSystem]
partial class Right
{
    readonly Pump[] pumps = [new(1) { Id = 1 }, new(2)];
    readonly Pump spare;
    readonly Formula stored;

    public Right()
    {
        Pump made = new(Pump.Heat);
        Assume(Fairness.Weak(made));
        spare = made;
        if (!Pump.IsOn) SetPeriod(Pump, 2);
        stored = Formula.Always(() => Pump.IsOn);
        Assume(pumps.Where(pump => pump.Limit > 1).Select(pump => Fairness.Weak<Draw>(pump, draw => draw.Amount == pump.Id)));
    }

    Pump Pump => pumps[0];

    static Formula Stays(Func<bool> fact) => Formula.Always(fact);
    bool IsCool() => !Pump.IsHot;
    IEnumerable<Pump> Hot() { foreach (Pump pump in pumps) if (pump.IsHot) yield return pump; }

    [Temporal] Formula Stored => stored;
    [Temporal] Formula InPredicate => Formula.ForAll(pumps, pump => Formula.Always(() => !pump.IsOn || pump.Heat < 3));
    [Temporal] Formula ByConfiguration => Formula.ForAll(pumps.Where(pump => pump.Limit > pump.Id), pump => Stays(() => pump.IsOn));
    [Temporal] Formula ByUnchangedArray => Formula.ForAll(Pump.Goals, goal => Formula.Eventually(() => Pump.Heat == goal));
    [Temporal] Formula ByLength => Formula.ForAll(Enumerable.Range(0, Pump.Levels.Length), index => Stays(() => Pump.Levels[index] < 3));
    [Temporal] Formula ByCapacity => Formula.Eventually(() => Pump.Jobs.IsFull, within: Pump.Jobs.Capacity + pumps.Count());
    [Temporal] Formula ByRow => Formula.ForAll(Pump.Banks, bank => Stays(() => bank[0] < 3));
    [Temporal] Formula ByIndexedRow => Formula.ForAll(Pump.Banks.Index(), row => Stays(() => row.Item[0] < row.Index));
    [Temporal] Formula ByMethodGroup => Stays(IsCool) & Formula.Always(IsCool);
    [Temporal] Formula Beside => Formula.Always(!(Formula.Taken<Draw>(draw => draw.Amount > Pump.Limit) & Formula.State(() => Pump.IsHot)));

    [Temporal]
    Formula PutOff
    {
        get
        {
            IEnumerable<Pump> running = pumps.Where(pump => pump.IsOn);
            IEnumerable<Pump> hot = Hot();
            Func<bool> isOn = () => Pump.IsOn;
            List<Func<bool>> facts = [isOn];
            facts.Add(() => !hot.Any());
            int[] levels = Pump.Levels;
            Formula all = Formula.True;
            foreach (Func<bool> fact in facts) all &= Formula.Always(fact);
            return all & Formula.Always(() =>
            {
                int sum = 0;
                foreach (Pump pump in running) sum += Heat(pump) + levels[0];
                return sum < 9;
            });

            static int Heat(Pump pump) => pump.Heat;
        }
    }
}
