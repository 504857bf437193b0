using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
    readonly bool byValue = context.Settings.Best > 0;
    TValue[] values = [], actorBest = [];
    (TValue Value, int Size, bool Dropped)[] offers = [];
    ulong[] cliques = [];
    int count, largest, largestOffer;

    public override void Begin(ReadOnlySpan<ulong> live)
    {
        Watch();
        (count, largest) = (0, 0);
        ranking.Clear();
        budget.Ensure(ref values, graph.Actors + 1L);
        budget.Ensure(ref actorBest, graph.Count);
        values[0] = TValue.One;
        IsStrict = settings is { Best: 1, Strategy: Strategy.All or Strategy.Largest } && TValue.IsMonotone && TValue.IsCancellative;
        for (int i = BitSet.Next(live, 0), actor = -1; i >= 0 && byValue; i = BitSet.Next(live, i + 1))
        {
            ref readonly Candidate candidate = ref graph.Candidates[i];
            TValue preference = preferences[candidate.Preference];
            actorBest[candidate.ActorStart] = actor == candidate.ActorStart ? TValue.Sum(actorBest[actor], preference) : preference;
            actor = candidate.ActorStart;
            IsStrict = IsStrict && !preference.Equals(TValue.Zero);
        }
    }

    public override bool IsPreferred(int candidate) => !byValue
        || preferences[graph.Candidates[candidate].Preference].Equals(actorBest[graph.Candidates[candidate].ActorStart]);

    public override bool Improves(int candidate) => settings.Strategy is Strategy.Maximal or Strategy.Largest
        || (IsStrict && Ranking<TValue>.IsBetter(preferences[graph.Candidates[candidate].Preference], TValue.One));

    public override void Push(int size, int candidate)
    {
        Watch();
        if (byValue) values[size] = TValue.Product(values[size - 1], preferences[graph.Candidates[candidate].Preference]);
    }

    public override bool CanWin(int size, ReadOnlySpan<ulong> clique, ReadOnlySpan<ulong> rest)
    {
        if (count == 0) return true;
        Watch();
        bool boundsValue = byValue && TValue.IsMonotone && settings.Strategy != Strategy.Maximal;
        TValue bound = values[size];
        for (int i = BitSet.Next(rest, 0); i >= 0; i = BitSet.Next(rest, graph.Candidates[i].ActorEnd))
        {
            size++;

            // The actor may also stay out, which leaves the value as it is.
            if (boundsValue) bound = TValue.Product(bound, TValue.Sum(actorBest[graph.Candidates[i].ActorStart], TValue.One));
        }

        return settings.Strategy switch
        {
            Strategy.Maximal =>
                size >= largest || !BitSet.IsSubset(clique, CliqueOf(largestOffer)) || !BitSet.IsSubset(rest, CliqueOf(largestOffer)),
            Strategy.Largest when size != largest => size > largest,
            _ => !boundsValue || ranking.Admits(bound),
        };
    }

    public override bool Offer(int size, ReadOnlySpan<ulong> clique)
    {
        Watch();
        if (settings.Strategy == Strategy.Largest)
        {
            if (size < largest) return false;
            if (size > largest) ranking.Clear();
        }

        if (byValue && settings.Strategy != Strategy.Maximal && !ranking.Add(values[size])) return false;
        if (size > largest) (largest, largestOffer) = (size, count);
        budget.Ensure(ref offers, count + 1L);
        budget.Ensure(ref cliques, (count + 1L) * clique.Length);
        clique.CopyTo(CliqueOf(count));
        offers[count++] = (values[size], size, false);
        return true;
    }

    public override void Finish(SuccessorBuffer results, bool[] taken)
    {
        Watch();
        for (int i = 0; i < count; i++)
        {
            context.Stop.ThrowIfRequested();
            if (offers[i].Size < largest)
                offers[i].Dropped = settings.Strategy == Strategy.Largest || (settings.Strategy == Strategy.Maximal && HasSuperset(i));
            if (byValue && settings.Strategy == Strategy.Maximal && !offers[i].Dropped) ranking.Add(offers[i].Value);
        }

        int first = results.Count - count;
        results.Count = first;
        for (int i = 0; i < count; i++)
        {
            if (offers[i].Dropped || (byValue && !ranking.Admits(offers[i].Value))) continue;
            results.Move(first + i, results.Count++);
            for (int member = BitSet.Next(CliqueOf(i), 0); member >= 0; member = BitSet.Next(CliqueOf(i), member + 1))
                taken[graph.Candidates[member].First.Site] = true;
        }
    }

    // The semiring is the model's code too, so the watchdog must be able to name it. Each call of an agent clears the mark.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Watch()
    {
        if (typeof(TValue) != typeof(Natural)) context.System.Sites.Enter(context.System.Sites.Semiring);
    }

    Span<ulong> CliqueOf(int offer) => cliques.AsSpan(offer * graph.SetWords, graph.SetWords);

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
}

/// <summary>The distinct values seen so far that lie in the first K layers of undominated values.</summary>
sealed class Ranking<TValue>(int layers) where TValue : struct, ISemiring<TValue>
{
    // No entry is better than one before it, so a layer can be worked out from the entries in front.
    readonly List<(TValue Value, int Layer)> entries = [];

    public void Clear() => entries.Clear();

    /// <summary>Whether a value would lie in the first K layers.</summary>
    public bool Admits(TValue value) => LayerOf(value, entries.Count) <= layers;

    /// <summary>Adds a value, and says whether it lies in the first K layers for now.</summary>
    public bool Add(TValue value)
    {
        int place = 0;
        for (int i = 0; i < entries.Count; i++)
        {
            if (entries[i].Value.Equals(value)) return true;
            if (IsBetter(entries[i].Value, value)) place = i + 1;
        }

        if (!Admits(value)) return false;
        entries.Insert(place, (value, 0));
        for (int i = place; i < entries.Count; i++)
        {
            int layer = LayerOf(entries[i].Value, i);
            if (layer <= layers) entries[i] = (entries[i].Value, layer);
            else entries.RemoveAt(i--);
        }

        return true;
    }

    public static bool IsBetter(TValue first, TValue second) => TValue.Sum(first, second).Equals(first) && !first.Equals(second);

    int LayerOf(TValue value, int among)
    {
        int layer = 1;
        foreach (ref readonly (TValue Value, int Layer) entry in CollectionsMarshal.AsSpan(entries)[..among])
        {
            if (entry.Layer >= layer && IsBetter(entry.Value, value)) layer = entry.Layer + 1;
        }

        return layer;
    }
}
