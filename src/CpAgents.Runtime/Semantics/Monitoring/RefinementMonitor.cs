using System.Runtime.InteropServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Judges <see cref="StepProperty.Refines"/>. Its memory stands for the set of states in which the simpler system can be after a run
/// with the same views. Where <see cref="SimplerSystem.ViewDecides"/>, that is the number of the view, and no set is needed.
/// </summary>
sealed class RefinementMonitor : StepMonitor
{
    const int MostShown = 8;

    /// <summary>In a set: the simpler system may have gone on from a state that its constraints cut off, to states not known.</summary>
    const ulong Unknown = ulong.MaxValue;

    readonly string name;
    readonly SimplerSystem simpler;
    readonly ViewProbe probe;
    readonly Func<bool> read;
    readonly ViewNumbers views;
    readonly WordNumbers sets;
    readonly List<ulong> members = [];

    // A move is a memory and a view. The memories that they lead to are kept in the order of their numbers.
    readonly WordNumbers moves;
    readonly MemoryBudget budget;
    int[] memoryAfter = [];

    public RefinementMonitor(Tick tick, int property, RefinementMapping mapping, SimplerSystem simpler) : base(tick, property)
    {
        this.simpler = simpler;
        name = tick.System.Description.Properties[property].Name;
        probe = mapping.NewProbe();
        read = probe.Read;
        budget = tick.Budget;
        views = new(probe, simpler.NumberOf, budget);
        sets = new(budget);
        moves = new(budget);
    }

    public override bool NeedsHistory => !simpler.ViewDecides;

    public override int Start(ReadOnlySpan<ulong> state)
    {
        int view = ViewIn(state);
        if (view == SimplerSystem.NoView || simpler.FirstStateOf(view) >= simpler.InitialStates) return Broken;
        if (!NeedsHistory) return view;
        members.Clear();
        for (int initial = simpler.FirstStateOf(view); initial < simpler.InitialStates; initial++)
        {
            if (simpler.ViewOf(initial) == view) members.Add((ulong)initial);
        }

        return NumberOfMembers();
    }

    public override int Leave(ReadOnlySpan<ulong> state)
    {
        int view = NeedsHistory ? SimplerSystem.NoView : ViewIn(state);
        return view == SimplerSystem.NoView ? Broken : view;
    }

    public override int Enter(int memory, ReadOnlySpan<ulong> state)
    {
        int view = ViewIn(state);
        if (NeedsHistory) return Move(memory, view);
        if (view == memory) return memory;
        int from = simpler.FirstStateOf(memory);
        if (simpler.IsCut(from)) return MayGiveUp ? GivenUp : throw CannotFollow();
        return simpler.TargetsOf(from, view).IsEmpty ? Broken : view;
    }

    protected override string Describe(int memory)
    {
        string view = ValueSnapshot.Of(probe.View).ToString();
        if (memory == Broken)
        {
            IEnumerable<int> initial = Enumerable.Range(0, simpler.InitialStates).Select(simpler.ViewOf).Distinct();
            return $"The first state has the view {view}. {simpler.Name} starts only with:{Lines(initial.Select(simpler.TextOf))}";
        }

        int[] states = NeedsHistory ? Array.ConvertAll(sets[memory].ToArray(), state => (int)state) : [simpler.FirstStateOf(memory)];
        string[] steps = [.. states.SelectMany(simpler.DescribeSteps).Distinct()];
        string change = $"The last tick takes the view from {simpler.TextOf(simpler.ViewOf(states[0]))} to {view}.";
        return steps.Length == 0
            ? $"{change} {simpler.Name} has no step there."
            : $"{change} {simpler.Name} could only have stayed, or taken one of these steps:{Lines(steps)}";
    }

    static string Lines(IEnumerable<string> items)
    {
        List<string> lines = [.. items];
        string rest = lines.Count > MostShown ? $"\n  and {Words.Number(lines.Count - MostShown)} more" : "";
        return string.Concat(lines.Take(MostShown).Select(line => $"\n  {line}")) + rest;
    }

    int ViewIn(ReadOnlySpan<ulong> state)
    {
        Run(read, state);
        return views.Current(state);
    }

    int Move(int memory, int view)
    {
        ulong move = ((ulong)memory << 32) | (uint)view;
        int known = moves.Find([move]);
        if (known >= 0) return memoryAfter[known];

        members.Clear();
        foreach (ulong state in sets[memory])
        {
            if (state == Unknown || simpler.IsCut((int)state)) members.Add(Unknown);
            if (state == Unknown) continue;
            foreach (int target in simpler.TargetsOf((int)state, view)) members.Add((ulong)target);
        }

        int next = NumberOfMembers();
        budget.Ensure(ref memoryAfter, moves.Count + 1L);
        memoryAfter[moves.Add([move])] = next;
        return next;
    }

    int NumberOfMembers()
    {
        if (members.Count == 0) return Broken;
        members.Sort();
        if (members[0] == Unknown) return MayGiveUp ? GivenUp : throw CannotFollow();
        Span<ulong> sorted = CollectionsMarshal.AsSpan(members);
        int distinct = 1;
        foreach (ulong state in sorted)
        {
            if (state != sorted[distinct - 1]) sorted[distinct++] = state;
        }

        return sets.Add(sorted[..distinct]);
    }

    FaultException CannotFollow() => new(null, name, $"cannot be judged, because a step leads on from a state of {simpler.Name} that "
        + "breaks one of its constraints. Loosen that constraint, or bound this system as tightly");
}
