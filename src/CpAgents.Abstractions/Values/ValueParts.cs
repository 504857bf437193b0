using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace CpAgents;

/// <summary>What a value that is no scalar consists of, one level deep.</summary>
/// <param name="Kind">How it is shown. The items of a set or a bag have no order.</param>
/// <param name="Values">The members or items.</param>
sealed record ValueParts(StateValueKind Kind, object?[] Values)
{
    /// <summary>The type that counts, where the real one is a private choice of the framework.</summary>
    public Type? Type { get; init; }

    public string Text { get; init; } = "";

    public string[]? Names { get; init; }

    /// <summary>What else tells the value from others, such as the lengths of an array.</summary>
    public string Detail { get; init; } = "";

    /// <summary>How many of the first <see cref="Values"/> are compared, but not shown.</summary>
    public int Hidden { get; init; }

    /// <summary>The parts, or null if they cannot all be read.</summary>
    public static ValueParts? Of(object value, bool seesFields)
    {
        Type type = value.GetType();
        if (value is Array array) return OfArray(array);
        if (value is IEnumerable items && IsKnownCollection(type)) return OfCollection(items, type);
        if (value is ITuple tuple && TypeFields.IsFramework(type)) return OfTuple(tuple);
        if (value is DictionaryEntry entry) return OfTuple((entry.Key, entry.Value));
        if (!seesFields) return null;
        if (value is Delegate code) return OfDelegate(code);
        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Lazy<>)) return OfLazy(value);
        if (TypeFields.ReadBuffer(value) is { } elements) return new(StateValueKind.Sequence, elements);
        return OfFields(value, type);
    }

    /// <summary>Whether listing the items ends, changes nothing and gives all that the collection holds.</summary>
    static bool IsKnownCollection(Type type)
    {
        if (type.Assembly == typeof(ValueParts).Assembly) return true;

        // The compiler makes these types for collection expressions.
        if (type.Name.StartsWith("<>z__ReadOnly", StringComparison.Ordinal)) return true;
        return TypeFields.IsFramework(type) && !type.Name.StartsWith('<')
            && (type.Namespace!.StartsWith("System.Collections", StringComparison.Ordinal)
                || type.Name is "ArraySegment`1" or "Lookup`2" or "CollectionLookup`2" or "Grouping`2");
    }

    static ValueParts OfArray(Array array)
    {
        IEnumerable<string> bounds = Enumerable.Range(0, array.Rank).Select(dimension =>
            string.Create(CultureInfo.InvariantCulture, $"{array.GetLowerBound(dimension)}+{array.GetLength(dimension)}"));
        return new(StateValueKind.Sequence, [.. array.Cast<object?>()]) { Detail = string.Join(' ', bounds) };
    }

    static ValueParts OfTuple(ITuple tuple) => new(StateValueKind.Record, [.. Enumerable.Range(0, tuple.Length).Select(i => tuple[i])])
    {
        Names = [.. Enumerable.Range(1, tuple.Length).Select(i => string.Create(CultureInfo.InvariantCulture, $"Item{i}"))],
    };

    static ValueParts OfCollection(IEnumerable collection, Type type)
    {
        Type shown = type;
        while (!shown.IsVisible && shown.BaseType is { IsGenericType: true } parent) shown = parent;

        // A Dictionary or a HashSet lists its items as they were added, which code can see. These list them by their hash codes.
        StateValueKind kind = TypeFields.ShortName(shown) switch
        {
            "BoundedSet" or "ImmutableHashSet" or "FrozenSet" or "ImmutableDictionary" or "FrozenDictionary" => StateValueKind.Set,
            "BoundedMap" or "ConcurrentDictionary" or "Hashtable" => StateValueKind.Set,
            "BoundedBag" or "ConcurrentBag" => StateValueKind.Bag,
            _ => StateValueKind.Sequence,
        };
        object?[] hidden = TypeFields.ReadProperties(collection, shown, "Comparer", "KeyComparer", "ValueComparer", "Key");
        try
        {
            return new(kind, [.. hidden, .. Items(collection)]) { Type = shown, Hidden = hidden.Length };
        }
        catch (InvalidOperationException)
        {
            // An ImmutableArray or an ArraySegment that was never made has no items to list, and is not an empty one.
            return new(StateValueKind.Record, []) { Text = "default" };
        }
    }

    /// <summary>A dictionary's own enumerator gives keys and values without reflection, which Native AOT does not have.</summary>
    static IEnumerable<object?> Items(IEnumerable collection)
    {
        if (collection is IDictionary dictionary)
        {
            for (IDictionaryEnumerator entries = dictionary.GetEnumerator(); entries.MoveNext();) yield return entries.Entry;
            yield break;
        }

        foreach (object? item in collection) yield return item;
    }

    static ValueParts OfDelegate(Delegate code)
    {
        if (!code.HasSingleTarget) return new(StateValueKind.Sequence, [.. code.GetInvocationList()]);
        string name = TypeFields.ShortName(code.GetType());
        return new(StateValueKind.Record, [code.Method, code.Target]) { Text = name, Names = ["Method", "Target"] };
    }

    /// <summary>A lazy value is worked out, so that it reads the same before and after its first use.</summary>
    static ValueParts? OfLazy(object lazy)
    {
        try
        {
            object?[] value = TypeFields.ReadProperties(lazy, lazy.GetType(), nameof(Lazy<>.Value));
            return value is [] ? null : new(StateValueKind.Record, value) { Text = nameof(Lazy<>), Names = [nameof(Lazy<>.Value)] };
        }
        catch (TargetInvocationException)
        {
            return null;
        }
    }

    static ValueParts? OfFields(object value, Type type)
    {
        if (TypeFields.Of(type) is not { } layout) return null;
        List<object?> values = [.. layout.Fields.Select(field => field.GetValue(value))];
        List<string> names = [.. layout.Fields.Select(TypeFields.NameOf)];
        if (values.Exists(member => member is Pointer)) return null;
        if (layout.FrameworkBase is { } parent)
        {
            if (value is not IEnumerable items || !IsKnownCollection(parent)) return null;
            ValueParts inherited = OfCollection(items, parent);
            values.Add(inherited.Values);
            names.Add("Items");
        }

        return new(StateValueKind.Record, [.. values]) { Text = TypeFields.ShortName(type), Names = [.. names] };
    }
}
