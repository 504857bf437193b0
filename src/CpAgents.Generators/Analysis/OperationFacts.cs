namespace CpAgents.Generators;

/// <summary>Questions about operations that the analyzers share.</summary>
static class OperationFacts
{
    /// <summary>The value before any conversions.</summary>
    public static IOperation Bare(this IOperation operation) =>
        operation is IConversionOperation conversion ? conversion.Operand.Bare() : operation;

    /// <summary>What takes the value after any conversions.</summary>
    public static IOperation? Consumer(this IOperation operation) =>
        operation.Parent is IConversionOperation conversion ? conversion.Consumer() : operation.Parent;

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (IOperation? outer = operation.Parent; outer is not null; outer = outer.Parent) yield return outer;
    }

    /// <summary>The whole body or initializer that the operation is part of.</summary>
    public static IOperation Root(this IOperation operation) => operation.Ancestors().LastOrDefault() ?? operation;

    /// <summary>What is inside a body, without the lambdas and local functions in it.</summary>
    public static IEnumerable<IOperation> OwnOperations(this IOperation body)
    {
        var open = new Stack<IOperation>(body.ChildOperations.Reverse());
        while (open.Count > 0)
        {
            IOperation operation = open.Pop();
            if (operation.FunctionSymbol() is not null) continue;
            yield return operation;
            foreach (IOperation child in operation.ChildOperations.Reverse()) open.Push(child);
        }
    }

    /// <summary>The symbol of a lambda or a local function.</summary>
    public static IMethodSymbol? FunctionSymbol(this IOperation operation) => operation switch
    {
        IAnonymousFunctionOperation lambda => lambda.Symbol,
        ILocalFunctionOperation function => function.Symbol,
        _ => null,
    };

    /// <summary>The collections that a loop, a spread or a method of another assembly goes through at once.</summary>
    public static IEnumerable<IOperation> Enumerated(this IOperation operation) => operation switch
    {
        IForEachLoopOperation loop => [loop.Collection],
        ISpreadOperation spread => [spread.Operand],
        IInvocationOperation call when !KnownApi.OnlyWraps(call.TargetMethod) =>
            call.Arguments.Where(IsSequence).Select(argument => argument.Value),
        IObjectCreationOperation { Type: { } type } made when !KnownApi.IsView(type) =>
            made.Arguments.Where(IsSequence).Select(argument => argument.Value),
        _ => [],
    };

    static bool IsSequence(IArgumentOperation argument)
    {
        if (argument.Parameter?.OriginalDefinition is not { Type: var type, DeclaringSyntaxReferences.IsEmpty: true }) return false;
        return type is IArrayTypeSymbol || KnownApi.IsView(type) || type.Name is "IEnumerable" or "Array";
    }

    public static Location Place(this IOperation operation) => operation.Syntax.GetLocation();

    /// <summary>The source of an expression, on one line and short enough for a message.</summary>
    public static string Text(this IOperation operation)
    {
        const int Longest = 60;
        const string Ellipsis = "...";
        string text = string.Join(" ", operation.Syntax.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return text.Length <= Longest ? text : text.Substring(0, Longest - Ellipsis.Length) + Ellipsis;
    }

    /// <summary>The variable or member that an expression names.</summary>
    public static ISymbol? Variable(this IOperation operation) => operation switch
    {
        IMemberReferenceOperation member => member.Member,
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        _ => null,
    };

    /// <summary>The variable that a pattern declares for the value that it matches.</summary>
    public static ISymbol? DeclaredVariable(this IOperation pattern) => pattern switch
    {
        IDeclarationPatternOperation declaration => declaration.DeclaredSymbol,
        IRecursivePatternOperation recursive => recursive.DeclaredSymbol,
        IListPatternOperation list => list.DeclaredSymbol,
        _ => null,
    };

    /// <summary>The expression that the innermost pattern around an operation is matched with, if the source has one for it.</summary>
    public static IOperation? Matched(this IOperation operation)
    {
        IOperation? pattern = operation.Ancestors().Prepend(operation).FirstOrDefault(outer => outer is IPatternOperation);
        while (pattern?.Parent is IBinaryPatternOperation or INegatedPatternOperation) pattern = pattern.Parent;
        return pattern?.Parent switch
        {
            IIsPatternOperation test => test.Value,
            IPropertySubpatternOperation property => property.Member,
            ISwitchExpressionArmOperation { Parent: ISwitchExpressionOperation choice } => choice.Value,
            IPatternCaseClauseOperation { Parent.Parent: ISwitchOperation choice } => choice.Value,
            _ => null,
        };
    }

    /// <summary>The expression before the <c>?.</c> that this one continues.</summary>
    public static IOperation? Accessed(this IConditionalAccessInstanceOperation instance) => instance.Ancestors()
        .OfType<IConditionalAccessOperation>()
        .Select(access => access.Operation)
        .FirstOrDefault(accessed => !instance.Ancestors().Contains(accessed));

    /// <summary>The values that a list of targets or resources is written with. One that is a whole collection has <c>IsMany</c>.</summary>
    public static IEnumerable<(IOperation Value, bool IsMany)> Items(this IOperation list) => list.Bare() switch
    {
        ICollectionExpressionOperation written => written.Elements.Select(item =>
            item is ISpreadOperation spread ? (spread.Operand.Bare(), true) : (item.Bare(), false)),
        IArrayCreationOperation { Initializer: { } written } => written.ElementValues.Select(item => (item.Bare(), false)),
        IDefaultValueOperation => [],
        var whole => [(whole, true)],
    };

    /// <summary>The type of an item that <see cref="Items"/> gave.</summary>
    public static ITypeSymbol? ItemType(this (IOperation Value, bool IsMany) item) =>
        item.IsMany ? item.Value.Type?.SequenceElement() : item.Value.Type;

    /// <summary>Each variable with the values that are put in it, in whatever order the code runs.</summary>
    public static ILookup<ISymbol?, IOperation> Assignments(IEnumerable<IOperation> operations) => operations
        .SelectMany(Assigned).ToLookup(pair => pair.Variable, pair => pair.Value, SymbolEqualityComparer.Default);

    static IEnumerable<(ISymbol? Variable, IOperation Value)> Assigned(IOperation operation) => operation switch
    {
        IVariableDeclaratorOperation { Initializer: { } initializer } declarator => [(declarator.Symbol, initializer.Value)],
        IFieldInitializerOperation initializer => initializer.InitializedFields.Select(field => ((ISymbol?)field, initializer.Value)),
        IPropertyInitializerOperation initializer =>
            initializer.InitializedProperties.Select(property => ((ISymbol?)property, initializer.Value)),
        IDeconstructionAssignmentOperation assignment => Paired(assignment.Target, assignment.Value),
        IAssignmentOperation assignment => [(assignment.Target.Variable(), assignment.Value)],
        IForEachLoopOperation loop => loop.Locals.Select(local => ((ISymbol?)local, loop.Collection)),
        IIsPatternOperation test => test.Pattern.DescendantsAndSelf().Select(pattern => (pattern.DeclaredVariable(), test.Value)),
        IArgumentOperation { Parent: IInvocationOperation { TargetMethod.MethodKind: MethodKind.LocalFunction } } argument =>
            [(argument.Parameter?.OriginalDefinition, argument.Value)],
        _ => [],
    };

    static IEnumerable<(ISymbol? Variable, IOperation Value)> Paired(IOperation target, IOperation value) => (target, value.Bare()) switch
    {
        (IDeclarationExpressionOperation declaration, _) => Paired(declaration.Expression, value),
        (ITupleOperation targets, ITupleOperation values) => targets.Elements.Zip(values.Elements, Paired).SelectMany(pairs => pairs),
        (ITupleOperation targets, _) => targets.Elements.SelectMany(item => Paired(item, value)),
        _ => [(target.Variable(), value)],
    };
}
