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
    public RunTrace Of(long run, long ticks, ulong[] last, bool isAtDeadEnd, SystemInstance? copy = null) => WithModelException(() =>
    {
        var walk = new RandomWalk(NewTick(copy), options, isLabelled: true);
        walk.Start(run);
        var recorder = new Recorder(this, walk);
        while (recorder.Steps.Count < Math.Min(ticks, options.TraceLimit) && walk.Step(out _)) recorder.Add();
        bool isCut = recorder.Steps.Count == options.TraceLimit && ticks > options.TraceLimit;
        if (!isCut && (recorder.Steps.Count != ticks || !walk.State.SequenceEqual(last))) throw Differs();
        return recorder.ToTrace(isCut, isAtDeadEnd && !isCut);
    });

    /// <summary>A run as far as it takes to fail a property, in the numbering of <see cref="RunJudge"/>.</summary>
    /// <exception cref="ModelException">The run came out otherwise.</exception>
    public RunTrace OfFailure(long run, int property, SimplerSystem?[] simpler) => WithModelException(() =>
    {
        var judge = new RunJudge(NewTick(null), options, isLabelled: true, cacheBytes: 0, simpler);
        judge.Start(run);
        var recorder = new Recorder(this, judge.Walk);
        bool isDeadlock = property == RunJudge.Deadlock;
        judge.Observe();
        while (isDeadlock || !judge.HasFailed(property))
        {
            if (judge.Ticks == options.Ticks || !judge.Step())
            {
                // The property is one that fails only by how the run ends.
                bool held = judge.Finish([])[property];
                if (held) throw Differs();
                if (isDeadlock) recorder.EndAtDeadlock(judge);
                return recorder.ToTrace(isCut: false, staysForever: judge.IsAtDeadEnd && !isDeadlock);
            }

            if (judge.Ticks > options.TraceLimit)
            {
                bool showsFailure = isDeadlock && recorder.EndAtDeadlock(judge);
                return recorder.ToTrace(isCut: !showsFailure, staysForever: false);
            }

            recorder.Add();
            judge.Observe();
        }

        return recorder.ToTrace(isCut: false, staysForever: false);
    });

    static FaultException Differs() => new(null, "Some agent or property",
        "is not deterministic: a run came out otherwise when it was replayed from its seed. Recheck every step to find the method");

    static RunTrace WithModelException(Func<RunTrace> replay)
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

    sealed class Recorder(RunReplay replay, RandomWalk walk)
    {
        readonly SystemInstance system = walk.Tick.System;
        readonly TakenChoice[] initialChoices = TraceBuilder.Describe(walk.Choices, walk.Tick.System.Agents);
        readonly List<ulong[]> path = [walk.State.ToArray()];

        public List<TraceStep> Steps { get; } = [];

        public void Add()
        {
            Steps.Add(walk.Describe(Steps.Count));
            path.Add(walk.State.ToArray());
        }

        /// <summary>Drops the idle ticks after the first deadlock, and says whether there is one.</summary>
        public bool EndAtDeadlock(RunJudge judge)
        {
            int firstIdle = Steps.FindLastIndex(step => step.Actions.Count > 0) + 1;
            int first = path.FindIndex(firstIdle, state => judge.IsDeadlock(state));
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
