namespace CpAgents.Engine.Analyses;

/// <summary>
/// The states of a search as a <see cref="SparseGraph"/>, with the predicates' values in each state and, if anything asks about
/// actions, a label's number on each edge. A dead end has one edge to itself with the empty label. An edge that leaves the graph has
/// the target -1. The ticks are run again on all threads, nearest states first and only as far as is needed.
/// </summary>
sealed class StateGraph : IDisposable
{
    /// <summary>The number of the label of a tick that passes no action test.</summary>
    public const int EmptyLabel = 0;

    const int StatesPerItem = 512, FewestStatesToBuild = 4096, StepsPerPulse = 4096;

    readonly SearchSession session;
    readonly ScopedBudget budget;
    readonly GraphWorker[] workers;
    readonly WordNumbers labels;
    readonly NativeArray<ulong> values;
    readonly StateTable? ownIndex;
    readonly Lock gate = new();
    readonly int valueWords;
    long spent;

    StateGraph(SearchSession session, MemoryStore store, Claims[] claims, long count, bool borrowsIndex)
    {
        if (count > Array.MaxLength) throw StopException.ArrayTooLong();
        this.session = session;
        Store = store;
        Claims = claims[0];
        Count = (int)count;
        InitialStates = (int)Math.Min(count, store.Cursor.InitialStates);
        valueWords = Claims.ValueWords;
        budget = new(session.Budget);
        labels = new(budget);
        session.Report("indexing states", 0, count, store.Depth);
        try
        {
            if (!borrowsIndex) ownIndex = store.IndexOfFirst(count);
            Index = ownIndex ?? store.Index();
            Edges = new(count, isTagged: Claims.Tests.Count > 0, budget);
            values = new(count * valueWords, budget);
            labels.Add(new ulong[Claims.LabelWords]);
        }
        catch (StopException)
        {
            Dispose();
            throw;
        }

        workers = new GraphWorker[claims.Length];
        for (int thread = 0; thread < workers.Length; thread++) workers[thread] = new(this, session.Workers[thread], claims[thread]);
    }

    public MemoryStore Store { get; }

    /// <summary>The states by number. Those from <see cref="Count"/> on are outside the graph.</summary>
    public StateList States => Store.List;

    /// <summary>Gives the number of a state of the graph.</summary>
    public StateTable Index { get; }

    public Claims Claims { get; }

    /// <summary>For all work on the graph. What that takes is given back with the graph.</summary>
    public MemoryBudget Budget => budget;

    public WorkerPool Threads => session.WorkerPool;

    /// <inheritdoc cref="CheckOptions.PlainAutomata"/>
    public bool UsesPlainAutomata => session.Options.PlainAutomata;

    /// <summary>How many more steps may go into work that can grow exponentially with a formula.</summary>
    public long Allowance { get; set; } = long.MaxValue;

    /// <summary>How many labels there are so far.</summary>
    public int Labels => labels.Count;

    /// <summary>Whether the graph has every state that is reachable within the constraints.</summary>
    public bool IsWhole { get; private init; }

    /// <summary>Whether a constraint has cut the search, so that edges may leave the graph even if it is whole.</summary>
    public bool HasCut { get; private init; }

    public SparseGraph Edges { get; }

    public int Count { get; }

    /// <summary>How many states are initial. They have the lowest numbers.</summary>
    public int InitialStates { get; }

    /// <summary>How many states have their edges and values.</summary>
    public int Built { get; private set; }

    /// <summary>The graph of all states of a search that has ended. It takes over the search's table.</summary>
    public static StateGraph OfAll(SearchSession session, MemoryStore store, Claims[] claims, bool isWhole) =>
        new(session, store, claims, store.States, borrowsIndex: true) { IsWhole = isWhole, HasCut = session.HasCut };

    /// <summary>The graph of the first states of a search, which can go on afterwards.</summary>
    public static StateGraph OfNearest(SearchSession session, MemoryStore store, Claims[] claims, long count) =>
        new(session, store, claims, count, borrowsIndex: false);

    public Span<ulong> ValuesOf(int state) => values.Span.Slice(state * valueWords, valueWords);

    public bool IsDeadEnd(int state) => BitSet.Has(ValuesOf(state), Claims.DeadEnd);

    public ReadOnlySpan<ulong> Label(int number) => labels[number];

    /// <summary>Numbers a label. The numbers depend on the threads, so nothing may depend on their order.</summary>
    public int NumberOf(ReadOnlySpan<ulong> label)
    {
        lock (gate) return labels.Add(label);
    }

    /// <summary>Builds the graph at least as far as a state.</summary>
    /// <exception cref="StopException">A stop is due, or a worker has found a fault.</exception>
    public void Cover(int state)
    {
        if (state < Built) return;
        int start = Built;
        long wanted = Math.Max(state + 1L, Math.Max(FewestStatesToBuild, 2L * Built));
        int end = (int)Math.Min(Count, wanted);
        int items = ((end - start - 1) / StatesPerItem) + 1;
        if (items == 1) Build(thread: 0, item: 0);
        else session.WorkerPool.ForEach(items, Build);
        if (session.Gather() == StopReason.Fault) throw new StopException(StopReason.Fault);
        Built = end;

        void Build(int thread, int item)
        {
            int first = start + (item * StatesPerItem);
            Pulse("building the graph", first, Count - first);
            workers[thread].Build(first, first + Math.Min(StatesPerItem, end - first));
        }
    }

    /// <summary>Says how far some work on the graph is, and ends it if a stop is due.</summary>
    public void Pulse(string phase, long done, long queued)
    {
        session.Stop.ThrowIfRequested();
        session.Report(phase, done, queued, Store.Depth);
    }

    /// <summary>Takes steps out of the <see cref="Allowance"/>.</summary>
    /// <exception cref="AllowanceException">It is used up.</exception>
    public void Charge(int steps)
    {
        Allowance -= steps;
        if (Allowance < 0) throw new AllowanceException();
    }

    /// <summary>Charges small steps of work, and now and then says how many there have been and sees whether to stop.</summary>
    public void Spend(string phase, int steps)
    {
        Charge(steps);
        spent += steps;
        if (spent % StepsPerPulse < steps) Pulse(phase, spent, 0);
    }

    /// <summary>This also runs when the constructor fails half way.</summary>
    public void Dispose()
    {
        ownIndex?.Dispose();
        Edges?.Dispose();
        values?.Dispose();
        budget.Dispose();
    }
}

/// <summary>Ends the work on one claim, which has used up its <see cref="StateGraph.Allowance"/>.</summary>
sealed class AllowanceException() : Exception("The work on a claim was given up.");
