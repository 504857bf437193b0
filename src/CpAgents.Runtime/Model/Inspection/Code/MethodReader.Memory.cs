using System.Reflection;
using System.Reflection.Metadata;

namespace CpAgents.Engine.Model;

// The instructions that read and write fields, elements and the places that addresses point at.
sealed partial class MethodReader
{
    bool ReadMemoryAccess(Instruction instruction)
    {
        switch (instruction.Operation)
        {
            case ILOpCode.Ldfld or ILOpCode.Ldsfld:
                LoadField(FieldOf(instruction));
                return true;
            case ILOpCode.Ldflda or ILOpCode.Ldsflda:
                LoadFieldAddress(FieldOf(instruction));
                return true;
            case ILOpCode.Stfld or ILOpCode.Stsfld:
                StoreField(FieldOf(instruction));
                return true;
            case ILOpCode.Ldelema:
                stack.Push(new(stack.Pop(2)[0].Variable));
                return true;
            case (>= ILOpCode.Ldelem_i1 and <= ILOpCode.Ldelem_ref) or ILOpCode.Ldelem:
                LoadItem(stack.Pop(2)[0], ItemTypeOf(instruction));
                return true;
            case (>= ILOpCode.Ldind_i1 and <= ILOpCode.Ldind_ref) or ILOpCode.Ldobj:
                LoadItem(stack.Pop(), ItemTypeOf(instruction));
                return true;
            case (>= ILOpCode.Stelem_i and <= ILOpCode.Stelem_ref) or ILOpCode.Stelem:
            case (>= ILOpCode.Stind_ref and <= ILOpCode.Stind_r8) or ILOpCode.Stind_i or ILOpCode.Stobj:
                StackValue[] operands = stack.Pop(instruction.Pops);
                effects.Mark(operands[0].Variable, Use.Write);
                effects.Add(operands[^1].Variable, operands[0].Pointee ?? Variable.Heap);
                return true;
            case ILOpCode.Initobj or ILOpCode.Initblk or ILOpCode.Cpobj or ILOpCode.Cpblk:
                effects.Mark(stack.Pop(instruction.Pops)[0].Variable, Use.Write);
                return true;
            default:
                return false;
        }
    }

    /// <summary>Whether the compiler keeps a delegate in the field so as to make it only once.</summary>
    static bool IsDelegateCache(FieldInfo field) => field.Name.StartsWith("<>9", StringComparison.Ordinal)
        || (field.IsStatic && field.Name.StartsWith('<') && field.DeclaringType!.Name.Contains(">O", StringComparison.Ordinal));

    FieldInfo FieldOf(Instruction instruction)
    {
        FieldInfo field = method.Module.ResolveField(instruction.Operand, typeArguments, methodArguments)!;
        if (field.IsStatic && !field.DeclaringType!.IsApi() && !IsDelegateCache(field)) effects.Statics.Add(field);
        return field;
    }

    Type ItemTypeOf(Instruction instruction) => instruction.Operation switch
    {
        ILOpCode.Ldelem or ILOpCode.Ldobj => TypeOf(instruction),
        ILOpCode.Ldelem_ref or ILOpCode.Ldind_ref => typeof(object),
        ILOpCode.Ldelem_r4 or ILOpCode.Ldelem_r8 or ILOpCode.Ldind_r4 or ILOpCode.Ldind_r8 => typeof(double),
        _ => typeof(long),
    };

    void LoadItem(StackValue storage, Type type)
    {
        StackValue item = ValueOf(new(), type);
        if (item.Variable is null) effects.Mark(storage.Variable, Use.Read);
        effects.Add(storage.Variable, item.Variable, FlowKind.Item);
        if (!type.IsByRefLike) effects.Add(Variable.Heap, item.Variable);
        stack.Push(item);
    }

    void LoadField(FieldInfo field)
    {
        Variable variable = Variable.Of(field);
        Variable? holder = field.IsStatic ? null : stack.Pop().Variable;
        if (field.DeclaringType!.IsApi() && !field.IsStatic)
        {
            // The framework fills its own structs, such as tuples, so their fields cannot be followed by name.
            LoadItem(new(holder), field.FieldType);
            return;
        }

        if (field.DeclaringType!.IsValueType) effects.Mark(holder, Use.Read);
        effects.Mark(variable, Use.Load);
        stack.Push(ValueOf(variable, field.FieldType) with { Field = variable });
    }

    void LoadFieldAddress(FieldInfo field)
    {
        Variable variable = Variable.Of(field);
        Variable? holder = field.IsStatic ? null : stack.Pop().Variable;
        if (field.DeclaringType!.IsApi())
        {
            stack.Push(new(holder));
            return;
        }

        effects.Mark(variable, Use.Load);
        LoadAddress(variable, field.FieldType);
        if (!field.DeclaringType!.IsValueType) return;

        // A write to a field of a struct is a write to the place that holds the struct.
        StackValue address = stack.Pop();
        effects.Add(holder, address.Variable);
        stack.Push(address);
    }

    void StoreField(FieldInfo field)
    {
        Variable variable = Variable.Of(field);
        StackValue value = stack.Pop();
        StackValue holder = field.IsStatic ? StackValue.Plain : stack.Pop();
        Type owner = field.DeclaringType!;
        effects.Add(value.Variable, owner.IsApi() ? Variable.Heap : variable);
        if (owner.IsValueType || owner.IsApi()) effects.Mark(holder.Variable, Use.Write);

        bool fillsNewObject = field.IsInitOnly || (method.IsConstructor && holder.IsThis);
        if (fillsNewObject || IsDelegateCache(field)) return;
        bool isCacheFill = testedForNull.Contains(variable) && !field.FieldType.IsValueType && method.GetParameters().Length == 0;
        if (isCacheFill) effects.CacheFills.Add(variable);
        effects.Mark(variable, Use.Store);
    }
}
