namespace CpAgents.Generators;

static class RuleParser
{
    public static RuleModel? Parse(ClassContext context, IMethodSymbol method)
    {
        if (!method.Parameters.All(parameter => context.CanName(parameter.Type)) || !context.Resolves(method.ReturnType)) return null;
        IParameterSymbol[] actions = Actions(method);
        string? fault = Signatures.FaultInForm(method)
            ?? (method.ReturnType.SpecialType != SpecialType.System_Boolean ? $"returns '{method.ReturnType.Short()}'"
                : method.Parameters.Any(parameter => parameter.RefKind == RefKind.Out) ? "has an out parameter"
                : actions.Length != 2 ? "does not take exactly two actions"
                : method.Parameters.Length is not (2 or 4) ? "takes neither both Actors nor none"
                : null);
        if (fault is not null)
        {
            Signatures.Report(context, method, "Composable", fault);
            return null;
        }

        if (actions.Any(action => Signatures.Action(context, action, isEmitted: false) is null)) return null;
        IParameterSymbol? firstActor = method.Parameters.FirstOrDefault(parameter => parameter.Type.IsOurs("Actor"));
        IEnumerable<string> arguments = method.Parameters.Select(parameter =>
            parameter.Same(actions[0]) ? "first"
                : parameter.Same(actions[1]) ? "second"
                : parameter.Same(firstActor) ? "firstActor"
                : "secondActor");
        return new(method.Name, actions[0].Type.Code(), actions[1].Type.Code(), IsRequired(method),
            MayReadState(method, context.Compilation),
            context.Access.Call(method, "this"), [.. arguments]);
    }

    public static IParameterSymbol[] Actions(IMethodSymbol rule) =>
        [.. rule.Parameters.Where(parameter => !parameter.Type.IsOurs("Actor"))];

    public static bool IsRequired(IMethodSymbol rule) => rule.Attribute("ComposableAttribute")?.Named("Required") is true;

    // Agents can be reached only through the system's own members, so a rule that names none but its configuration reads no state.
    static bool MayReadState(IMethodSymbol method, Compilation compilation)
    {
        if (method.IsStatic) return false;
        if (method.IsVirtual || method.IsAbstract || method.IsOverride || method.IsPartialDefinition) return true;
        if (method.Syntax().FirstOrDefault() is not { } syntax || !compilation.ContainsSyntaxTree(syntax.SyntaxTree)) return true;
        ISymbol[] configuration =
            [.. Slot.Of(method.ContainingType).Where(slot => !SystemParser.Holds(slot.Type, compilation)).Select(slot => slot.Declared)];
        return compilation.GetSemanticModel(syntax.SyntaxTree).GetOperation(syntax)?.Descendants().Any(operation => operation switch
        {
            IInvalidOperation => true,
            IParameterReferenceOperation { Parameter: { ContainingSymbol.Name: ".ctor" } captured } =>
                !configuration.Any(captured.Same),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } =>
                operation.Parent is not IMemberReferenceOperation { Member: var member } || !configuration.Any(member.Same)
                || member is IPropertySymbol { IsVirtual: true } || member.Syntax().Any(HasAccessorBody),
            _ => false,
        }) ?? true;
    }

    static bool HasAccessorBody(SyntaxNode node) => node is PropertyDeclarationSyntax property
        && property.AccessorList?.Accessors.Any(accessor => accessor.Body is not null || accessor.ExpressionBody is not null) != false;
}
