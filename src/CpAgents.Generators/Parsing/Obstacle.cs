namespace CpAgents.Generators;

/// <summary>Why a type cannot be packed, with the cure.</summary>
sealed record Obstacle(DiagnosticDescriptor Rule, string Advice)
{
    public static Obstacle For(ITypeSymbol type, Compilation compilation, bool inState)
    {
        string name = $"'{type.Short()}'";
        if (Subtypes.PartIn(type, compilation) is { } agent)
        {
            return new(Rules.HoldsAgent, agent.IsAgent() && !agent.IsOurs("IAgent")
                ? $"use an AgentRef<{agent.Short()}> in place of the agent, and ask it through actions"
                : $"use an AgentRef in place of the '{agent.Short()}', and ask it through actions");
        }

        if (inState && BoundedFor(type) is { } bounded)
        {
            string advice = $"{name} has no bound. Use {bounded}, or a readonly immutable collection if it never changes";
            return new(Rules.GrowingCollection, advice);
        }

        return new(Rules.UnsupportedState, type switch
        {
            _ when type.IsOurs("Actor") => "an Actor lasts for one call. Use an AgentRef, to which it converts",
            _ when type.Is("System", "Random") => "a Random is hidden state. Take a Choice parameter in the method instead",
            { SpecialType: SpecialType.System_Decimal } => "a decimal has several forms for one value. Use Fixed",
            { SpecialType: SpecialType.System_String } =>
                "a string has no bound. Use an enum, or make it readonly (in an ImmutableArray, if there are several)",
            { TypeKind: TypeKind.Delegate } when inState =>
                $"{name} is a delegate, which has no bits. Make the member readonly, and choose among several by an enum",
            ITypeParameterSymbol => $"the layout of the type parameter {name} is unknown. Use a concrete type",
            { Name: "ImmutableArray" } => $"{name} has no fixed length. Use an [InlineArray] and a count"
                + (inState ? ", or a BoundedList in the agent, or make the member readonly if it never changes" : ""),
            IArrayTypeSymbol when !inState => $"{name} is no plain value. Use an [InlineArray] struct, which is copied whole",
            { IsValueType: true } when Immutability.MutablePart(type, compilation) is null && type.IsFramework() =>
                $"the fields of {name} cannot be seen. Use a number or a struct of your own"
                    + (inState ? ", or make the member readonly if it never changes" : ""),
            _ when !inState => $"{name} is no plain value. Use bools, numbers, enums, strings, AgentRefs and structs of those",
            _ when Immutability.MutablePart(type, compilation) is null =>
                $"{name} is no plain value. Make the member readonly (in an ImmutableArray, if there are several), or use a struct",
            { TypeKind: TypeKind.Interface } =>
                $"anything could be behind the interface {name}. Make the member readonly, or use a struct or a union of records",
            IArrayTypeSymbol when type.Innermost().IsReferenceType =>
                $"the items of {name} cannot be packed. Use an array of enums or numbers, which may index a readonly table",
            _ when type.IsStorage() => $"{name} is inside a value that is copied whole: an item, a tuple, a nullable or a case of a union. "
                + "Use an [InlineArray] there, or keep it in a field of the agent, or of a helper object that is in a field or an array",
            _ when !type.IsInSource(compilation) =>
                $"{name} is not known to be immutable. Use a struct, an immutable record, an interface or an immutable collection",
            _ => $"{name} is mutable. Use a struct of plain values, or make all its fields readonly and immutable",
        });
    }

    public static string? BoundedFor(ITypeSymbol type)
    {
        if (!type.IsFramework() || !type.IsUnder("System.Collections")) return null;
        return type.Name switch
        {
            "List" or "LinkedList" or "Collection" or "ArrayList" or "Stack" or "IList" or "ICollection" =>
                "a BoundedList, a BoundedQueue, a BoundedBag or an array",
            "Queue" or "ConcurrentQueue" => "a BoundedQueue",
            "HashSet" or "SortedSet" or "ISet" => "a BoundedSet",
            "ConcurrentBag" or "PriorityQueue" => "a BoundedBag",
            "Dictionary" or "SortedDictionary" or "SortedList" or "ConcurrentDictionary" or "IDictionary" =>
                "a BoundedMap, an array or a PerAgent",
            _ => null,
        };
    }
}
