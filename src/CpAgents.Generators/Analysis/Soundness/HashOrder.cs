namespace CpAgents.Generators;

/// <summary>How far the answer of some code depends on the order of a collection's items.</summary>
enum OrderDependence { None, Possible, Certain }

/// <summary>
/// Follows the items of a collection that lists them by a seeded hash code, to what is done with them. Only the uses that are known
/// to give one answer in any order are safe.
/// </summary>
sealed class HashOrder(Bodies bodies)
{
    public const string Cure = "Sort the items, or use a sorted collection or an array";

    readonly HashSet<ISymbol> followed = new(SymbolEqualityComparer.Default);

    /// <summary>How far what is done with an expression depends on a hash order.</summary>
    public static OrderDependence DependenceOn(IOperation collection, Bodies bodies)
    {
        if (!IsOrderedByHash(collection.Type, bodies)) return OrderDependence.None;
        bool isOnlyForMessage = collection.Ancestors().Any(outer => outer is IThrowOperation);
        return isOnlyForMessage ? OrderDependence.None : new HashOrder(bodies).OfCollection(collection);
    }

    /// <summary>Unpacking a state sorts a bounded set or bag, so its first item is not the one that was added first.</summary>
    public static bool IsBoundedAndUsedByPosition(IOperation collection) =>
        (collection.Type.IsBag() || collection.Type.IsOurs("BoundedMap")) && IsUsedByPosition(collection);

    static bool IsUsedByPosition(IOperation items)
    {
        IOperation? use = items.Consumer();
        if (use is IArgumentOperation { Parameter.Ordinal: 0 }) use = use.Parent;
        if (use is IPropertyReferenceOperation { Property.Name: "Keys" or "Values" }) return IsUsedByPosition(use);

        // A map's own indexer takes a key, and not a position.
        if (use is not IInvocationOperation { TargetMethod: var method }) return !items.Type.IsOurs("BoundedMap") && IsConstantIndex(use);
        if (method.Name is "AsSpan" or "ToArray" or "ToList" or "Select") return IsUsedByPosition(use);
        return method.ContainingType.IsFramework() && !HasLambda(method) && (PicksOne(method) || method.Name is "Take" or "Skip");
    }

    // A loop over all indices, or an index that a Choice gives, takes every item in turn.
    static bool IsConstantIndex(IOperation? use) => use switch
    {
        IPropertyReferenceOperation { Property.IsIndexer: true, Arguments: [var index] } => index.Value.ConstantValue.HasValue,
        IArrayElementReferenceOperation { Indices: [var index] } => index.ConstantValue.HasValue,
        IImplicitIndexerReferenceOperation { Argument: IUnaryOperation fromEnd } => fromEnd.Operand.ConstantValue.HasValue,
        _ => false,
    };

    static bool PicksOne(IMethodSymbol method) =>
        method.Name is "First" or "FirstOrDefault" or "Last" or "LastOrDefault" or "ElementAt" or "ElementAtOrDefault";

    static bool HasLambda(IMethodSymbol method) => method.Parameters.Any(parameter => parameter.Type.TypeKind == TypeKind.Delegate);

    // Dictionary and HashSet list their items in the order of insertion. Frozen collections hash strings without a seed.
    static bool IsOrderedByHash(ITypeSymbol? type, Bodies bodies)
    {
        if (type is not INamedTypeSymbol { TypeArguments: [var key, ..] } || !type.IsFramework()) return false;
        return type.Name switch
        {
            "ImmutableDictionary" or "ImmutableHashSet" or "ConcurrentDictionary" => Hashing.IsSeeded(key, bodies),
            "FrozenDictionary" or "FrozenSet" => key.SpecialType != SpecialType.System_String && Hashing.IsSeeded(key, bodies),
            _ => false,
        };
    }

    /// <summary>While the collection keeps its type, its uses are judged where they stand.</summary>
    OrderDependence OfCollection(IOperation collection) => collection.Parent switch
    {
        IPropertyReferenceOperation { Property.Name: "Keys" or "Values" or "Items" } items => OfItems(items),
        IInvocationOperation { TargetMethod.Name: "GetEnumerator" or "CopyTo" } => OrderDependence.Possible,
        IForEachLoopOperation or ISpreadOperation => OfItems(collection),
        IConversionOperation { Parent: IForEachLoopOperation } conversion => OfItems(conversion),
        IConversionOperation { Type.Name: "IEnumerable" or "IReadOnlyCollection" or "ICollection" } conversion => OfItems(conversion),
        _ => OrderDependence.None,
    };

