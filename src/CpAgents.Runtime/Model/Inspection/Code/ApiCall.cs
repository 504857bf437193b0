using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Model;

/// <summary>
/// Notes what a call into the framework or CpAgents may do to its arguments. A method is taken to change whatever it could change,
/// unless its name says that it only reads.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
sealed class ApiCall
{
    static readonly string[] ReadingPrefixes =
    [
        "get_", "op_", "As", "To", "Is", "Get", "TryGet", "Peek", "TryPeek", "Contains", "Covers", "IndexOf", "LastIndexOf", "Find",
        "Exists", "TrueForAll", "BinarySearch", "Count", "Sequence", "StartsWith", "EndsWith", "CommonPrefix", "Overlaps", "SetEquals",
        "Equals", "Compare", "Slice", "Clone", "ConvertAll", "ForEach", "Create", "Join", "Concat", "Format", "Copy", "TryCopy",
        "BlockCopy", "Address", "Deconstruct", "HasFlag", "Dispose", ".ctor",
    ];

    readonly MethodEffects effects;
    readonly MethodBase api;
    readonly Type owner;
    readonly Type[] typeArguments;
    readonly bool onlyReads, itemsAreStorage;

    public ApiCall(MethodEffects effects, MethodBase api)
    {
        this.effects = effects;
        this.api = api;
        owner = api.DeclaringType!;
        typeArguments = owner.IsArray ? [owner.GetElementType()!] : owner.GetGenericArguments();
        if (api.IsGenericMethod) typeArguments = [.. typeArguments, .. api.GetGenericArguments()];
        onlyReads = OnlyReads(api);
        itemsAreStorage = Array.Exists(typeArguments, TypeFacts.MayReferToStorage) || CopiesUntypedItems;
    }

    bool CopiesUntypedItems => owner == typeof(Array) && api.Name is "Clone" or "Copy" or "CopyTo" or "GetValue" or "ConstrainedCopy";

    /// <summary>Whether the result is a new array or collection, and not a view of an argument.</summary>
    bool GivesCopy => api is ConstructorInfo
        ? !owner.IsValueType && owner.Namespace == "System.Collections.Generic"
        : api.Name is "ToArray" or "ToList" or "ToHashSet" or "ToDictionary" or "ToBuilder" or "Clone" or "GetSubArray" or "GetRange"
            or "ConvertAll" or "FindAll";

    /// <summary>Whether a method may change the object or struct on which it is called.</summary>
    public static bool ChangesReceiver(MethodBase api)
    {
        Type owner = api.DeclaringType!;
        if (api.IsStatic || OnlyReads(api) || owner.IsDelegate() || !(owner.IsValueType || owner.MayReferToStorage())) return false;
        if (owner.IsValueType) return !owner.IsDefined(typeof(IsReadOnlyAttribute)) && !api.IsDefined(typeof(IsReadOnlyAttribute));
        return owner.Namespace is not ("System.Collections.Immutable" or "System.Text.RegularExpressions") || owner.IsNested;
    }

    /// <param name="receiver">The object, or the address of the struct, on which the method is called.</param>
    /// <param name="arguments">One for each parameter.</param>
    /// <param name="result">What the call gives, or the struct that a constructor fills.</param>
    public void Note(StackValue? receiver, StackValue[] arguments, Variable? result)
    {
        NoteTraits();
        Type resultType = api is MethodInfo method ? method.ReturnType : owner;
        if (IsItem(resultType) || owner.IsDelegate()) effects.Add(Variable.Heap, result);
        if (receiver?.Variable is { } self)
        {
            effects.Mark(self, UseOfReceiver());
            Pass(self, isAddress: owner.IsValueType, result, resultType);
        }

        ParameterInfo[] parameters = api.GetParameters();
        for (int i = 0; i < parameters.Length; i++)
        {
            Type type = parameters[i].ParameterType;
            if (type.IsDelegate() && !Keeps(type)) effects.Traits |= Traits.UsesDelegates;
            if (type.IsReal() && !KnownApis.IgnoresSigns(api)) effects.Traits |= Traits.SeesSigns;
            if (arguments[i].Variable is not { } argument) continue;
            effects.Mark(argument, UseOf(parameters[i]));
            if (IsItem(type) || owner.IsDelegate()) effects.Add(argument, Variable.Heap);
            if (parameters[i].IsOut || (type.IsByRef && !parameters[i].IsIn)) effects.Add(Variable.Heap, arguments[i].Pointee);
            if (!type.IsByRef || result is not null) Pass(argument, isAddress: false, result, resultType);
        }
    }

    static bool OnlyReads(MethodBase api)
    {
        if (api.Name.Contains("OrAdd", StringComparison.Ordinal) || api.Name == "GetItems") return false;
        foreach (string prefix in ReadingPrefixes)
        {
            if (api.Name.StartsWith(prefix, StringComparison.Ordinal)) return true;
        }

        return false;
    }

    static bool IsWritable(Type type) => type.IsArray || type.IsPointer || type == typeof(Array)
        || type.ShortName() is "Span" or "Memory" or "ArraySegment" or "List" or "IList" or "ICollection" or "Dictionary" or "IDictionary"
            or "ISet" or "StringBuilder";

