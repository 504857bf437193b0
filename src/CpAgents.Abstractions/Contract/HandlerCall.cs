using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
    public void Give<T>(T output) => ListOf<T>().Items.Add(output);

    /// <summary>The one output of a type.</summary>
    public T Take<T>() => ListOf<T>().Items[0];

    /// <summary>All outputs of a type, in the order of the resources.</summary>
    public ReadOnlySpan<T> TakeAll<T>()
    {
        OutputList<T> list = ListOf<T>();
        return CollectionsMarshal.AsSpan(list.Items)[..^list.Hidden];
    }

    internal void ClearOutputs()
    {
        foreach (OutputList list in outputs)
        {
            list.Truncate(0);
            list.Hidden = 0;
        }
    }

    OutputList<T> ListOf<T>()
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
    public abstract int Count { get; }

    /// <summary>How many at the end cannot be taken. A reaction that is called again must not see what it gave the first time.</summary>
    public int Hidden { get; set; }

    public abstract object? this[int index] { get; }

    public abstract void Add(object? output);

    public abstract void Truncate(int count);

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

    public List<T> Items { get; } = [];

    public override int Count => Items.Count;

    public override object? this[int index] => Items[index];

    public override void Add(object? output) => Items.Add((T)output!);

    public override void Truncate(int count) => CollectionsMarshal.SetCount(Items, count);

    // An immutable array in an output is equal only to itself, whatever its items.
    public override bool AreEqual(int first, int second) =>
        EqualityComparer<T>.Default.Equals(Items[first], Items[second]) || ValueSnapshot.AreEqual(Items[first], Items[second]);

    public override int ItemBytes => Unsafe.SizeOf<T>();

    public override int Keep(int index) => kept.NumberOf(in CollectionsMarshal.AsSpan(Items)[index]);

    public override void AddKept(int number) => Items.Add(kept[number]);

    public override void ForgetKept() => kept.Clear();
}
