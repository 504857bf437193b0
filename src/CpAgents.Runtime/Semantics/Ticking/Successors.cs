using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// The results of the last expansion, in an order that depends only on the state. A state may stand several times. The caller may
/// change the states in place, as symmetry reduction does.
/// </summary>
readonly struct Successors(SuccessorBuffer buffer)
{
    public int Count => buffer.Count;

    public Span<ulong> this[int index] => buffer[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef At<TWidth>(int index) where TWidth : struct, IWidth => buffer.At<TWidth>(index);

    /// <inheritdoc cref="SuccessorBuffer.ActionsOf"/>
    public ReadOnlySpan<BoundAction> ActionsOf(int index) => buffer.ActionsOf(index);

    /// <inheritdoc cref="SuccessorBuffer.ChoicesOf"/>
    public ReadOnlySpan<ChoicePoint> ChoicesOf(int index) => buffer.ChoicesOf(index);
}

/// <summary>One result of a tick, as a sink gets it. It is valid until the tick is used again.</summary>
readonly ref struct Successor(SuccessorBuffer buffer, int index, double probability = double.NaN)
{
    /// <summary>Its position in <see cref="Tick.Successors"/>.</summary>
    public int Index => index;

    public ReadOnlySpan<ulong> State => buffer[index];

    /// <inheritdoc cref="SuccessorBuffer.ActionsOf"/>
    public ReadOnlySpan<BoundAction> Actions => buffer.ActionsOf(index);

    /// <inheritdoc cref="SuccessorBuffer.ChoicesOf"/>
    public ReadOnlySpan<ChoicePoint> Choices => buffer.ChoicesOf(index);

    /// <summary>Its probability once its option is picked. Only a sink that wants weights gets it.</summary>
    public double Probability => probability;
}
