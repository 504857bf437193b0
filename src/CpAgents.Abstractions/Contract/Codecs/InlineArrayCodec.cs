using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpAgents.Contract;

/// <summary>Packs an inline array, which unlike other arrays is a plain value: its type fixes its length, and a copy is its own.</summary>
sealed class InlineArrayCodec<TArray, T>(int length, Codec<T> element) : Codec<TArray>((long)element.Bits * length) where TArray : struct
{
    internal override bool RefersToAgents => element.RefersToAgents;

    internal override bool IsUnbounded => element.IsUnbounded;

    internal override Codec[] Parts => [element];

    public override void Write(ref BitWriter writer, in TArray value) => element.WriteAll(ref writer, ItemsOf(ref Unsafe.AsRef(in value)));

    public override void Read(ref BitReader reader, ref TArray value) => element.ReadAll(ref reader, ItemsOf(ref value));

    internal override CodecShape Outline() => CodecShape.Row(Bits, Enumerable.Repeat(element, length));

    internal override StateValue Describe(ref BitReader reader)
    {
        var items = new StateValue[length];
        for (int i = 0; i < length; i++) items[i] = element.Describe(ref reader);
        return new(StateValueKind.Sequence, "", items) { HasPlaces = true };
    }

    private protected override string LocatePart(int offset, Codec? failed) =>
        offset >= Bits ? "" : FormattableString.Invariant($"[{offset / element.Bits}]{element.Locate(offset % element.Bits, failed)}");

    Span<T> ItemsOf(scoped ref TArray array) => MemoryMarshal.CreateSpan(ref Unsafe.As<TArray, T>(ref array), length);
}