    /// <summary>A formula keeps its predicates, and a property of steps its lambdas. They are called only when there is a state.</summary>
    bool Keeps(Type function) => owner == typeof(StepProperty) || (owner.IsCpAgents() && function == typeof(Func<bool>));

    bool IsItem(Type type) =>
        (type == typeof(object) && !GivesCopy) || (Array.IndexOf(typeArguments, type) >= 0 && type.MayReferToStorage());

    void Pass(Variable source, bool isAddress, Variable? result, Type resultType)
    {
        if (itemsAreStorage) effects.Add(source, Variable.Heap, FlowKind.Item);
        if (!GivesCopy) effects.Add(source, result, isAddress || IsItem(resultType) ? FlowKind.Item : FlowKind.Copy);
    }

    Use UseOfReceiver()
    {
        if (owner.IsDelegate()) return Use.Invoke;
        if (api.Name is "MoveNext" or "Reset" && !owner.IsValueType) return Use.Advance;
        Use use = UseOfAny();
        if (owner.ShortName() is "Span" or "ArraySegment" && !onlyReads) return use | Use.DeepWrite;
        return ChangesReceiver(api) ? use | Use.Write : use;
    }

    Use UseOf(ParameterInfo parameter)
    {
        Type type = parameter.ParameterType;
        if (type.IsDelegate() && !IsItem(type))
        {
            return Keeps(type) ? Use.None : Use.Invoke;
        }

        Use use = IsItem(type) ? UseOfAny() | Use.Compare : UseOfAny();
        if (type.IsByRef) return parameter.IsIn || owner.IsCompilerHelper() ? use : use | Use.Write;
        if (!IsWritable(type) || IsItem(type) || owner.IsDelegate()) return use;
        bool isDestination = parameter.Name is "destination" or "destinationArray" or "dst" or "bytes" or "chars" || api.Name == "Sort"
            || api.Name is "CopyTo" or "TryCopyTo" && parameter.Name != "source";
        bool isSource = onlyReads || parameter.Name is "source" or "sourceArray" or "items" or "values" or "args" or "value" or "separator";
        return isDestination || !isSource ? use | Use.Write : use;
    }

    /// <summary>What the method does with each array or collection that it is given, apart from changing it.</summary>
    Use UseOfAny()
    {
        bool givesShape = api.Name is "get_Length" or "get_Capacity" or "get_Rank" or "GetLength" or "GetUpperBound" or "GetLowerBound"
            or "get_Agents" or "Covers" or "op_Implicit" or "AsSpan" or "get_Values";

        // The values of a map are a copy, and no view.
        if (owner.IsCpAgents() && owner.ShortName() == "BoundedMap") givesShape = false;
        if (givesShape || (api.Name == "get_Count" && owner.ShortName() == "PerAgent")) return Use.None;
        if (api.Name is "Equals" or "ReferenceEquals") return Use.Read | Use.Compare;
        bool ignoresOrder = api.Name is "Count" or "Any" or "All" or "Contains" or "Sum" or "Min" or "Max";
        bool enumerates = api.Name == "GetEnumerator" || (owner.Namespace == "System.Linq" && !ignoresOrder);
        return enumerates ? Use.Read | Use.Enumerate : Use.Read;
    }

    void NoteTraits()
    {
        if (KnownApis.IsAssertion(owner, api.Name)) effects.Traits |= Traits.Asserts;
        if (owner.IsDelegate() && api.Name == "Invoke") effects.Traits |= Traits.UsesDelegates;
        if (owner.IsCpAgents() && owner.ShortName() == "Protocol" && api.Name == "get_State") effects.Traits |= Traits.ReadsProtocols;
        if (owner.Name == "ImmutableCollectionsMarshal" && api.Name == "AsImmutableArray") effects.Traits |= Traits.WrapsArrays;
        if (Formats()) effects.Traits |= Traits.Formats;
        bool worksOnReals = owner.IsReal() || (owner.Namespace == "System.Numerics" && !owner.IsAbstract);
        if (worksOnReals && !KnownApis.IgnoresSigns(api)) effects.Traits |= Traits.SeesSigns;
        foreach (Type type in typeArguments)
        {
            if (!type.IsApi()) effects.Types.Add(type);
            if (type.IsReal() && owner.Namespace != "System.Linq" && owner != typeof(MemoryExtensions) && !KnownApis.IgnoresSigns(api))
                effects.Traits |= Traits.SeesSigns;
        }
    }

    bool Formats()
    {
        if (api.Name is not ("AppendFormatted" or "AppendFormat" or "AppendJoin" or "Append" or "Format" or "Concat" or "Join" or "Create"))
            return api.Name == "ToString" && owner.IsGenericType;
        if (owner.Namespace == "System.Linq" || owner.Namespace == "System.Collections.Immutable") return false;
        if (api.IsGenericMethod) return !typeArguments[^1].IsPrimitive && !typeArguments[^1].IsEnum;
        return Array.Exists(api.GetParameters(), parameter => parameter.ParameterType == typeof(object)
            || parameter.ParameterType == typeof(object[]) || parameter.ParameterType == typeof(ReadOnlySpan<object>));
    }
}
