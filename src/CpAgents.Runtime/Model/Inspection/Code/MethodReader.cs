using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;

namespace CpAgents.Engine.Model;

/// <summary>Reads the IL of one method, and notes where its references flow and what it does with them.</summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
sealed partial class MethodReader
{
    static readonly ConcurrentDictionary<MethodBase, MethodEffects> Known = new();
    static readonly StackValue Real = new() { IsReal = true };

    readonly MethodBase method;
    readonly MethodEffects effects;
    readonly EvaluationStack stack;
    readonly Type[]? typeArguments, methodArguments;
    readonly List<Type> parameterTypes = [], localTypes = [];
    readonly List<Variable> locals = [];
    readonly HashSet<Variable> testedForNull = [];

    MethodReader(MethodBase method)
    {
        this.method = method;
        effects = new(method);
        stack = new(effects);
        typeArguments = method.DeclaringType?.GetGenericArguments();
        methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
        if (!method.IsStatic) parameterTypes.Add(method.DeclaringType!.IsValueType ? typeof(int).MakeByRefType() : method.DeclaringType);
        foreach (ParameterInfo parameter in method.GetParameters()) parameterTypes.Add(parameter.ParameterType);
        effects.Parameters = [.. parameterTypes.ConvertAll(_ => new Variable())];
    }

    public static MethodEffects EffectsOf(MethodBase method) => Known.GetOrAdd(method, static method => new MethodReader(method).Read());

    static StackValue ValueOf(Variable variable, Type type)
    {
        if (type.IsReal()) return Real;
        StackValue value = type.MayReferToStorage() ? new(variable) : StackValue.Plain;
        bool mayBeRecord = type == typeof(object) || type.IsInterface || (type.IsClass && !type.HasElementType && !type.IsApi());
        return mayBeRecord ? value with { Class = type } : value;
    }

    MethodEffects Read()
    {
        try
        {
            if (method.GetMethodBody() is { } body) Read(body);
            else if (!ReadAccessor()) AssumePure("has no code that can be read");
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException)
        {
            // A missing assembly, emitted code or IL of an unusual shape must cost the proof, and not the check.
            AssumePure($"could not be read ({thrown.GetType().Name})");
        }

        return effects;
    }

    void AssumePure(string problem)
    {
        string subject = method.FullSourceName();
        effects.Assumptions.Add(new(AssumptionKind.UnseenCode, subject,
            $"{subject} {problem}. It is assumed to depend only on its arguments. Write it in plain C#."));
    }

    void Read(MethodBody body)
    {
        foreach (LocalVariableInfo local in body.LocalVariables)
        {
            localTypes.Add(local.LocalType);
            locals.Add(new());
            if (local.IsPinned) effects.Traits |= Traits.Pins;
        }

        foreach (ExceptionHandlingClause clause in body.ExceptionHandlingClauses)
        {
            if (clause.Flags is ExceptionHandlingClauseOptions.Filter) stack.CatchAt(clause.FilterOffset);
            if (clause.Flags is ExceptionHandlingClauseOptions.Filter or ExceptionHandlingClauseOptions.Clause)
                stack.CatchAt(clause.HandlerOffset);
        }

        byte[] code = body.GetILAsByteArray()!;
        bool fallsThrough = true;
        for (int position = 0; position < code.Length;)
        {
            Instruction instruction = Instruction.Read(code, ref position);
            stack.ArriveAt(instruction.Offset, fallsThrough);
            if (!ReadVariableAccess(instruction) && !ReadMemoryAccess(instruction) && !ReadCall(instruction)) ReadOther(instruction);
            foreach (int target in instruction.Targets) stack.JumpTo(target);
            fallsThrough = instruction.FallsThrough;
        }
    }

    bool ReadVariableAccess(Instruction instruction)
    {
        int number = instruction.Operand;
        switch (instruction.Operation)
        {
            case >= ILOpCode.Ldarg_0 and <= ILOpCode.Ldarg_3:
                LoadArgument(instruction.Operation - ILOpCode.Ldarg_0);
                return true;
            case ILOpCode.Ldarg_s or ILOpCode.Ldarg:
                LoadArgument(number);
                return true;
            case ILOpCode.Ldarga_s or ILOpCode.Ldarga:
                LoadAddress(effects.Parameters[number], parameterTypes[number]);
                return true;
            case ILOpCode.Starg_s or ILOpCode.Starg:
                effects.Add(stack.Pop().Variable, effects.Parameters[number]);
                return true;
            case >= ILOpCode.Ldloc_0 and <= ILOpCode.Ldloc_3:
                LoadLocal(instruction.Operation - ILOpCode.Ldloc_0);
                return true;
            case ILOpCode.Ldloc_s or ILOpCode.Ldloc:
                LoadLocal(number);
                return true;
            case ILOpCode.Ldloca_s or ILOpCode.Ldloca:
                LoadAddress(locals[number], localTypes[number]);
                return true;
            case >= ILOpCode.Stloc_0 and <= ILOpCode.Stloc_3:
                effects.Add(stack.Pop().Variable, locals[instruction.Operation - ILOpCode.Stloc_0]);
                return true;
            case ILOpCode.Stloc_s or ILOpCode.Stloc:
                effects.Add(stack.Pop().Variable, locals[number]);
                return true;
            default:
                return false;
        }
    }

