namespace CpAgents.Generators;

// Packs a helper object: its changing fields are state, and the others are settings.
sealed partial class PackingParser
{
    readonly HashSet<ITypeSymbol> openHelpers = new(SymbolEqualityComparer.Default);

    /// <summary>Whether code can put another value in the place that is being parsed.</summary>
    bool isReplaceable;

    /// <summary>A union is replaced by others of its cases, which a helper object cannot be.</summary>
    bool IsHelper(ITypeSymbol type) =>
        state is not null && Helpers.Include(type, context.Compilation) && !(isReplaceable && type.IsRecordClass() && type.IsAbstract);

    Packing? Helper(INamedTypeSymbol type, Bounds? bounds)
    {
        if (!context.Resolves(type)) return null;
        string variable = "helper" + Literals.Number(depth);

        // One filter may wrap another, and only the live objects show where that ends.
        if (type.IsAbstract && openHelpers.Contains(type))
            return new HelperPacking(type.Code(), variable, [], isReplaceable) { IsReflected = true };
        if (depth == DeepestNesting || !openHelpers.Add(type))
            return Refuse($"'{type.Name}' contains itself, so it has no bound. Flatten it");
        depth++;
        Packing? packing = HelperCases(type, variable, bounds);
        depth--;
        openHelpers.Remove(type);
        return packing;
    }

    HelperPacking? HelperCases(INamedTypeSymbol type, string variable, Bounds? bounds)
    {
        var cases = new List<StructPacking>();
        INamedTypeSymbol[] classes = type.IsValueType ? [type] : [.. Helpers.ClassesOf(type, context.Compilation)];
        foreach (INamedTypeSymbol exact in classes)
        {
            if (HelperCase(type, exact, variable, bounds) is { } packing) cases.Add(packing);
            else if (exact.Same(type)) return null;

            // This agent may never be given such a subclass. If it is, the runtime sees what that one object holds.
            obstacle = null;
        }

        bool isReflected = cases.Count < classes.Length || Helpers.MayBeHidden(type, context.Compilation);
        if (!isReflected) return new(type.Code(), variable, [.. cases], isReplaceable);

        // An argument that cannot be packed may be configuration, such as a policy.
        Packing[] arguments = [.. type.AllTypeArguments().Select(argument => Value(argument, bounds)).OfType<Packing>()];
        obstacle = null;
        return new(type.Code(), variable, [.. cases], isReplaceable) { IsReflected = true, Arguments = [.. arguments] };
    }

    StructPacking? HelperCase(INamedTypeSymbol type, INamedTypeSymbol exact, string variable, Bounds? bounds)
    {
        if ((WhyUnusable(exact) ?? WhyClosed(exact)) is { } reason)
        {
            Refuse(reason);
            return null;
        }

        string receiver = type.IsValueType ? variable : $"(({exact.Code()}){variable})";
        Dictionary<Slot, string> names = StateParser.ShownNames(exact.AndBases().Reverse());
        List<StateField> members = [];
        Slot[] slots = Helpers.SlotsOf(exact);
        state!.Value.Parser.Helpers.Push((exact, receiver));
        foreach (Slot slot in slots)
        {
            if (HelperMember(slot, exact, bounds) is not { } packing) break;
            members.Add(new(names[slot], context.Access.Place(slot, "value"), packing) { Start = context.Access.Place(slot, receiver) });
        }

        state.Value.Parser.Helpers.Pop();
        if (members.Count == slots.Length)
            return new(type.Code(), exact.Name, [.. members]) { Record = type.IsValueType ? null : exact.Code(), IsOwned = true };
        if (obstacle is { } found) obstacle = found with { Advice = $"in '{exact.Name}.{slots[members.Count].Name}', {found.Advice}" };
        return null;
    }

    Packing? HelperMember(Slot slot, INamedTypeSymbol owner, Bounds? outer)
    {
        Compilation compilation = context.Compilation;
        if (!context.Resolves(slot.Type)) return null;
        if (WhyUnusable(slot.Type) is { } reason) return Refuse(reason);
        bool isSteady = slot.IsSteady(compilation);
        if (slot.Field.IsReadOnly && !owner.IsReadOnly && Immutability.MutableStruct(slot.Type) is { } mutable)
            return Refuse($"the readonly '{mutable.Short()}' is a mutable struct, so changes would be lost. Remove 'readonly'");

        // A record or a readonly struct changes by being replaced as a whole, so its readonly members change too.
        bool changes = !isSteady || (isReplaceable && (owner.IsRecord || owner.IsReadOnly));
        if (changes || slot.Type.IsStorage() || Helpers.Include(slot.Type, compilation))
        {
            // The bounds on a generic helper are meant for its items, as those on a collection are.
            bool takesBounds = !owner.IsGenericType || slot.Field.OriginalDefinition.Type.IsOpen();
            bool wasReplaceable = isReplaceable;
            isReplaceable = changes;
            Packing? packing = Member(slot, takesBounds ? outer : null, Storage);
            isReplaceable = wasReplaceable;
            if (packing is not null || obstacle is null) return packing;
            if (slot.IsAssigned(compilation) || !MayBeTable(slot, compilation)) return null;
            obstacle = null;
        }

        if (Immutability.ChangingPart(slot, compilation) is { } part) return Refuse(part);
        return new SettingPacking(slot.Type.Code());
    }

    /// <summary>Whether a field whose contents cannot be packed may still be configuration.</summary>
    static bool MayBeTable(Slot slot, Compilation compilation)
    {
        if (slot.Bounded is not null || slot.Type.IsBoundedCollection()) return false;

        // An object that could change is meant to, unless it comes from outside, as a map does that was built step by step.
        bool isMeantAsState = Helpers.Include(slot.Type, compilation) && !slot.Type.IsAbstract && !slot.IsGiven(compilation);
        return !isMeantAsState && Immutability.ChangingPart(slot, compilation) is null;
    }

    string? WhyUnusable(ITypeSymbol type) => context.Compilation.IsSymbolAccessibleWithin(type, context.Type)
        ? context.WhyUnnameable(type)
        : $"the type '{type.Short()}' in it cannot be seen from here. Make that type more accessible";

    string? WhyClosed(INamedTypeSymbol type)
    {
        if (type.AndBases().Any(Slot.HasEvents)) return $"'{type.Short()}' has an event, which holds delegates. Remove the event";
        if (Slot.Of(type).Any(slot => slot.Field.IsFixedSizeBuffer) || type.InlineLength() is not null)
            return $"'{type.Short()}' is an inline array or has a fixed buffer, which can hold only plain values. Use an ordinary array";
        if (Slot.Of(type).Any(slot => slot.Field.Attribute("FieldOffsetAttribute", "System.Runtime.InteropServices") is not null))
            return $"the fields of '{type.Short()}' may overlap. Remove its explicit layout";
        return type.AndBases().All(context.Access.CanReachInto)
            ? null
            : $"a generic agent cannot reach into the private generic type '{type.Short()}'. Make that type internal";
    }
}
