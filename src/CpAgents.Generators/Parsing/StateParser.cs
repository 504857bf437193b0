namespace CpAgents.Generators;

/// <summary>Sorts every field of an agent into state or configuration, and refuses what is neither.</summary>
sealed class StateParser(ClassContext context)
{
    readonly HashSet<string> names = [];

    public BoundsParser Bounds { get; } = new(context);

    public List<StateField> State { get; } = [];

    public List<NamedValue> Settings { get; } = [];

    public void Parse()
    {
        // Names go to the most derived class first, so that it is a hidden field that gets its class as a prefix.
        Dictionary<Slot, string> shown = context.Chain.Reverse().SelectMany(Slot.Of)
            .ToDictionary(slot => slot, slot => names.Add(slot.Name) ? slot.Name : $"{slot.Field.ContainingType.Name}.{slot.Name}");
        foreach (INamedTypeSymbol part in context.Chain)
        {
            foreach (Slot slot in Slot.Of(part).Where(slot => context.Resolves(slot.Type))) Sort(slot, shown[slot]);
            foreach (IEventSymbol member in Slot.Events(part))
                context.Report(Rules.UnsupportedState, member, member.Name,
                    "an event holds delegates. Remove it, and let other agents react to an action");
            foreach (ISymbol member in part.GetMembers().Where(member => member.Attribute("BoundedAttribute") is not null))
            {
                if (!shown.Keys.Any(slot => slot.Declared.Same(member) || slot.Field.Same(member)))
                    context.Report(
                        Rules.WrongBounds, member, member.Name, "has no effect, since that member stores no state. Put it on the field");
            }
        }
    }

    void Sort(Slot slot, string name)
    {
        bool isState = !slot.IsParameter && (!slot.Field.IsReadOnly || PackingParser.IsStorage(slot.Type));
        if (isState)
        {
            if (PackingParser.ForState(context, Bounds, slot) is { } packing)
                State.Add(new(name, context.Access.Place(slot, "agent"), packing));
        }
        else if ((slot.IsParameter ? IsSteadyParameter(slot) : IsSteadyField(slot)) && context.CanName(slot.Type))
        {
            Settings.Add(new(name, context.Access.Value(slot, "agent")));
        }
    }

    bool IsSteadyParameter(Slot slot)
    {
        if (CapturedParameters.FirstWrite(slot, context.Compilation) is { } write)
            context.Report(Rules.ChangingParameter, write, slot.Name, "is assigned");
        else if (PackingParser.IsStorage(slot.Type) && !Subtypes.MayBePart(slot.Type.Innermost(), context.Compilation))
            context.Report(Rules.ChangingParameter, slot.Declared, slot.Name, "holds an array or collection");
        else if (Immutability.MutableStruct(slot.Type) is not null)
            context.Report(Rules.ChangingParameter, slot.Declared, slot.Name, "is a mutable struct");
        else return IsDeeplyImmutable(slot);
        return false;
    }

    bool IsSteadyField(Slot slot)
    {
        if (!IsDeeplyImmutable(slot)) return false;
        if (Immutability.MutableStruct(slot.Type) is not { } mutable) return true;
        context.Report(Rules.ReadonlyMutableStruct, slot.Declared, slot.Name, mutable.Short());
        return false;
    }

    bool IsDeeplyImmutable(Slot slot)
    {
        if (Immutability.MutablePart(slot.Type, context.Compilation) is not { } part) return true;
        Obstacle obstacle = Obstacle.For(part, context.Compilation, inState: true);
        context.Report(obstacle.Rule, slot.Declared, slot.Name, obstacle.Advice);
        return false;
    }
}
