using System.ComponentModel;

namespace CpAgents.Contract;

/// <summary>Records the version of the contract between generated code and the runtime for which a class was generated.</summary>
/// <param name="version">The contract's version.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ContractVersionAttribute(int version) : Attribute
{
    /// <summary>The contract's version.</summary>
    public int Version { get; } = version;
}

/// <summary>Publishes an action of an agent to the analyzers of other assemblies.</summary>
/// <param name="action">The action's type.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class PerformsAttribute(Type action) : Attribute
{
    /// <summary>The action's type.</summary>
    public Type Action { get; } = action;

    /// <summary>The outputs that exactly one resource must give.</summary>
    public Type[] Needs { get; set; } = [];

    /// <summary>Whether some proposal of the action may name explicit targets.</summary>
    public bool MayTarget { get; set; }
}

/// <summary>Publishes a reaction of an agent to the analyzers of other assemblies.</summary>
/// <param name="action">The action's type.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ReactsToAttribute(Type action) : Attribute
{
    /// <summary>The action's type.</summary>
    public Type Action { get; } = action;

    /// <summary>The outputs that the reaction gives.</summary>
    public Type[] Gives { get; set; } = [];

    /// <summary>The outputs that exactly one earlier resource must give.</summary>
    public Type[] Needs { get; set; } = [];
}

/// <summary>Publishes a class in an agent's configuration, so that the analyzers of other assemblies judge its subclasses there.</summary>
/// <param name="configuration">A class from which others can derive.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class KeepsAttribute(Type configuration) : Attribute
{
    /// <summary>A class from which others can derive.</summary>
    public Type Configuration { get; } = configuration;
}

/// <summary>Publishes that a generic agent or system packs a type argument, so that code which names one can generate its codec.</summary>
/// <param name="parameter">The position of the type parameter. Those of the types around the class come first.</param>
/// <param name="inAction">Whether it is packed in an action, as opposed to the state.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class PacksAttribute(int parameter, bool inAction) : Attribute
{
    /// <summary>The position of the type parameter.</summary>
    public int Parameter { get; } = parameter;

    /// <summary>Whether it is packed in an action, as opposed to the state.</summary>
    public bool InAction { get; } = inAction;
}
