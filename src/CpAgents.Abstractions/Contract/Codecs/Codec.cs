using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace CpAgents.Contract;

/// <summary>Packs values of some type into a fixed number of bits, so that equal values get equal bits.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Codec
{
    private protected Codec(long bits) =>
        Bits = bits <= 1 << 28 ? (int)bits : throw new ContractException(null, "has a field of more than 32 MB. Make it smaller");

    internal int Bits { get; }

    /// <summary>Whether the bits depend on which agent has which index.</summary>
    internal virtual bool RefersToAgents => false;

    /// <summary>Where the bits name agents. Asked only of a codec that <see cref="RefersToAgents"/>.</summary>
    internal virtual CodecShape Outline() => throw new NotSupportedException();

    /// <summary>Whether this holds a number at its type's full width, which <see cref="BoundedAttribute"/> could narrow.</summary>
    internal virtual bool IsUnbounded => false;

    /// <summary>Whether this packs an immutable record, which is a value although it is an object. Its parts are its cases.</summary>
    internal virtual bool IsUnion => false;

    /// <summary>Whether this packs a helper object, whose members have codecs that were made for it alone.</summary>
    internal virtual bool IsHelper => false;

    /// <summary>Whether this stands for configuration, which no trace shows.</summary>
    internal bool IsSetting => this is ISettingCodec { IsReplaceable: false };

    /// <summary>The codecs of the members or the elements.</summary>
    internal virtual Codec[] Parts => Array.ConvertAll(Members, member => member.Codec);

    /// <summary>The members, if this packs a struct.</summary>
    internal NamedCodec[] Members { get; private protected init; } = [];

    /// <summary>The struct or the case of a union that this packs, or null if it packs something else.</summary>
    internal Type? Struct { get; private protected init; }

    /// <summary>The bounds, length or capacity of this codec's own values, or null. Checkpoints hold this text.</summary>
    internal virtual string? Domain => null;

    internal abstract StateValue Describe(ref BitReader reader);

    /// <summary>Makes the codec of an array unpack into a copy, so that the array which the constructor left keeps its contents.</summary>
    internal virtual void Detach() { }

    /// <summary>The path, such as <c>[2].X</c>, to the part that starts at a bit, going no deeper than a codec that failed.</summary>
    internal string Locate(int offset, Codec? failed) => this == failed ? "" : LocatePart(offset, failed);

    /// <summary>Whether the part that starts at a bit lies within this codec. A part of no bits may stand at its very end.</summary>
    internal bool Covers(int offset, Codec? failed) =>
        offset < Bits || (offset == Bits && (failed is ISettingCodec ? Includes(failed) : offset == 0 && this == failed));

    /// <summary>Says why a value that was passed to <see cref="BitWriter.Fail"/> does not fit.</summary>
    internal virtual string Complain(ulong value) => "cannot be packed";

    /// <summary>The text of a value that was passed to <see cref="BitWriter.Fail"/>, if it is a number.</summary>
    internal virtual string? Show(ulong value) => null;

    private protected virtual string LocatePart(int offset, Codec? failed) => "";

    private protected static int BitsFor(ulong greatest) => 64 - BitOperations.LeadingZeroCount(greatest);

    bool Includes(Codec part) => this == part || Array.Exists(Parts, inner => inner.Includes(part));
}

/// <summary>Packs values of <typeparamref name="T"/>.</summary>
/// <typeparam name="T">The type of a field, an element or an action.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Codec<T> : Codec
{
    private protected Codec(long bits) : base(bits) { }

    /// <summary>Appends the value's bits.</summary>
    public abstract void Write(ref BitWriter writer, in T value);

    /// <summary>Restores the value from its bits.</summary>
    public abstract void Read(ref BitReader reader, ref T value);

    /// <summary>An image for an array whose rows have these codecs, of which this is the first, or null if they suit none.</summary>
    internal virtual ArrayImage<T>? ImageOfRows(Codec<T>[] rows) => null;

    /// <summary>Appends the bits of each value.</summary>
    internal virtual void WriteAll(ref BitWriter writer, ReadOnlySpan<T> values)
    {
        foreach (ref readonly T value in values) Write(ref writer, in value);
    }

    /// <summary>Restores each value from its bits.</summary>
    internal virtual void ReadAll(ref BitReader reader, Span<T> values)
    {
        foreach (ref T value in values) Read(ref reader, ref value);
    }
}

/// <summary>A field or member with its codec.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class NamedCodec
{
    /// <summary>Pairs the name that the user wrote with the codec.</summary>
    public NamedCodec(string name, Codec codec)
    {
        Name = name;
        Codec = codec;
    }

    internal string Name { get; }

    internal Codec Codec { get; }

    internal static string Locate(IReadOnlyList<NamedCodec> members, int offset, Codec? failed = null)
    {
        foreach (NamedCodec member in members)
        {
            if (member.Codec.Covers(offset, failed)) return member.Name + member.Codec.Locate(offset, failed);
            offset -= member.Codec.Bits;
        }

        return members.Count > 0 ? members[^1].Name : "";
    }
}

/// <summary>The base of the generated codec of a struct or tuple, which writes and reads the members in the order given here.</summary>
/// <typeparam name="T">The struct.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StructCodec<T> : Codec<T>
{
    readonly string name;
    string[]? names;

    /// <summary>Takes the struct's name, which is empty for a tuple, and its members.</summary>
    protected StructCodec(string name, params NamedCodec[] members) : this(name, typeof(T), members) { }

    /// <summary>Takes the name, the exact class and the members of one case of the union <typeparamref name="T"/>.</summary>
    [SuppressMessage("ApiDesign", "RS0022", Justification = "Generated code derives from this class, and from no other codec.")]
    protected StructCodec(string name, Type record, params NamedCodec[] members) : base(TotalBits(members))
    {
        this.name = name;
        Members = members;
        Struct = record;
    }

    internal override bool RefersToAgents => Array.Exists(Members, member => member.Codec.RefersToAgents);

    internal override CodecShape Outline() => CodecShape.Row(Bits, Members.Select(member => member.Codec));

    internal override bool IsUnbounded => Array.Exists(Members, member => member.Codec.IsUnbounded);

    internal override StateValue Describe(ref BitReader reader)
    {
        var items = new StateValue[Members.Length];
        for (int i = 0; i < items.Length; i++) items[i] = Members[i].Codec.Describe(ref reader);
        names ??= Array.ConvertAll(Members, member => member.Name);
        bool isMessage = typeof(T).IsAssignableTo(typeof(IMessageAction)) && names is ["From", "To", "Message", ..];
        return new(StateValueKind.Record, name, items, names) { IsCase = !typeof(T).IsValueType, IsMessage = isMessage };
    }

    private protected override string LocatePart(int offset, Codec? failed) => "." + NamedCodec.Locate(Members, offset, failed);

    static long TotalBits(NamedCodec[] members)
    {
        long bits = 0;
        foreach (NamedCodec member in members) bits += member.Codec.Bits;
        return bits;
    }
}
