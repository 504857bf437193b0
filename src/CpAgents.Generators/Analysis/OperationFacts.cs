namespace CpAgents.Generators;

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

    public static Location Place(this IOperation operation) => operation.Syntax.GetLocation();

    /// <summary>The source of an expression, on one line and short enough for a message.</summary>
    public static string Text(this IOperation operation)
    {
        string text = string.Join(" ", operation.Syntax.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return text.Length <= 60 ? text : text.Substring(0, 57) + "...";
    }

    /// <summary>The variable or member that an expression names.</summary>
    public static ISymbol? Variable(this IOperation operation) => operation switch
    {
        IMemberReferenceOperation member => member.Member,
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        _ => null,
    };

    /// <summary>The expression before the <c>?.</c> that this one continues.</summary>
    public static IOperation? Accessed(this IConditionalAccessInstanceOperation instance) => instance.Ancestors()
        .OfType<IConditionalAccessOperation>().FirstOrDefault(access => !instance.Ancestors().Contains(access.Operation))?.Operation;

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
    public static ITypeSymbol? ItemType(this (IOperation Value, bool IsMany) item) => !item.IsMany ? item.Value.Type
        : item.Value.Type?.Element()
            ?? (item.Value.Type is INamedTypeSymbol { TypeArguments: [var only] } list && list.IsFramework() ? only : null);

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
        IIsPatternOperation test => test.Pattern.DescendantsAndSelf().Select(pattern =>
            ((pattern as IDeclarationPatternOperation)?.DeclaredSymbol
                ?? (pattern as IRecursivePatternOperation)?.DeclaredSymbol, test.Value)),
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
