namespace CpAgents.Contract;

/// <summary>
/// Makes the codecs that generic agents need for their type arguments. Code that sees a closed type has generated each maker, so no
/// reflection is needed.
/// </summary>
sealed class TypeArguments
{
    readonly Dictionary<(Type Type, bool InAction), Delegate> makers = [];

    /// <summary>The first maker of a type counts. Later ones pack the same members.</summary>
    public void Add<T>(bool inAction, Func<AgentBuilder, Codec<T>> make) => makers.TryAdd((typeof(T), inAction), make);

    public Codec<T> Create<T>(AgentBuilder builder, bool inAction)
    {
        if (makers.GetValueOrDefault((typeof(T), inAction)) is Func<AgentBuilder, Codec<T>> make) return make(builder);
        string name = TypeFields.ShortName(typeof(T));
        throw new ContractException(null,
            $"has the type argument {name}, for which no code to pack it was generated. Hold the {builder.TypeName}, or the generic "
            + $"system around it, in a field of an [AgentSystem] that is not generic, and name {name} in that field's type");
    }
}
