namespace CpAgents.Generators;

/// <summary>Reads a system's <c>[Composable]</c> methods.</summary>
static class RuleParser
{
    public static RuleModel? Parse(ClassContext context, IMethodSymbol method)
    {
        if (!method.Parameters.All(parameter => context.CanName(parameter.Type)) || !context.Resolves(method.ReturnType)) return null;
        IParameterSymbol[] actions = Actions(method);
        if (Fault(method, actions) is { } fault)
        {
            Signatures.Report(context, method, "Composable", fault);
            return null;
        }

        if (actions.Any(action => Signatures.Action(context, action, isEmitted: false) is null)) return null;
        IParameterSymbol? firstActor = method.Parameters.FirstOrDefault(parameter => parameter.Type.IsOurs("Actor"));
        return new(
            method.Name, actions[0].Type.Code(), actions[1].Type.Code(), IsRequired(method, context.Type),
            MayReadState(method, context.Compilation), context.Access.Call(method, "this"), [.. method.Parameters.Select(Argument)]);

        string Argument(IParameterSymbol parameter)
        {
            if (parameter.Same(actions[0])) return "first";
            if (parameter.Same(actions[1])) return "second";
            return parameter.Same(firstActor) ? "firstActor" : "secondActor";
        }
    }

    public static IParameterSymbol[] Actions(IMethodSymbol rule) =>
        [.. rule.Parameters.Where(parameter => !parameter.Type.IsOurs("Actor"))];

    /// <summary>Whether the rule is required in a system, which may override it.</summary>
    public static bool IsRequired(IMethodSymbol rule, INamedTypeSymbol system)
    {
        IMethodSymbol inForce = Dispatch.Resolve(rule.OriginalDefinition, system);
        return inForce.AndOverridden().Naming("ComposableAttribute", "Required")?.Named("Required") is true;
    }

    static string? Fault(IMethodSymbol method, IParameterSymbol[] actions)
    {
        if (Signatures.FaultInForm(method) is { } fault) return fault;
        if (method.ReturnType.SpecialType != SpecialType.System_Boolean) return $"returns '{method.ReturnType.Short()}'";
        if (method.Parameters.Any(parameter => parameter.RefKind == RefKind.Out)) return "has an out parameter";
        if (actions.Length != 2) return "does not take exactly two actions";
        return method.Parameters.Length is 2 or 4 ? null : "takes neither both Actors nor none";
    }

    // Agents can be reached only through the system's own members, so a rule that names none but its configuration reads no state.
    static bool MayReadState(IMethodSymbol method, Compilation compilation)
    {
        if (method.IsStatic) return false;
        if (method.IsVirtual || method.IsAbstract || method.IsOverride || method.IsPartialDefinition) return true;
        if (method.Syntax().FirstOrDefault() is not { } syntax || !compilation.ContainsSyntaxTree(syntax.SyntaxTree)) return true;
        if (compilation.GetSemanticModel(syntax.SyntaxTree).GetOperation(syntax) is not { } body) return true;
        ISymbol[] configuration =
            [.. Slot.Of(method.ContainingType).Where(slot => !SystemParser.Holds(slot.Type, compilation)).Select(slot => slot.Declared)];
        return body.Descendants().Any(operation => MayReachAgents(operation, configuration));
    }

    static bool MayReachAgents(IOperation operation, ISymbol[] configuration)
    {
        if (operation is IInvalidOperation) return true;
        if (operation is IParameterReferenceOperation { Parameter: { ContainingSymbol.Name: ".ctor" } captured })
            return !configuration.Any(captured.Same);
        if (operation is not IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }) return false;
        if (operation.Parent is not IMemberReferenceOperation { Member: var member } || !configuration.Any(member.Same)) return true;
        return member.IsVirtual || member.IsOverride || member.Syntax().Any(HasAccessorBody);
    }

    static bool HasAccessorBody(SyntaxNode node)
    {
        if (node is not PropertyDeclarationSyntax property) return false;
        if (property.AccessorList is not { } list || property.Modifiers.Any(SyntaxKind.PartialKeyword)) return true;
        return list.Accessors.Any(accessor => accessor.Body is not null || accessor.ExpressionBody is not null);
    }
}
