namespace CpAgents;

/// <summary>One seeded run, which its caller steps tick by tick. It judges no properties. Use it from one thread at a time.</summary>
/// <typeparam name="TSystem">The system's class.</typeparam>
public sealed class Simulation<TSystem> where TSystem : SystemBase
{
    const long TableBytes = 16 << 20;

    readonly RandomWalk walk;
    readonly RunReplay replay;
    readonly long run;
    TraceStep? lastStep;
    ModelException? failure;
    bool hasStep;

    internal Simulation(Func<TSystem> factory, SimulationOptions options, long run)
    {
        options.Validate();
        SystemDescription description = SystemDescription.Of(factory);
        TickSettings settings = TickSettings.For(description, options);
        options.Validate(settings);
        System = (TSystem)description.Root;
        replay = new(factory, options, settings);
        this.run = run;
        try
        {
            long tableBytes = options.RecheckEveryStep ? 0 : TableBytes;
            var tick = new Tick(new(description), settings, tableBytes, new(options.MemoryLimit), isVerbose: true);
            tick.System.Sites.RecheckAll = options.RecheckEveryStep;
            walk = new(tick, options, isLabelled: true);
            walk.Start(run);
        }
        catch (FaultException fault)
        {
            throw new ModelException(fault.ToFault(null));
        }

        Load();
    }

    /// <summary>The system, whose agents hold the current state. They are for reading: the next step undoes any change to them.</summary>
    public TSystem System { get; }

    /// <summary>The ticks made so far.</summary>
    public long Ticks { get; private set; }

    /// <summary>Whether a step found that the current state has no successor.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>The actions, choices and changes of the tick that the last <see cref="Step"/> made, or null if it made none.</summary>
    public TraceStep? LastStep
    {
        get
        {
            if (hasStep) lastStep ??= walk.Describe((int)Math.Min(Ticks - 1, int.MaxValue));
            return lastStep;
        }
    }

    /// <summary>Makes one tick, or returns false if the current state has no successor.</summary>
    /// <exception cref="ModelException">The model is faulty. The fault has the trace, and the run cannot go on.</exception>
    /// <exception cref="InsufficientMemoryException">The tick has too many cliques to list within the memory limit.</exception>
    public bool Step()
    {
        if (failure is not null) throw failure;
        if (HasEnded) return false;
        lastStep = null;
        hasStep = false;

        // The caller may have changed the agents since the last step.
        foreach (AgentSlot agent in walk.Tick.System.Agents) walk.Tick.System.Touch(agent);
        try
        {
            hasStep = walk.Step(out _);
        }
        catch (FaultException fault)
        {
            failure = new(fault.ToFault(TraceIfItReplays()));
            throw failure;
        }
        catch (StopException)
        {
            throw new InsufficientMemoryException(
                "A tick has too many cliques to list. Raise the memory limit, or use the random-order scheduler.");
        }
        finally
        {
            Load();
        }

        if (hasStep) Ticks++;
        else HasEnded = true;
        return hasStep;
    }

    /// <summary>The run so far, replayed from its seed.</summary>
    /// <exception cref="ModelException">The run did not replay, so the model is not deterministic.</exception>
    public RunTrace ToTrace() => replay.Of(run, Ticks, walk.State.ToArray(), HasEnded);

    RunTrace? TraceIfItReplays()
    {
        try
        {
            return ToTrace();
        }
        catch (ModelException)
        {
            return null;
        }
    }

    void Load() => walk.Tick.System.LoadAll(walk.State);
}
