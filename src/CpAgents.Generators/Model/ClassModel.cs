namespace CpAgents.Generators;

/// <summary>What the parser made of one class. Only the problems depend on positions in the source.</summary>
sealed record Parsed<TModel>(TModel? Model, EquatableArray<Problem> Problems) where TModel : class
{
    /// <summary>Whether the class cannot be given the <c>Proposals</c> type that its methods name.</summary>
    public bool LacksProposals { get; init; }
}

/// <summary>What agents and systems have in common.</summary>
/// <param name="Name">The name as the user wrote it.</param>
/// <param name="Type">The fully qualified name.</param>
/// <param name="FileName">The name of the generated file.</param>
/// <param name="Namespace">The namespace, or null for the global one.</param>
/// <param name="Headers">The partial declarations from the outermost type down to the class.</param>
/// <param name="IsSealed">Whether no subclass can add state.</param>
/// <param name="Refusal">Why the class must not run, if its declaration was refused.</param>
/// <param name="Accessors">The ways to members that C# cannot name.</param>
sealed record ClassModel(
    string Name, string Type, string FileName, string? Namespace, EquatableArray<string> Headers, bool IsSealed, string? Refusal,
    EquatableArray<AccessorClass> Accessors)
{
    /// <summary>The ids of the warnings that the user's own <c>[Obsolete]</c> and <c>[Experimental]</c> would give.</summary>
    public EquatableArray<string> SilencedWarnings { get; init; } = [];

    /// <summary>Whether the code can have collection expressions, and can pass <c>in</c> to <c>Unsafe.AsRef</c>.</summary>
    public bool HasCSharp12 { get; init; }

    public EquatableArray<PackedParameter> PackedParameters { get; init; } = [];

    /// <summary>The fully qualified name without type parameters, by which an attribute can name a generic class. Else null.</summary>
    public string? UnboundType { get; init; }
}

/// <summary>A static class of <c>[UnsafeAccessor]</c> methods, with the type parameters of the type that they reach into.</summary>
sealed record AccessorClass(string Header, bool IsFileLocal, EquatableArray<Accessor> Methods);

sealed record Accessor(string Kind, string Target, string Signature);

/// <summary>A name with the C# expression of its value.</summary>
sealed record NamedValue(string Name, string Value);

/// <summary>A call with numbered holes for its arguments, as <see cref="string.Format(string, object[])"/> takes it.</summary>
sealed record CallTemplate(string Format)
{
    public string With(IEnumerable<string> arguments) =>
        string.Format(System.Globalization.CultureInfo.InvariantCulture, Format, [.. arguments]);
}
