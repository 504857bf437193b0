namespace CpAgents.Generators;

/// <summary>Finds the code of this compilation that a call may run.</summary>
static class Dispatch
{
    /// <summary>The name that the user wrote for an accessor, a backing field or a constructor.</summary>
    public static string AssociatedName(this ISymbol member) => member switch
    {
        IMethodSymbol { MethodKind: MethodKind.Constructor } => member.ContainingType.Name,
        IMethodSymbol { AssociatedSymbol: { } property } => property.Name,
        IFieldSymbol { AssociatedSymbol: { } property } => property.Name,
        _ => member.Name,
    };

    public static IEnumerable<ISymbol> Targets(IMethodSymbol method, IOperation? instance, INamedTypeSymbol model, Bodies bodies)
    {
        method = method.OriginalDefinition;
        if (method.ContainingType is not { } owner) return [];
        if (method.MethodKind == MethodKind.Constructor)
        {
            bool isHelper = owner.IsInSource(bodies.Compilation) && !owner.IsMarkedAgent() && !owner.IsMarkedSystem();
            if (!isHelper) return [];

            // A constructor that is written out shows its call of the base's. One that the compiler supplies has no body to show it.
            IMethodSymbol? implied = owner.BaseType?.InstanceConstructors.FirstOrDefault(parent => parent.Parameters.IsEmpty);
            bool showsBaseCall = bodies[method].Any(body => body is IConstructorBodyOperation { Initializer: not null });
            IEnumerable<ISymbol> ofBase = showsBaseCall || implied is null ? [] : Targets(implied, null, model, bodies);
            return [method, .. Bodies.Initialized(owner), .. ofBase];
        }

        bool isVirtual = method.IsVirtual || method.IsAbstract || method.IsOverride;
        if (!isVirtual || instance?.Syntax is BaseExpressionSyntax) return [method];

        // A call on the model itself runs its own override. One through a type of .NET could run anything, and is left to the runtime.
        bool isOnModel = instance is IInstanceReferenceOperation && model.AndBases().Any(part => part.OriginalDefinition.Same(owner));
        if (isOnModel) return [Resolve(method, model)];
        INamedTypeSymbol receiver = instance?.Type as INamedTypeSymbol ?? owner;
        if (receiver.IsFramework()) return [];
        return Subtypes.Of(receiver, bodies.Compilation).Prepend(receiver)
            .Select(subtype => Resolve(method, subtype))
            .Distinct<ISymbol>(SymbolEqualityComparer.Default);
    }

    /// <summary>The override or the implementation of a method that runs on an object of a type.</summary>
    public static IMethodSymbol Resolve(IMethodSymbol method, INamedTypeSymbol type)
    {
        if (method.ContainingType.TypeKind == TypeKind.Interface)
        {
            ISymbol? implementation = type.AllInterfaces.SelectMany(face => face.GetMembers(method.Name))
                .Where(member => member.OriginalDefinition.Same(method))
                .Select(type.FindImplementationForInterfaceMember)
                .FirstOrDefault();
            if (implementation is not IMethodSymbol found) return method;
            return found.ContainingType.TypeKind == TypeKind.Interface ? found.OriginalDefinition : Resolve(found.OriginalDefinition, type);
        }

        IMethodSymbol? nearest = type.AndBases().SelectMany(part => part.GetMembers(method.Name)).OfType<IMethodSymbol>()
            .FirstOrDefault(candidate => candidate.AndOverridden().Any(version => version.OriginalDefinition.Same(method)));
        return nearest?.OriginalDefinition ?? method;
    }

    /// <summary>The methods that an operator, a conversion, a loop, a deconstruction or a <c>using</c> calls.</summary>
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
        IRecursivePatternOperation pattern => [(pattern.DeconstructSymbol as IMethodSymbol, null)],
        IUsingOperation scope => Disposed(scope.Resources),
        IUsingDeclarationOperation declaration => Disposed(declaration.DeclarationGroup),
        _ => [],
    };

    static IEnumerable<(IMethodSymbol? Method, IOperation? Instance)> Disposed(IOperation resources)
    {
        IEnumerable<IOperation> values = resources is IVariableDeclarationGroupOperation group
            ? group.OwnOperations().OfType<IVariableInitializerOperation>().Select(initializer => initializer.Value)
            : [resources];
        foreach (IOperation value in values.Select(value => value.Bare()))
        {
            IEnumerable<ISymbol> methods = value.Type?.AndBases().SelectMany(part => part.GetMembers("Dispose")) ?? [];
            yield return (methods.OfType<IMethodSymbol>().FirstOrDefault(method => method.Parameters.IsEmpty), value);
        }
    }
}
