using System.Runtime.CompilerServices;

namespace CpAgents.Generators;

/// <summary>Looks at the private members of a library, which the compiler does not import unless it is asked to.</summary>
static class HiddenMembers
{
    static readonly ConditionalWeakTable<Compilation, Compilation> WithPrivateMembers = new();

    /// <summary>
    /// Finds the constant that a library's <c>nameof</c> meant, of which only the last name is left in metadata. It is the struct's own
    /// constant, even a private one; failing that, the one value that the name has in its library.
    /// </summary>
    public static object? Constant(string name, INamedTypeSymbol owner, Compilation compilation)
    {
        if (Opened(owner, compilation) is not { } opened) return null;
        if (Values(opened.AndContainers()).FirstOrDefault() is { } own) return own;
        object?[] values = [.. Values(Subtypes.TypesIn(opened.ContainingAssembly.GlobalNamespace)).Distinct()];
        return values is [var only] ? only : null;

        IEnumerable<object?> Values(IEnumerable<INamedTypeSymbol> types) =>
            types.SelectMany(type => type.GetMembers(name)).OfType<IFieldSymbol>().Select(field => field.ConstantValue);
    }

    /// <summary>Whether a class is known to have a field that is not readonly. A reference assembly leaves its private ones out.</summary>
    public static bool HasMutableField(INamedTypeSymbol type, Compilation compilation) =>
        Opened(type, compilation) is { } opened && opened.AndBases().SelectMany(Slot.Of).Any(slot => !slot.Field.IsReadOnly);

    static INamedTypeSymbol? Opened(INamedTypeSymbol type, Compilation compilation)
    {
        if (DocumentationCommentId.CreateDeclarationId(type.OriginalDefinition) is not { } id) return null;
        Compilation open = WithPrivateMembers.GetValue(
            compilation, static key => key.WithOptions(key.Options.WithMetadataImportOptions(MetadataImportOptions.All)));
        return DocumentationCommentId.GetFirstSymbolForDeclarationId(id, open) as INamedTypeSymbol;
    }
}
