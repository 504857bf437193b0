using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>What the inspection needs to know of a type, and how its messages name types and members.</summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
static class TypeFacts
{
    const BindingFlags OwnInstanceMembers =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    static readonly ConcurrentDictionary<Assembly, string> AssemblyNames = new();
    static readonly ConcurrentDictionary<Type, FieldInfo[]> Fields = new();

    /// <summary>Whether the type is of the .NET framework, whose code is not read.</summary>
    public static bool IsFramework(this Type type)
    {
        string assembly = AssemblyNames.GetOrAdd(type.Assembly, static assembly => assembly.FullName ?? "");
        bool isSigned = !assembly.EndsWith("PublicKeyToken=null", StringComparison.Ordinal);
        return type.IsArray || (isSigned && assembly.StartsWith("System.", StringComparison.Ordinal));
    }

    public static bool IsCpAgents(this Type type) =>
        type.Assembly == typeof(IAgent).Assembly || type.Assembly == typeof(Variable).Assembly;

    /// <summary>Whether calls to the type are judged by what is known of its API, and not by its code.</summary>
    public static bool IsApi(this Type type) => type.IsFramework() || type.IsCpAgents() || type.IsCompilerHelper();

    /// <summary>Whether this is the class in which the compiler keeps constant data and its helpers for spans.</summary>
    public static bool IsCompilerHelper(this Type type) =>
        type.Name.StartsWith("<PrivateImplementationDetails>", StringComparison.Ordinal);

    /// <summary>Whether the compiler made the type, for a closure or an iterator.</summary>
    public static bool IsCompilerMade(this Type type) => type.Name.StartsWith("<>", StringComparison.Ordinal) || type.IsIterator();

    /// <summary>Whether the compiler made the type for an iterator, as <c>&lt;Steps&gt;d__3</c> for the method <c>Steps</c>.</summary>
    public static bool IsIterator(this Type type) => type.Name.StartsWith('<') && type.Name.Contains(">d", StringComparison.Ordinal);

    /// <summary>Whether the generator wrote the part of an agent or a system that declares it to the engine.</summary>
    public static bool IsGenerated(this Type type) => type.IsDefined(typeof(Contract.ContractVersionAttribute), inherit: false);

    public static bool IsDelegate(this Type type) => type.IsAssignableTo(typeof(Delegate));

    public static bool IsRecordClass(this Type type) => type.IsClass && type.GetMethod("<Clone>$", OwnInstanceMembers) is not null;

    public static bool IsReal(this Type type) => type == typeof(double) || type == typeof(float) || type == typeof(Half);

    /// <summary>The fields of an object of the type, inherited ones included.</summary>
    public static FieldInfo[] InstanceFields(this Type type) => Fields.GetOrAdd(type, static type =>
        [.. type.BaseType?.InstanceFields() ?? [], .. type.GetFields(OwnInstanceMembers)]);

    public static MethodInfo[] OwnInstanceMethods(this Type type) => type.GetMethods(OwnInstanceMembers);

    /// <summary>Whether a value of the type leads to no object that could change.</summary>
    public static bool IsPlain(this Type type)
    {
        if (type.IsPrimitive || type.IsEnum || type.IsPointer || type.IsFunctionPointer || type == typeof(string)) return true;
        if (!type.IsValueType) return false;
        return type.IsCpAgents() || Array.TrueForAll(type.InstanceFields(), field => field.FieldType.IsPlain());
    }

    /// <summary>
    /// Whether a value of the type may refer to an array, a collection, a delegate or a variable. The classes and structs of the
    /// model do not count, since the analysis follows their fields by name.
    /// </summary>
    public static bool MayReferToStorage(this Type type)
    {
        if (type.HasElementType || type.IsDelegate()) return true;
        if (type.IsPrimitive || type.IsEnum || type == typeof(string)) return false;
        if (type.IsInterface) return true;
        if (!type.IsApi()) return type.IsClass && type.BaseType != typeof(object) && type.BaseType!.MayReferToStorage();
        if (type.IsCpAgents()) return type.IsClass && type.IsGenericType;
        if (!type.IsValueType) return true;
        if (!type.IsGenericType) return false;
        bool isWrapper = type.ShortName() is "Nullable" or "ValueTuple" or "KeyValuePair";
        return !isWrapper || Array.Exists(type.GetGenericArguments(), MayReferToStorage);
    }

    /// <summary>The type's name without the number of its type parameters.</summary>
    public static string ShortName(this Type type)
    {
        int arity = type.Name.IndexOf('`', StringComparison.Ordinal);
        return arity < 0 ? type.Name : type.Name[..arity];
    }

    public static Type Outermost(this Type type) => type.DeclaringType?.Outermost() ?? type;

    /// <summary>The name in the source, even if the compiler has made it into one like <c>&lt;Level&gt;k__BackingField</c>.</summary>
    public static string SourceName(this MemberInfo member)
    {
        string name = member is Type type ? type.ShortName() : member.Name;
        if (name.StartsWith('<'))
        {
            string inner = name.TrimStart('<');
            int end = member is FieldInfo ? inner.LastIndexOf('>') : inner.IndexOf('>', StringComparison.Ordinal);
            if (end > 0) name = inner[..end];
        }

        bool isAccessor = name.StartsWith("get_", StringComparison.Ordinal) || name.StartsWith("set_", StringComparison.Ordinal);
        return isAccessor && member is MethodInfo ? name[4..] : name;
    }

    /// <summary>A name such as <c>Robot.Decide</c>. A lambda or an iterator is named after the method that holds it.</summary>
    public static string FullSourceName(this MemberInfo member)
    {
        if (member.DeclaringType is not { } owner) return member.SourceName();
        if (member is ConstructorInfo && !owner.IsCompilerMade()) return $"new {owner.SourceName()}";
        string name = owner.IsIterator() ? owner.SourceName() : member.SourceName();
        while (owner.IsCompilerMade() && owner.DeclaringType is not null) owner = owner.DeclaringType;
        return name == ".ctor" ? $"new {owner.SourceName()}" : $"{owner.SourceName()}.{name}";
    }
}
