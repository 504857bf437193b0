using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>
/// Finds a property of steps whose view is no value. A view that is an agent's own collection, or a query that runs later, would show
/// the same state before and after a step, so that every step would seem to change nothing.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
sealed class ViewCheck(bool allowsArrays)
{
    readonly HashSet<Type> seen = [];

    /// <exception cref="FaultException">Some view is of a type that may change.</exception>
    public static void Run(SystemDescription system)
    {
        foreach (SystemProperty property in system.Properties)
        {
            if (property.Step is not { ViewType: var view }) continue;

            // A refinement reads all of its view at once. A test keeps the view, and copies only the outermost array.
            var check = new ViewCheck(allowsArrays: property.Kind == PropertyKind.Refinement);
            if (check.ChangingPart(view.GetElementType() ?? view) is not { } part) continue;
            throw new FaultException(null, property.Name, $"has a view that holds the type {part.SourceName()}, which is no plain value. "
                + "Read numbers, enums, tuples or records from the agents, and copy a collection with ToArray(), "
                + "or inside a tuple or record with ToImmutableArray()");
        }
    }

    static IEnumerable<Type> SubclassesOf(Type type) =>
        type.IsSealed ? [] : type.Assembly.GetTypes().Where(other => other.BaseType == type);

    Type? ChangingPart(Type type)
    {
        if (type.IsPlain() || !seen.Add(type)) return null;
        if (type.IsArray) return allowsArrays ? ChangingPart(type.GetElementType()!) : type;
        if (type.IsInterface || type.IsAssignableTo(typeof(IAgent)) || type.IsAssignableTo(typeof(SystemBase))) return type;
        if (type.IsFramework() && type.Namespace == "System.Collections.Immutable" && !type.IsNested)
            return FirstChangingPart(type.GenericTypeArguments);
        if (type.IsFramework() && type.Namespace == "System.Numerics") return null;
        if (type.IsApi() && !type.IsValueType) return type;

        FieldInfo[] fields = type.InstanceFields();
        if (!type.IsValueType && !Array.TrueForAll(fields, field => field.IsInitOnly)) return type;
        return FirstChangingPart(fields.Select(field => field.FieldType).Concat(SubclassesOf(type)));
    }

    Type? FirstChangingPart(IEnumerable<Type> types) => types.Select(ChangingPart).FirstOrDefault(part => part is not null);
}
