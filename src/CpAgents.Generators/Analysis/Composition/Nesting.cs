namespace CpAgents.Generators;

/// <summary>Which systems may be parts of larger ones, whose further agents and connections they cannot show.</summary>
sealed class Nesting(Compilation compilation)
{
    readonly Lazy<HashSet<ISymbol>> held = new(() => new(
        Subtypes.TypesIn(compilation.Assembly.GlobalNamespace).Where(type => type.IsMarkedSystem())
            .SelectMany(system => Wiring.HeldBy(system, compilation)).Select(slot => slot.Type.Innermost().OriginalDefinition),
        SymbolEqualityComparer.Default));

    public bool IsPartOfAnother(INamedTypeSymbol system) => !AgentFacts.IsExact(system, compilation)
        || system.AndBases().Concat(system.AllInterfaces).Any(type => held.Value.Contains(type.OriginalDefinition));

    public bool IsOfferedToOthers(INamedTypeSymbol system) => compilation.Options.OutputKind == OutputKind.DynamicallyLinkedLibrary
        && system.AndContainers().All(type => type.DeclaredAccessibility == Accessibility.Public);
}
