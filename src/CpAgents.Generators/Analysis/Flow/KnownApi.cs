namespace CpAgents.Generators;

/// <summary>Knows what the methods of .NET and of CpAgents, whose code an analyzer cannot see, do to what they are given.</summary>
static class KnownApi
{
    /// <summary>A collection's method is taken to change it unless its name starts with one of these.</summary>
    static readonly string[] Readers =
    [
        "As", "BinarySearch", "Clone", "Compare", "Contains", "ConvertAll", "CopyTo", "Count", "Covers", "Deconstruct", "EnsureCapacity",
        "Equals", "Exists", "Find", "ForEach", "Get", "Has", "IndexOf", "Is", "LastIndexOf", "Overlaps", "Peek", "SetEquals", "Slice",
        "Synchronized", "To", "Trim", "TrueForAll", "TryCopyTo", "TryGet", "TryPeek",
    ];

    /// <summary>The method of any other class of .NET is taken to change it if its name starts with one of these.</summary>
    static readonly string[] Mutators =
    [
        "Add", "Append", "Clear", "Dequeue", "Enqueue", "Fill", "GetOrAdd", "GetOrCreate", "Insert", "MoveNext", "Next", "Pop", "Push",
        "Remove", "Reverse", "Seek", "Set", "Shuffle", "Sort", "TryAdd", "TryRemove", "TryUpdate", "Write",
    ];

    /// <summary>Whether a struct shows memory that lies elsewhere.</summary>
    public static bool IsView(ITypeSymbol type) =>
        type.Name is "Span" or "ReadOnlySpan" or "Memory" or "ReadOnlyMemory" or "ArraySegment" && type.IsIn("System");

    /// <summary>Whether the method makes a query, which reads its source and calls its lambdas only when it is enumerated.</summary>
    public static bool IsDeferred(IMethodSymbol method) =>
        method.ContainingType.IsIn("System.Linq") && method.OriginalDefinition.ReturnType.Name is "IEnumerable" or "IOrderedEnumerable";

    /// <summary>Whether the method only wraps its source, and reads none of its items yet.</summary>
    public static bool OnlyWraps(IMethodSymbol method) => IsDeferred(method) || IsView(method.ReturnType) || method.Name == "AsReadOnly";

    public static bool AddsItems(IMethodSymbol method) =>
        method.Name is "Add" or "AddRange" or "AddFirst" or "AddLast" or "Enqueue" or "Insert" or "Push" or "TryAdd" or "UnionWith"
        && IsMutableCollection(method.ContainingType);

    /// <summary>Whether a method of another assembly changes the object or the struct on which it is called.</summary>
    public static bool ChangesReceiver(IMethodSymbol method, Compilation compilation)
    {
        INamedTypeSymbol type = method.ContainingType;
        if (method.IsStatic || method.MethodKind != MethodKind.Ordinary || type.IsInSource(compilation)) return false;
        if (type.IsOurs("SystemBase")) return method.ReturnsVoid;
        if (type.Name == "SortedSet" && method.Name == "Reverse") return false;
        if (IsMutableCollection(type)) return !StartsWithAny(method, Readers) || method.Name == "GetOrAdd";
        if (type.IsValueType) return ChangesStruct(method);
        if (type.IsFramework() && type.IsIn("System.IO") && method.Name.StartsWith("Read", StringComparison.Ordinal)) return true;
        if (type.IsFramework()) return !IsImmutableClass(type) && StartsWithAny(method, Mutators);

        // A library's method that gives nothing back is called for its effect.
        bool takesOnlyValues = method.Parameters.All(parameter => parameter.Type.IsUnmanagedType && parameter.RefKind == RefKind.None);
        if (!method.ReturnsVoid || !takesOnlyValues) return false;
        return type.IsAgent() || (type.IsRecord && HiddenMembers.HasMutableField(type, compilation));
    }

    /// <summary>Whether a method of .NET changes the array, span or collection that it is given for a parameter.</summary>
    public static bool ChangesArgument(IMethodSymbol method, IParameterSymbol parameter)
    {
        INamedTypeSymbol type = method.ContainingType;
        if (!type.IsFramework()) return false;
        if (parameter.Name is "destination" or "destinationArray" or "dst" or "utf8Destination") return true;
        if (method.Name is "CopyTo" or "TryCopyTo") return parameter.Name == "array" && !(method.IsStatic && parameter.Ordinal == 0);
        if (type.SpecialType == SpecialType.System_Array)
            return method.Name is "Clear" or "Fill" or "Reverse" or "Sort" && parameter.Name is "array" or "keys" or "items";
        if (type.Name == "CollectionExtensions") return parameter.Ordinal == 0 && !StartsWithAny(method, Readers);
        if (type.Name == "CollectionsMarshal") return parameter.Ordinal == 0 && method.Name is "SetCount" or "GetValueRefOrAddDefault";
        if (type.Is("System", "Random")) return parameter.Name is "values" or "buffer";
        return method.ReturnsVoid && parameter.Type.Is("System", "Span");
    }

    /// <summary>Whether a method assigns to the variable that it is given for a parameter.</summary>
    public static bool AssignsArgument(IMethodSymbol method, IParameterSymbol parameter)
    {
        INamedTypeSymbol type = method.ContainingType;
        bool onlyViews = type.IsFramework() && type.Name is "Unsafe" or "MemoryMarshal" or "Volatile" && method.Name != "Write";
        return parameter.RefKind == RefKind.Out || (parameter.RefKind == RefKind.Ref && !onlyViews);
    }

    static bool ChangesStruct(IMethodSymbol method)
    {
        INamedTypeSymbol type = method.ContainingType;
        if (IsView(type)) return method.Name is "Clear" or "Fill";
        if (type.IsReadOnly || method.IsReadOnly) return false;
        if (type.IsFramework() && method.Name == "MoveNext") return true;
        return method.ReturnsVoid && method.Parameters.All(parameter => parameter.RefKind == RefKind.None
            && (parameter.Type.IsUnmanagedType || (type.IsFramework() && parameter.Type is { IsValueType: true, IsRefLikeType: false })));
    }

    static bool IsMutableCollection(INamedTypeSymbol type)
    {
        if (type.IsIn("CpAgents")) return type.IsBoundedCollection() || type.Name == "BoundedCollection";
        if (!type.IsFramework() || type.IsValueType) return false;
        if (type.Is("System.Text", "StringBuilder")) return true;
        return type.IsUnder("System.Collections") && !IsImmutableClass(type);
    }

    static bool IsImmutableClass(INamedTypeSymbol type) =>
        type.SpecialType == SpecialType.System_String
        || (type.Name != "Builder" && (type.IsIn("System.Collections.Immutable") || type.IsIn("System.Collections.Frozen")));

    static bool StartsWithAny(IMethodSymbol method, string[] prefixes) =>
        prefixes.Any(prefix => method.Name.StartsWith(prefix, StringComparison.Ordinal));
}
