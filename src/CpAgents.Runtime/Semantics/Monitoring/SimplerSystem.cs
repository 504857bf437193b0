using System.Globalization;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// The whole graph of a system that another claims to refine, with the view of each state. States and views are numbered from 0. Once
/// it is built, all threads may read it.
/// </summary>
sealed class SimplerSystem
{
    /// <summary>The number of a view that no state has.</summary>
    public const int NoView = -1;

    const long MostTableBytes = 4 << 20;
    const int BytesPerPartOfView = 192, StatesBetweenReports = 4096;

    readonly Dictionary<ValueSnapshot, int> viewNumbers = [];
    readonly List<ValueSnapshot> views = [];
    readonly MemoryBudget budget;
    readonly Explorer states;
    readonly TickSettings settings;

    // By state: its view, where its targets begin, and whether a constraint kept it from being expanded.
    int[] viewOf = [];
    int[] firstTarget = [0];
    bool[] isCut = [];
    int[] targets = [];

    // By view: the first state that has it.
    int[] firstStateOf = [];

    SimplerSystem(SystemProperty property, Watchdog watchdog)
    {
        var mapping = (RefinementMapping)property.Step!;
        SystemDescription description = watchdog.Construct(mapping.Simpler);
        ViewProbe probe = mapping.NewProbe(description.Root);
        description.AskOnly("Its view", mapping.SimplerCode, probe.Read);
        System = new(description);
        watchdog.Watch(System.Sites);
        budget = watchdog.Budget;
        states = new(budget, watchdog.Stop);
        settings = new(description.Strategy, description.Best, ActionOrder.Any);
        Explore(probe, watchdog);
        ViewDecides = HasOneFutureForEachView();
    }

    public SystemInstance System { get; }

    public string Name => System.Description.Name;

    public int Count => states.Count;

    /// <summary>How many states are initial. They have the lowest numbers.</summary>
    public int InitialStates { get; private set; }

    /// <summary>
    /// Whether all states of one view can step to the same views. Any of them then stands for all, and a step of the refining system can
    /// be judged by its two views alone.
    /// </summary>
    public bool ViewDecides { get; }

    /// <summary>By property: the system that it claims to refine, or null.</summary>
    /// <exception cref="FaultException">One of them is faulty.</exception>
    public static SimplerSystem?[] AllOf(SystemDescription system, Watchdog watchdog)
    {
        var all = new SimplerSystem?[system.Properties.Count];
        for (int property = 0; property < all.Length; property++)
        {
            if (system.Properties[property].Kind == PropertyKind.Refinement) all[property] = Of(system.Properties[property], watchdog);
        }

        return all;
    }

    /// <summary>What the graphs of some simpler systems rest on and is not proved.</summary>
    public static IEnumerable<VerdictAssumption> AssumptionsOf(SimplerSystem?[] all) =>
        all.SelectMany(simpler => simpler?.System.Assumptions ?? []);

    public int NumberOf(ValueSnapshot view) => viewNumbers.GetValueOrDefault(view, NoView);

    public int ViewOf(int state) => viewOf[state];

    public string TextOf(int view) => views[view].ToString();

    public int FirstStateOf(int view) => firstStateOf[view];

    /// <summary>Whether the state breaks a constraint of the simpler system, so that its steps are not known.</summary>
    public bool IsCut(int state) => isCut[state];

    /// <summary>The states that one step or none leads to, sorted by their views.</summary>
    public ReadOnlySpan<int> TargetsOf(int state) => targets.AsSpan(firstTarget[state]..firstTarget[state + 1]);

    /// <summary>Those of a state's targets that have a view.</summary>
    public ReadOnlySpan<int> TargetsOf(int state, int view)
    {
        ReadOnlySpan<int> all = TargetsOf(state);
        int start = 0;
        for (int past = all.Length; start < past;)
        {
            int middle = (start + past) / 2;
            if (viewOf[all[middle]] < view) start = middle + 1;
            else past = middle;
        }

        int end = start;
        while (end < all.Length && viewOf[all[end]] == view) end++;
        return all[start..end];
    }

    /// <summary>A hash of the graph and its views, which is the same in every process.</summary>
    public string Digest()
    {
        var hash = new StableHash();
        hash.Add((ulong)InitialStates);
        for (int state = 0; state < Count; state++)
        {
            hash.Add(views[viewOf[state]].Hash);
            hash.Add(isCut[state] ? 0 : (ulong)TargetsOf(state).Length);
            foreach (int target in TargetsOf(state)) hash.Add((ulong)target);
        }

        return hash.Finish().ToString("x32", CultureInfo.InvariantCulture);
    }

