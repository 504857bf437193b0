using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>What is known of a value on the evaluation stack.</summary>
sealed record StackValue(Variable? Variable = null)
{
    /// <summary>A value that refers to no storage, and is no floating-point number.</summary>
    public static StackValue Plain { get; } = new();

    public bool IsReal { get; init; }

    public bool IsConstant { get; init; }

    public bool IsThis { get; init; }

    /// <summary>For an address: the variable at it, if that is known and may refer to storage.</summary>
    public Variable? Pointee { get; init; }

    /// <summary>For the value of a field: the field.</summary>
    public Variable? Field { get; init; }

    /// <summary>For an object that may be a record: its declared type, which is a class of the model or <see cref="object"/>.</summary>
    public Type? Class { get; init; }

    /// <summary>For a function pointer: the method.</summary>
    public MethodBase? Method { get; init; }
}

/// <summary>
/// The evaluation stack in one pass over a method. That suffices, since ECMA-335 (III.1.7.5) requires the stack at each instruction
/// to follow from those before it.
/// </summary>
sealed class EvaluationStack(MethodEffects effects)
{
    readonly List<StackValue> values = [];
    readonly Dictionary<int, StackValue[]> atTargets = [];

    public void Push(StackValue value) => values.Add(value);

    public StackValue Pop()
    {
        StackValue top = values[^1];
        values.RemoveAt(values.Count - 1);
        return top;
    }

    /// <summary>Takes several values, and gives them in the order in which they were pushed.</summary>
    public StackValue[] Pop(int count)
    {
        var taken = new StackValue[count];
        for (int i = count - 1; i >= 0; i--) taken[i] = Pop();
        return taken;
    }

    public void Clear() => values.Clear();

    /// <summary>Notes that a handler starts at an offset, with the exception on the stack.</summary>
    public void CatchAt(int offset) => atTargets[offset] = [StackValue.Plain];

    /// <summary>Joins the present values with those that other jumps bring to an offset.</summary>
    public void JumpTo(int offset)
    {
        if (values.Count == 0) return;
        if (!atTargets.TryGetValue(offset, out StackValue[]? joined))
        {
            joined = new StackValue[values.Count];
            for (int i = 0; i < joined.Length; i++) joined[i] = values[i] with { Variable = new(), Field = null };
            atTargets[offset] = joined;
        }

        for (int i = 0; i < joined.Length; i++)
        {
            effects.Add(values[i].Variable, joined[i].Variable);
            joined[i] = joined[i] with { IsConstant = joined[i].IsConstant && values[i].IsConstant };
        }
    }

    /// <summary>Moves on to the instruction at an offset.</summary>
    public void ArriveAt(int offset, bool byFallingThrough)
    {
        if (!byFallingThrough) values.Clear();
        if (!atTargets.TryGetValue(offset, out StackValue[]? joined)) return;
        JumpTo(offset);
        values.Clear();
        values.AddRange(joined);
    }
}
