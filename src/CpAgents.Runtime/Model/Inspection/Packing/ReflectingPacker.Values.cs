using System.Reflection;
using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

// The codecs of plain values, which serve every value of their type.
sealed partial class ReflectingPacker
{
    Codec? Value(Type type, Place place)
    {
        ReflectedBounds? bounds = place.Bounds;
        Codec? argument = place.IsOpen ? Array.Find(arguments, typeof(Codec<>).MakeGenericType(type).IsInstanceOfType) : null;
        if (argument is not null && (bounds is null || !type.IsValueType)) return argument;
        if (type == typeof(bool)) return codecs.Truth();
        if (type.IsEnum) return Whole(type, bounds ?? ReflectedBounds.OfEnum(type));
        if (type == typeof(float) || type == typeof(double)) return Factory(nameof(CodecFactory.Real), [type], bounds?.AsDoubles ?? []);
        if (type.IsPrimitive) return type == typeof(nint) || type == typeof(nuint) ? null : Whole(type, bounds);
        if (type == typeof(Fixed)) return FixedNumber(bounds);
        if (type == typeof(AgentRef)) return codecs.Handle();
        if (type.IsCpAgents() && type.ShortName() == nameof(AgentRef))
            return Factory(nameof(CodecFactory.Handle), type.GenericTypeArguments);
        if (Nullable.GetUnderlyingType(type) is { } inner)
            return Value(inner, place) is { } value ? Factory(nameof(CodecFactory.Nullable), [inner], value) : null;
        if (type.GetCustomAttribute<InlineArrayAttribute>() is { } inline) return InlineArray(type, inline.Length, place);
        return type.IsValueType && IsTransparent(type) ? PlainStruct(type, place) : null;
    }

    Codec Whole(Type type, ReflectedBounds? bounds) => Factory(nameof(CodecFactory.Whole), [type], bounds?.AsDecimals ?? []);

    Codec<Fixed> FixedNumber(ReflectedBounds? bounds)
    {
        if (bounds is null) return codecs.Fixed();
        (decimal min, decimal max) = (ReflectedBounds.Exact(bounds.Min), ReflectedBounds.Exact(bounds.Max));
        return bounds.Step is { } step ? codecs.Fixed(min, max, ReflectedBounds.Exact(step)) : codecs.Fixed(min, max);
    }

    Codec? InlineArray(Type type, int length, Place outer)
    {
        FieldInfo first = type.InstanceFields()[0];
        Codec? element = PlainMember(first, outer);
        return element is null ? null : Factory(nameof(CodecFactory.InlineArray), [type, first.FieldType], length, element);
    }

    Codec? PlainStruct(Type type, Place outer)
    {
        Codec[] members = [.. type.InstanceFields().Select(field => PlainMember(field, outer)).OfType<Codec>()];
        return members.Length == type.InstanceFields().Length ? Combine(type, type, members) : null;
    }

    Codec? PlainMember(FieldInfo field, Place outer)
    {
        if (ReflectedBounds.NameOwnMember(field)) return null;
        Place place = Place.Of(field, holder: null);

        // Bounds on a struct or tuple are meant for its numbers, not for an enum beside them.
        ReflectedBounds? bounds = place.Bounds ?? (field.FieldType.IsEnum ? null : outer.Bounds);
        return Value(field.FieldType, new(bounds, null, place.IsOpen && outer.IsOpen));
    }
}
