using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>Walks the runs of a seed on one thread. A run is the same with or without tables, labels and a cache.</summary>
sealed class Walker
{
    const long AuditEvery = 1 << 12;

    readonly long seed;
    readonly RandomSource random = new(), labelRandom = new();
    readonly SuccessorDistribution distribution;
    readonly Sampler sampler;
    readonly RandomOrder? randomOrder;
    readonly DistributionCache? cache;
    readonly bool isLabelled;
    readonly int wordsPerPlace;
    ulong[] state, before;
    int place, result;
    long listed, nextAudit = 1;

    /// <summary>Prepares to walk.</summary>
    /// <param name="tick">The tick of a copy of the system.</param>
    /// <param name="options">The seed and the scheduler.</param>
    /// <param name="isLabelled">Whether to know each tick's actions and choices, which rules out a cache.</param>
    /// <param name="cacheBytes">How much memory may go to remembering states.</param>
    /// <param name="wordsPerPlace">What the caller remembers for each <see cref="Place"/>.</param>
    public Walker(Tick tick, SimulationOptions options, bool isLabelled, long cacheBytes = 0, int wordsPerPlace = 0)
    {
        (Tick, seed, this.isLabelled, this.wordsPerPlace) = (tick, options.Seed, isLabelled, wordsPerPlace);
        distribution = new(tick, isLabelled);
        sampler = new(tick, random);
        if (options.Scheduler == SimulationScheduler.RandomOrder) randomOrder = new(tick, sampler, random);
        else if (cacheBytes > 0 && !isLabelled) cache = new(cacheBytes, tick.Budget);
        (state, before) = (new ulong[tick.System.Words], new ulong[tick.System.Words]);
    }

    public Tick Tick { get; }

    public ReadOnlySpan<ulong> State => place < 0 ? state : cache![place];

    /// <summary>A number that stands for the state in every run of this walker, or -1.</summary>
    public int Place => place;

    /// <summary>The actions of the last step, if the walker is labelled.</summary>
    public ReadOnlySpan<BoundAction> Actions => result < 0 ? randomOrder!.Clique : Tick.Successors.ActionsOf(result);

    /// <summary>The choices of the last step or of the start, if the walker is labelled.</summary>
    public ReadOnlySpan<ChoicePoint> Choices => result < 0 ? CollectionsMarshal.AsSpan(sampler.Choices) : Tick.Successors.ChoicesOf(result);

    /// <summary>The state before the last step, given the <see cref="Place"/> that it had.</summary>
    public ReadOnlySpan<ulong> StateBefore(int placeBefore) => placeBefore < 0 ? before : cache![placeBefore];

    /// <summary>Draws the first state of a run.</summary>
    public void Start(long run)
    {
        random.Reset(seed, run, 0);
        labelRandom.Reset(seed, run, 1);
        Tick.System.Start.CopyTo(state, 0);
        sampler.Choices.Clear();
        if (!sampler.TryApplyHook(Tick.Steps.Initial, state))
            throw new FaultException(null, "The system",
                "has no initial state: an [Initial] method refuses every branch. Accept at least one");
        (place, result) = (cache?.PlaceOf(state, wordsPerPlace) ?? -1, -1);
    }

    /// <summary>Makes a tick, or returns false if the state has no successor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Step(out TickOutcome outcome) => (place >= 0 && cache!.TryDraw(ref place, random, out outcome)) || StepAnew(out outcome);

    /// <summary>Describes the last step of a labelled walker.</summary>
    public TraceStep Describe(int number) => new(number, Array.ConvertAll(Actions.ToArray(), TraceBuilder.Describe),
        TraceBuilder.Describe(Choices, Tick.System.Agents), StateFields.Changes(Tick.System.Agents, before, state));

    [MethodImpl(Hot.Loop)]
    bool StepAnew(out TickOutcome outcome)
    {
        if (place >= 0) cache![place].CopyTo(state);
        if (++listed == nextAudit)
        {
            nextAudit += Math.Min(nextAudit, AuditEvery);
            Tick.Audit(state);
        }

        if (randomOrder is not null && randomOrder.TryTick(state, before, out outcome))
        {
            (state, before, result) = (before, state, -1);
            return true;
        }

        outcome = distribution.List(state);
        if (distribution.Count == 0) return false;
        if (place >= 0) cache!.Keep(place, distribution, outcome, wordsPerPlace);
        int successor = random.Pick(distribution.Count, distribution.Totals);
        if (isLabelled) result = distribution.DrawResult(successor, labelRandom);
        distribution[successor].CopyTo(before);
        (state, before) = (before, state);
        place = cache?.PlaceOf(state, wordsPerPlace) ?? -1;
        return true;
    }
}
