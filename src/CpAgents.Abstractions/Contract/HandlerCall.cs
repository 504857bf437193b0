using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>The arguments of a call to an agent's method.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class HandlerCall
{
    OutputList[] outputs = [];

    internal HandlerCall(ProposalSink proposals) => Proposals = proposals;

    /// <summary>The agent that performs the action.</summary>
    public Actor Actor { get; internal set; }

    /// <summary>The means to choose.</summary>
    public Choice Choice => new(Script);

    /// <summary>Where proposals go.</summary>
    public ProposalSink Proposals { get; }

    internal ActionValue? CurrentAction { get; set; }

    internal ChoiceScript Script { get; } = new();

    /// <summary>The outputs given so far, by type.</summary>
    internal ReadOnlySpan<OutputList> Outputs => outputs;

    /// <summary>The action.</summary>
    public T Action<T>() => ((ActionValue<T>)CurrentAction!).Value;

    /// <summary>Passes an output to the later resources and the actor.</summary>
    public void Give<T>(T output) => ListOf<T>().Add(in output);

    /// <summary>The one output of a type.</summary>
    public T Take<T>() => ListOf<T>().Items[0];

    /// <summary>All outputs of a type, in the order of the resources.</summary>
    public ReadOnlySpan<T> TakeAll<T>()
    {
        OutputList<T> list = ListOf<T>();
        return list.Items[..^list.Hidden];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void ClearOutputs()
    {
        foreach (OutputList list in outputs)
        {
            list.Truncate(0);
            list.Hidden = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    OutputList<T> ListOf<T>() => outputs is [OutputList<T> first, ..] ? first : FindList<T>();

    OutputList<T> FindList<T>()
    {
        foreach (OutputList list in outputs)
        {
            if (list is OutputList<T> found) return found;
        }

        var added = new OutputList<T>();
        outputs = [.. outputs, added];
        return added;
    }
}

/// <summary>The outputs of one type that an action's resources have given.</summary>
abstract class OutputList
{
    public int Count { get; protected set; }

    /// <summary>How many at the end cannot be taken. A reaction that is called again must not see what it gave the first time.</summary>
    public int Hidden { get; set; }

    public abstract object? this[int index] { get; }

    public abstract void Add(object? output);

    public void Truncate(int count) => Count = count;

    public abstract bool AreEqual(int first, int second);

    /// <summary>The bytes of one output.</summary>
    public abstract int ItemBytes { get; }

    /// <summary>Keeps an output past the end of its action, and returns a number for it.</summary>
    public abstract int Keep(int index);

    /// <summary>Adds an output that was kept.</summary>
    public abstract void AddKept(int number);

    public abstract void ForgetKept();
}

sealed class OutputList<T> : OutputList
{
    readonly KeptValues<T> kept = new();
    T[] items = new T[1];

    // The number of a kept output that stands first in the list. It is not copied until a second one comes.
    int borrowed = -1;

    public ReadOnlySpan<T> Items => Count == 1 && borrowed >= 0 ? kept.All.Slice(borrowed, 1) : new(items, 0, Count);

    public override object? this[int index] => Items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in T output)
    {
        if (Count == 1 && borrowed >= 0) items[0] = kept.All[borrowed];
        borrowed = -1;
        if (Count == items.Length) Array.Resize(ref items, 2 * Count);
        items[Count] = output;
        Count++;
    }

    public override void Add(object? output)
    {
        var typed = (T)output!;
        Add(in typed);
    }

    // An immutable array in an output is equal only to itself, whatever its items.
    public override bool AreEqual(int first, int second) =>
        EqualityComparer<T>.Default.Equals(Items[first], Items[second]) || ValueSnapshot.AreEqual(Items[first], Items[second]);

    public override int ItemBytes => Unsafe.SizeOf<T>();

    public override int Keep(int index) => kept.NumberOf(in Items[index]);

    public override void AddKept(int number)
    {
        if (Count > 0)
        {
            Add(in kept.All[number]);
            return;
        }

        borrowed = number;
        Count = 1;
    }

    public override void ForgetKept()
    {
        kept.Clear();
        Count = 0;
    }
}
