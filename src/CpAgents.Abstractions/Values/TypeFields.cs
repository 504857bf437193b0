using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpAgents;

/// <summary>The fields that make up the values of a type.</summary>
/// <param name="Fields">The fields of the type and of its bases, as they were declared.</param>
/// <param name="FrameworkBase">A base class of the framework whose fields are not among them, or null.</param>
[UnconditionalSuppressMessage("Trimming", "IL2060", Justification = Guarded)]
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Guarded)]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Guarded)]
[UnconditionalSuppressMessage("AOT", "IL3050", Justification = Guarded)]
sealed record TypeFields(FieldInfo[] Fields, Type? FrameworkBase)
{
    const string Guarded = "A trimmer removes only fields that no code reads, and under Native AOT AreVisible is false.";
    const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    static readonly ConditionalWeakTable<Type, TypeFields?> Known = [];

    /// <summary>
    /// Whether reflection lists every field. Native AOT leaves fields out without a sign, so this asks whether there is compiled code to
    /// look at. The runtime's own switch will not do: a project that may be published natively turns it off for ordinary runs too.
    /// </summary>
    public static bool AreVisible { get; } = RuntimeFeature.IsDynamicCodeCompiled || HasMethodBodies();

    /// <summary>The type's fields, or null for a class of the framework, whose fields hold caches and handles.</summary>
    public static TypeFields? Of(Type type) => Known.GetValue(type, Find);

    public static bool IsFramework(Type type) =>
        type.Namespace is { } name && (name == "System" || name.StartsWith("System.", StringComparison.Ordinal))
        && type.Assembly.FullName!.StartsWith("System.", StringComparison.Ordinal);

    /// <summary>The type's name without the number of its type parameters.</summary>
    public static string ShortName(Type type) => type.Name.Split('`')[0];

    /// <summary>The type's name with its own type arguments, such as <c>Send&lt;Message&gt;</c>.</summary>
    public static string DisplayName(Type type)
    {
        Type[] arguments = type.IsGenericType ? type.GetGenericArguments() : [];
        arguments = arguments[(type.DeclaringType?.GetGenericArguments().Length ?? 0)..];
        return arguments.Length == 0 ? type.Name : $"{ShortName(type)}<{string.Join(", ", arguments.Select(DisplayName))}>";
    }

    /// <summary>The name that the user wrote, also for the field behind a property or a constructor's parameter.</summary>
    public static string NameOf(FieldInfo field) =>
        field.Name is ['<', not '>', ..] name ? name[1..name.IndexOf('>', StringComparison.Ordinal)] : field.Name;

    /// <summary>Whether the type prints by code that somebody wrote, as opposed to the compiler's for a record, or none.</summary>
    public static bool HasOwnToString(Type type) => type.GetMethod(nameof(ToString), Type.EmptyTypes) is { } method
        && method.DeclaringType != typeof(object) && method.DeclaringType != typeof(ValueType)
        && !method.IsDefined(typeof(CompilerGeneratedAttribute));

    /// <summary>Whether the type is a record whose printed text has all of its fields.</summary>
    public static bool PrintsEveryField(Type type) =>
        type.GetMethod(nameof(ToString), Type.EmptyTypes)?.IsDefined(typeof(CompilerGeneratedAttribute)) == true
        && Of(type) is { } layout
        && Array.TrueForAll(layout.Fields, field => field.IsPublic || field.DeclaringType!.GetProperty(NameOf(field)) is not null);

    /// <summary>The values of those of the named properties that the type has.</summary>
    public static object?[] ReadProperties(object value, Type type, params string[] names) =>
        [.. names.Select(name => type.GetProperty(name)).OfType<PropertyInfo>().Select(property => property.GetValue(value))];

    /// <summary>The elements of an inline array or a fixed buffer, of which reflection shows only the first; otherwise null.</summary>
    public static object?[]? ReadBuffer(object value)
    {
        Type type = value.GetType();
        if (!type.IsValueType || Of(type)?.Fields is not [var first]) return null;
        if (!type.IsDefined(typeof(InlineArrayAttribute)) && !type.IsDefined(typeof(UnsafeValueTypeAttribute))) return null;
        MethodInfo read = typeof(TypeFields).GetMethod(nameof(ReadElements), BindingFlags.Static | BindingFlags.NonPublic)!;
        return (object?[]?)read.MakeGenericMethod(type, first.FieldType).Invoke(null, [value]);
    }

    static object?[] ReadElements<TBuffer, TElement>(TBuffer buffer)
    {
        int length = Unsafe.SizeOf<TBuffer>() / Unsafe.SizeOf<TElement>();
        return [.. MemoryMarshal.CreateSpan(ref Unsafe.As<TBuffer, TElement>(ref buffer), length).ToArray().Cast<object?>()];
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Only whether there is a body matters.")]
    static bool HasMethodBodies()
    {
        try
        {
            return new Func<bool>(HasMethodBodies).Method.GetMethodBody() is not null;
        }
        catch (NotSupportedException)
        {
            return false;
        }
    }

    static TypeFields? Find(Type type)
    {
        List<FieldInfo> fields = [];
        for (Type? part = type; part is not null && part != typeof(SystemBase); part = part.BaseType)
        {
            if (IsFramework(part) && !IsPlainData(part)) return part == type ? null : new([.. fields], part);
            fields.InsertRange(0, part.GetFields(Declared).Where(IsContent).OrderBy(field => field.MetadataToken));
        }

        return new([.. fields], null);
    }

    static bool IsPlainData(Type type) => type.IsValueType || type == typeof(object) || type == typeof(ValueType)
        || type.Namespace == "System.Linq" || type.IsAssignableTo(typeof(IComparer)) || type.IsAssignableTo(typeof(IEqualityComparer));

    /// <summary>A closure caches its delegates, and an iterator notes its thread. Neither says anything about the value.</summary>
    static bool IsContent(FieldInfo field) =>
        !field.Name.StartsWith("<>9__", StringComparison.Ordinal) && field.Name is not ("<>l__initialThreadId" or "_threadId");
}