    /// <summary>The steps from a state, each as its actions and the view that it leads to. This is for one thread.</summary>
    public List<string> DescribeSteps(int state)
    {
        var tick = new Tick(System, settings);
        tick.Expand(states[state], TickDetail.Labels);
        List<string> steps = [];
        for (int result = 0; result < tick.Successors.Count; result++)
        {
            int target = states.Find(tick.Successors[result]);
            if (target < 0) throw FaultException.NotDeterministic(null, $"Some agent of {Name}");
            string[] actions = Array.ConvertAll(tick.Successors.ActionsOf(result).ToArray(), Stepper.Text);
            steps.Add($"{(actions.Length == 0 ? "idle" : string.Join(", ", actions))}, to {TextOf(viewOf[target])}");
        }

        return steps;
    }

    static SimplerSystem Of(SystemProperty property, Watchdog watchdog)
    {
        try
        {
            return new(property, watchdog);
        }
        catch (Exception fault) when (fault is FaultException or ModelException)
        {
            throw new FaultException(null, property.Name, $"has a fault in its simpler system: {fault.Message}", fault.InnerException);
        }
        catch (StopException stop) when (stop.Reason == StopReason.MemoryLimit)
        {
            throw new StopException(stop.Reason, $"The simpler system of {property.Name} does not fit in the memory limit. "
                + "All its states are needed: make it smaller, bound it with a [Constraint], or raise the limit.");
        }
    }

    static int PartsOf(ValueSnapshot view) => 1 + view.Items.Sum(PartsOf);

    void Explore(ViewProbe probe, Watchdog watchdog)
    {
        var tick = new Tick(System, settings, Math.Min(MostTableBytes, budget.Limit / 16), budget, watchdog.Stop);
        var constraints = Constraints.Of(tick);
        var numbers = new ViewNumbers(probe, Add, budget);
        Func<bool> read = probe.Read;
        tick.Initialize();
        for (int result = 0; result < tick.Successors.Count; result++) states.Add(tick.Successors[result]);
        InitialStates = states.Count;
        while (states.TryTake(out ReadOnlySpan<ulong> state))
        {
            int number = states.Current;
            if (number % StatesBetweenReports == 0) watchdog.Report($"searching {Name}", states.Count, states.Queued, 0);
            budget.Ensure(ref viewOf, number + 1L);
            budget.Ensure(ref isCut, number + 1L);
            System.LoadAll(state);
            tick.Observer.Test(System.Sites.FirstProperty, read, state);
            viewOf[number] = numbers.Current(state);
            isCut[number] = constraints?.Admit(state) == false;
            AddTargets(tick, number);
        }

        Comparison<int> byView = (first, second) => viewOf[first].CompareTo(viewOf[second]);
        for (int state = 0; state < Count; state++) targets.AsSpan(firstTarget[state]..firstTarget[state + 1]).Sort(byView);
    }

    void AddTargets(Tick tick, int state)
    {
        if (!isCut[state]) tick.Expand(states[state]);
        int successors = isCut[state] ? 0 : tick.Successors.Count;
        int next = firstTarget[state];
        budget.Ensure(ref targets, next + 1L + successors);
        budget.Ensure(ref firstTarget, state + 2L);
        targets[next++] = state;
        for (int result = 0; result < successors; result++) targets[next++] = states.Add(tick.Successors[result]);
        firstTarget[state + 1] = next;
    }

    int Add(ValueSnapshot view)
    {
        if (viewNumbers.TryGetValue(view, out int known)) return known;
        budget.Take((long)BytesPerPartOfView * PartsOf(view));
        budget.Ensure(ref firstStateOf, views.Count + 1L);
        firstStateOf[views.Count] = states.Current;
        viewNumbers.Add(view, views.Count);
        views.Add(view);
        return views.Count - 1;
    }

    bool HasOneFutureForEachView()
    {
        for (int state = 0; state < Count; state++)
        {
            int first = firstStateOf[viewOf[state]];
            if (first != state && (isCut[first] != isCut[state] || !Matches(first, state) || !Matches(state, first))) return false;
        }

        return true;
    }

    /// <summary>Whether a state can step to every view that another can.</summary>
    bool Matches(int state, int other)
    {
        foreach (int target in TargetsOf(other))
        {
            if (TargetsOf(state, viewOf[target]).IsEmpty) return false;
        }

        return true;
    }
}
