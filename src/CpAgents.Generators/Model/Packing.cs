namespace CpAgents.Generators;

/// <summary>How values of a type become bits: a tree that mirrors the codecs of the contract.</summary>
abstract record Packing(string Type);

/// <summary>A value with no parts. <paramref name="Factory"/> is a call on the codec factory.</summary>
sealed record ScalarPacking(string Type, string Factory, bool IsWhole = false) : Packing(Type);

sealed record NullablePacking(string Type, Packing Value) : Packing(Type);

/// <summary>A struct or tuple. One that <paramref name="IsRebuilt"/> is read through properties and made by its constructor.</summary>
sealed record StructPacking(string Type, string Name, EquatableArray<StateField> Members, bool IsRebuilt = false) : Packing(Type)
{
    /// <summary>For a case of a union, whose type is that of the union: the exact class.</summary>
    public string? Record { get; init; }

    /// <summary>Whether it is a helper object, which is unpacked in place.</summary>
    public bool IsOwned { get; init; }
}

/// <summary>A helper object, with a case for each class that it may have. Their members start from <paramref name="Variable"/>.</summary>
sealed record HelperPacking(string Type, string Variable, EquatableArray<StructPacking> Cases, bool IsReplaceable) : Packing(Type)
{
    /// <summary>Whether it may have a class whose fields only the runtime can see.</summary>
    public bool IsReflected { get; init; }

    /// <summary>For such a class: those of the type arguments that can be packed.</summary>
    public EquatableArray<Packing> Arguments { get; init; } = [];
}

/// <summary>A struct with <c>[InlineArray]</c>.</summary>
sealed record InlineArrayPacking(string Type, int Length, Packing Element) : Packing(Type);

/// <summary>A member of a helper object that is configuration.</summary>
sealed record SettingPacking(string Type) : Packing(Type);

/// <summary>An immutable record class, which is null or one of its cases.</summary>
sealed record UnionPacking(string Type, EquatableArray<StructPacking> Cases) : Packing(Type);

/// <summary>A type parameter, whose codec comes from the system that knows the argument.</summary>
sealed record ArgumentPacking(string Type, bool InAction) : Packing(Type);

sealed record ArrayPacking(string Type, Packing Element) : Packing(Type);

/// <summary>One of the supplied collections. <paramref name="Factory"/> names a method of the codec factory.</summary>
sealed record CollectionPacking(string Type, string Factory, Packing Element) : Packing(Type)
{
    /// <summary>For a map: its keys. Its values are the elements.</summary>
    public Packing? Key { get; init; }
}
