namespace CpAgents.Generators;

/// <summary>Maps. Going by a key treats all agents alike. Listing the entries shows an order, and is left for the search to try.</summary>
sealed partial class ScalarsetCheck
{
    static bool IsOfMap(ISymbol member, IOperation? instance) =>
        instance?.Type.IsOurs("BoundedMap") == true && member.ContainingType.IsIn("CpAgents");

    Image VisitMapMember(IOperation use, string name, IOperation map, IEnumerable<IArgumentOperation> arguments)
    {
        bool writes = name is "set" or "Add" or "TryAdd" or "Remove" or "Clear";
        bool reads = name is "this[]" or "ContainsKey" or "TryGetValue" or "GetValueOrDefault"
            or "Count" or "Capacity" or "IsEmpty" or "IsFull";
        if (!writes && !reads) throw Obstacle(use, UsesOrder);
        if (!((INamedTypeSymbol)map.Type!).TypeArguments[0].HasExactEquality()) throw Obstacle(use, UnknownEquality);
        Visit(map);
        foreach (IArgumentOperation argument in arguments)
        {
            if (argument.Parameter?.RefKind == RefKind.Out) Write(argument.Value, null);
            else VisitExact(argument.Value);
        }

        footprint.MayThrow |= name is "this[]" or "set" or "Add";
        if (writes) footprint.Writes.Add(new(null));
        return Image.Exact;
    }
}
