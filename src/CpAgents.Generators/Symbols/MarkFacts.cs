namespace CpAgents.Generators;

/// <summary>Reads the attributes that give a member a part in a model. A mark is such an attribute's name without the suffix.</summary>
static class MarkFacts
{
    const string Suffix = "Attribute";

    public static IEnumerable<string> Marks(this ISymbol symbol)
    {
        foreach (AttributeData attribute in symbol.GetAttributes())
        {
            if (attribute.AttributeClass is not { } type || !type.IsIn("CpAgents")) continue;
            if (!type.Name.EndsWith(Suffix, StringComparison.Ordinal)) continue;
            string mark = type.Name.Substring(0, type.Name.Length - Suffix.Length);
            if (IsAgentMark(mark) || IsSystemMark(mark)) yield return mark;
        }
    }

    public static bool IsAgentMark(string mark) => mark is "Proposes" or "Action" or "Reacts" or "TickStart" or "TickEnd" or "Initial";

    public static bool IsSystemMark(string mark) =>
        mark is "Composable" or "Always" or "Never" or "Reachable" or "Eventually" or "AlwaysReachable" or "Temporal" or "Measure"
            or "Constraint";

    /// <summary>Whether a member builds its claim once, from lambdas that the engine keeps and calls in each state.</summary>
    public static bool BuildsClaim(this ISymbol member, string mark) =>
        mark == "Temporal" || (member is IPropertySymbol property && property.Type.IsOurs("StepProperty"));

    public static ISymbol? Overridden(this ISymbol symbol) => symbol switch
    {
        IMethodSymbol method => method.OverriddenMethod,
        IPropertySymbol property => property.OverriddenProperty,
        _ => null,
    };

    /// <summary>The member and those that it overrides, from the most derived.</summary>
    public static IEnumerable<ISymbol> AndOverridden(this ISymbol symbol)
    {
        for (ISymbol? member = symbol; member is not null; member = member.Overridden()) yield return member;
    }

    /// <summary>The marked members of a class and its bases, bases first. An override that repeats its base's mark counts once.</summary>
    public static IEnumerable<(ISymbol Member, string Mark)> MarkedMembers(this INamedTypeSymbol type) =>
        from part in type.AndBases().Reverse()
        from member in part.GetMembers().Where(member => member is IMethodSymbol or IPropertySymbol).InSourceOrder(member => member)
        from mark in member.Marks().Distinct()
        where !member.Overridden().HasMark(mark)
        select (member, mark);

    public static bool HasMark(this ISymbol? member, string mark) =>
        member is not null && member.AndOverridden().Any(version => version.Marks().Contains(mark));

    /// <summary>
    /// The nearest attribute that names an option. A subclass or an override thus keeps each option that it does not name itself.
    /// </summary>
    /// <param name="lineage">A class and its bases, or a member and those that it overrides.</param>
    /// <param name="attribute">The name of the attribute's class.</param>
    /// <param name="option">The name of the attribute's property.</param>
    public static AttributeData? Naming(this IEnumerable<ISymbol> lineage, string attribute, string option) => lineage
        .Select(symbol => symbol.Attribute(attribute))
        .FirstOrDefault(found => found is not null && found.NamedArguments.Any(argument => argument.Key == option));
}
