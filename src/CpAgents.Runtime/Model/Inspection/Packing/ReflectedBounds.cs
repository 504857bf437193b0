using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>What a <c>[Bounded]</c> or a <c>[BoundedKeys]</c> in a library says, with its names looked up.</summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
sealed record ReflectedBounds(object Min, object Max, object? Step)
{
    const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public object[] AsDecimals => [Exact(Min), Exact(Max)];

    public object[] AsDoubles => [Convert.ToDouble(Min, CultureInfo.InvariantCulture), Convert.ToDouble(Max, CultureInfo.InvariantCulture)];

    public static decimal Exact(object number) => number is char letter ? letter : Convert.ToDecimal(number, CultureInfo.InvariantCulture);

    /// <summary>The bounds of a field's values, or null. There is no holder if they are to serve every value of its type.</summary>
    public static ReflectedBounds? OfValues(FieldInfo field, object? holder) =>
        Find<BoundedAttribute>(field) is { } bounds ? Of(field, holder, bounds.Min, bounds.Max, bounds.Step) : null;

    public static ReflectedBounds? OfKeys(FieldInfo field, object? holder) =>
        Find<BoundedKeysAttribute>(field) is { } bounds ? Of(field, holder, bounds.Min, bounds.Max, bounds.Step) : null;

    /// <summary>Whether the bounds of a field differ from one object to another.</summary>
    public static bool NameOwnMember(FieldInfo field) => Find<BoundedAttribute>(field) is { } bounds
        && new[] { bounds.Min, bounds.Max, bounds.Step }.OfType<string>().Any(name => !IsStatic(Named(field, name)));

    /// <summary>The values that an enum's members need, or null for flags that need the sign.</summary>
    public static ReflectedBounds? OfEnum(Type type)
    {
        decimal[] values = [0, .. Enum.GetValuesAsUnderlyingType(type).Cast<object>().Select(Exact)];
        if (values.Length == 1) return null;
        if (!type.IsDefined(typeof(FlagsAttribute))) return new(values.Min(), values.Max(), null);
        return values.Min() < 0 ? null : new(0, values.Aggregate(0UL, (all, value) => all | (ulong)value), null);
    }

    static ReflectedBounds Of(FieldInfo field, object? holder, object min, object max, object? step)
    {
        return new(Value(min), Value(max), step is null ? null : Value(step));

        object Value(object bound)
        {
            if (bound is not string name) return bound;
            MemberInfo? named = Named(field, name);
            bool isKnown = named is not null && (holder is not null || IsStatic(named));
            object? value = isKnown ? (named as FieldInfo)?.GetValue(holder) ?? (named as PropertyInfo)?.GetValue(holder) : null;
            return value is IConvertible and not string ? value : throw new ContractException(null,
                $"has a {field.DeclaringType!.SourceName()}, in which the bound of {field.SourceName()} names '{name}'. "
                + "That is no number which the type keeps. Name a constant or a readonly member of that type");
        }
    }

    static bool IsStatic(MemberInfo? member) => member is FieldInfo { IsStatic: true } or PropertyInfo { GetMethod.IsStatic: true };

    static MemberInfo? Named(FieldInfo field, string name)
    {
        for (Type? part = field.DeclaringType; part is not null; part = part.BaseType)
        {
            MemberInfo? found = (MemberInfo?)part.GetProperty(name, Declared)
                ?? Array.Find(part.GetFields(Declared), other => other.SourceName() == name);
            if (found is not null) return found;
        }

        return null;
    }

    static TAttribute? Find<TAttribute>(FieldInfo field) where TAttribute : Attribute => field.GetCustomAttribute<TAttribute>()
        ?? field.DeclaringType!.GetProperty(field.SourceName(), Declared)?.GetCustomAttribute<TAttribute>();
}
