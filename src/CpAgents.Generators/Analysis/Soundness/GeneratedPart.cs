namespace CpAgents.Generators;

/// <summary>Reads back what the generated part of an agent or a system declares to the runtime.</summary>
sealed class GeneratedPart(SyntaxNode part)
{
    /// <summary>False if the generator refused the class, whose part then only throws.</summary>
    public bool Runs => Declared("Begin").Any();

    public static GeneratedPart? Of(INamedTypeSymbol type) => type.DeclaringSyntaxReferences
        .Where(reference => Bodies.IsGenerated(reference.SyntaxTree))
        .Select(reference => reference.GetSyntax())
        .Where(syntax => syntax is TypeDeclarationSyntax { BaseList: not null })
        .Select(syntax => new GeneratedPart(syntax))
        .FirstOrDefault();

    /// <summary>The names that are passed to some methods of the builder.</summary>
    public IEnumerable<string> Declared(params string[] methods) =>
        from call in part.DescendantNodes().OfType<InvocationExpressionSyntax>()
        let access = call.Expression as MemberAccessExpressionSyntax
        where access?.Expression is IdentifierNameSyntax { Identifier.ValueText: "builder" }
        where methods.Contains(access.Name.Identifier.ValueText)
        select FirstText(call);

    /// <summary>The names of the members that are packed for a struct, or null if the class has no codec for it.</summary>
    public IEnumerable<string>? PackedMembers(ITypeSymbol type)
    {
        string codecBase = $"{CodeWriter.Contract}.StructCodec<{type.Code()}>";
        ClassDeclarationSyntax? codec = part.ChildNodes().OfType<ClassDeclarationSyntax>()
            .FirstOrDefault(nested => nested.BaseList?.Types[0].ToString() == codecBase);
        return codec?.DescendantNodes().OfType<ConstructorInitializerSyntax>()
            .SelectMany(baseCall => baseCall.DescendantNodes().OfType<ObjectCreationExpressionSyntax>())
            .Select(FirstText);
    }

    static string FirstText(SyntaxNode call) =>
        call.DescendantTokens().FirstOrDefault(token => token.IsKind(SyntaxKind.StringLiteralToken)).ValueText;
}
