using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>A way from one object to another.</summary>
/// <param name="Field">The model's field, or null if the way leads through the inside of the framework.</param>
/// <param name="Target">The object that it leads to.</param>
sealed record Reference(FieldInfo? Field, LiveObject Target);

/// <summary>An object, or a struct with references in it, that the model's code can reach when the system starts.</summary>
/// <param name="value">The object. For a struct it is a boxed copy, unless the struct was boxed already.</param>
/// <param name="parent">The object through which it was first reached.</param>
/// <param name="step">What its path adds to that of the parent.</param>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
sealed class LiveObject(object value, LiveObject? parent, string step)
{
    public object Value { get; } = value;

    public Type Type { get; } = value.GetType();

    /// <summary>Whether this is a copy of a struct that lies within a field or an array.</summary>
    public bool IsCopy { get; init; }

    /// <summary>Whether its fields are left alone, since it is not known which of them are state.</summary>
    public bool IsOpaque { get; init; }

    public List<Reference> References { get; } = [];

    /// <summary>Whether it is of one of the model's classes, whose fields the analysis follows by name.</summary>
    public bool IsModelObject => !Type.IsApi() && !Type.IsValueType && !Type.IsDelegate();

    /// <summary>A path such as <c>alarm.filter</c>. The root system's is empty.</summary>
    public string Path
    {
        get
        {
            const int MostSteps = 12;
            List<string> steps = [];
            for (LiveObject? part = this; part is not null; part = part.Parent) steps.Add(part.Step);
            steps.Reverse();
            if (steps.Count > MostSteps) steps = [.. steps[..(MostSteps / 2)], "..", .. steps[^(MostSteps / 2)..]];
            return string.Concat(steps).TrimStart('.');
        }
    }

    LiveObject? Parent { get; } = parent;

    string Step { get; } = step;

    public string PathOf(FieldInfo field) => $"{Path}.{field.SourceName()}".TrimStart('.');

    /// <summary>The objects that some objects lead to, themselves included, along the references that a filter lets through.</summary>
    public static HashSet<LiveObject> Reach(IEnumerable<LiveObject> starts, Func<LiveObject, Reference, bool> follows)
    {
        HashSet<LiveObject> reached = [.. starts];
        var open = new Stack<LiveObject>(reached);
        while (open.TryPop(out LiveObject? source))
        {
            foreach (Reference reference in source.References)
            {
                if (follows(source, reference) && reached.Add(reference.Target)) open.Push(reference.Target);
            }
        }

        return reached;
    }
}
