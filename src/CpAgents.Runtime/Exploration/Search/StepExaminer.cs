namespace CpAgents.Engine.Exploration;

/// <summary>
/// The part of a <see cref="Worker"/> that looks at each successor: it judges the properties of steps, and cuts off the states that
/// break a constraint. The witness of what it finds is the state that the step leaves, since the other may have no number.
/// </summary>
sealed class StepExaminer
{
    readonly Tick tick;
    readonly Findings findings;
    readonly List<SystemProperty> properties;
    readonly StepMonitor[] monitors;
    readonly int[] memories;
    readonly bool[] values;

    // What is not decided yet: the monitors, the properties of the states that are cut off, and the constraints that have not cut.
    StepMonitor[] openMonitors;
    int[] openBeyond;
    int[] idleConstraints;

    StepExaminer(Tick tick, Findings findings, SimplerSystem?[] simpler, bool isQuery)
    {
        this.tick = tick;
        this.findings = findings;
        properties = tick.System.Description.Properties;
        Constraints = Constraints.Of(tick);
        monitors = StepMonitor.AllOf(tick, simpler);
        memories = new int[monitors.Length];
        values = new bool[properties.Count];
        openMonitors = Array.FindAll(monitors, monitor => !monitor.NeedsHistory);
        idleConstraints = Constraints?.Numbers ?? [];
        bool judgesBeyond = Constraints is not null && !isQuery;
        openBeyond = judgesBeyond ? [.. Enumerable.Range(0, properties.Count).Where(number => Worker.Judges(properties[number]))] : [];
    }

    public Constraints? Constraints { get; }

    /// <summary>Proves that the constraints treat interchangeable agents alike, in a search with symmetry.</summary>
    public ClaimProver? Prover { get; set; }

    /// <summary>The examiner for a worker, or null if the system has no constraint and no property of steps.</summary>
    public static StepExaminer? For(Tick tick, Findings findings, SimplerSystem?[] simpler, bool isQuery)
    {
        SystemDescription system = tick.System.Description;
        return system.HasConstraints || system.FirstOfSteps is not null ? new(tick, findings, simpler, isQuery) : null;
    }

    /// <summary>Stops judging the properties that are decided already.</summary>
    public void Learn(Findings known)
    {
        if (openMonitors.Length > 0) openMonitors = Array.FindAll(openMonitors, monitor => !known.HasEvidenceOf(monitor.Property));
        if (openBeyond.Length > 0) openBeyond = Array.FindAll(openBeyond, property => !known.HasEvidenceOf(property));
        if (idleConstraints.Length > 0) idleConstraints = Array.FindAll(idleConstraints, constraint => !known.HasEvidenceOf(constraint));
    }

    /// <summary>Judges what no step leads to: the start of each refinement, and the initial states that break a constraint.</summary>
    /// <param name="known">Takes a run of one state for each property or constraint that such a state decides.</param>
    /// <exception cref="FaultException">The model is faulty, or the constraints leave nothing to search.</exception>
    public void JudgeStart(Findings known)
    {
        tick.Initialize();
        bool admitsAny = false;
        for (int result = 0; result < tick.Successors.Count; result++)
        {
            ulong[] state = [.. tick.Successors[result]];
            List<int> decided = [.. openMonitors.Where(monitor => monitor.Start(state) == StepMonitor.Broken).Select(one => one.Property)];
            if (Constraints?.Admit(state) == false)
            {
                decided.AddRange(Constraints.Numbers.Where(number => !Constraints.Values[number]));
                decided.AddRange(openBeyond.Where(property => Decides(property, state)));
            }
            else
            {
                admitsAny = true;
            }

            foreach (int property in decided) known.Runs.TryAdd(property, [state]);
        }

        if (admitsAny || tick.Successors.Count == 0) return;
        string name = properties[Array.Find(Constraints!.Numbers, number => !Constraints.Values[number])].Name;
        throw new FaultException(null, name,
            "is false at the start, and no initial state satisfies all constraints. A constraint is true of the states to search");
    }

    /// <summary>Replaces each initial state in the tick's list that breaks a constraint by one that does not.</summary>
    public void CutInitialStates()
    {
        if (Constraints is null) return;
        Successors initial = tick.Successors;
        int admitted = 0;
        while (admitted < initial.Count && !Constraints.Admit(initial[admitted])) admitted++;
        for (int result = 0; result < initial.Count && admitted < initial.Count; result++)
        {
            if (!Constraints.Admit(initial[result])) initial[admitted].CopyTo(initial[result]);
        }
    }

    /// <summary>
    /// Judges the steps to the successors in the tick's list. One that breaks a constraint is replaced by the state itself, which every
    /// store drops as known.
    /// </summary>
    public void Examine(ReadOnlySpan<ulong> state, long number)
    {
        if (Prover is not null && Constraints is not null)
        {
            Constraints.Admit(state);
            Prover.ProveProperties(state, number, Constraints.Numbers, Constraints.Values);
        }

        for (int i = 0; i < openMonitors.Length; i++) memories[i] = openMonitors[i].Leave(state);
        Successors successors = tick.Successors;
        for (int result = 0; result < successors.Count; result++)
        {
            Span<ulong> next = successors[result];
            for (int i = 0; i < openMonitors.Length; i++)
            {
                // A state whose memory is broken comes after a violation, which is nearer to the start.
                bool breaks = memories[i] != StepMonitor.Broken && openMonitors[i].Enter(memories[i], next) == StepMonitor.Broken;
                if (breaks) Note(openMonitors[i].Property, state, number);
            }

            if (Constraints is null || Constraints.Admit(next)) continue;
            JudgeCutState(next, state, number);
            state.CopyTo(next);
        }
    }

    void JudgeCutState(ReadOnlySpan<ulong> cut, ReadOnlySpan<ulong> source, long number)
    {
        foreach (int constraint in idleConstraints)
        {
            if (!Constraints!.Values[constraint]) Note(constraint, source, number);
        }

        foreach (int property in openBeyond)
        {
            if (Decides(property, cut)) Note(findings.SlotBeyond(property), source, number);
        }

        Prover?.ProveProperties(cut, number, Constraints!.Numbers, Constraints.Values);
        Prover?.ProveProperties(cut, number, openBeyond, values);
    }

    bool Decides(int property, ReadOnlySpan<ulong> loaded)
    {
        values[property] = tick.Observer.Test(tick.System.Sites.FirstProperty + property, properties[property].Predicate!, loaded);
        return values[property] == Worker.DecisiveValueOf(properties[property]);
    }

    void Note(int slot, ReadOnlySpan<ulong> source, long number) => findings.Witnesses[slot] ??= new(number, source.ToArray());
}
