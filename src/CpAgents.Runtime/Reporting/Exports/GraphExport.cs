namespace CpAgents.Engine.Reporting;

/// <summary>
/// The states nearest to the start, with the labelled ticks between them, for Graphviz and for tools that read Aldebaran files.
/// </summary>
sealed class GraphExport : IDisposable
{
    const int MostEdges = 5_000_000;

    /// <summary>The target of an edge to a state that there was no room for, or that breaks a constraint.</summary>
    const int Outside = -1;

    readonly Stepper stepper;
    readonly int mostStates;
    readonly Constraints? constraints;
    readonly Explorer states;
    readonly SparseGraph graph;

    // An edge's tag is the position of its label.
    readonly OrderedDictionary<string, int> labels = [];
    int initialStates, edges;

    /// <summary>Lists up to a number of states, breadth first.</summary>
    /// <exception cref="StopException">There are too many edges, or a stop was requested.</exception>
    public GraphExport(Stepper stepper, int mostStates, MemoryBudget budget)
    {
        this.stepper = stepper;
        this.mostStates = mostStates;
        constraints = Constraints.Of(stepper.Tick);
        states = new(budget, stepper.Tick.Stop);
        graph = new(nodes: 0, isTagged: true, budget);
        try
        {
            Explore();
        }
        catch
        {
            graph.Dispose();
            throw;
        }
    }

    /// <summary>Whether these are all the states that there are.</summary>
    public bool IsWhole { get; private set; } = true;

    public void WriteDot(TextWriter writer)
    {
        SystemInstance system = stepper.System;
        writer.WriteLine($"digraph \"{Escape(system.Description.Name)}\" {{");
        if (!IsWhole)
            writer.WriteLine($"  label=\"The first {Words.Count(states.Count, "state")}. A dashed one has further successors.\";");
        writer.WriteLine("  node [shape=box, fontname=\"monospace\", fontsize=10];");
        writer.WriteLine("  edge [fontname=\"monospace\", fontsize=9];");
        for (int state = 0; state < states.Count; state++)
        {
            List<string> lines = TraceText.Lines(StateFields.All(system.Agents, states[state]));
            string border = state < initialStates ? ", peripheries=2" : "";
            string style = graph.TargetsOf(state).Contains(Outside) ? ", style=dashed" : "";
            writer.WriteLine($"  s{Words.Digits(state)} [label={Label(lines)}{border}{style}];");
        }

        ForEachEdge((from, label, to) => writer.WriteLine($"  s{Words.Digits(from)} -> s{Words.Digits(to)} [label={Label([label])}];"));
        writer.WriteLine("}");
    }

    /// <summary>The format has one initial state. If the model has several, a further state leads to each by "start".</summary>
    public void WriteAldebaran(TextWriter writer)
    {
        int extraStates = initialStates == 1 ? 0 : 1;
        int extraEdges = extraStates * initialStates;
        writer.WriteLine($"des (0, {Words.Digits(edges + extraEdges)}, {Words.Digits(states.Count + extraStates)})");
        for (int state = 1; state <= extraEdges; state++) writer.WriteLine($"(0, \"start\", {Words.Digits(state)})");
        ForEachEdge((from, label, to) =>
        {
            // A label has no way to hold a double quote.
            string text = Words.Plain(label).Replace("\"", @"\u0022", StringComparison.Ordinal);
            writer.WriteLine($"({Words.Digits(from + extraStates)}, \"{text}\", {Words.Digits(to + extraStates)})");
        });
    }

    public void Dispose() => graph.Dispose();

    void Explore()
    {
        foreach (TickResult start in stepper.Initial()) NumberOf(start.State);
        initialStates = states.Count;
        var writer = new SparseGraph.Writer(graph);
        HashSet<(int Target, int Label)> seen = [];
        while (states.TryTake(out ReadOnlySpan<ulong> state))
        {
            if (edges > MostEdges) throw new StopException(StopReason.MemoryLimit);
            seen.Clear();
            foreach (TickResult result in stepper.ResultsFrom(state))
            {
                int target = NumberOf(result.State);
                int label = target == Outside ? 0 : LabelOf(result.Actions);
                if (!seen.Add((target, label))) continue;
                writer.Add(target, label);
                if (target != Outside) edges++;
            }

            graph.GrowTo(states.Count);
            writer.Finish(states.Current);
        }
    }

    int NumberOf(ulong[] state)
    {
        if (constraints?.Admit(state) == false) return Outside;
        if (states.Count < mostStates || states.Find(state) >= 0) return states.Add(state);
        IsWhole = false;
        return Outside;
    }

    int LabelOf(BoundAction[] clique)
    {
        string label = clique.Length == 0 ? "idle" : string.Join(", ", clique.OrderBy(action => action.Actor.Index).Select(Stepper.Text));
        labels.TryAdd(label, labels.Count);
        return labels[label];
    }

    void ForEachEdge(Action<int, string, int> visit)
    {
        for (int state = 0; state < states.Count; state++)
        {
            ReadOnlySpan<int> targets = graph.EdgesOf(state, out ReadOnlySpan<int> tags);
            for (int edge = 0; edge < targets.Length; edge++)
            {
                if (targets[edge] != Outside) visit(state, labels.GetAt(tags[edge]).Key, targets[edge]);
            }
        }
    }

    // Graphviz takes no very long string, so a label is joined from one for each short line.
    static string Label(IEnumerable<string> lines) => string.Join(" + ", lines
        .SelectMany(line => Page.Render(page => page.Line("", line, hang: 2)).ReplaceLineEndings("\n").Split('\n'))
        .Select(line => $"\"{Escape(line)}\\l\"").DefaultIfEmpty("\"\""));

    static string Escape(string text) => Words.Plain(text).Replace("\\", @"\\", StringComparison.Ordinal)
        .Replace("\"", "\\\"", StringComparison.Ordinal).Replace("&", "&amp;", StringComparison.Ordinal);
}
