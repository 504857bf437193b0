namespace CpAgents.Generators;

/// <summary>Knows which hash codes differ from run to run. .NET seeds those of strings, tuples and objects anew in each process.</summary>
sealed class Hashing(Bodies bodies)
{
    readonly HashSet<ISymbol> seen = new(SymbolEqualityComparer.Default);

    public static bool IsSeeded(ITypeSymbol type, Bodies bodies) => new Hashing(bodies).OfType(type);

    /// <summary>Whether a call gives a seeded hash code by itself. An override in this compilation is judged by following it.</summary>
    public static bool IsSeeded(IInvocationOperation call, Bodies bodies) =>
        call.TargetMethod.Name is "GetHashCode" or "Combine" or "ToHashCode" && bodies[call.TargetMethod].Length == 0
        && new Hashing(bodies).OfCall(call);

    bool OfCall(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        INamedTypeSymbol owner = method.ContainingType;
        if (owner.Is("System", "HashCode")) return method.Name is "Combine" or "ToHashCode";
        if (bodies[method].Length > 0) return OfCode(method);
        if (method.Name != "GetHashCode") return false;
        if (method is { IsStatic: false, Parameters.IsEmpty: true })
        {
            // In an override, base.GetHashCode() is that of the base class, and not the override again.
            bool isOfBase = call.Instance?.Syntax is BaseExpressionSyntax;
            return isOfBase ? owner.IsFramework() || OfType(owner) : call.Instance?.Type is { } receiver && OfType(receiver);
        }

        if (owner.Is("System.Runtime.CompilerServices", "RuntimeHelpers") || owner.SpecialType == SpecialType.System_String) return true;
        bool isComparer = owner.IsFramework() && owner.TypeKind == TypeKind.Class;
        return isComparer && call.Arguments is [{ Value: var hashed }] && hashed.Bare().Type is { } type && OfType(type);
    }

    bool OfType(ITypeSymbol type)
    {
        if (type.NullableValue() is { } inner) return OfType(inner);
        if (type is IArrayTypeSymbol || type.TypeKind == TypeKind.Delegate) return true;
        if (type is not INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct } named || !seen.Add(type)) return false;
        if (named.IsAnonymousType) return named.GetMembers().OfType<IPropertySymbol>().Any(property => OfType(property.Type));
        if (named.IsTupleType) return named.TupleElements.Length > 1 || named.TupleElements.Any(item => OfType(item.Type));
        if (named.IsFramework()) return OfFrameworkType(named);
        if (named.IsOurs("AgentRef") || named.IsOurs("Actor")) return true;

        // The generated hash code of a record class includes that of its Type object, which is an identity.
        IMethodSymbol? own = named.AndBases().Where(part => !part.IsFramework())
            .SelectMany(part => part.GetMembers("GetHashCode"))
            .OfType<IMethodSymbol>()
            .FirstOrDefault(method => method.IsOverride);
        if (own is null) return !named.IsAbstract;
        if (bodies[own].Length > 0) return OfCode(own);
        bool isGenerated = own.IsImplicitlyDeclared
            || own.Attribute("CompilerGeneratedAttribute", "System.Runtime.CompilerServices") is not null;
        return isGenerated && (named.IsReferenceType || Slot.Of(named).Any(slot => OfType(slot.Type)));
    }

    bool OfFrameworkType(INamedTypeSymbol type)
    {
        if (type.Is("System", "Tuple")) return type.TypeArguments.Any(OfType);
        if (type.Is("System", "Version") || type.SpecialType is SpecialType.System_Object or SpecialType.System_Enum) return false;
        return type.IsReferenceType || type.Name is "KeyValuePair" or "ImmutableArray" or "BigInteger"
            || type.IsIn("System.Drawing") || type.IsIn("System.Numerics");
    }

    bool OfCode(IMethodSymbol method)
    {
        if (!seen.Add(method.OriginalDefinition)) return false;
        return bodies[method].SelectMany(body => body.Descendants()).OfType<IInvocationOperation>().Any(OfCall);
    }
}