    /// <summary>Judges what is done with a sequence whose order is that of the hash codes.</summary>
    OrderDependence OfItems(IOperation items) => items.Parent switch
    {
        IConversionOperation or IConditionalOperation or ICoalesceOperation or ITranslatedQueryOperation => OfItems(items.Parent),
        ISpreadOperation { Parent: { } copy } => IsUnordered(copy.Type) ? OrderDependence.None : OfItems(copy),
        IForEachLoopOperation loop => OrderFreeLoops.IsOrderFree(loop) ? OrderDependence.None : OrderDependence.Possible,
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation local } => OfVariable(local.Symbol, items.Root()),
        IArgumentOperation { Parent: IInvocationOperation call, Parameter: { } parameter } => OfArgument(call, parameter),
        IArgumentOperation { Parent: IObjectCreationOperation { Type: { } type } made } when type.IsFramework() =>
            IsUnordered(type) ? OrderDependence.None : OfItems(made),
        IInvocationOperation call => OfMethod(call),
        IPropertyReferenceOperation { Property.Name: "Length" or "Count" or "IsEmpty" } => OrderDependence.None,
        IArrayElementReferenceOperation or IPropertyReferenceOperation { Property.IsIndexer: true } or IImplicitIndexerReferenceOperation =>
            IsPickedAtOnce(items) ? OrderDependence.Certain : OrderDependence.Possible,
        _ => OrderDependence.Possible,
    };

    OrderDependence OfArgument(IInvocationOperation call, IParameterSymbol parameter)
    {
        IMethodSymbol method = call.TargetMethod;
        if (bodies[method] is [var body, ..]) return OfVariable(parameter.OriginalDefinition, body);
        bool isOurs = method.ContainingType.IsIn("CpAgents");
        return isOurs && method.Name is "OneOf" or "ForAll" or "Exists" or "Assume" or "Assuming" ? OrderDependence.None : OfMethod(call);
    }

    OrderDependence OfMethod(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (!method.ContainingType.IsFramework()) return OrderDependence.Possible;
        if (IsUnordered(method.ReturnType) || method.ContainingType.Name.EndsWith("Set", StringComparison.Ordinal))
            return OrderDependence.None;
        if (PicksOne(method) && !HasLambda(method) && call.Arguments is [var source, ..] && IsPickedAtOnce(source.Value))
            return OrderDependence.Certain;
        return method.Name switch
        {
            "All" or "Any" or "Contains" or "Count" or "LongCount" or "Max" or "Min" or "Single" or "SingleOrDefault" or "Exists"
                or "TrueForAll" or "Order" or "OrderDescending" or "OrderBy" or "OrderByDescending" or "Sort" or "Average" or "Sum"
                or "ToLookup" => OrderDependence.None,
            "Select" or "Where" or "SelectMany" or "Concat" or "Append" or "Prepend" or "Distinct" or "Except" or "Intersect" or "Union"
                or "Cast" or "OfType" or "AsEnumerable" or "AsSpan" or "Reverse" or "DefaultIfEmpty" or "GroupBy" or "ToArray" or "ToList"
                or "ToImmutableArray" or "ToImmutableList" => OfItems(call),
            _ => OrderDependence.Possible,
        };
    }

    /// <summary>Whether the items come straight from the collection. After a filter there may be just one to pick.</summary>
    static bool IsPickedAtOnce(IOperation items) => items.Bare() switch
    {
        IInvocationOperation { TargetMethod.Name: "Select" or "ToArray" or "ToList", Arguments: [var source, ..] } =>
            IsPickedAtOnce(source.Value),
        IPropertyReferenceOperation { Property.Name: "Keys" or "Values" or "Items" } => true,
        var source => IsUnordered(source.Type),
    };

    OrderDependence OfVariable(ISymbol variable, IOperation body)
    {
        if (!followed.Add(variable)) return OrderDependence.None;
        IOperation[] uses = [.. body.Descendants().Where(use => variable.Same(use.Variable()))];
        if (uses.Any(IsSorted)) return OrderDependence.None;
        return uses.Select(OfItems).DefaultIfEmpty(OrderDependence.None).Max();
    }

    static bool IsSorted(IOperation use) => use.Consumer() is IInvocationOperation { TargetMethod.Name: "Sort" }
        or IArgumentOperation { Parent: IInvocationOperation { TargetMethod.Name: "Sort" } };

    /// <summary>Whether a collection of the type puts its items in an order of its own, whatever order they come in.</summary>
    static bool IsUnordered(ITypeSymbol? type) => type is not null && type.IsFramework() && type.Name
        is "ImmutableDictionary" or "ImmutableHashSet" or "FrozenDictionary" or "FrozenSet" or "ConcurrentDictionary" or "SortedSet"
        or "SortedDictionary" or "ImmutableSortedSet" or "ImmutableSortedDictionary" or "HashSet" or "Dictionary";
}
