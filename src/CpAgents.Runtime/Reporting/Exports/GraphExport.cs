namespace CpAgents.Engine.Reporting;

/// <summary>
/// The states nearest to the start, with the labelled ticks between them, for Graphviz and for tools that read Aldebaran files.
/// </summary>
sealed class GraphExport
{
    const int MostEdges = 5_000_000;

    readonly Stepper stepper;
    readonly List<ulong[]> states = [];
    readonly List<(int From, string Label, int To)> edges = [];
    readonly HashSet<int> cut = [];
    readonly int initial;

    /// <summary>Lists up to a number of states, breadth first.</summary>
    public GraphExport(Stepper stepper, int mostStates)
    {
        this.stepper = stepper;
        Dictionary<ulong[], int> numbers = new(WordComparer.Instance);
        foreach (TickResult start in stepper.Initial()) IsWhole &= Number(start.State) >= 0;
        initial = states.Count;
        for (int from = 0; from < states.Count; from++)
        {
            stepper.Tick.Stop.ThrowIfRequested();
            if (edges.Count > MostEdges) throw new StopException(StopReason.MemoryLimit);
            stepper.Run(states[from]);
            HashSet<(string, int)> seen = [];
            foreach (TickResult result in stepper.Results())
            {
                int to = Number(result.State);
                string label = result.Actions.Length == 0 ? "idle"
                    : string.Join(", ", result.Actions.OrderBy(act => act.Actor.Index).Select(Stepper.Text));
                if (to < 0) cut.Add(from);
                else if (seen.Add((label, to))) edges.Add((from, label, to));
            }
        }

        IsWhole &= cut.Count == 0;

        int Number(ulong[] state)
        {
            if (numbers.TryGetValue(state, out int known)) return known;
            if (states.Count == mostStates) return -1;
            states.Add(state);
            return numbers[state] = states.Count - 1;
        }
    }

    /// <summary>Whether these are all the states that there are.</summary>
    public bool IsWhole { get; } = true;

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
            string style = (state < initial ? ", peripheries=2" : "") + (cut.Contains(state) ? ", style=dashed" : "");
            writer.WriteLine($"  s{Words.Digits(state)} [label={Label(lines)}{style}];");
        }

        foreach ((int from, string label, int to) in edges)
            writer.WriteLine($"  s{Words.Digits(from)} -> s{Words.Digits(to)} [label={Label([label])}];");
        writer.WriteLine("}");
    }

    /// <summary>The format has one initial state. If the model has several, a further state leads to each by "start".</summary>
    public void WriteAldebaran(TextWriter writer)
    {
        int extra = initial == 1 ? 0 : 1;
        writer.WriteLine($"des (0, {Words.Digits(edges.Count + (extra * initial))}, {Words.Digits(states.Count + extra)})");
        for (int state = 1; state <= extra * initial; state++) writer.WriteLine($"(0, \"start\", {Words.Digits(state)})");

        // A label has no way to hold a double quote.
        foreach ((int from, string label, int to) in edges)
        {
            string text = Words.Plain(label).Replace("\"", @"\u0022", StringComparison.Ordinal);
            writer.WriteLine($"({Words.Digits(from + extra)}, \"{text}\", {Words.Digits(to + extra)})");
        }
    }

    // Graphviz takes no very long string, so a label is joined from one for each short line.
    static string Label(IEnumerable<string> lines) => string.Join(" + ", lines
        .SelectMany(line => Page.Render(page => page.Line("", line, hang: 2)).ReplaceLineEndings("\n").Split('\n'))
        .Select(line => $"\"{Escape(line)}\\l\"").DefaultIfEmpty("\"\""));

    static string Escape(string text) => Words.Plain(text).Replace("\\", @"\\", StringComparison.Ordinal)
        .Replace("\"", "\\\"", StringComparison.Ordinal).Replace("&", "&amp;", StringComparison.Ordinal);
}
