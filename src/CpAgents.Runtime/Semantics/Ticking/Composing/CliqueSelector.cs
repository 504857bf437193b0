using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Step 4 of a tick, for <c>maximal</c>, <c>largest</c> and <c>best K</c>: narrows the composable cliques. While they are still
/// being found, it also tells which partial cliques cannot be part of a kept one.
/// </summary>
abstract class CliqueSelector
{
    /// <summary>Whether, in this tick, only the best value is kept, and a better factor always makes a clique better still.</summary>
    public bool IsStrict { get; protected set; }

    /// <summary>Starts a tick in which the candidates in <paramref name="live"/> may take part.</summary>
    public abstract void Begin(ReadOnlySpan<ulong> live);

    /// <summary>Whether no live proposal of the same actor is better. Trying these first finds good cliques early.</summary>
    public abstract bool IsPreferred(int candidate);

    /// <summary>Whether a composable clique is never kept if it is composable with this candidate added.</summary>
    public abstract bool Improves(int candidate);

    /// <summary>Notes that the clique of size <paramref name="size"/> is the one before it plus a candidate.</summary>
    public abstract void Push(int size, int candidate);

    /// <summary>Whether the pushed clique of a size, alone or with some of <paramref name="rest"/>, may yet be kept.</summary>
    public abstract bool CanWin(int size, ReadOnlySpan<ulong> clique, ReadOnlySpan<ulong> rest);

    /// <summary>Notes a result of the pushed clique of a size, unless it is beaten already.</summary>
    public abstract bool Offer(int size, ReadOnlySpan<ulong> clique);

    /// <summary>Drops the offered results that are not kept, which are the last in the list, and marks the kept actions as taken.</summary>
    public abstract void Finish(SuccessorBuffer results, bool[] taken);
}

