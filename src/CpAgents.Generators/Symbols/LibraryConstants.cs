using System.Runtime.CompilerServices;

namespace CpAgents.Generators;

/// <summary>Finds the constant that a library's <c>nameof</c> meant, of which only the last name is left in metadata.</summary>
static class LibraryConstants
{
    static readonly ConditionalWeakTable<Compilation, Compilation> WithPrivateMembers = new();

    /// <summary>The struct's own constant, even a private one; failing that, the one value that the name has in its library.</summary>
    public static object? Find(string name, INamedTypeSymbol owner, Compilation compilation)
    {
        Compilation open = WithPrivateMembers.GetValue(
            compilation, static key => key.WithOptions(key.Options.WithMetadataImportOptions(MetadataImportOptions.All)));
        if (DocumentationCommentId.CreateDeclarationId(owner.OriginalDefinition) is not { } id
            || DocumentationCommentId.GetFirstSymbolForDeclarationId(id, open) is not INamedTypeSymbol seen)
            return null;

        IEnumerable<object?> Values(IEnumerable<INamedTypeSymbol> types) =>
            types.SelectMany(type => type.GetMembers(name)).OfType<IFieldSymbol>().Select(field => field.ConstantValue);

        return Values(seen.AndContainers()).FirstOrDefault()
            ?? (Values(Subtypes.TypesIn(seen.ContainingAssembly.GlobalNamespace)).Distinct().ToArray() is [var only] ? only : null);
    }
}
