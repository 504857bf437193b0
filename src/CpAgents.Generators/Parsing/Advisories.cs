namespace CpAgents.Generators;

/// <summary>
/// Gathers the ids of the warnings that <c>[Obsolete]</c> and <c>[Experimental]</c> give for what generated code mentions. The user
/// has already had them on the declarations, and a <c>#pragma</c> of theirs does not reach a generated file.
/// </summary>
sealed class Advisories
{
    readonly SortedSet<string> ids = new(StringComparer.Ordinal);

    public EquatableArray<string> Ids => [.. ids];

    /// <summary>Whether naming the symbol is an error, which no <c>#pragma</c> can turn off.</summary>
    public static bool IsForbidden(ISymbol symbol) =>
        symbol.Attribute("ObsoleteAttribute", "System") is { ConstructorArguments: [_, { Value: true }] };

    public void NoteType(ITypeSymbol type)
    {
        foreach (ITypeSymbol part in type.Mentioned())
        {
            Note(part);
            Note(part.ContainingModule);
            Note(part.ContainingAssembly);
        }
    }

    public void NoteMember(ISymbol member)
    {
        NoteType(member.ContainingType);
        Note(member);
        Note((member as IPropertySymbol)?.GetMethod);
    }

    void Note(ISymbol? symbol)
    {
        foreach (AttributeData attribute in symbol?.GetAttributes() ?? [])
        {
            if (IdOf(attribute) is string id && SyntaxFacts.IsValidIdentifier(id)) ids.Add(id);
        }
    }

    static object? IdOf(AttributeData attribute)
    {
        INamedTypeSymbol? kind = attribute.AttributeClass;
        if (kind.Is("System", "ObsoleteAttribute")) return attribute.Named("DiagnosticId");
        if (kind.Is("System.Runtime.Versioning", "RequiresPreviewFeaturesAttribute")) return "CA2252";
        if (!kind.Is("System.Diagnostics.CodeAnalysis", "ExperimentalAttribute")) return null;
        return attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive } id] ? id.Value : null;
    }
}
