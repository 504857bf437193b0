namespace CpAgents.Generators;

// Packs a record class as a union of its cases.
sealed partial class PackingParser
{
    readonly HashSet<ITypeSymbol> openUnions = new(SymbolEqualityComparer.Default);

    Packing? Union(INamedTypeSymbol union, Bounds? bounds)
    {
        if (depth == DeepestNesting || !openUnions.Add(union))
            return Refuse($"'{union.Name}' contains itself, so it has no bound. Flatten it");
        depth++;
        Packing? packing = Cases(union, bounds);
        depth--;
        openUnions.Remove(union);
        return packing;
    }

    Packing? Cases(INamedTypeSymbol union, Bounds? bounds)
    {
        INamedTypeSymbol[] types = [.. Unions.CasesOf(union, context.Compilation)];
        if (types.Length == 0 && isEmitted)
            return Refuse($"no record derives from the abstract '{union.Short()}'. Declare its cases, or make it a type parameter");
        var cases = new List<StructPacking>();
        foreach (INamedTypeSymbol type in types)
        {
            if (WhyNoCase(type, union) is { } reason) return Refuse(reason);
            if (Members(type, bounds) is not { } members) return null;
            cases.Add(new(union.Code(), CaseName(type, types), [.. members]) { Record = type.Code() });
        }

        return new UnionPacking(union.Code(), [.. cases]);
    }

    /// <summary>A trace tells cases apart by their names, so namesakes get more of theirs.</summary>
    static string CaseName(INamedTypeSymbol type, INamedTypeSymbol[] cases)
    {
        if (cases.Count(other => other.Name == type.Name) == 1) return type.Name;
        string path = string.Join(".", type.AndContainers().Reverse().Select(part => part.Name));
        return type.ContainingNamespace.IsGlobalNamespace ? path : $"{type.ContainingNamespace.ToDisplayString()}.{path}";
    }

    string? WhyNoCase(INamedTypeSymbol type, INamedTypeSymbol union)
    {
        string name = $"'{type.Short()}'";
        if (type.Mentioned().OfType<ITypeParameterSymbol>().FirstOrDefault(part => !union.Mentioned().Any(part.Same)) is { } free)
            return $"its case {name} could have any '{free.Name}'. Give that type parameter to '{union.Name}' too";
        if (type.AndBases().Any(part => !part.DeclaringSyntaxReferences.IsEmpty && Slot.HasEvents(part)))
            return $"{name} has an event, which holds delegates. Remove the event";
        if (RecordMember.Of(type).FirstOrDefault(member => !member.IsReadOnly) is { } mutable)
            return $"the record {name} is mutable. Make its '{mutable.Name}' readonly or init-only, and change it by 'with'";
        if (!isEmitted) return null;
        if (!context.Compilation.IsSymbolAccessibleWithin(type, context.Type))
            return $"its case {name} cannot be seen from here. Make that record more accessible";
        if (!type.AndBases().All(context.Access.CanReachInto))
            return $"a generic class cannot reach into the private generic record {name}. Make that record internal";
        return context.WhyUnnameable(type);
    }

    List<StateField>? Members(INamedTypeSymbol type, Bounds? outer)
    {
        if (!context.Resolves(type)) return null;
        var fields = new List<StateField>();
        foreach (RecordMember member in RecordMember.Of(type))
        {
            Bounds? own = state?.Parser.Parse(member.Bounded, member.Name, member.Declared.ContainingType, state.Value.Root);
            if (Value(member.Type, own ?? outer) is not { } packing) return null;
            own?.RequireUse();
            fields.Add(new(member.Name, isEmitted ? context.Access.Place(member, "value") : "", packing));
        }

        return fields;
    }
}
