namespace CpAgents.Components;

/// <summary>
/// The relation κ: whether the next observations of two components go together. Their times count from the product's last
/// observation. If they differ, only the earlier one happens now.
/// </summary>
/// <param name="left">The left component's next observation.</param>
/// <param name="leftInterface">All the left component's events.</param>
/// <param name="right">The right component's next observation.</param>
/// <param name="rightInterface">All the right component's events.</param>
public delegate bool Composability(Observation left, EventSet leftInterface, Observation right, EventSet rightInterface);

/// <summary>How two components interact in a product. Observations at the same time are united.</summary>
public sealed class InteractionSignature
{
    /// <summary>A signature with a relation of your own, which must answer the same whenever it is asked the same.</summary>
    public InteractionSignature(Composability composable)
    {
        ArgumentNullException.ThrowIfNull(composable);
        Composable = composable;
    }

    /// <summary>Everything goes together.</summary>
    public static InteractionSignature Free { get; } = new((_, _, _, _) => true);

    /// <summary>An event of both interfaces occurs in both components at once, or in neither.</summary>
    public static InteractionSignature Synchronous { get; } = new((left, leftInterface, right, rightInterface) =>
        Now(left, right).Intersect(rightInterface).Equals(Now(right, left).Intersect(leftInterface)))
    {
        SharesEvents = true,
    };

    /// <summary>The two components never have events at the same time.</summary>
    public static InteractionSignature Exclusive { get; } = Excluding((_, _) => true);

    internal Composability Composable { get; }

    /// <summary>Whether this implies <see cref="Synchronous"/>, so that a product can look partners up by their shared events.</summary>
    internal bool SharesEvents { get; private init; }

    /// <summary>
    /// An event that is related to some event of the other interface occurs only together with one that it is related to. The
    /// relation is asked both ways round.
    /// </summary>
    public static InteractionSignature Synchronizing(Func<Event, Event, bool> related)
    {
        ArgumentNullException.ThrowIfNull(related);
        return new((left, leftInterface, right, rightInterface) =>
            IsMet(Now(left, right), Now(right, left), rightInterface) && IsMet(Now(right, left), Now(left, right), leftInterface));

        bool IsMet(EventSet events, EventSet beside, EventSet others) =>
            events.All(one => AnyRelated(one, beside, related) || !AnyRelated(one, others, related));
    }

    /// <summary>Related events of the two components never occur at the same time. The relation is asked both ways round.</summary>
    public static InteractionSignature Excluding(Func<Event, Event, bool> related)
    {
        ArgumentNullException.ThrowIfNull(related);
        return new((left, _, right, _) => left.Time != right.Time || !left.Events.Any(one => AnyRelated(one, right.Events, related)));
    }

    /// <summary>The signature that demands both.</summary>
    public InteractionSignature And(InteractionSignature other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return new((left, leftInterface, right, rightInterface) =>
            Composable(left, leftInterface, right, rightInterface) && other.Composable(left, leftInterface, right, rightInterface))
        {
            SharesEvents = SharesEvents || other.SharesEvents,
        };
    }

    /// <summary>Whether swapping the operands keeps the product's behaviour, for every pair of the components.</summary>
    public ComponentVerdict CheckCommutative(params IReadOnlyList<Component> components) => ComponentVerdict.All(
        from i in Positions(components)
        from j in Positions(components).Skip(i + 1)
        select components[i].Product(components[j], this).CheckEquivalent(components[j].Product(components[i], this)),
        "The product is commutative on these components.");

    /// <summary>Whether (A × B) × C behaves as A × (B × C), for every way to take three of the components in turn.</summary>
    public ComponentVerdict CheckAssociative(params IReadOnlyList<Component> components) => ComponentVerdict.All(
        from i in Positions(components, least: 3)
        from j in Positions(components)
        from k in Positions(components)
        where i != j && j != k && i != k
        select CheckBothGroupings(components[i], components[j], components[k]),
        "The product is associative on these components.");

    /// <summary>The inner products are not built in full, since they may be far larger than the whole.</summary>
    ComponentVerdict CheckBothGroupings(Component a, Component b, Component c)
    {
        ComponentLimits limits = a.Limits.Widest(b.Limits).Widest(c.Limits);
        var fromLeft = new Component(Multiply(Multiply(a.Space, b.Space), c.Space), limits);
        var fromRight = new Component(Multiply(a.Space, Multiply(b.Space, c.Space)), limits);
        return fromLeft.CheckEquivalent(fromRight);

        ProductSpace Multiply(StateSpace left, StateSpace right) => new(left, right, this, limits);
    }

    static IEnumerable<int> Positions(IReadOnlyList<Component> components, int least = 2)
    {
        ArgumentNullException.ThrowIfNull(components);
        return components.Count >= least
            ? Enumerable.Range(0, components.Count)
            : throw new ArgumentException($"The check needs at least {least} components. One may be given twice.", nameof(components));
    }

    static EventSet Now(Observation one, Observation other) => one.Time <= other.Time ? one.Events : EventSet.Empty;

    static bool AnyRelated(Event one, EventSet others, Func<Event, Event, bool> related) =>
        others.Any(other => related(one, other) || related(other, one));
}
