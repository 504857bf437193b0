using System.Reflection;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Model;

// Generated code reaches the private members of a base class through unsafe accessors, which have no IL.
sealed partial class MethodReader
{
    const BindingFlags OwnMembers =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>Notes what the method does if it is an accessor of a member that can be found, and says whether it is.</summary>
    bool ReadAccessor()
    {
        if (method.GetCustomAttribute<UnsafeAccessorAttribute>() is not { } accessor || parameterTypes.Count == 0) return false;
        Type owner = parameterTypes[0].IsByRef ? parameterTypes[0].GetElementType()! : parameterTypes[0];
        string name = accessor.Name ?? method.Name;
        if (owner.IsApi()) return false;
        return accessor.Kind switch
        {
            UnsafeAccessorKind.Method or UnsafeAccessorKind.StaticMethod => ReadMethodAccessor(owner, name),
            UnsafeAccessorKind.Field => ReadFieldAccessor(owner.GetField(name, OwnMembers)),
            _ => false,
        };
    }

    bool ReadMethodAccessor(Type owner, string name)
    {
        Type[] parameters = [.. parameterTypes[1..]];
        if (owner.GetMethod(name, OwnMembers, parameters) is not { } target) return false;
        Variable[] arguments = target.IsStatic ? effects.Parameters[1..] : effects.Parameters;
        effects.Calls.Add(new(target, target.IsVirtual, arguments, effects.Result));
        return true;
    }

    bool ReadFieldAccessor(FieldInfo? field)
    {
        if (field is null) return false;
        stack.Push(new(effects.Parameters[0]));
        LoadFieldAddress(field);
        effects.Add(stack.Pop().Variable, effects.Result);
        return true;
    }
}
