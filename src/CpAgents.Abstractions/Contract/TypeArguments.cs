namespace CpAgents.Contract;

/// <summary>
/// Makes the codecs that generic agents need for their type arguments. Code that sees a closed type has generated each maker, so no
/// reflection is needed.
/// </summary>
sealed class TypeArguments
{
    readonly Dictionary<(Type Type, bool InAction), Delegate> makers = [];

    /// <summary>The makers for generic agents and systems that are made outside any system, as the one that is checked is.</summary>
    public static TypeArguments Shared { get; } = new();

    /// <summary>The first maker of a type counts. Later ones pack the same members.</summary>
    public void Add<T>(bool inAction, Func<AgentBuilder, Codec<T>> make)
    {
        lock (makers) makers.TryAdd((typeof(T), inAction), make);
    }

    public Codec<T> Create<T>(AgentBuilder builder, bool inAction)
    {
        if ((Find<T>(inAction) ?? Shared.Find<T>(inAction)) is { } make) return make(builder);
        string name = TypeFields.DisplayName(typeof(T));
        throw new ContractException(null,
            $"has the type argument {name}, for which no code to pack it was generated. Hold the {builder.TypeName}, or the generic "
            + $"system around it, in a field of an [AgentSystem] that is not generic, and name {name} in that field's type");
    }

    Func<AgentBuilder, Codec<T>>? Find<T>(bool inAction)
    {
        lock (makers) return (Func<AgentBuilder, Codec<T>>?)makers.GetValueOrDefault((typeof(T), inAction));
    }
}
