using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>Walks the runs of a seed on one thread. A run is the same with or without tables, labels and a cache.</summary>
sealed class RandomWalk
{
    const long MostTicksBetweenAudits = 1 << 12;

    // In place of a result of the tick: the sampler made the last step, and holds its label.
    const int Sampled = -1;

    readonly long seed;
    readonly RandomSource random = new();

    // Labels are drawn from a stream of their own, so that asking for them does not change the run.
    readonly RandomSource labelRandom = new();
    readonly SuccessorDistribution distribution;
    readonly Sampler sampler;
    readonly RandomOrderScheduler? randomOrder;
    readonly DistributionCache? cache;
    readonly bool isLabelled;
    ulong[] state;
    ulong[] stateBefore;
    int place;
    int result;
    long uncachedTicks;
    long nextAudit = 1;

    /// <summary>Prepares to walk.</summary>
    /// <param name="tick">The tick of a copy of the system.</param>
    /// <param name="options">The seed and the scheduler.</param>
    /// <param name="isLabelled">Whether to know each tick's actions and choices, which rules out a cache.</param>
    /// <param name="cacheBytes">How much memory may go to remembering states.</param>
    /// <param name="wordsPerPlace">What the caller remembers for each <see cref="Place"/>.</param>
    public RandomWalk(Tick tick, SimulationOptions options, bool isLabelled, long cacheBytes = 0, int wordsPerPlace = 0)
    {
        Tick = tick;
        seed = options.Seed;
        this.isLabelled = isLabelled;
        distribution = new(tick, isLabelled);
        sampler = new(tick, random);
        if (options.Scheduler == SimulationScheduler.RandomOrder) randomOrder = new(tick, sampler, random);
        else if (cacheBytes > 0 && !isLabelled) cache = new(cacheBytes, wordsPerPlace, tick.Budget);
        state = new ulong[tick.System.Words];
        stateBefore = new ulong[tick.System.Words];
    }

    public Tick Tick { get; }

    public ReadOnlySpan<ulong> State => place < 0 ? state : cache![place];

    /// <summary>A number that stands for the state in every run of this walk, or -1 if the state is not in the cache.</summary>
    public int Place => place;

    /// <summary>The actions of the last step, if the walk is labelled.</summary>
    public ReadOnlySpan<BoundAction> Actions => result == Sampled ? randomOrder!.Clique : Tick.Successors.ActionsOf(result);

    /// <summary>The choices of the last step or of the start, if the walk is labelled.</summary>
    public ReadOnlySpan<ChoicePoint> Choices =>
        result == Sampled ? CollectionsMarshal.AsSpan(sampler.Choices) : Tick.Successors.ChoicesOf(result);

    /// <summary>The state before the last step, given the <see cref="Place"/> that it had.</summary>
    public ReadOnlySpan<ulong> StateBefore(int placeBefore) => placeBefore < 0 ? stateBefore : cache![placeBefore];

    /// <summary>Draws the first state of a run.</summary>
    public void Start(long run)
    {
        random.Reset(seed, run, stream: 0);
        labelRandom.Reset(seed, run, stream: 1);
        Tick.System.Start.CopyTo(state, 0);
        sampler.Choices.Clear();
        if (Tick.Steps.SystemStart is { } start)
        {
            sampler.DrawStart(start, state);
        }
        else if (!sampler.TryApplyHook(Tick.Steps.Initial, state))
        {
            throw new FaultException(null, "The system",
                "has no initial state: an [Initial] method refuses every branch. Accept at least one");
        }

        place = cache?.PlaceOf(state) ?? -1;
        result = Sampled;
    }

    /// <summary>Makes a tick, or returns false if the state has no successor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Step(out TickOutcome outcome)
    {
        if (place >= 0 && cache!.TryDraw(ref place, random, out outcome)) return true;
        return StepWithoutCache(out outcome);
    }

    /// <summary>Describes the last step of a labelled walk.</summary>
    public TraceStep Describe(int number)
    {
        AgentSlot[] agents = Tick.System.Agents;
        TakenAction[] actions = Array.ConvertAll(Actions.ToArray(), action => action.InTrace);
        return new(number, actions, TraceBuilder.Describe(Choices, agents), StateFields.Changes(agents, stateBefore, state));
    }

    [MethodImpl(Hot.Loop)]
    bool StepWithoutCache(out TickOutcome outcome)
    {
        if (place >= 0) cache![place].CopyTo(state);
        if (++uncachedTicks == nextAudit)
        {
            nextAudit += Math.Min(nextAudit, MostTicksBetweenAudits);
            Tick.Audit(state);
        }

        // The next state is written over the one before, and then the two arrays swap.
        ulong[] next = stateBefore;
        if (randomOrder is not null && randomOrder.TryTick(state, next, out outcome)) result = Sampled;
        else if (!DrawUniformly(next, out outcome)) return false;
        stateBefore = state;
        state = next;
        place = cache?.PlaceOf(state) ?? -1;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool DrawUniformly(Span<ulong> next, out TickOutcome outcome)
    {
        outcome = distribution.List(state);
        if (distribution.Count == 0) return false;
        if (place >= 0) cache!.Keep(place, distribution, outcome);
        int successor = random.Pick(distribution.Count, distribution.Totals);
        if (isLabelled) result = distribution.DrawResult(successor, labelRandom);
        distribution[successor].CopyTo(next);
        return true;
    }
}
