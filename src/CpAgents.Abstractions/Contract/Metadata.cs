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
