using System.Buffers.Binary;
using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;

namespace CpAgents.Engine.Model;

/// <summary>One instruction of a method's intermediate language (IL).</summary>
sealed class Instruction
{
    static readonly OpCode[] Table = ListOpCodes();

    Instruction(int offset, OpCode code)
    {
        Offset = offset;
        Code = code;
    }

    public int Offset { get; }

    public OpCode Code { get; }

    public ILOpCode Operation => (ILOpCode)(ushort)Code.Value;

    /// <summary>A metadata token, or the number of a local or an argument.</summary>
    public int Operand { get; private set; }

    /// <summary>The offsets to which it may jump.</summary>
    public int[] Targets { get; private set; } = [];

    /// <summary>How many values it takes from the stack, unless it is a call or a return.</summary>
    public int Pops => Code.StackBehaviourPop switch
    {
        StackBehaviour.Pop0 or StackBehaviour.Varpop => 0,
        StackBehaviour.Pop1 or StackBehaviour.Popi or StackBehaviour.Popref => 1,
        StackBehaviour.Popi_popi_popi or (>= StackBehaviour.Popref_popi_popi and <= StackBehaviour.Popref_popi_popref)
            or StackBehaviour.Popref_popi_pop1 => 3,
        _ => 2,
    };

    public bool FallsThrough => Code.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw);

    /// <summary>Decodes the instruction at a position, and moves the position past it.</summary>
    public static Instruction Read(byte[] code, ref int position)
    {
        const byte TwoBytes = 0xFE;
        int start = position;
        int index = code[position++];
        if (index == TwoBytes) index = 256 + code[position++];
        var instruction = new Instruction(start, Table[index]);
        position = instruction.ReadOperand(code, position);
        return instruction;
    }

    static OpCode[] ListOpCodes()
    {
        var table = new OpCode[512];
        foreach (FieldInfo field in typeof(OpCodes).GetFields(BindingFlags.Public | BindingFlags.Static))
        {
            var code = (OpCode)field.GetValue(null)!;
            table[((code.Size - 1) * 256) + (code.Value & 0xFF)] = code;
        }

        return table;
    }

    static int Int32At(byte[] code, int position) => BinaryPrimitives.ReadInt32LittleEndian(code.AsSpan(position));

    /// <summary>Returns the position after the operand.</summary>
    int ReadOperand(byte[] code, int position)
    {
        switch (Code.OperandType)
        {
            case OperandType.InlineNone:
                return position;
            case OperandType.ShortInlineI or OperandType.ShortInlineVar:
                Operand = code[position];
                return position + 1;
            case OperandType.InlineVar:
                Operand = BinaryPrimitives.ReadUInt16LittleEndian(code.AsSpan(position));
                return position + 2;
            case OperandType.InlineI8 or OperandType.InlineR:
                return position + 8;
            case OperandType.ShortInlineBrTarget:
                Targets = [position + 1 + (sbyte)code[position]];
                return position + 1;
            case OperandType.InlineBrTarget:
                Targets = [position + 4 + Int32At(code, position)];
                return position + 4;
            case OperandType.InlineSwitch:
                Targets = new int[Int32At(code, position)];
                int end = position + 4 + (4 * Targets.Length);
                for (int i = 0; i < Targets.Length; i++) Targets[i] = end + Int32At(code, position + 4 + (4 * i));
                return end;
            default:
                Operand = Int32At(code, position);
                return position + 4;
        }
    }
}