sealed class CliqueSelector<TValue>(TickContext context, CompatibilityGraph graph, List<TValue> preferences) : CliqueSelector
    where TValue : struct, ISemiring<TValue>
{
    readonly TickSettings settings = context.Settings;
    readonly MemoryBudget budget = context.Budget;
    readonly Ranking<TValue> ranking = new(context.Settings.Best);
    readonly bool ranksByValue = context.Settings.Best > 0;

    // Under maximal, a value counts only if no superset of its clique comes, and that is known only at the end.
    readonly bool ranksAtOnce = context.Settings is { Best: > 0, Strategy: not Strategy.Maximal };

    // By size: the value of the pushed clique.
    TValue[] values = [];

    // By an actor's first candidate: the sum of its live preferences, which none of them beats.
    TValue[] actorBest = [];

    // Likewise: the best factor that the actor can give a clique. It may also stay out, which leaves the value as it is.
    TValue[] actorBounds = [];
    OfferedResult[] offers = [];
    ulong[] cliques = [];
    int count;
    int largestSize;
    int largestOffer;

    bool BoundsValue => ranksAtOnce && TValue.IsMonotone;

    public override void Begin(ReadOnlySpan<ulong> live)
    {
        EnterSemiring();
        count = 0;
        largestSize = 0;
        ranking.Clear();
        budget.Ensure(ref values, graph.Actors + 1L);
        budget.Ensure(ref actorBest, graph.Count);
        budget.Ensure(ref actorBounds, graph.Count);
        values[0] = TValue.One;
        IsStrict = settings is { Best: 1, Strategy: Strategy.All or Strategy.Largest } && TValue.IsMonotone && TValue.IsCancellative;
        if (!ranksByValue) return;

        int lastActor = -1;
        for (int i = BitSet.Next(live, 0); i >= 0; i = BitSet.Next(live, i + 1))
        {
            int actor = graph.Candidates[i].ActorStart;
            TValue preference = PreferenceOf(i);
            actorBest[actor] = actor == lastActor ? TValue.Sum(actorBest[actor], preference) : preference;
            if (BoundsValue) actorBounds[actor] = TValue.Sum(actorBest[actor], TValue.One);
            lastActor = actor;
            IsStrict = IsStrict && !preference.Equals(TValue.Zero);
        }
    }

    public override bool IsPreferred(int candidate) => !ranksByValue || PreferenceOf(candidate).Equals(BestOfActor(candidate));

    public override bool Improves(int candidate)
    {
        if (settings.Strategy is Strategy.Maximal or Strategy.Largest) return true;
        return IsStrict && Ranking<TValue>.IsBetter(PreferenceOf(candidate), TValue.One);
    }

    public override void Push(int size, int candidate)
    {
        EnterSemiring();
        if (ranksByValue) values[size] = TValue.Product(values[size - 1], PreferenceOf(candidate));
    }

    public override bool CanWin(int size, ReadOnlySpan<ulong> clique, ReadOnlySpan<ulong> rest)
    {
        if (count == 0) return true;
        EnterSemiring();
        bool boundsValue = BoundsValue;
        Candidate[] candidates = graph.Candidates;
        TValue valueBound = values[size];
        int sizeBound = size;
        for (int i = BitSet.Next(rest, 0); i >= 0; i = BitSet.Next(rest, candidates[i].ActorEnd))
        {
            sizeBound++;
            if (boundsValue) valueBound = TValue.Product(valueBound, actorBounds[candidates[i].ActorStart]);
        }

        if (settings.Strategy == Strategy.Maximal)
        {
            if (sizeBound >= largestSize) return true;
            ReadOnlySpan<ulong> largest = CliqueOf(largestOffer);
            return !BitSet.IsSubset(clique, largest) || !BitSet.IsSubset(rest, largest);
        }

        if (settings.Strategy == Strategy.Largest && sizeBound != largestSize) return sizeBound > largestSize;
        return !boundsValue || ranking.Admits(valueBound);
    }

    public override bool Offer(int size, ReadOnlySpan<ulong> clique)
    {
        EnterSemiring();
        if (settings.Strategy == Strategy.Largest)
        {
            if (size < largestSize) return false;
            if (size > largestSize) ranking.Clear();
        }

        if (ranksAtOnce && !ranking.Add(values[size])) return false;
        if (size > largestSize)
        {
            largestSize = size;
            largestOffer = count;
        }

        budget.Ensure(ref offers, count + 1L);
        budget.Ensure(ref cliques, (count + 1L) * clique.Length);
        clique.CopyTo(CliqueOf(count));
        offers[count++] = new() { Value = values[size], Size = size };
        return true;
    }

    public override void Finish(SuccessorBuffer results, bool[] taken)
    {
        EnterSemiring();
        for (int i = 0; i < count; i++)
        {
            context.Stop.ThrowIfRequested();
            offers[i].IsDropped = IsTooSmall(i);
            if (ranksByValue && !ranksAtOnce && !offers[i].IsDropped) ranking.Add(offers[i].Value);
        }

        int first = results.Count - count;
        results.Count = first;
        for (int i = 0; i < count; i++)
        {
            if (offers[i].IsDropped || (ranksByValue && !ranking.Admits(offers[i].Value))) continue;
            results.Move(first + i, results.Count++);
            ReadOnlySpan<ulong> clique = CliqueOf(i);
            for (int member = BitSet.Next(clique, 0); member >= 0; member = BitSet.Next(clique, member + 1))
                taken[graph.Candidates[member].First.Site] = true;
        }
    }

    // The semiring is the model's code too, so the watchdog must be able to name it. Each call of an agent clears the mark.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void EnterSemiring()
    {
        if (typeof(TValue) != typeof(Natural)) context.System.Sites.Enter(context.System.Sites.Semiring);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    TValue PreferenceOf(int candidate) => preferences[graph.Candidates[candidate].Preference];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    TValue BestOfActor(int candidate) => actorBest[graph.Candidates[candidate].ActorStart];

    Span<ulong> CliqueOf(int offer) => cliques.AsSpan(offer * graph.SetWords, graph.SetWords);

    bool IsTooSmall(int offer)
    {
        if (offers[offer].Size == largestSize) return false;
        return settings.Strategy == Strategy.Largest || (settings.Strategy == Strategy.Maximal && HasSuperset(offer));
    }

    // A clique's extensions are offered right after it, so the look starts there.
    bool HasSuperset(int offer)
    {
        for (int step = 1; step < count; step++)
        {
            int other = offer + step < count ? offer + step : offer + step - count;
            if (offers[other].Size > offers[offer].Size && BitSet.IsSubset(CliqueOf(offer), CliqueOf(other))) return true;
        }

        return false;
    }

    struct OfferedResult
    {
        public TValue Value;
        public int Size;
        public bool IsDropped;
    }
}
