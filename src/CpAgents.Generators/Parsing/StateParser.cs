namespace CpAgents.Generators;

/// <summary>Sorts every field of an agent into state or configuration, and refuses what is neither.</summary>
sealed class StateParser(ClassContext context)
{
    public BoundsParser Bounds { get; } = new(context);

    public List<StateField> State { get; } = [];

    public List<NamedValue> Settings { get; } = [];

    /// <summary>The classes in the configuration from which another assembly could derive.</summary>
    public SortedSet<string> OpenClasses { get; } = new(StringComparer.Ordinal);

    /// <summary>The name under which each field is declared to the runtime.</summary>
    public static Dictionary<Slot, string> ShownNames(IEnumerable<INamedTypeSymbol> basesFirst)
    {
        // Names go to the most derived class first, so that it is a hidden field that gets its class as a prefix.
        HashSet<string> taken = [];
        Dictionary<Slot, string> shown = [];
        foreach (Slot slot in basesFirst.Reverse().SelectMany(Slot.Of))
            shown[slot] = taken.Add(slot.Name) ? slot.Name : $"{slot.Field.ContainingType.Name}.{slot.Name}";
        return shown;
    }

    public void Parse()
    {
        Dictionary<Slot, string> shown = ShownNames(context.Chain);
        foreach (INamedTypeSymbol part in context.Chain)
        {
            foreach (Slot slot in Slot.Of(part).Where(slot => context.Resolves(slot.Type))) Sort(slot, shown[slot]);
            foreach (IEventSymbol member in Slot.Events(part))
                context.Report(Rules.UnsupportedState, member, member.Name,
                    "an event holds delegates. Remove it, and let other agents react to an action");
            foreach (ISymbol member in part.GetMembers().Where(Slot.HasBounds))
            {
                if (shown.Keys.Any(slot => slot.Declared.Same(member) || slot.Field.Same(member))) continue;
                context.Report(Rules.WrongBounds, member, member.Name,
                    "has no effect, since that member stores no state. Put it on the field",
                    member.Attribute("BoundedAttribute") is null ? "BoundedKeys" : "Bounded");
            }
        }
    }

    void Sort(Slot slot, string name)
    {
        if (slot.IsParameter ? !IsSteadyParameter(slot) : slot.Field.IsReadOnly && !KeepsChanges(slot)) return;
        bool hasContents = slot.Type.IsStorage() || Helpers.Include(slot.Type, context.Compilation);
        if (hasContents || (!slot.IsParameter && !slot.Field.IsReadOnly))
        {
            if (PackingParser.ForState(context, Bounds, slot) is not { } packing) return;
            if (packing is not SettingPacking)
            {
                string? size = slot.Field.IsReadOnly ? SizeOf(packing) : null;
                State.Add(new(name, context.Access.Place(slot, "agent"), packing) { Size = size });
                NoteOpenClasses(slot);
                return;
            }
        }

        if (!IsConfiguration(slot) || !context.CanName(slot.Type)) return;
        Settings.Add(new(name, context.Access.Value(slot, "agent")));
        NoteOpenClasses(slot);
    }

    static string? SizeOf(Packing packing) => packing switch
    {
        ArrayPacking => "Length",
        CollectionPacking collection => collection.Factory == "PerAgent" ? "Count" : "Capacity",
        _ => null,
    };

    void NoteOpenClasses(Slot slot)
    {
        // A subclass of a helper's class that this assembly does not know is configuration.
        bool isValue = !slot.IsSteady(context.Compilation) || slot.Type.IsStorage();
        if (!isValue) OpenClasses.UnionWith(slot.Type.Mentioned().Where(IsOpenClass).Select(type => type.Code()));
    }

    static bool IsOpenClass(ITypeSymbol type)
    {
        if (type is not INamedTypeSymbol { TypeKind: TypeKind.Class, IsSealed: false } named) return false;
        if (named.IsFramework() || named.IsOpen() || named.IsVouchedImmutable() || named.IsAgent()) return false;
        return named.Mentioned().All(part => part.DeclaredAccessibility == Accessibility.Public);
    }

    bool IsSteadyParameter(Slot slot)
    {
        if (CapturedParameters.FirstWrite(slot, context.Compilation) is { } write)
        {
            context.Report(Rules.ChangingParameter, write, slot.Name, "is assigned");
            return false;
        }

        if (Immutability.MutableStruct(slot.Type) is null) return true;
        context.Report(Rules.ChangingParameter, slot.Declared, slot.Name, "is a mutable struct");
        return false;
    }

    /// <summary>C# copies a readonly struct before it calls a method on it.</summary>
    bool KeepsChanges(Slot slot)
    {
        if (Immutability.MutableStruct(slot.Type) is not { } mutable) return true;
        string cure = $"Make '{mutable.Short()}' a readonly struct, or make '{slot.Name}' settable";
        context.Report(Rules.ReadonlyMutableStruct, slot.Declared, slot.Name, mutable.Short(), cure);
        return false;
    }

    bool IsConfiguration(Slot slot)
    {
        if (Immutability.ChangingPart(slot, context.Compilation) is not { } part) return true;
        Obstacle obstacle = Obstacle.For(part, context.Compilation, inState: true);
        context.Report(obstacle.Rule, slot.Declared, slot.Name, obstacle.Advice);
        return false;
    }
}
