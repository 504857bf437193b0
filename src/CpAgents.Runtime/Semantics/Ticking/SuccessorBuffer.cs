using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Where the parts of a tick write its results. A composer writes a result at <see cref="Count"/> and counts it only if it stands,
/// and a strategy may take results back. Callers of the tick see it as <see cref="Successors"/>.
/// </summary>
sealed class SuccessorBuffer(int words, MemoryBudget budget)
{
    readonly List<BoundAction> actions = [];
    readonly List<ChoicePoint> choices = [];
    ulong[] states = [];
    Label[] labels = [];
    int startBranch;
    int startChoices;

    public int Count { get; set; }

    /// <summary>What is recorded of the results that are added now.</summary>
    public TickDetail Detail { get; private set; }

    public bool IsLabelled => Detail != TickDetail.None;

    /// <summary>The choices made so far on the way to the next result. Kept only if <see cref="IsLabelled"/>.</summary>
    public List<ChoicePoint> PendingChoices { get; } = [];

    public Span<ulong> this[int index] => states.AsSpan(index * words, words);

    /// <summary>The actions that lead to a result, in the order applied. An idle tick has none. It takes labels.</summary>
    public ReadOnlySpan<BoundAction> ActionsOf(int index)
    {
        ref readonly Label label = ref LabelOf(index);
        return CollectionsMarshal.AsSpan(actions).Slice(label.FirstAction, label.Actions);
    }

    /// <summary>The choices that lead to a result: those of tick start, of the actions, and of tick end. It takes labels.</summary>
    public ReadOnlySpan<ChoicePoint> ChoicesOf(int index)
    {
        ref readonly Label label = ref LabelOf(index);
        return CollectionsMarshal.AsSpan(choices).Slice(label.FirstChoice, label.Choices);
    }

    /// <summary>The branch of tick start that a result follows, and how many of the result's choices were made there.</summary>
    public (int Branch, int Choices) StartOf(int index) => (labels[index].StartBranch, labels[index].StartChoices);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef At<TWidth>(int index) where TWidth : struct, IWidth => new(states, (nint)index * TWidth.Of(words));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve<TWidth>(int more) where TWidth : struct, IWidth =>
        budget.Ensure(ref states, ((long)Count + more) * TWidth.Of(words));

    public Position Save() => new(Count, actions.Count, choices.Count, Detail);

    /// <summary>Drops all that was added since a position was saved. The default position is that of an empty buffer.</summary>
    public void Restore(Position position)
    {
        Count = position.Results;
        Detail = position.Detail;
        CollectionsMarshal.SetCount(actions, position.Actions);
        CollectionsMarshal.SetCount(choices, position.Choices);
    }

    /// <summary>Starts on the results of a further state.</summary>
    public void BeginState(TickDetail detail)
    {
        Detail = detail;
        PendingChoices.Clear();
        startBranch = 0;
        startChoices = 0;
    }

    /// <summary>Notes that the pending choices are those of a further branch of tick start.</summary>
    public void BeginStartBranch()
    {
        startBranch++;
        startChoices = PendingChoices.Count;
    }

    /// <summary>Labels a result with a clique and the pending choices.</summary>
    public void SetLabel(int index, ReadOnlySpan<BoundAction> clique)
    {
        budget.Ensure(ref labels, index + 1L);
        labels[index] = new(actions.Count, clique.Length, choices.Count, PendingChoices.Count, startBranch, startChoices);
        foreach (BoundAction action in clique) actions.Add(action);
        if (PendingChoices.Count > 0) choices.AddRange(PendingChoices);
    }

    public void Move(int from, int to)
    {
        this[from].CopyTo(this[to]);
        if (IsLabelled) labels[to] = labels[from];
    }

    ref readonly Label LabelOf(int index)
    {
        if (!IsLabelled) throw new InvalidOperationException("The state was expanded without labels.");
        return ref labels[index];
    }

    public readonly record struct Position(int Results, int Actions, int Choices, TickDetail Detail);

    readonly record struct Label(int FirstAction, int Actions, int FirstChoice, int Choices, int StartBranch, int StartChoices);
}
