using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>
/// Makes the codec of a helper object that the generator could not pack, as when a library hides its private fields. It sorts
/// the fields by the generator's rules. What cannot be state becomes configuration, so a change to it is a fault.
/// </summary>
/// <param name="codecs">The system's factory.</param>
/// <param name="arguments">The codecs that the generator made for the helper's type arguments.</param>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
sealed partial class ReflectingPacker(CodecFactory codecs, Codec[] arguments)
{
    static readonly ConcurrentDictionary<FieldInfo, bool> Captured = new();

    readonly HashSet<Type> open = [];

    /// <summary>The codec of an object's fields, for a place of some type, or null if nothing in it can be state.</summary>
    public Codec? Contents(Type place, object helper, bool isReplaceable = false)
    {
        Type type = helper.GetType();
        bool isBoxed = type.IsValueType && !place.IsValueType;
        if (isBoxed || !IsTransparent(type) || !open.Add(type)) return null;

        // A record or a readonly struct changes by being replaced as a whole, so its readonly members change too.
        bool allChange = isReplaceable && (type.IsRecordClass() || type.IsDefined(typeof(IsReadOnlyAttribute)));
        Codec[] members = Array.ConvertAll(type.InstanceFields(), field => Member(field, helper, allChange || !IsSteady(field)));
        open.Remove(type);
        return Array.TrueForAll(members, member => member.IsSetting) && !type.IsValueType ? null : Combine(place, type, members);
    }

    /// <summary>Whether the fields that reflection lists are all that a value has, and are the model's own to change.</summary>
    static bool IsTransparent(Type type)
    {
        if (type.IsExplicitLayout || type.IsDefined(typeof(InlineArrayAttribute)) || type.IsDefined(typeof(UnsafeValueTypeAttribute)))
            return false;
        if (type.IsApi()) return type.ShortName() is "ValueTuple" or "KeyValuePair" or "TimeSpan";
        if (type.IsAssignableTo(typeof(IAgent)) || type.GetCustomAttribute<ImmutableObjectAttribute>()?.Immutable == true) return false;
        return type.IsValueType || type.BaseType == typeof(object) || IsTransparent(type.BaseType!);
    }

    /// <summary>A captured parameter of a constructor cannot be declared readonly, so the code of its class must tell.</summary>
    static bool IsSteady(FieldInfo field) =>
        field.IsInitOnly || (field.Name.EndsWith(">P", StringComparison.Ordinal) && Captured.GetOrAdd(field, IsNeverAssigned));

    static bool IsNeverAssigned(FieldInfo field) =>
        !new ReachableCode().Extend(field.DeclaringType!.OwnInstanceMethods(), [], []).Uses[field].HasFlag(Use.Store);

    static Codec Combine(Type place, Type type, Codec[] members)
    {
        Dictionary<FieldInfo, string> names = PackedFields.Name(type).ToDictionary(pair => pair.Value, pair => pair.Key);
        ReflectedField[] fields = [.. type.InstanceFields().Zip(members, (field, codec) =>
            (ReflectedField)Construct(typeof(ReflectedField<>), field.FieldType, names[field], field, codec))];
        return (Codec)Construct(typeof(ReflectedCodec<>), place, type, fields);
    }

    static object Construct(Type generic, Type argument, params object[] values) =>
        Activator.CreateInstance(generic.MakeGenericType(argument), values)!;

    Codec Member(FieldInfo field, object holder, bool changes)
    {
        object? value = field.GetValue(holder);
        return Storage(field.FieldType, value, Place.Of(field, holder), changes) ?? Own(nameof(Setting), [field.FieldType], value);
    }

    /// <summary>The codec of what lies in a place now, or null if that is configuration.</summary>
    Codec? Storage(Type type, object? value, Place place, bool changes)
    {
        if (Value(type, place) is { } plain) return changes ? plain : null;

        // The inspection does not follow the fields of a tuple by name, so it would miss a write to an array in one.
        if (!type.IsApi() && !type.IsDelegate()) return Own(type.IsValueType ? nameof(Struct) : nameof(Helper), [type], value, changes);
        if (value is null) return null;
        return type.IsArray ? Elements(type, value, place) : Collection(type, value, place);
    }

    Codec? Elements(Type type, object array, Place place)
    {
        Type item = type.GetElementType()!;
        if (Value(item, place) is { } plain) return Factory(nameof(CodecFactory.Array), [type, item], array, plain);
        bool mayHoldState = item.IsArray || item.IsCpAgents() || !(item.IsApi() || item.IsDelegate());
        return mayHoldState ? Own(nameof(Rows), [type, item], array, place) : null;
    }

    Codec? Collection(Type type, object collection, Place place)
    {
        string kind = type.ShortName().Replace("Bounded", "", StringComparison.Ordinal);
        if (!type.IsCpAgents() || kind is not ("Queue" or "List" or "Set" or "Bag" or "Map" or "PerAgent")) return null;
        Type[] items = type.GenericTypeArguments;
        if (Value(items[^1], place) is not { } item) return null;
        if (kind != "Map") return Factory(kind, items, collection, item);
        return Value(items[0], place with { Bounds = place.KeyBounds }) is { } key ? Factory(kind, items, collection, key, item) : null;
    }

    // These are called through reflection, which is the only way to give them their type arguments.
    Codec<T> Setting<T>(T value) => codecs.Setting(value);

    Codec<T> Struct<T>(T value, bool changes) where T : struct => Contents(typeof(T), value, changes) is StructCodec<T> contents
        ? codecs.Helper(value, _ => contents)
        : codecs.Setting(value);

    Codec<T> Helper<T>(T value, bool changes) where T : class =>
        codecs.Helper(value, changes, helper => (StructCodec<T>?)Contents(typeof(T), helper, changes));

    Codec<TArray> Rows<TArray, T>(TArray array, Place place) where TArray : class =>
        codecs.NestedArray<TArray, T>(array, row => (Codec<T>?)Storage(typeof(T), row, place, changes: true) ?? codecs.Setting(row));

    Codec Own(string method, Type[] types, params object?[] values) => Call(this, method, types, values);

    Codec Factory(string method, Type[] types, params object?[] values) => Call(codecs, method, types, values);

    static Codec Call(object target, string name, Type[] types, object?[] values)
    {
        MethodInfo method = target.GetType().OwnInstanceMethods().Single(one => one.Name == name && one.IsGenericMethod
            && one.GetParameters().Length == values.Length);
        return (Codec)method.MakeGenericMethod(types).Invoke(target, BindingFlags.DoNotWrapExceptions, null, values, null)!;
    }

    /// <summary>What the declaration of a field says of the values in it.</summary>
    /// <param name="Bounds">The bounds of its numbers.</param>
    /// <param name="KeyBounds">The bounds of the keys, if it is a map.</param>
    /// <param name="IsOpen">Whether its type uses type parameters, and so takes the codecs of their arguments.</param>
    [RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
    sealed record Place(ReflectedBounds? Bounds, ReflectedBounds? KeyBounds, bool IsOpen)
    {
        public static Place Of(FieldInfo field, object? holder)
        {
            bool isOpen = field.Module.ResolveField(field.MetadataToken)!.FieldType.ContainsGenericParameters;
            return new(ReflectedBounds.OfValues(field, holder), ReflectedBounds.OfKeys(field, holder), isOpen);
        }
    }
}
