using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>Packs a struct that has arrays, collections or settings of its own. This codec serves one place alone.</summary>
sealed class HelperCodec<T> : Codec<T>
{
    readonly StructCodec<T> contents;

    public HelperCodec(StructCodec<T> contents) : base(contents.Bits)
    {
        this.contents = contents;
        Members = contents.Members;
        Struct = contents.Struct;
    }

    internal override bool IsHelper => true;

    internal override bool RefersToAgents => contents.RefersToAgents;

    internal override bool IsUnbounded => contents.IsUnbounded;

    public override void Write(ref BitWriter writer, in T value) => contents.Write(ref writer, in value);

    public override void Read(ref BitReader reader, ref T value) => contents.Read(ref reader, ref value);

    internal override CodecShape Outline() => contents.Outline();

    internal override StateValue Describe(ref BitReader reader)
    {
        NamedCodec[] shown = Array.FindAll(Members, member => !member.Codec.IsSetting);
        var items = new StateValue[shown.Length];
        for (int i = 0; i < items.Length; i++) items[i] = shown[i].Codec.Describe(ref reader);
        string[] names = Array.ConvertAll(shown, member => member.Name);
        return new(StateValueKind.Record, TypeFields.ShortName(Struct!), items, names) { HasPlaces = true };
    }

    private protected override string LocatePart(int offset, Codec? failed) => "." + NamedCodec.Locate(Members, offset, failed);
}

/// <summary>Packs a helper object of a class. As with an array, a state holds its contents, and not which object it is.</summary>
sealed class ObjectCodec<T> : StorageCodec<T> where T : class
{
    readonly HelperCodec<T> contents;

    public ObjectCodec(T original, HelperCodec<T> contents) : base(original, contents.Bits)
    {
        this.contents = contents;
        Members = contents.Members;
        Struct = contents.Struct;
    }

    internal override bool IsHelper => true;

    internal override bool RefersToAgents => contents.RefersToAgents;

    internal override bool IsUnbounded => contents.IsUnbounded;

    internal override string Domain => Struct!.ToString();

    internal override CodecShape Outline() => contents.Outline();

    internal override StateValue Describe(ref BitReader reader) => contents.Describe(ref reader);

    internal override void Detach() => Original = (T)Copies.Shallow(Original);

    internal override string Complain(ulong value) => value switch
    {
        Shared => "is a helper object that can change, and another field, agent or worker holds it too. Give each its own",
        Null => "became null. A helper object must stay there: give it a field that says whether it is in use",
        _ => $"started as a {TypeFields.ShortName(Struct!)}, and was replaced by an object of another class. "
            + "Keep one of each class, and an enum that says which is in use",
    };

    private protected override string LocatePart(int offset, Codec? failed) => contents.Locate(offset, failed);

    protected override bool HasSameSize(T other) => other.GetType() == Struct;

    protected override void WriteContents(ref BitWriter writer, T value) => contents.Write(ref writer, in value);

    protected override void ReadContents(ref BitReader reader)
    {
        T value = Original;
        contents.Read(ref reader, ref value);
    }
}

static class Copies
{
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    public static extern object Shallow(object original);
}
