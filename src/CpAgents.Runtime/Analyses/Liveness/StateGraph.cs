namespace CpAgents.Engine.Analyses;

/// <summary>
/// The states of a search as a graph, with the predicates' values in each state and, if anything asks about actions, a label's number
/// on each edge. A dead end has one edge to itself with the empty label, number 0. An edge out of a cut search has the target -1.
/// The ticks are run again on all threads, nearest states first and only as far as is needed.
/// </summary>
sealed class StateGraph : IDisposable
{
    const int StatesPerItem = 512;

    readonly SearchSession session;
    readonly GraphWorker[] workers;
    readonly WordNumbers labels;
    readonly NativeArray<ulong> values;
    readonly Lock gate = new();
    readonly int valueWords;

    public StateGraph(SearchSession session, BreadthFirstSearch search, Claims[] claims, bool isWhole)
    {
        (this.session, Search, Claims, IsWhole, valueWords) = (session, search, claims[0], isWhole, claims[0].ValueWords);
        session.Report("numbering states", search.States, 0, search.Depth);
        Index = search.Index();
        Edges = new(search.States, isTagged: Claims.Tests.Count > 0, session.Budget);
        try
        {
            values = new(search.States * valueWords, session.Budget);
        }
        catch (StopException)
        {
            Edges.Dispose();
            throw;
        }

        labels = new(session.Budget);
        workers = new GraphWorker[claims.Length];
        for (int i = 0; i < workers.Length; i++) workers[i] = new(this, session.Workers[i], claims[i]);
    }

    public BreadthFirstSearch Search { get; }

    public StateTable Index { get; }

    public Claims Claims { get; }

    /// <summary>Whether the search saw every reachable state.</summary>
    public bool IsWhole { get; }

    public SparseGraph Edges { get; }

    public int Count => (int)Search.States;

    /// <summary>How many states have their edges and values.</summary>
    public int Built { get; private set; }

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
        NumberOf(new ulong[Claims.LabelWords]);
        int start = Built, end = (int)Math.Min(Count, Math.Max(state + 1L, Math.Max(4096, 2L * Built)));
        if (end - start <= StatesPerItem) Build(0, 0);
        else session.WorkerPool.ForEach((end - start + StatesPerItem - 1) / StatesPerItem, Build);
        if (session.Gather() == StopReason.Fault) throw new StopException(StopReason.Fault);
        Built = end;

        void Build(int member, int item)
        {
            int first = start + (item * StatesPerItem);
            session.Stop.ThrowIfRequested();
            session.Report("building the graph", first, Count - first, Search.Depth);
            workers[member].Build(first, first + Math.Min(StatesPerItem, end - first));
        }
    }

    /// <summary>Says how far some work on the graph is, and ends it if a stop is due.</summary>
    public void Pulse(string phase, long done, long queued)
    {
        session.Stop.ThrowIfRequested();
        session.Report(phase, done, queued, Search.Depth);
    }

    public void Dispose()
    {
        Edges.Dispose();
        values.Dispose();
    }
}
