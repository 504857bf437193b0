namespace CpAgents.Generators;

/// <summary>The methods of our collections, and the framework's queries of lists.</summary>
sealed partial class ScalarsetCheck
{
    const string UnknownEquality = "compares values whose equality it cannot be sure of";

    [Flags]
    enum Query
    {
        /// <summary>It gives one value, which no order of the items changes.</summary>
        Folds = 0,

        /// <summary>It gives a list, whose items no order changes but for their order.</summary>
        Maps = 1,

        /// <summary>It stops at the first item that decides the answer.</summary>
        StopsEarly = 2,

        ComparesItems = 4,
        Calculates = 8,
        MayThrow = 16,
        NeedsOrder = 32,
        TakesLists = 64,
    }

    static Query? QueryNamed(string name) => name switch
    {
        "Count" or "LongCount" => Query.Folds,
        "Any" or "All" or "Exists" or "TrueForAll" => Query.StopsEarly,
        "Contains" => Query.StopsEarly | Query.ComparesItems,
        "Sum" => Query.Calculates,
        "Min" or "Max" => Query.Calculates | Query.MayThrow,
        "Where" or "Select" or "SelectMany" or "FindAll" or "ConvertAll" or "OfType" or "Append" or "Prepend" => Query.Maps,
        "ToArray" or "ToImmutableArray" or "AsEnumerable" or "DefaultIfEmpty" => Query.Maps,
        "Distinct" => Query.Maps | Query.ComparesItems,
        "Concat" => Query.Maps | Query.TakesLists,
        "Except" or "Intersect" or "Union" => Query.Maps | Query.ComparesItems | Query.TakesLists,
        "First" or "FirstOrDefault" or "Last" or "LastOrDefault" or "ElementAt" or "Single" => Query.NeedsOrder | Query.MayThrow,
        "Skip" or "Take" or "SkipWhile" or "TakeWhile" => Query.Maps | Query.NeedsOrder,
        _ => null,
    };

    static bool IsQuery(IInvocationOperation call)
    {
        INamedTypeSymbol owner = call.TargetMethod.ContainingType;
        IOperation? source = call.Instance ?? call.Arguments.FirstOrDefault()?.Value;
        if (source is null || Unwrapped(source).Type.ItemType() is null || !owner.IsFramework()) return false;
        bool isKnown = owner.Name is "Enumerable" or "ImmutableArrayExtensions" or "ImmutableArray" or "Array" or "MemoryExtensions"
            or "ReadOnlySpan" or "Span";
        return isKnown && QueryNamed(call.TargetMethod.Name) is not null;
    }

    Image VisitQuery(IInvocationOperation call)
    {
        Query query = QueryNamed(call.TargetMethod.Name)!.Value;
        List<IOperation> operands =
            [.. call.Arguments.Where(IsWrittenOut).OrderBy(argument => argument.Parameter?.Ordinal).Select(ValueOf)];
        if (call.Instance is not null) operands.Insert(0, call.Instance);
        IOperation source = Unwrapped(operands[0]);
        Image items = Visit(source);

        // What the query does for each item happens when it is gone through, which may be later and more than once.
        var work = new Footprint { MayThrow = query.HasFlag(Query.MayThrow) };
        work.Add(items.Deferred);
        bool isUnordered = items.IsUnordered;
        bool minds = query.HasFlag(Query.NeedsOrder);
        bool takesValue = false;
        foreach (IOperation operand in operands.Skip(1))
        {
            Image image = Image.Exact;
            if (operand is IDelegateCreationOperation function)
            {
                work.Add(Apart(() => image = VisitFunction(function.Target)));
                minds |= (function.Type as INamedTypeSymbol)?.DelegateInvokeMethod?.Parameters.Length != 1;
                if (!image.IsExact && call.TargetMethod.Name != "SelectMany") throw Obstacle(operand, UsesOrder);
            }
            else
            {
                image = query.HasFlag(Query.TakesLists) ? Visit(operand) : VisitExact(operand);
                minds |= !query.HasFlag(Query.TakesLists) && operand.Type.ItemType() is not null;
                takesValue = true;
            }

            isUnordered |= image.IsUnordered;
            work.Add(image.Deferred);
        }

        RequireKnownItems(call, query, source.Type.ItemType(), takesValue);
        if (work.Writes.Count > 0) throw Obstacle(call, "changes something within a query");
        minds |= query.HasFlag(Query.Calculates) && !call.Type.IsExactNumber();
        if (isUnordered && minds) throw Obstacle(call, UsesOrder);
        if (isUnordered && query.HasFlag(Query.StopsEarly) && work.MayThrow) throw Obstacle(call, StopsBeforeThrowing);
        footprint.Add(work);
        if (!query.HasFlag(Query.Maps)) return Image.Exact;
        return new(isUnordered, call.Type!.IsListInterface() ? work : null);
    }

    /// <summary>A query may call an item's own <c>Equals</c> or <c>CompareTo</c>, which the tree does not show.</summary>
    static void RequireKnownItems(IInvocationOperation call, Query query, ITypeSymbol? item, bool takesValue)
    {
        bool compares = query.HasFlag(Query.ComparesItems) || (takesValue && call.TargetMethod.Name == "Count");
        if (compares && !item.HasExactEquality()) throw Obstacle(call, UnknownEquality);
        if (query.HasFlag(Query.Calculates) && !call.Type.IsPlain()) throw Obstacle(call, NotFollowed);
    }

    Image VisitFunction(IOperation function) => function switch
    {
        IAnonymousFunctionOperation lambda => Enter(lambda.Symbol, [], [lambda.Body], lambda),
        IMethodReferenceOperation { Method: var method } group when HasCode(method) && !method.IsExtensionMethod =>
            Call(group, method, group.Instance, []),
        _ => throw Obstacle(function, NotFollowed),
    };

    Image VisitCollectionCall(IInvocationOperation call, IOperation list)
    {
        string name = call.TargetMethod.Name;
        bool isBag = list.Type.IsBag();
        bool compares = name is "Contains" or "CountOf" or "IndexOf" or "Remove" || (name == "Add" && list.Type.IsOurs("BoundedSet"));
        if (compares && !list.Type.ItemType().HasExactEquality()) throw Obstacle(call, UnknownEquality);
        foreach (IArgumentOperation argument in call.Arguments)
        {
            if (argument.Parameter?.RefKind == RefKind.Out) Write(argument.Value, null);
            else VisitExact(argument.Value);
        }

        footprint.MayThrow |= name is "Add" or "Enqueue" or "Dequeue" or "Peek" or "Insert" or "RemoveAt";
        switch (name)
        {
            case "AsSpan":
                if (isBag) viewOfBag = call.Syntax;
                return Visit(list);
            case "Contains" or "CountOf" or "IndexOf" or "Covers" or "Peek" or "TryPeek":
                Visit(list);
                return Image.Exact;
            case "Add" or "Remove" when isBag && IsUnused(call) && OwnCollection(list) is { } variable:
                footprint.Writes.Add(new(variable, name));
                break;
            case "Add" or "Remove" or "TryAdd" or "Clear" or "Enqueue" or "TryEnqueue" or "Dequeue" or "TryDequeue":
            case "Insert" or "RemoveAt":
                Visit(list);
                footprint.Writes.Add(new(null));
                break;
            default:
                throw Obstacle(call, UsesOrder);
        }

        changesBag |= isBag;
        return Image.Exact;
    }
}
