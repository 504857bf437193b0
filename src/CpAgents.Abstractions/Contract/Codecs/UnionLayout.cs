using System.Numerics;

namespace CpAgents.Contract;

/// <summary>
/// Says where the members of each case lie in a union's bits: after the tag come the plain bits, which the cases share, and then the
/// places for handles, which they share too. So a bit is part of a handle in every case or in none, and symmetry can rename agents
/// without reading the tag. A place that a case leaves unused holds zero, which names nobody.
/// </summary>
sealed class UnionLayout
{
    readonly int tagBits;
    readonly Move[][] spreads, gathers;

    public UnionLayout(Codec[] cases)
    {
        tagBits = BitOperations.Log2((uint)cases.Length) + 1;
        List<CodecShape>[] leaves = Array.ConvertAll(cases, one => LeavesOf(CodecShape.Of(one)));
        int plainBits = leaves.Max(shapes => shapes.Where(IsPlain).Sum(shape => shape.Bits));
        List<CodecShape> places = [CodecShape.Plain(tagBits + plainBits)];
        gathers = Array.ConvertAll(leaves, shapes => Place(shapes, places));
        spreads = Array.ConvertAll(gathers, moves => moves.OrderBy(move => move.InUnion).ToArray());
        Bits = places.Sum(place => place.Bits);
        Shape = new(ShapeKind.Row, Bits, [.. places]);
    }

    public int Bits { get; }

    public CodecShape Shape { get; }

    /// <summary>The case of a value whose bits start with this word, or -1 for null.</summary>
    public int CaseOf(ulong firstWord) => (int)(firstWord & ((1UL << tagBits) - 1)) - 1;

    /// <summary>Appends a value of the union, given the bits that the codec of its case wrote.</summary>
    public void Spread(int index, ReadOnlySpan<ulong> members, ref BitWriter writer)
    {
        writer.Write((ulong)index + 1, tagBits);
        int written = tagBits;
        foreach (Move move in spreads[index])
        {
            writer.Skip(move.InUnion - written);
            writer.Write(new BitReader(members, move.InCase).Read(move.Bits), move.Bits);
            written = move.InUnion + move.Bits;
        }

        writer.Skip(Bits - written);
    }

    /// <summary>Puts the members of a value of the union back in the order in which the codec of its case reads them.</summary>
    public void Gather(int index, ReadOnlySpan<ulong> union, Span<ulong> members)
    {
        var writer = new BitWriter(members);
        foreach (Move move in gathers[index]) writer.Write(new BitReader(union, move.InUnion).Read(move.Bits), move.Bits);
    }

    static bool IsPlain(CodecShape shape) => shape.Kind == ShapeKind.Plain;

    static List<CodecShape> LeavesOf(CodecShape shape) => shape.Kind == ShapeKind.Row ? [.. shape.Parts.SelectMany(LeavesOf)] : [shape];

    /// <summary>Finds a place for each part of one case, and adds the places that are still lacking.</summary>
    Move[] Place(List<CodecShape> leaves, List<CodecShape> places)
    {
        List<Move> moves = [];
        int inCase = 0, nextPlain = tagBits, lastPlace = 0;
        foreach (CodecShape leaf in leaves)
        {
            int inUnion = nextPlain;
            if (IsPlain(leaf))
            {
                nextPlain += leaf.Bits;
            }
            else
            {
                lastPlace = PlaceAfter(lastPlace, leaf, places);
                inUnion = places.Take(lastPlace).Sum(place => place.Bits);
            }

            for (int done = 0; done < leaf.Bits; done += 64) moves.Add(new(inCase + done, inUnion + done, Math.Min(64, leaf.Bits - done)));
            inCase += leaf.Bits;
        }

        return [.. moves];
    }

    static int PlaceAfter(int last, CodecShape leaf, List<CodecShape> places)
    {
        int shared = leaf.Kind == ShapeKind.Handle ? places.FindIndex(last + 1, place => place.Kind == ShapeKind.Handle) : -1;
        if (shared >= 0) return shared;
        places.Add(leaf);
        return places.Count - 1;
    }

    /// <summary>Up to 64 bits, with their position among the members of a case and their position in the union.</summary>
    readonly record struct Move(int InCase, int InUnion, int Bits);
}
