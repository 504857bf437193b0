namespace CpAgents.Generators;

/// <summary>The cases of unions, where the compiler wrote all the code that makes them and takes them apart.</summary>
sealed partial class ScalarsetCheck
{
    /// <summary>Whether making or copying a record only puts values in its fields.</summary>
    bool OnlyStores(ITypeSymbol? record) => record.IsRecordClass() && record!.AndBases().All(HasNoOwnConstruction);

    bool HasNoOwnConstruction(INamedTypeSymbol part)
    {
        if (part.Syntax().ToArray() is not [RecordDeclarationSyntax declaration] || part.MayHaveUnseenParts()) return false;
        if (!part.IsInSource(bodies.Compilation) || declaration.Members.Any(RunsInConstructor)) return false;
        IEnumerable<ArgumentSyntax> passed = declaration.BaseList?.DescendantNodes().OfType<ArgumentSyntax>() ?? [];
        SemanticModel model = bodies.Model(declaration.SyntaxTree);
        return passed.All(argument =>
            model.GetSymbolInfo(argument.Expression).Symbol is IParameterSymbol && model.GetConversion(argument.Expression).IsIdentity);
    }

    static bool RunsInConstructor(MemberDeclarationSyntax member) => member switch
    {
        ConstructorDeclarationSyntax or PropertyDeclarationSyntax { Initializer: not null } => true,
        FieldDeclarationSyntax field => !field.Modifiers.Any(SyntaxKind.ConstKeyword),
        _ => false,
    };

    /// <summary>The compiler's <c>Deconstruct</c> reads the members that its parameters name, which the user may have written.</summary>
    bool OnlyReadsFields(ISymbol deconstruct) => deconstruct is IMethodSymbol method && method.IsCompilerMade()
        && method.Parameters.All(parameter => method.ContainingType.AndBases().SelectMany(part => part.GetMembers(parameter.Name))
            .All(member => member is IFieldSymbol || IsAutomatic((member as IPropertySymbol)?.GetMethod)));
}
