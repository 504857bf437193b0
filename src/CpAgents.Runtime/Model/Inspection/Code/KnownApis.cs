using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Model;

/// <summary>
/// The parts of the framework that are known to depend on nothing but their arguments, and to change nothing else. Every other
/// call into the framework is an assumption.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
static class KnownApis
{
    /// <summary>The assumption that a call needs, or null if it is known to be pure.</summary>
    public static VerdictAssumption? Judge(MethodBase caller, MethodBase api, Type? receiver)
    {
        Type type = api.DeclaringType!;
        if (api.Name == nameof(GetHashCode) || type == typeof(HashCode)) return JudgeHash(caller, api, receiver ?? type);

        // An iterator asks for its thread only to learn whether it can be its own enumerator.
        if (api.Name == "get_CurrentManagedThreadId" && caller.DeclaringType!.IsCompilerMade()) return null;
        if (api is MethodInfo function && ListsInHashOrder(function.ReturnType)) return HashOrder(caller.FullSourceName());
        if (IsPure(api)) return null;
        string subject = caller.FullSourceName();
        return ReachesOutside(type)
            ? new(AssumptionKind.ExcusedRule, subject, $"{subject} calls {api.FullSourceName()}, which reaches outside the model (CPA201). "
                + "It is assumed to have no effect on what the model does. Remove the call, or use a Choice.")
            : new(AssumptionKind.UnseenCode, subject, $"{subject} calls {api.FullSourceName()}, which is not known to be pure. "
                + "It is assumed to depend only on its arguments. Call it in a constructor, or write the step in plain C#.");
    }

    /// <summary>The assumption that a call of <c>GetHashCode</c> needs, or null.</summary>
    public static VerdictAssumption? JudgeHash(MethodBase caller, MethodBase hash, Type hashed)
    {
        // A hash that only serves another hash ends in a dictionary or a set, whose look-ups do not show it.
        if (caller.Name.EndsWith(nameof(GetHashCode), StringComparison.Ordinal) || HasStableHash(hashed)) return null;
        string subject = caller.FullSourceName();
        return new(AssumptionKind.ExcusedRule, subject, $"{subject} calls {hash.FullSourceName()}, which may give other numbers in "
            + "another process (CPA201). The verdict is assumed not to depend on them. Compute the number with plain arithmetic.");
    }

    /// <summary>The assumption that a collection needs if it <see cref="ListsInHashOrder"/>.</summary>
    public static VerdictAssumption HashOrder(string subject) => new(AssumptionKind.ExcusedRule, subject,
        $"{subject} has a collection whose order may be another in another process (CPA201). The verdict is assumed not to depend "
        + "on that order. Use an ImmutableArray, an ImmutableSortedSet or an ImmutableSortedDictionary.");

    /// <summary>Whether a collection lists its items in the order of hash codes that differ from process to process.</summary>
    public static bool ListsInHashOrder(Type type)
    {
        if (!type.IsFramework()) return false;
        if (type == typeof(System.Collections.Hashtable)) return true;
        for (Type? part = type; part is not null; part = part.BaseType)
        {
            string name = part.ShortName();
            if (name is not ("ImmutableDictionary" or "ImmutableHashSet" or "ConcurrentDictionary" or "FrozenDictionary" or "FrozenSet"))
                continue;

            // The frozen collections hash strings in a way of their own, which has no random seed.
            Type key = part.GetGenericArguments()[0];
            return !HasStableHash(key) && !(key == typeof(string) && part.Namespace == "System.Collections.Frozen");
        }

        return false;
    }

    /// <summary>Whether a method of the framework or of CpAgents depends only on its arguments, and changes nothing but them.</summary>
    public static bool IsPure(MethodBase api)
    {
        Type type = api.DeclaringType!;
        return type.IsCompilerHelper() || type.Assembly == typeof(IAgent).Assembly || IsPure(type, api.Name);
    }

    /// <summary>Whether values of a type have the same hash code in every process.</summary>
    public static bool HasStableHash(Type type)
    {
        if (type.IsPrimitive || type.IsEnum || type == typeof(Fixed)) return true;
        if (Nullable.GetUnderlyingType(type) is { } inner) return HasStableHash(inner);
        if (type.IsFramework()) return type.Name is "Decimal" or "TimeSpan" or "DateTime" or "DateOnly" or "TimeOnly" or "Guid";
        if (!type.IsValueType || type.IsApi()) return false;
        bool isRecord = type.GetMethod(nameof(GetHashCode), [])?.IsDefined(typeof(CompilerGeneratedAttribute)) == true;
        return isRecord && Array.TrueForAll(type.InstanceFields(), field => HasStableHash(field.FieldType));
    }