    void LoadArgument(int number) =>
        stack.Push(ValueOf(effects.Parameters[number], parameterTypes[number]) with { IsThis = number == 0 && !method.IsStatic });

    void LoadLocal(int number) => stack.Push(ValueOf(locals[number], localTypes[number]));

    void LoadAddress(Variable variable, Type type)
    {
        var address = new StackValue(new Variable()) { Pointee = type.MayReferToStorage() ? variable : null };
        effects.Add(variable, address.Variable, FlowKind.Address);
        stack.Push(address);
    }

    void ReadOther(Instruction instruction)
    {
        StackValue[] operands = stack.Pop(instruction.Pops);
        switch (instruction.Operation)
        {
            case ILOpCode.Dup:
                stack.Push(operands[0]);
                stack.Push(operands[0]);
                return;
            case ILOpCode.Ret:
                bool returnsValue = method is MethodInfo function && function.ReturnType != typeof(void);
                if (returnsValue) effects.Add(stack.Pop().Variable, effects.Result);
                return;
            case ILOpCode.Leave or ILOpCode.Leave_s:
                stack.Clear();
                return;
            case ILOpCode.Ldc_r4 or ILOpCode.Ldc_r8:
                stack.Push(Real with { IsConstant = true });
                return;
            case ILOpCode.Conv_r4 or ILOpCode.Conv_r8 or ILOpCode.Conv_r_un:
                // A whole number never becomes a negative zero, so it is as safe a divisor as a constant.
                stack.Push(Real with { IsConstant = !operands[0].IsReal || operands[0].IsConstant });
                return;
            case ILOpCode.Box:
                Box(TypeOf(instruction), operands[0]);
                return;
            case ILOpCode.Unbox_any when TypeOf(instruction).IsReal():
                stack.Push(Real);
                return;
            case ILOpCode.Castclass or ILOpCode.Isinst or ILOpCode.Unbox or ILOpCode.Unbox_any or ILOpCode.Ckfinite:
                stack.Push(operands[0]);
                return;
            case ILOpCode.Conv_i or ILOpCode.Conv_u or ILOpCode.Conv_i8 or ILOpCode.Conv_u8:
                stack.Push(new(operands[0].Variable));
                return;
            case (>= ILOpCode.Add and <= ILOpCode.Rem) or ILOpCode.Neg:
                Compute(instruction.Operation, operands[0], operands[^1]);
                return;
            case ILOpCode.Brtrue or ILOpCode.Brtrue_s or ILOpCode.Brfalse or ILOpCode.Brfalse_s:
                if (operands[0].Field is { } tested) testedForNull.Add(tested);
                return;
            case ILOpCode.Ceq or ILOpCode.Beq or ILOpCode.Beq_s or ILOpCode.Bne_un or ILOpCode.Bne_un_s:
                Compare(operands[0], operands[1]);
                break;
        }

        if (instruction.Code.StackBehaviourPush != StackBehaviour.Push0) stack.Push(StackValue.Plain);
    }

    void Box(Type type, StackValue value)
    {
        if (type.IsReal()) effects.Traits |= Traits.SeesSigns;
        if (type.IsValueType && !type.IsApi()) effects.Types.Add(type);
        stack.Push(new(value.Variable) { Class = value.Class });
    }

    void Compute(ILOpCode operation, StackValue left, StackValue right)
    {
        if (operation == ILOpCode.Div && right.IsReal && !right.IsConstant) effects.Traits |= Traits.SeesSigns;

        // Arithmetic on an address gives another address in the same storage.
        stack.Push(left.IsReal ? Real : new(left.Variable ?? right.Variable));
    }

    void NoteIdentity(StackValue left, StackValue right)
    {
        // In a test of equality, identity is only a shortcut.
        if (method.Name.EndsWith(nameof(Equals), StringComparison.Ordinal) || method.Name == "op_Equality") return;
        if (left.Class is { } first && right.Class is { } second) effects.Identities.Add((first, second));
    }

    void Compare(StackValue left, StackValue right)
    {
        NoteIdentity(left, right);
        if (left.Variable is null || right.Variable is null)
        {
            if (left.Field is { } tested) testedForNull.Add(tested);
            return;
        }

        effects.Mark(left.Variable, Use.Compare);
        effects.Mark(right.Variable, Use.Compare);
    }

    Type TypeOf(Instruction instruction) => method.Module.ResolveType(instruction.Operand, typeArguments, methodArguments);
}
