using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;

namespace CpAgents.Engine.Model;

/// <summary>An item or a field of an object of the framework.</summary>
/// <param name="Value">What is there.</param>
/// <param name="Step">What a path adds to get there.</param>
/// <param name="IsCopy">Whether it is a struct that was boxed only to be looked at.</param>
sealed record Inside(object? Value, string Step, bool IsCopy);

/// <summary>
/// Looks into the arrays, collections and wrappers of the framework and of CpAgents. Their other objects, such as a stream or a random
/// source, need no look, since every call to one is an assumption.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
static class FrameworkObjects
{
    static readonly string[] ComparerProperties = ["Comparer", "KeyComparer", "ValueComparer"];

    /// <summary>What an object holds that may lead to more objects, apart from the fields that the model has declared.</summary>
    public static List<Inside> Open(object value)
    {
        List<Inside> inside = [];
        Type type = ApiBaseOf(value.GetType());
        if (type == typeof(object)) return inside;
        if (type.IsArray || IsCollection(type))
        {
            AddItems((IEnumerable)value, type, inside);
            AddComparers(value, type, inside);
        }
        else if (IsWrapper(type))
        {
            foreach (FieldInfo field in type.InstanceFields())
            {
                if (!field.FieldType.IsPlain()) inside.Add(new(field.GetValue(value), "", field.FieldType.IsValueType));
            }
        }

        return inside;
    }

    /// <summary>Whether code that has a reference to the object can change what is in it, without naming a field of the model.</summary>
    public static bool IsMutableStorage(LiveObject found)
    {
        if (found.Type.IsValueType) return !found.IsCopy;
        if (found.Value is Array array) return array.Length > 0;
        Type type = ApiBaseOf(found.Type);
        if (type.IsCpAgents()) return type.IsGenericType && found.Value is not IAgent;
        if (type.Namespace is "System.Collections.Immutable" or "System.Collections.Frozen") return type.IsNested;
        if (found.Value is IEnumerator) return found.Type.IsFramework();
        if (type.Namespace == "System.Collections.ObjectModel" && type.Name.StartsWith("ReadOnly", StringComparison.Ordinal)) return false;
        return found.Value is StringBuilder or IStrongBox || (IsInCollections(type) && !type.IsNested);
    }

    /// <summary>Whether the object computes a value when it is first asked, and keeps it.</summary>
    public static bool IsCache(Type type) => type.IsFramework() && type.ShortName() is "Lazy" or "ConcurrentDictionary";

    /// <summary>What a change to mutable storage would show in, as a new array.</summary>
    public static Array ContentsOf(object storage)
    {
        if (storage is Array array) return (Array)array.Clone();
        if (storage is StringBuilder text) return text.ToString().ToCharArray();
        List<object?> contents = [];
        if (IsCollection(ApiBaseOf(storage.GetType())))
        {
            foreach (object? item in (IEnumerable)storage) contents.Add(item);
            return contents.ToArray();
        }

        foreach (FieldInfo field in storage.GetType().InstanceFields())
        {
            object? value = field.GetValue(storage);
            if (value is Array slots) contents.AddRange(slots.Cast<object?>());
            else contents.Add(value);
        }

        return contents.ToArray();
    }

    /// <summary>The type itself, or for a class of the model the class of the framework from which it derives.</summary>
    static Type ApiBaseOf(Type type) => type.IsApi() ? type : ApiBaseOf(type.BaseType!);

    /// <summary>Whether the type keeps its items itself, so that listing them runs no code of the model.</summary>
    static bool IsCollection(Type type)
    {
        if (!type.IsAssignableTo(typeof(IEnumerable)) || type.IsValueType || (type.IsNested && type.Name != "Builder")) return false;
        return type.IsCpAgents() || type.Namespace is "System.Collections" or "System.Collections.Generic"
            or "System.Collections.Immutable" or "System.Collections.Frozen" or "System.Collections.Concurrent";
    }

    static bool IsWrapper(Type type)
    {
        if (type.IsCpAgents()) return type.IsCompilerMade() || (type.IsGenericType && !type.IsAssignableTo(typeof(IAgent)));
        if (type.Namespace == "System") return type.IsGenericType;
        return type.Namespace == "System.Linq" || type.IsAssignableTo(typeof(IStrongBox)) || IsInCollections(type);
    }

    static bool IsInCollections(Type type) => type.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true;

    static void AddItems(IEnumerable items, Type type, List<Inside> inside)
    {
        Type itemType = type.GetElementType() ?? ItemTypeOf(type);
        if (itemType.IsPlain()) return;
        int index = 0;
        foreach (object? item in items) inside.Add(new(item, FormattableString.Invariant($"[{index++}]"), itemType.IsValueType));
    }

    static Type ItemTypeOf(Type collection)
    {
        foreach (Type contract in collection.GetInterfaces())
        {
            if (contract.IsGenericType && contract.GetGenericTypeDefinition() == typeof(IEnumerable<>))
                return contract.GenericTypeArguments[0];
        }

        return typeof(object);
    }

    static void AddComparers(object collection, Type type, List<Inside> inside)
    {
        if (type.IsArray) return;
        foreach (string name in ComparerProperties)
        {
            if (type.GetProperty(name)?.GetValue(collection) is { } comparer) inside.Add(new(comparer, $".{name}", IsCopy: false));
        }
    }
}
