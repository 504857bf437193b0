namespace CpAgents.Cli;

/// <summary>The files of <c>--out</c>. Files that are there already are replaced if they have the same name, and else left alone.</summary>
sealed class OutputFolder
{
    public const int DefaultGraphLimit = 2000;

    readonly string path;
    readonly string[] formats;
    readonly int graphLimit;
    readonly Terminal terminal;
    readonly ModelBinding model;
    readonly HashSet<string> stems = new(StringComparer.OrdinalIgnoreCase);
    readonly List<string> written = [];

    /// <exception cref="ArgumentException">The folder cannot be made, or written to.</exception>
    public OutputFolder(string path, string[] formats, int graphLimit, Terminal terminal, ModelBinding model)
    {
        this.path = path;
        this.formats = formats;
        this.graphLimit = graphLimit;
        this.terminal = terminal;
        this.model = model;
        if (string.IsNullOrWhiteSpace(path)) throw new ArgumentException("--out must name a folder, and is empty.");
        if (File.Exists(path)) throw new ArgumentException($"--out must name a folder, and {path} is a file.");
        try
        {
            Directory.CreateDirectory(path);
            File.Create(Path.Combine(path, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new ArgumentException($"--out cannot write to the folder {path}. {failure.Message}", failure);
        }
    }

    /// <summary>Writes the traces first, since they are what a search is run for.</summary>
    public void Write(IEnumerable<NamedTrace> traces, Action<Stream> writeReport, RunOptions options)
    {
        foreach (NamedTrace named in traces)
        {
            string stem = StemOf(named.Property ?? named.Kind ?? "run");
            Write(stem + ".trace.json", stream => TraceFile.Write(stream, named, model));
            Write(stem + ".itf.json", stream => ItfFile.Write(stream, named));
            if (formats.Contains("csv")) WriteText(stem + ".csv", writer => TraceTable.Write(writer, named.Trace));
            if (formats.Contains("mermaid")) WriteDiagram(stem, named.Trace);
        }

        Write("report.html", writeReport);
        if (formats.Contains("dot") || formats.Contains("aut")) WriteGraph(options);
        new Page(terminal.Error).Line("", $"Wrote to {path}: {string.Join(", ", written)}", hang: 2);
    }

    void WriteDiagram(string stem, RunTrace trace)
    {
        List<string> parts = SequenceDiagram.Parts(trace);
        for (int part = 0; part < parts.Count; part++) WriteText(NameOf(part), writer => writer.Write(parts[part]));
        if (parts.Count == 1) return;
        terminal.Note($"Mermaid draws at most {Words.Number(SequenceDiagram.MostCharacters)} characters, so the diagram is in "
            + $"{Words.Count(parts.Count, "part")}, from {NameOf(0)} to {NameOf(parts.Count - 1)}.", Tone.Warning);

        string NameOf(int part) => part == 0 ? $"{stem}.mmd" : $"{stem}-part{Words.Digits(part + 1)}.mmd";
    }

    void WriteGraph(RunOptions options)
    {
        using GraphExport? graph = terminal.Watch(options, ListGraph);
        if (graph is null) return;
        if (formats.Contains("dot")) WriteText("graph.dot", graph.WriteDot);
        if (formats.Contains("aut") && graph.IsWhole) WriteText("graph.aut", graph.WriteAldebaran);
        if (graph.IsWhole) return;

        // An .aut file cannot say that it is partial, and a tool would take its edge for deadlocks.
        List<string> effects = [];
        if (formats.Contains("dot")) effects.Add("graph.dot has only the first");
        if (formats.Contains("aut")) effects.Add("graph.aut is not written");
        terminal.Note($"There are more than {Words.Count(graphLimit, "state")}, so {string.Join(", and ", effects)}. Raise --graph-limit.",
            Tone.Warning);
    }

    GraphExport? ListGraph(RunOptions options)
    {
        var watchdog = new Watchdog(options);
        GraphExport? graph = null;
        string? why;
        try
        {
            if (watchdog.Run(List)) return graph;
            why = $"{watchdog.Stuck} did not return.";
        }
        catch (FaultException fault)
        {
            why = fault.Message;
        }
        catch (StopException stop)
        {
            why = stop.Reason == StopReason.MemoryLimit ? "It is too large. Lower --graph-limit."
                : StopMessages.For(stop.Reason, options, watchdog.Budget);
        }

        terminal.Note($"The state graph is not written. {why}", Tone.Warning);
        return null;

        void List()
        {
            var system = new SystemInstance(watchdog.Construct(model.Factory));
            watchdog.Watch(system.Sites);
            watchdog.Report("listing the graph", 0, 0, 0);
            graph = new(new(system, TickSettings.For(system.Description, options), 64 << 20, watchdog.Stop), graphLimit,
                watchdog.Budget);
        }
    }

    /// <summary>A file name for a property that any file system takes, and that no other property has, in any letter case.</summary>
    string StemOf(string name)
    {
        const int Longest = 100;
        string safe = string.Concat(name.Take(Longest).Select(sign => char.IsLetterOrDigit(sign) || ".[],".Contains(sign) ? sign : '_'));
        string stem = safe;
        for (int copy = 2; !stems.Add(stem); copy++) stem = $"{safe}-{Words.Digits(copy)}";
        return stem;
    }

    void Write(string name, Action<Stream> write)
    {
        AtomicFile.Write(Path.Combine(path, name), write);
        written.Add(name);
    }

    void WriteText(string name, Action<TextWriter> write)
    {
        AtomicFile.WriteText(Path.Combine(path, name), write);
        written.Add(name);
    }
}
