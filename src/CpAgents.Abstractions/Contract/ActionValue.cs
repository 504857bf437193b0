namespace CpAgents.Contract;

/// <summary>A value of some action type: the union through which the runtime holds actions.</summary>
abstract class ActionValue
{
    public abstract object? Boxed { get; }

    public abstract void Write(ref BitWriter writer);
}

sealed class ActionValue<T>(T value, Codec<T> codec) : ActionValue
{
    public T Value { get; } = value;

    public override object? Boxed => Value;

    public override void Write(ref BitWriter writer) => codec.Write(ref writer, Value);
}

/// <summary>Packs the values of one action type. Actions are the same exactly when their bits are.</summary>
abstract class ActionCodec(Codec codec)
{
    public Codec Codec { get; } = codec;

    public abstract ActionValue Read(ReadOnlySpan<ulong> bits);
}

sealed class ActionCodec<T>(Codec<T> codec) : ActionCodec(codec)
{
    readonly Codec<T> typed = codec;

    public void Write(ref BitWriter writer, in T action) => typed.Write(ref writer, in action);

    public override ActionValue Read(ReadOnlySpan<ulong> bits)
    {
        var reader = new BitReader(bits);
        T action = default!;
        typed.Read(ref reader, ref action);
        return new ActionValue<T>(action, typed);
    }
}
