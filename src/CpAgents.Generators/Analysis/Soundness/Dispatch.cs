namespace CpAgents.Generators;

/// <summary>Finds the code of this compilation that a call may run.</summary>
static class Dispatch
{
    /// <summary>The name that the user wrote for an accessor, a backing field or a constructor.</summary>
    public static string AssociatedName(this ISymbol member) =>
        member is IMethodSymbol { MethodKind: MethodKind.Constructor } ? member.ContainingType.Name
        : ((member as IMethodSymbol)?.AssociatedSymbol ?? (member as IFieldSymbol)?.AssociatedSymbol ?? member).Name;

    public static IEnumerable<ISymbol> Targets(IMethodSymbol method, IOperation? instance, INamedTypeSymbol model, Bodies bodies)
    {
        method = method.OriginalDefinition;
        INamedTypeSymbol owner = method.ContainingType;
        if (owner is null) return [];
        if (method.MethodKind == MethodKind.Constructor)
            return owner.IsInSource(bodies.Compilation) && !owner.IsMarkedAgent() && !owner.IsMarkedSystem()
                ? [method, .. Bodies.Initialized(owner)]
                : [];
        if (!(method.IsVirtual || method.IsAbstract || method.IsOverride) || instance?.Syntax is BaseExpressionSyntax) return [method];

        // A call on the model itself runs its own override. One through a type of .NET could run anything, and is left to the runtime.
        bool isOnModel = instance is IInstanceReferenceOperation && model.AndBases().Any(part => part.OriginalDefinition.Same(owner));
        if (isOnModel) return [Resolve(method, model)];
        if ((instance?.Type as INamedTypeSymbol ?? owner) is not { } receiver || receiver.IsFramework()) return [];
        return Subtypes.Of(receiver, bodies.Compilation).Prepend(receiver).Select(subtype => Resolve(method, subtype))
            .Distinct<ISymbol>(SymbolEqualityComparer.Default);
    }

    public static IMethodSymbol Resolve(IMethodSymbol method, INamedTypeSymbol type)
    {
        if (method.ContainingType.TypeKind == TypeKind.Interface)
        {
            return type.AllInterfaces.SelectMany(face => face.GetMembers(method.Name))
                .Where(member => member.OriginalDefinition.Same(method))
                .Select(type.FindImplementationForInterfaceMember)
                .FirstOrDefault() is IMethodSymbol { ContainingType.TypeKind: not TypeKind.Interface } found
                ? Resolve(found.OriginalDefinition, type)
                : method;
        }

        return type.AndBases().SelectMany(part => part.GetMembers(method.Name)).OfType<IMethodSymbol>()
            .FirstOrDefault(candidate => Overrides(candidate, method))?.OriginalDefinition ?? method;
    }

    /// <summary>The methods that an operator, a conversion, a loop or a deconstruction calls.</summary>
    public static IEnumerable<(IMethodSymbol? Method, IOperation? Instance)> Implied(IOperation operation) => operation switch
    {
        IBinaryOperation { OperatorMethod: { } method } => [(method, null)],
        IUnaryOperation { OperatorMethod: { } method } => [(method, null)],
        IConversionOperation { OperatorMethod: { } method } => [(method, null)],
        IIncrementOrDecrementOperation { OperatorMethod: { } method } step => [(method, method.IsStatic ? null : step.Target)],
        ICompoundAssignmentOperation { OperatorMethod: { } method } compound => [(method, method.IsStatic ? null : compound.Target)],
        IForEachLoopOperation { Syntax: CommonForEachStatementSyntax syntax } loop
            when loop.SemanticModel?.GetForEachStatementInfo(syntax) is { } info =>
            [(info.GetEnumeratorMethod, loop.Collection.Bare()), (info.MoveNextMethod, null), (info.CurrentProperty?.GetMethod, null)],
        IDeconstructionAssignmentOperation { Syntax: AssignmentExpressionSyntax syntax } taken =>
            [(taken.SemanticModel.GetDeconstructionInfo(syntax).Method, taken.Value)],
        _ => [],
    };

    static bool Overrides(IMethodSymbol? candidate, IMethodSymbol method) =>
        candidate is not null && (candidate.OriginalDefinition.Same(method) || Overrides(candidate.OverriddenMethod, method));
}
