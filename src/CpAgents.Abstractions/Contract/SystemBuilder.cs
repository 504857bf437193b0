using System.ComponentModel;

namespace CpAgents.Contract;

/// <summary>Implemented by the generator on every system.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IGeneratedSystem
{
    /// <summary>Declares the system's agents, rules and properties, in the order of its source.</summary>
    void Describe(SystemBuilder builder);
}

/// <summary>Implemented by the generator on every system that can be built from its constructor's parameters.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IGeneratedModel
{
    /// <summary>The system's name, parameters and constructor.</summary>
    static abstract ModelInfo Model { get; }
}

/// <summary>Takes a system's declaration of its parts when it starts.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SystemBuilder
{
    private protected SystemBuilder() { }

    internal TypeArguments TypeArguments { get; } = new();

    /// <summary>Declares how generic agents pack a type argument in any system that does not declare it itself.</summary>
    public static void SharedArgument<T>(bool inAction, Func<AgentBuilder, Codec<T>> make) => TypeArguments.Shared.Add(inAction, make);

    /// <summary>Declares how generic agents pack a type argument, in actions or else in their state.</summary>
    public void Argument<T>(bool inAction, Func<AgentBuilder, Codec<T>> make) => TypeArguments.Add(inAction, make);

    /// <summary>Comes first: names the system's class, the contract for which it was generated, and its defaults.</summary>
    public abstract void Begin(string typeName, int contract, Strategy strategy, int best, bool checkDeadlock);

    /// <summary>Declares the type of preferences.</summary>
    public abstract void Semiring<TPreference>() where TPreference : struct, ISemiring<TPreference>;

    /// <summary>Declares a field that holds an agent, a system, an array or immutable array of those, or null.</summary>
    public abstract void Hold(string name, object? value);

    /// <summary>Declares a value of the system's configuration.</summary>
    public abstract void Setting(string name, object? value);

    /// <summary>Declares an <see cref="InitialAttribute"/> method. It comes after all that the system holds, and so runs after.</summary>
    public abstract void Initial(string name, Func<HandlerCall, Reaction> run);

    /// <summary>Declares a row of the comp table. A rule that may read agents' state is asked anew in every tick.</summary>
    public abstract void Rule<TFirst, TSecond>(
        string name, bool required, bool readsState, Func<TFirst, Actor, TSecond, Actor, bool> holds);

    /// <summary>Declares a property of states.</summary>
    public abstract void Property(string name, PropertyKind kind, Func<bool> predicate);

    /// <summary>Declares a temporal property.</summary>
    public abstract void Temporal(string name, Func<Formula> formula);

    /// <summary>Declares a property of steps.</summary>
    public abstract void Steps(string name, Func<StepProperty> claim);

    /// <summary>Declares a measure.</summary>
    public abstract void Measure(string name, Func<double> value);
}
