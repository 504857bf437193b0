using System.ComponentModel;
using CpAgents.Contract;

namespace CpAgents;

/// <summary>A system class with its constructor's parameters, so that it can be built from text.</summary>
public sealed class ModelInfo
{
    readonly Func<object?[], SystemBase> create;

    /// <summary>Called by generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ModelInfo(Type type, string name, string summary, ModelParameter[] parameters, Func<object?[], SystemBase> create)
    {
        Type = type;
        Name = name;
        Summary = summary;
        Parameters = parameters;
        this.create = create;
    }

    /// <summary>The system's class.</summary>
    public Type Type { get; }

    /// <summary>The name of the system's class.</summary>
    public string Name { get; }

    /// <summary>The summary in the class's doc comment, or an empty string.</summary>
    public string Summary { get; }

    /// <summary>The constructor's parameters.</summary>
    public IReadOnlyList<ModelParameter> Parameters { get; }

    /// <summary>The description of one system class. The generated <c>ModelCatalog.All</c> lists all those of a project.</summary>
    public static ModelInfo Of<TSystem>() where TSystem : SystemBase, IGeneratedModel => TSystem.Model;

    /// <summary>Builds the system from one value for each of <see cref="Parameters"/>.</summary>
    internal SystemBase Create(object?[] arguments) => create(arguments);
}
