using System.Reflection;
using System.Reflection.Metadata;

namespace CpAgents.Engine.Model;

// The instructions that call methods and make delegates.
sealed partial class MethodReader
{
    /// <summary>The type that a <c>constrained.</c> prefix has named for the next call.</summary>
    Type? constrained;

    bool ReadCall(Instruction instruction)
    {
        switch (instruction.Operation)
        {
            case ILOpCode.Constrained:
                constrained = TypeOf(instruction);
                return true;
            case ILOpCode.Call or ILOpCode.Callvirt:
                CallMethod(MethodOf(instruction), isVirtual: instruction.Operation == ILOpCode.Callvirt);
                break;
            case ILOpCode.Newobj:
                Construct(MethodOf(instruction));
                break;
            case ILOpCode.Ldftn or ILOpCode.Ldvirtftn:
                stack.Pop(instruction.Pops);
                stack.Push(new() { Method = Constrain(MethodOf(instruction)) });
                break;
            case ILOpCode.Calli or ILOpCode.Jmp:
                throw new NotSupportedException("The target of a function pointer is not known.");
            default:
                return false;
        }

        constrained = null;
        return true;
    }

    static Variable?[] VariablesOf(StackValue? receiver, StackValue[] arguments)
    {
        Variable?[] variables = Array.ConvertAll(arguments, argument => argument.Variable);
        return receiver is null ? variables : [receiver.Variable, .. variables];
    }

    MethodBase MethodOf(Instruction instruction) => method.Module.ResolveMethod(instruction.Operand, typeArguments, methodArguments)!;

    /// <summary>The implementation that the constrained type has, where no subclass can have another.</summary>
    MethodBase Constrain(MethodBase target)
    {
        if (constrained is null || !(constrained.IsValueType || target.IsStatic)) return target;
        List<MethodInfo> implementations = Dispatch.ImplementationsOf((MethodInfo)target, constrained);
        return implementations.Count > 0 ? implementations[0] : target;
    }

    void CallMethod(MethodBase declared, bool isVirtual)
    {
        MethodBase target = Constrain(declared);
        StackValue[] arguments = stack.Pop(target.GetParameters().Length);
        StackValue? receiver = target.IsStatic ? null : stack.Pop();
        if (receiver is not null && constrained is { IsValueType: false })
        {
            // The stack holds the address of the reference, and not the reference.
            LoadItem(receiver, constrained);
            receiver = stack.Pop();
        }

        Type resultType = (target as MethodInfo)?.ReturnType ?? typeof(void);
        StackValue result = ValueOf(new(), resultType);
        if (target.DeclaringType == typeof(Activator) && target.IsGenericMethod)
        {
            CreateInstance(resultType);
        }
        else
        {
            bool dispatches = isVirtual && target.IsVirtual && !target.IsFinal && constrained is not { IsValueType: true };
            Note(target, dispatches, receiver, arguments, target.IsConstructor ? receiver?.Pointee : result.Variable);
        }

        if (resultType != typeof(void)) stack.Push(result);
    }

    /// <summary>Notes <c>new T()</c>.</summary>
    void CreateInstance(Type type)
    {
        if (!type.IsApi()) effects.Types.Add(type);
        if (type.GetConstructor([]) is { } constructor) Note(constructor, dispatches: false, StackValue.Plain, [], null);
    }

    void Construct(MethodBase constructor)
    {
        Type type = constructor.DeclaringType!;
        StackValue[] arguments = stack.Pop(constructor.GetParameters().Length);
        StackValue result = ValueOf(new(), type);
        if (type.IsDelegate()) MakeDelegate(arguments[0], arguments[1].Method, result.Variable!);
        else Note(constructor, dispatches: false, StackValue.Plain, arguments, result.Variable);
        if (type.IsClass && !type.IsApi()) effects.Types.Add(type);
        stack.Push(result);
    }

    void MakeDelegate(StackValue boundTo, MethodBase? target, Variable made)
    {
        if (target is null) throw new NotSupportedException("The method of a delegate is not known.");
        if (target.DeclaringType!.IsApi())
        {
            // Nothing is known of the arguments with which the delegate will be called.
            StackValue[] arguments = Array.ConvertAll(target.GetParameters(), one => ValueOf(Variable.Heap, one.ParameterType));
            Note(target, target.IsVirtual, target.IsStatic ? null : boundTo, arguments, null);
            return;
        }

        effects.Delegates.Add(new(target, made, boundTo.Variable));
    }

    void Note(MethodBase target, bool dispatches, StackValue? receiver, StackValue[] arguments, Variable? result)
    {
        Type owner = target.DeclaringType!;
        if (!owner.IsApi() || dispatches) effects.Calls.Add(new(target, dispatches, VariablesOf(receiver, arguments), result));
        bool comparesIdentity = owner == typeof(ReferenceEqualityComparer) || (owner == typeof(object) && target.Name == "ReferenceEquals");
        if (comparesIdentity && arguments is [var left, var right]) NoteIdentity(left, right);
        VerdictAssumption? assumption = null;
        if (owner.IsApi())
        {
            new ApiCall(effects, target).Note(receiver, arguments, result);
            assumption = KnownApis.Judge(method, target, constrained);
        }
        else
        {
            NoteReferenceArguments(target, arguments);
            if (target.Name == nameof(GetHashCode)) assumption = KnownApis.JudgeHash(method, target, owner);
        }

        if (assumption is not null) effects.Assumptions.Add(assumption);
    }

    /// <summary>A method may put any reference in a variable whose address it is given.</summary>
    void NoteReferenceArguments(MethodBase target, StackValue[] arguments)
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            if (arguments[i].Pointee is { } pointee && !target.GetParameters()[i].IsIn) effects.Add(Variable.Heap, pointee);
        }
    }
}
