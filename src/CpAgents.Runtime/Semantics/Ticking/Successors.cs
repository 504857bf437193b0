using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>The results of ticks, in an order that depends only on the state. A result may stand several times.</summary>
sealed class Successors(int words, MemoryBudget budget)
{
    readonly List<BoundAction> acts = [];
    readonly List<ChoicePoint> choices = [];
    ulong[] states = [];
    Label[] labels = [];

    public int Count { get; set; }

    /// <summary>Whether to keep the actions and choices that lead to each result.</summary>
    public bool IsLabelled { get; set; }

    /// <summary>The choices made so far on the way to the next result. Kept only if <see cref="IsLabelled"/>.</summary>
    public List<ChoicePoint> ChoicesOnTheWay { get; } = [];

    public Span<ulong> this[int index] => states.AsSpan(index * words, words);

    /// <summary>The actions that lead to a result, in the order applied. An idle tick has none.</summary>
    public ReadOnlySpan<BoundAction> ActsOf(int index) => CollectionsMarshal.AsSpan(acts).Slice(labels[index].FirstAct, labels[index].Acts);

    /// <summary>The choices that lead to a result: those of tick start, of the actions, and of tick end.</summary>
    public ReadOnlySpan<ChoicePoint> ChoicesOf(int index) =>
        CollectionsMarshal.AsSpan(choices).Slice(labels[index].FirstChoice, labels[index].Choices);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef At<TWidth>(int index) where TWidth : struct, IWidth => new(states, (nint)index * TWidth.Of(words));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve<TWidth>(int more) where TWidth : struct, IWidth =>
        budget.Ensure(ref states, ((long)Count + more) * TWidth.Of(words));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        Count = 0;
        if (!IsLabelled) return;
        acts.Clear();
        choices.Clear();
        ChoicesOnTheWay.Clear();
    }

    /// <summary>Gives the result at <paramref name="index"/> its label.</summary>
    public void SetLabel(int index, ReadOnlySpan<BoundAction> clique)
    {
        budget.Ensure(ref labels, index + 1L);
        labels[index] = new(acts.Count, clique.Length, choices.Count, ChoicesOnTheWay.Count);
        foreach (BoundAction act in clique) acts.Add(act);
        if (ChoicesOnTheWay.Count > 0) choices.AddRange(ChoicesOnTheWay);
    }

    public void Move(int from, int to)
    {
        this[from].CopyTo(this[to]);
        if (IsLabelled) labels[to] = labels[from];
    }

    readonly record struct Label(int FirstAct, int Acts, int FirstChoice, int Choices);
}
