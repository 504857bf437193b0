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

    public override int Classify(HandlerCall call)
    {
        T action = call.Action<T>();
        int index = IsOwn ? ConstantCodec<T>.IndexOf(typed, action) : Array.IndexOf(typed, action);
        return index < 0 ? typed.Length : index;
    }
}

/// <summary>Packs one of a few known values as its position.</summary>
sealed class ConstantCodec<T>(T[] values) : Codec<T>(BitsFor((ulong)values.Length - 1)) where T : notnull
{
    StateValue?[]? descriptions;

    /// <summary>The position of a value. Where the type's own <c>Equals</c> takes several for it, their contents decide.</summary>
    public static int IndexOf(T[] values, T value)
    {
        int first = Array.IndexOf(values, value);
        return first >= 0 && first == Array.LastIndexOf(values, value) ? first : IndexOfContents(values, value);
    }

    public override void Write(ref BitWriter writer, in T value) => writer.Write((ulong)IndexOf(values, value), Bits);

    public override void Read(ref BitReader reader, ref T value) => value = values[reader.Read(Bits)];

    internal override StateValue Describe(ref BitReader reader)
    {
        int index = (int)reader.Read(Bits);
        descriptions ??= new StateValue?[values.Length];
        return descriptions[index] ??= Describe(index);
    }

    static int IndexOfContents(T[] values, T value) => Array.FindIndex(values, known => ValueSnapshot.AreEqual(known, value));

    StateValue Describe(int index)
    {
        T value = values[index];
        string bareText = PrintedValue.Parse(value).ToActionString(ValueStyle.Bare);
        StateValue shown = PrintedValue.PrintsLikeAnother(values, index) ? DescribeApart(index) : PrintedValue.Describe(value);
        return new(shown.Kind, shown.Text, [.. shown.Items], [.. shown.Names]) { BareText = bareText };
    }

    /// <summary>Shows a value by its fields or, if those cannot be read, by its place among the others.</summary>
    StateValue DescribeApart(int index)
    {
        var snapshot = ValueSnapshot.Of(values[index]);
        if (snapshot.UnreadType is null) return snapshot.Describe();
        var place = new StateValue(StateValueKind.Symbol, FormattableString.Invariant($"#{index + 1}"));
        return new(StateValueKind.Record, TypeFields.ShortName(typeof(T)), [place], ["Value"]);
    }
}
