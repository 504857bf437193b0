using CpAgents.Contract;

namespace CpAgents;

/// <summary>Actions that no label can tell apart. A null value or no actor stands for all those that no label names.</summary>
readonly record struct Letter(Type Type, bool IsOwn, AgentRef Actor, object? Value);

/// <summary>An action type that a protocol performs or watches, with the values that its labels name. Each is one handler.</summary>
abstract class ActionKind(Type type, bool isOwn, object[] values)
{
    public Type Type { get; } = type;

    public bool IsOwn { get; } = isOwn;

    public object[] Values { get; } = values;

    public abstract void Declare(AgentBuilder builder, int handler);

    /// <summary>The position of the call's action among <see cref="Values"/>, or their count if it is none of them.</summary>
    public abstract int Classify(HandlerCall call);
}

sealed class ActionKind<T>(bool isOwn, object[] values) : ActionKind(typeof(T), isOwn, values) where T : struct
{
    readonly T[] typed = Array.ConvertAll(values, value => (T)value);

    public override void Declare(AgentBuilder builder, int handler)
    {
        if (IsOwn) builder.Action(handler, Type.Name, chooses: false, new ConstantCodec<T>(typed), [], []);
        else builder.Reacts<T>(handler, Type.Name, chooses: false, []);
    }

    public override int Classify(HandlerCall call) => Array.IndexOf(typed, call.Action<T>()) is var index and >= 0 ? index : typed.Length;
}

/// <summary>Packs one of a few known values as its position.</summary>
sealed class ConstantCodec<T>(T[] values) : Codec<T>(BitsFor((ulong)values.Length - 1)) where T : notnull
{
    public override void Write(ref BitWriter writer, in T value) => writer.Write((ulong)Array.IndexOf(values, value), Bits);

    public override void Read(ref BitReader reader, ref T value) => value = values[reader.Read(Bits)];

    internal override StateValue Describe(ref BitReader reader) => PrintedValue.Describe(values[reader.Read(Bits)]);
}