    /// <summary>Whether a method that takes a floating-point number answers alike for both zeros, apart from a zero's sign.</summary>
    public static bool IgnoresSigns(MethodBase api) => api.DeclaringType!.IsCpAgents()
        || api.DeclaringType!.Namespace is "System.Collections.Generic" or "System.Collections.Immutable"
        || api.DeclaringType.ShortName() is "Nullable" or "ValueTuple" or "Span" or "ReadOnlySpan" or "Decimal"
        || api.DeclaringType.IsArray || api.DeclaringType.IsDelegate()
        || api.Name is "Abs" or "Min" or "Max" or "Clamp" or "Floor" or "Ceiling" or "Round" or "Truncate" or "Sqrt" or "Sin" or "Cos"
            or "Tan" or "Exp" or "Sign" or "IsNaN" or "IsFinite" or "IsInfinity" or "Equals" or "CompareTo" or "GetHashCode" or "Contains";

    static bool IsPure(Type type, string method)
    {
        if (type.IsArray || type.IsPrimitive || type.IsDelegate() || type.IsAssignableTo(typeof(Exception))) return true;
        string name = type.Outermost().ShortName();
        return type.Namespace switch
        {
            "System" => type.IsInterface || IsPureInSystem(name, method),
            "System.Collections" or "System.Collections.Generic" or "System.Collections.Immutable" or "System.Collections.Frozen"
                or "System.Collections.ObjectModel" or "System.Collections.Specialized" or "System.Buffers.Binary" => true,
            "System.Collections.Concurrent" => name == "ConcurrentDictionary",
            "System.Numerics" or "System.Runtime.Intrinsics" or "System.Text" or "System.Text.RegularExpressions" => true,
            "System.Linq" when method == "Shuffle" => false,
            "System.Linq" => name is "Enumerable" or "ImmutableArrayExtensions" or "IGrouping" or "ILookup" or "Lookup",
            "System.Drawing" => type.IsValueType,
            "System.Buffers" => name == "SearchValues",
            "System.Globalization" => method == "get_InvariantCulture",
            "System.Reflection" => method == "get_Name",
            "System.Diagnostics" => IsAssertion(type, method) || name == "Debug",
            "System.Runtime.InteropServices" => name is "CollectionsMarshal" or "ImmutableCollectionsMarshal",
            "System.Runtime.CompilerServices" => name switch
            {
                "DefaultInterpolatedStringHandler" or "FormattableStringFactory" or "ITuple" => true,
                "RuntimeHelpers" => method is "InitializeArray" or "CreateSpan" or "GetSubArray" or "EnsureSufficientExecutionStack",
                "Unsafe" => method is "SizeOf" or "BitCast",
                _ => false,
            },
            _ => false,
        };
    }

    public static bool IsAssertion(Type type, string method) => type.Namespace == "System.Diagnostics" && method is "Assert" or "Fail";

    static bool IsPureInSystem(string type, string method) => type switch
    {
        "Math" or "MathF" or "Decimal" or "Half" or "Int128" or "UInt128" or "Convert" or "BitConverter" or "Buffer" => true,
        "Array" or "ArraySegment" or "Span" or "ReadOnlySpan" or "Memory" or "ReadOnlyMemory" or "MemoryExtensions" => true,
        "Object" or "ValueType" or "Enum" or "Nullable" or "ValueTuple" or "Tuple" or "TupleExtensions" or "Index" or "Range" => true,
        "TimeSpan" or "DateOnly" or "TimeOnly" or "Version" or "Uri" or "StringComparer" or "FormattableString" or "Lazy" => true,
        "String" => method is not ("Intern" or "IsInterned"),
        "DateTime" or "DateTimeOffset" => method is not ("get_Now" or "get_UtcNow" or "get_Today" or "ToLocalTime" or "ToUniversalTime"),
        "Guid" => method is not ("NewGuid" or "CreateVersion7"),
        "Type" => method is "GetTypeFromHandle" or "op_Equality" or "op_Inequality" or "get_IsValueType" or "get_IsEnum" or "get_FullName",
        _ => false,
    };

    static bool ReachesOutside(Type type) =>
        type.Namespace is "System.IO" or "System.Threading" or "System.Threading.Tasks" or "System.Diagnostics"
        || type.Name is "Console" or "Random" or "Environment" or "DateTime" or "DateTimeOffset" or "Guid" or "TimeProvider";
}
