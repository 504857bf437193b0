using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpAgents.Contract;

/// <summary>A codec of no bits, for a value that is configuration although it lies among the state.</summary>
interface ISettingCodec
{
    /// <summary>The value that the constructors left.</summary>
    object? Value { get; }

    /// <summary>Whether it stands where code may put another helper object, so that it counts as a field of the state.</summary>
    bool IsReplaceable { get; }
}

/// <summary>Packs nothing, and sees that the value stays what it was at the start.</summary>
sealed class SettingCodec<T>(CodecFactory codecs, T original, bool isReplaceable) : Codec<T>(0), ISettingCodec
{
    public object? Value => original;

    public bool IsReplaceable => isReplaceable;

    public override void Write(ref BitWriter writer, in T value)
    {
        if (!IsOriginal(in value) && !IsAlike(value, ref writer)) writer.Fail(this, 0, 0);
    }

    public override void Read(ref BitReader reader, ref T value)
    {
        if (!IsOriginal(in value)) value = original;
    }

    internal override StateValue Describe(ref BitReader reader) =>
        original is null ? StateValue.None : new(StateValueKind.Symbol, TypeFields.ShortName(original.GetType()));

    internal override string Complain(ulong value)
    {
        if (original is null) return "was null when the system started, so no bits were set aside for it. Create it in the constructor";
        if (!isReplaceable)
        {
            return "got another value or another object, but it is configuration, which the constructor fixes. "
                + "Give it the same one, or keep what changes in a settable field whose type can be state";
        }

        return $"was given another object than its first {TypeFields.ShortName(original.GetType())}, but a state does not say which "
            + "object a field holds. Use a union of records, or keep one of each and an enum that says which is in use";
    }

    static bool IsStorage(object found) => found is Array { Length: > 0 } || found.GetType().Assembly == typeof(Codec).Assembly;

    static ReadOnlySpan<byte> BytesOf(in T value) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<T, byte>(ref Unsafe.AsRef(in value)), Unsafe.SizeOf<T>());

    /// <summary>Whether no code can tell that unpacking puts the original in the place of another value.</summary>
    bool IsAlike(T value, ref BitWriter writer)
    {
        var reader = new ValueReader { HasIdentity = codecs.HasIdentity };
        ValueSnapshot expected = reader.Read(original);
        HashSet<object> known = new(reader.Objects, ReferenceEqualityComparer.Instance);
        if (!reader.Read(value).Equals(expected)) return false;

        // An array that a field of the state holds too would go on changing, which only the careful packing can see.
        writer.SawReplacedStorage = true;
        HashSet<object>? storage = writer.Storage;
        return storage is null || reader.Objects.Where(found => IsStorage(found) && !known.Contains(found)).All(storage.Add);
    }

    // The type's own Equals might hide a difference, and would take the two zeros for one.
    bool IsOriginal(in T value) =>
        typeof(T).IsValueType ? BytesOf(in value).SequenceEqual(BytesOf(in original)) : ReferenceEquals(value, original);
}
