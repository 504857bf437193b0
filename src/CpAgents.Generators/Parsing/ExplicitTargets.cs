namespace CpAgents.Generators;

/// <summary>Finds the actions that an agent may send to explicit targets. In doubt, it may.</summary>
sealed class ExplicitTargets(ClassContext context)
{
    List<ITypeSymbol?>? targeted;

    public bool MayTarget(ITypeSymbol action)
    {
        targeted ??= [.. Find()];
        return targeted.Exists(type => type is null || type.IsUnresolved() || type.IsOpen() || type.AndBases().Any(action.Same));
    }

    // Proposals does not exist yet, so its calls are known by their form. Null stands for any action.
    IEnumerable<ITypeSymbol?> Find()
    {
        foreach (SyntaxNode part in context.Chain.SelectMany(type => type.Syntax()))
        {
            HashSet<string> names =
            [
                .. part.DescendantNodes().OfType<ParameterSyntax>()
                    .Where(parameter => parameter.Type?.GetLastToken().ValueText == "Proposals")
                    .Select(parameter => parameter.Identifier.ValueText),
            ];
            if (names.Count == 0) continue;
            foreach (IdentifierNameSyntax use in part.DescendantNodes().OfType<IdentifierNameSyntax>())
            {
                if (!names.Contains(use.Identifier.ValueText)) continue;
                if (use.Parent is MemberAccessExpressionSyntax { Name.Identifier.Text: "Add", Parent: InvocationExpressionSyntax call })
                {
                    if (NamesTargets(call.ArgumentList.Arguments)) yield return TypeOf(call.ArgumentList.Arguments[0]);
                }
                else if (!IsPassedToOwnMethod(use))
                {
                    yield return null;
                }
            }
        }
    }

    bool NamesTargets(SeparatedSyntaxList<ArgumentSyntax> arguments)
    {
        if (arguments.Count > 2 || arguments.Any(argument => argument.NameColon?.Name.Identifier.ValueText == "to")) return true;

        // An unnamed second argument is a preference if it is a number, and otherwise may be a target.
        if (arguments is not [_, { NameColon: null, Expression: not LiteralExpressionSyntax } second]) return false;
        return TypeOf(second) is not { SpecialType: SpecialType.System_Int32 };
    }

    ITypeSymbol? TypeOf(ArgumentSyntax argument) => argument.NameColon is { Name.Identifier.ValueText: not "action" }
        ? null
        : context.Compilation.GetSemanticModel(argument.SyntaxTree).GetTypeInfo(argument.Expression).Type;

    bool IsPassedToOwnMethod(IdentifierNameSyntax use) =>
        use.Parent is ArgumentSyntax { Parent.Parent: InvocationExpressionSyntax { Expression: SimpleNameSyntax method } }
        && context.Chain.Any(type => type.MemberNames.Contains(method.Identifier.ValueText));
}
