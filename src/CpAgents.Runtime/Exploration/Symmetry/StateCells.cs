using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// Bits that a permutation moves or changes. They belong to the member that holds them, and to the one that they are kept for.
/// </summary>
readonly record struct StateCell(int Position, int Owner, int Key, CellFamily Family);

/// <summary>The cells that permutations carry into each other, such as the level of every battery.</summary>
sealed class CellFamily
{
    readonly int[] places;
    readonly int firstOwner;
    readonly int firstKey;
    readonly int keys;

    public CellFamily(int number, CodecShape shape, (int First, int Size) owners, (int First, int Size) keys)
    {
        Number = number;
        Kind = shape.Kind;
        Bits = shape.Bits;
        firstOwner = owners.First;
        firstKey = keys.First;
        this.keys = keys.Size;
        places = new int[owners.Size * keys.Size];
        Array.Fill(places, -1);
        CodecShape item = Kind is ShapeKind.SortedItems or ShapeKind.ItemBits ? shape.Parts[^1] : shape;
        CountBits = Kind == ShapeKind.SortedItems ? shape.Parts[0].Bits : 0;
        ItemBits = item.Bits;
        ItemWords = BitWriter.WordsFor(item.Bits);
        Handles = [.. HandlesOf(item, 0)];
    }

    public int Number { get; }

    /// <summary>Plain bits or a handle, which are one item, or a set or bag of items.</summary>
    public ShapeKind Kind { get; }

    public int Bits { get; }

    public int CountBits { get; }

    public int ItemBits { get; }

    public int ItemWords { get; }

    /// <summary>Where the handles lie within an item.</summary>
    public (int Offset, int Bits)[] Handles { get; }

    /// <summary>The position of a cell, or -1 if there is none.</summary>
    public ref int this[int owner, int key] => ref places[((owner - firstOwner) * keys) + key - firstKey];

    static IEnumerable<(int, int)> HandlesOf(CodecShape shape, int offset)
    {
        if (shape.Kind == ShapeKind.Handle) yield return (offset, shape.Bits);
        foreach (CodecShape part in shape.Parts)
        {
            foreach ((int, int) handle in HandlesOf(part, offset)) yield return handle;
            offset += part.Bits;
        }
    }
}

/// <summary>A packed state as symmetry sees it: cells, and bits that stay as they are.</summary>
sealed class StateCells
{
    readonly AgentSlot[] agents;
    readonly Dictionary<string, CellFamily> families = [];
    readonly List<StateCell> cells = [];

    /// <exception cref="ArgumentException">Some field has a place for one member and none for another.</exception>
    public StateCells(SystemInstance system, Members members)
    {
        agents = system.Agents;
        Members = members;
        Fixed = new ulong[system.Words];
        Array.Fill(Fixed, ulong.MaxValue);
        foreach (AgentSlot agent in agents)
        {
            CodecShape shape = CodecShape.Row(agent.Bits, agent.Fields.Select(field => field.Codec));
            string path = Words.Digits(members.FirstLike(agent.Index));
            Add(shape, agent.Position, path, members.MemberOf(agent.Index), members.Count);
            if (HasEmptyPlaces(shape)) WithEmptyPlaces.Add(agent);
        }

        All = [.. cells];
        foreach (int[] swap in members.Swaps())
        {
            foreach (StateCell cell in All)
            {
                if (cell.Family[swap[cell.Owner], swap[cell.Key]] < 0)
                    throw Unmatched(cell.Position, $"with {members.Describe(swap, agents)}");
            }
        }
    }

    public Members Members { get; }

    public StateCell[] All { get; }

    /// <summary>The agents with a PerAgent whose values take no bits, so that no cell shows whom it covers.</summary>
    public List<AgentSlot> WithEmptyPlaces { get; } = [];

    /// <summary>The bits of each word that are in no cell.</summary>
    public ulong[] Fixed { get; }

    /// <summary>Reads from 1 to 64 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Get(ReadOnlySpan<ulong> words, int position, int bits) => new BitReader(words, position).Read(bits);

    /// <summary>Flips the bits that are set in a value, which writes it where there were zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flip(Span<ulong> words, int position, int bits, ulong value)
    {
        int word = position >> 6;
        int shift = position & 63;
        words[word] ^= value << shift;
        if (shift + bits > 64) words[word + 1] ^= value >> (64 - shift);
    }

    static bool HasEmptyPlaces(CodecShape shape) =>
        shape is { Kind: ShapeKind.PerAgent, Bits: 0, Keys.Length: > 0 } || Array.Exists(shape.Parts, HasEmptyPlaces);

    // The path names a cell in a way that no permutation changes, so equal paths make a family.
    void Add(CodecShape shape, int position, string path, int owner, int key)
    {
        switch (shape.Kind)
        {
            case ShapeKind.Row:
                AddRow(shape, position, path, owner, key);
                break;
            case ShapeKind.PerAgent:
                AddPerAgent(shape, position, path, owner);
                break;
            case ShapeKind.Plain when owner == Members.Count && key == Members.Count:
                // No permutation moves or changes these bits.
                break;
            case ShapeKind.Plain:
                for (int done = 0; done < shape.Bits; done += 64)
                    AddCell(CodecShape.Plain(Math.Min(64, shape.Bits - done)), position + done, $"{path}+{Words.Digits(done)}", owner, key);
                break;
            default:
                AddCell(shape, position, path, owner, key);
                break;
        }
    }

    void AddPerAgent(CodecShape values, int position, string path, int owner)
    {
        CodecShape value = values.Parts[0];
        foreach ((int i, AgentRef handle) in values.Keys.Index())
        {
            AgentSlot? agent = Wiring.Held(agents, handle.Identity);
            int role = agent is null ? ~i : Members.FirstLike(agent.Index);
            int key = agent is null ? Members.Count : Members.MemberOf(agent.Index);
            Add(value, position + (i * value.Bits), $"{path}[{Words.Digits(role)}]", owner, key);
        }
    }

    // Plain parts that follow each other move as one.
    void AddRow(CodecShape row, int position, string path, int owner, int key)
    {
        for (int part = 0; part < row.Parts.Length; part++)
        {
            CodecShape shape = row.Parts[part];
            while (shape.Kind == ShapeKind.Plain && part + 1 < row.Parts.Length && row.Parts[part + 1].Kind == ShapeKind.Plain)
                shape = CodecShape.Plain(shape.Bits + row.Parts[++part].Bits);
            Add(shape, position, $"{path}.{Words.Digits(part)}", owner, key);
            position += shape.Bits;
        }
    }

    void AddCell(CodecShape shape, int position, string path, int owner, int key)
    {
        if (!families.TryGetValue(path, out CellFamily? family))
            families[path] = family = new(families.Count, shape, Members.ClassOf(owner), Members.ClassOf(key));
        if (family.Kind != shape.Kind || family.Bits != shape.Bits) throw Unmatched(position, "in its peers");
        family[owner, key] = position;
        cells.Add(new(position, owner, key, family));
        for (int bit = position; bit < position + shape.Bits; bit++) Fixed[bit >> 6] &= ~(1UL << bit);
    }

    ArgumentException Unmatched(int position, string when)
    {
        AgentSlot agent = agents.First(agent => position >= agent.Position && position < agent.Position + agent.Bits);
        return SymmetryClaim.False($"{when}, {agent.Name}.{NamedCodec.Locate(agent.Fields, position - agent.Position)} has no counterpart",
            "A PerAgent must cover all of the interchangeable agents or none, and collections must have equal sizes");
    }
}
