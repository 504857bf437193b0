namespace CpAgents.Engine.Analyses;

/// <summary>
/// Makes the trace of a simulated run by walking it again from its seed, on a new copy of the system and without tables. Runs thus
/// record nothing while they are made.
/// </summary>
sealed class RunReplay(Func<SystemBase> factory, SimulationOptions options, TickSettings settings)
{
    /// <summary>The first ticks of a run, with no property judged.</summary>
    /// <param name="run">The run's number.</param>
    /// <param name="ticks">How many ticks it is known to have.</param>
    /// <param name="last">The state that it had then.</param>
    /// <param name="isAtDeadEnd">Whether that has no successor.</param>
    /// <param name="copy">The copy to use, if not a new one.</param>
    /// <exception cref="ModelException">The run came out otherwise.</exception>
    public RunTrace Of(long run, long ticks, ulong[] last, bool isAtDeadEnd, SystemInstance? copy = null) => Guarded(() =>
    {
        var walker = new Walker(NewTick(copy), options, isLabelled: true);
        walker.Start(run);
        var record = new Record(this, walker);
        while (record.Steps.Count < Math.Min(ticks, options.TraceLimit) && walker.Step(out _)) record.Add();
        bool isCut = record.Steps.Count == options.TraceLimit && ticks > options.TraceLimit;
        if (!isCut && (record.Steps.Count != ticks || !walker.State.SequenceEqual(last))) throw Differs();
        return record.ToTrace(isCut, isAtDeadEnd && !isCut);
    });

    /// <summary>A run as far as it takes to fail a property, in the numbering of <see cref="RunJudge"/>.</summary>
    /// <exception cref="ModelException">The run came out otherwise.</exception>
    public RunTrace OfFailure(long run, int property) => Guarded(() =>
    {
        var judge = new RunJudge(NewTick(null), options, isLabelled: true, cacheBytes: 0);
        judge.Start(run);
        var record = new Record(this, judge.Walker);
        for (judge.Observe(); property == 0 || !judge.HasFailed(property); judge.Observe())
        {
            if (judge.Ticks < options.Ticks && judge.Step())
            {
                if (judge.Ticks <= options.TraceLimit) record.Add();
                else return record.ToTrace(isCut: property != 0 || !record.EndAtDeadlock(judge), staysForever: false);
                continue;
            }

            if (judge.Finish([])[property]) throw Differs();
            if (property == 0) record.EndAtDeadlock(judge);
            return record.ToTrace(isCut: false, staysForever: judge.IsAtDeadEnd && property != 0);
        }

        return record.ToTrace(isCut: false, staysForever: false);
    });

    static FaultException Differs() => new(null, "Some agent or property",
        "is not deterministic: a run came out otherwise when it was replayed from its seed. Recheck every step to find the method");

    static RunTrace Guarded(Func<RunTrace> replay)
    {
        try
        {
            return replay();
        }
        catch (FaultException fault)
        {
            throw new ModelException(fault.ToFault(null));
        }
    }

    Tick NewTick(SystemInstance? copy) => TraceBuilder.Replayer(copy ?? new(SystemDescription.Of(factory)), settings);

    TraceSource SourceOf(SystemInstance system) => new(system.Description.Name, factory, settings, system.Agents);

    sealed class Record(RunReplay replay, Walker walker)
    {
        readonly SystemInstance system = walker.Tick.System;
        readonly TakenChoice[] initialChoices = TraceBuilder.Describe(walker.Choices, walker.Tick.System.Agents);
        readonly List<ulong[]> path = [walker.State.ToArray()];

        public List<TraceStep> Steps { get; } = [];

        public void Add()
        {
            Steps.Add(walker.Describe(Steps.Count));
            path.Add(walker.State.ToArray());
        }

        /// <summary>Drops the idle ticks after the first deadlock, and says whether there is one.</summary>
        public bool EndAtDeadlock(RunJudge judge)
        {
            int first = path.FindIndex(Steps.FindLastIndex(step => step.Actions.Count > 0) + 1, state => judge.IsDeadlock(state));
            if (first < 0) return false;
            path.RemoveRange(first + 1, Steps.Count - first);
            Steps.RemoveRange(first, Steps.Count - first);
            return true;
        }

        public RunTrace ToTrace(bool isCut, bool staysForever) => new(replay.SourceOf(system), path)
        {
            InitialState = StateFields.All(system.Agents, path[0]),
            InitialChoices = initialChoices,
            Steps = Steps,
            LoopStart = staysForever ? Steps.Count : null,
            IsCut = isCut,
        };
    }
}
