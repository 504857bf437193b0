using System.Globalization;
using CpAgents.Contract;

namespace CpAgents;

/// <summary>
/// Takes snapshots of values. It reads each object once, however often it is shared, and keeps its own stack, so that neither cycles nor
/// long chains stop it. One reader may serve many values, provided that they do not change meanwhile.
/// </summary>
sealed class ValueReader
{
    static readonly ValueSnapshot Null = new(null, StateValueKind.None, "none");

    readonly Dictionary<object, ValueSnapshot> finished = new(ReferenceEqualityComparer.Instance);

    /// <summary>The objects of the present value that are being read or that lead to a cycle, by the order of their first visit.</summary>
    readonly Dictionary<object, int> open = new(ReferenceEqualityComparer.Instance);
    readonly Dictionary<object, int> identities = new(ReferenceEqualityComparer.Instance);
    int visits;

    /// <summary>Gives the name under which an agent is read, so that a value can be read as if agents were swapped.</summary>
    public Func<AgentIdentity, string>? NameOf { get; init; }

    /// <summary>A system that counts as its class alone, although a lambda that uses one of its fields captures all of them.</summary>
    public SystemBase? Skipped { get; init; }

    /// <summary>Tells the objects that equal only themselves. Snapshots of two readers then cannot be compared.</summary>
    public Func<object, bool>? HasIdentity { get; init; }

    /// <summary>The objects whose contents were read, apart from those on cycles.</summary>
    public IEnumerable<object> Objects => finished.Keys;

    /// <summary>Whether reflection shows all fields. Without that, a value that is no number, text or collection stays unread.</summary>
    public bool SeesFields { get; init; } = TypeFields.AreVisible;

    public ValueSnapshot Read(object? value)
    {
        open.Clear();
        visits = 0;
        var root = new Frame(this, new(StateValueKind.Sequence, [value]), 0);
        var stack = new Stack<Frame>([root]);
        while (root.Items.Count == 0)
        {
            Frame top = stack.Peek();
            if (top.Items.Count < top.Parts.Values.Length)
            {
                if (Enter(top.Parts.Values[top.Items.Count], top) is { } inner) stack.Push(inner);
                continue;
            }

            stack.Pop();
            stack.Peek().Items.Add(Finish(top));
            stack.Peek().LeadsToCycle |= top.LeadsToCycle;
        }

        return root.Items[0];
    }

    static string Digits(int number) => number.ToString(CultureInfo.InvariantCulture);

    static ValueSnapshot Unread(object value)
    {
        StateValue printed = PrintedValue.Parse(value);
        string text = printed.Kind == StateValueKind.Record ? printed.ToActionString() : printed.Text;
        return new(value.GetType(), StateValueKind.Symbol, text, detail: "unread", unreadValue: value);
    }

    /// <summary>Adds the value to its parent if it has no parts left to read, and else gives the frame in which to read them.</summary>
    Frame? Enter(object? value, Frame parent)
    {
        if (value is null)
        {
            parent.Items.Add(Null);
        }
        else if (value == Skipped)
        {
            parent.Items.Add(new(value.GetType(), StateValueKind.Symbol, value.GetType().Name));
        }
        else if ((ReadAgent(value) ?? Scalars.Read(value) ?? finished.GetValueOrDefault(value)) is { } whole)
        {
            parent.Items.Add(whole);
        }
        else if (HasIdentity?.Invoke(value) == true)
        {
            identities.TryAdd(value, identities.Count);
            parent.Items.Add(new(value.GetType(), StateValueKind.Symbol, Digits(identities[value]), detail: "identity"));
        }
        else if (open.TryGetValue(value, out int visit))
        {
            parent.Items.Add(new(value.GetType(), StateValueKind.Symbol, $"^{Digits(visit)}", detail: "cycle"));
            parent.LeadsToCycle = true;
        }
        else if (ValueParts.Of(value, SeesFields) is { } parts)
        {
            if (value is not ValueType) open.Add(value, ++visits);
            return new(value, parts, value is ValueType ? 0 : visits);
        }
        else
        {
            parent.Items.Add(Unread(value));
        }

        return null;
    }

    ValueSnapshot? ReadAgent(object value)
    {
        AgentIdentity? identity = value switch
        {
            IAgent agent => agent.Identity,
            IAgentHandle handle => handle.Identity,
            _ => value as AgentIdentity,
        };
        if (identity is null) return value is IAgentHandle ? new(typeof(AgentRef), StateValueKind.None, "none") : null;
        return new(typeof(AgentRef), StateValueKind.Agent, NameOf?.Invoke(identity) ?? identity.Name);
    }

    ValueSnapshot Finish(Frame frame)
    {
        ValueParts parts = frame.Parts;
        string detail = parts.Detail;
        if (parts.Hidden > 0)
        {
            detail += string.Concat(frame.Items[..parts.Hidden].Select(item => item.Digest));
            frame.Items.RemoveRange(0, parts.Hidden);
        }

        // A reference back names its target by the order of visits, so the target must carry that number.
        if (frame.LeadsToCycle) detail += $"^{Digits(frame.Visit)}";

        if (parts.Kind is StateValueKind.Set or StateValueKind.Bag) frame.Items.Sort(CompareItems);

        Type type = parts.Type ?? frame.Value.GetType();
        var snapshot = new ValueSnapshot(type, parts.Kind, parts.Text, [.. frame.Items], parts.Names, detail);
        if (frame.Value is not ValueType && !frame.LeadsToCycle)
        {
            open.Remove(frame.Value);
            finished.Add(frame.Value, snapshot);
        }

        return snapshot;
    }

    /// <summary>Any fixed order would do for comparing. This one also shows whole numbers and names as a reader expects them.</summary>
    static int CompareItems(ValueSnapshot first, ValueSnapshot second)
    {
        int order = first.Text.Length.CompareTo(second.Text.Length);
        if (order == 0) order = string.CompareOrdinal(first.Text, second.Text);
        return order == 0 ? first.Hash.CompareTo(second.Hash) : order;
    }

    /// <summary>A value whose parts are being read.</summary>
    sealed record Frame(object Value, ValueParts Parts, int Visit)
    {
        public List<ValueSnapshot> Items { get; } = new(Parts.Values.Length);

        public bool LeadsToCycle { get; set; }
    }
}
