using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>Finds the methods that a virtual call, or the framework, may run on an object of a known type.</summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
static class Dispatch
{
    /// <summary>What a call of a virtual or interface method may run on a type. The likeliest comes first.</summary>
    public static List<MethodInfo> ImplementationsOf(MethodInfo method, Type type)
    {
        List<MethodInfo> found = [];
        Type owner = method.DeclaringType!;
        if (!owner.IsAssignableFrom(type) || type.IsInterface || type.IsArray) return found;
        if (owner.IsInterface) AddInterfaceImplementations(method, type, found);
        else AddOverrides(method, type, found);
        return found.ConvertAll(one => one.IsGenericMethodDefinition ? one.MakeGenericMethod(method.GetGenericArguments()) : one);
    }

    /// <summary>The methods of a type that the framework may call, such as <c>Equals</c> or those of an enumerator.</summary>
    /// <param name="type">The type of an object that the framework may be given.</param>
    /// <param name="formats">Whether the framework is ever asked to turn an object into text.</param>
    public static List<MethodInfo> CallbacksOf(Type type, bool formats)
    {
        List<MethodInfo> found = [];
        if (type.IsInterface) return found;
        for (Type? part = type; part is not null && !part.IsApi(); part = part.BaseType)
        {
            foreach (MethodInfo method in part.OwnInstanceMethods())
            {
                if (method.IsVirtual && method.GetBaseDefinition().DeclaringType!.IsFramework()) found.Add(method);
            }
        }

        foreach (Type contract in type.GetInterfaces())
        {
            if (contract.IsFramework()) found.AddRange(type.GetInterfaceMap(contract).TargetMethods);
        }

        found.RemoveAll(method => method is null || method.IsAbstract || method.ContainsGenericParameters || method.DeclaringType!.IsApi()
            || method.Name.Contains("Parse", StringComparison.Ordinal) || method.Name == "Finalize" || (!formats && Prints(method)));
        return found;
    }

    static bool Prints(MethodInfo method) =>
        method.Name.EndsWith("ToString", StringComparison.Ordinal) || method.Name.EndsWith("TryFormat", StringComparison.Ordinal);

    static void AddInterfaceImplementations(MethodInfo method, Type type, List<MethodInfo> found)
    {
        // Through variance, several instances of one generic interface may serve the call.
        foreach (Type contract in type.GetInterfaces())
        {
            if (!contract.HasSameMetadataDefinitionAs(method.DeclaringType!) || !method.DeclaringType!.IsAssignableFrom(contract)) continue;
            InterfaceMapping map = type.GetInterfaceMap(contract);
            for (int i = 0; i < map.InterfaceMethods.Length; i++)
            {
                if (map.InterfaceMethods[i].HasSameMetadataDefinitionAs(method) && map.TargetMethods[i] is { } target) found.Add(target);
            }
        }
    }

    static void AddOverrides(MethodInfo method, Type type, List<MethodInfo> found)
    {
        MethodInfo root = method.GetBaseDefinition();
        for (Type? part = type; part is not null; part = part.BaseType)
        {
            foreach (MethodInfo candidate in part.OwnInstanceMethods())
            {
                if (candidate.Name != method.Name || !candidate.IsVirtual || candidate.IsAbstract) continue;
                if (candidate.GetBaseDefinition().HasSameMetadataDefinitionAs(root))
                {
                    found.Add(candidate);
                    return;
                }

                // Reflection does not link an override with a narrower return type to the method that it overrides.
                bool isCovariant = candidate.ReturnType != method.ReturnType && method.ReturnType.IsAssignableFrom(candidate.ReturnType);
                if (isCovariant && !candidate.IsGenericMethod && candidate.GetParameters().Length == method.GetParameters().Length)
                    found.Add(candidate);
            }
        }
    }
}
