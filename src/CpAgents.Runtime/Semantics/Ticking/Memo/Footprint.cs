using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// The bits that some agents own in a packed state, word by word. It allocates nothing, since a model that keeps inventing actions
/// needs several for each.
/// </summary>
struct Footprint
{
    /// <summary>Small agents share a table up to this many bits, past which two small tables beat a large one.</summary>
    const int MostSharedBits = 12;

    PerWord<int> words;
    PerWord<ulong> masks;
    int count;
    int bits;
    bool hasTooManyWords;

    /// <summary>Whether the bits fit the key of a <see cref="LocalTable"/>.</summary>
    public readonly bool IsNarrow => count <= 1 && bits <= LocalTable.MostBits;

    /// <summary>The word of that key, or 0 if there is none.</summary>
    public readonly int KeyWord => IsNarrow ? words[0] : 0;

    /// <summary>The bits of that key, or 0 if there is none.</summary>
    public readonly ulong KeyMask => IsNarrow ? masks[0] : 0;

    /// <summary>A table for bits that are not narrow, or null if they lie in too many words for that.</summary>
    public readonly WideTable? CreateWideTable() => IsNarrow || hasTooManyWords ? null : new([.. words[..count]], [.. masks[..count]]);

    /// <summary>Whether a table over these bits is still worth having if it covers a further agent.</summary>
    public readonly bool HasRoomFor(AgentSlot agent)
    {
        if (bits == 0 || agent.Bits == 0) return true;
        return bits + agent.Bits <= MostSharedBits && words[..count].Contains(agent.Word);
    }

    public void Add(AgentSlot agent)
    {
        bits += agent.Bits;
        for (int word = agent.Word; word < agent.Word + agent.Words && !hasTooManyWords; word++)
        {
            int index = words[..count].IndexOf(word);
            if (index >= 0) masks[index] |= agent.Mask;
            else if (count == WideTable.MostWords) hasTooManyWords = true;
            else Append(word, agent.Mask);
        }
    }

    void Append(int word, ulong mask)
    {
        words[count] = word;
        masks[count] = mask;
        count++;
    }

    [InlineArray(WideTable.MostWords)]
    struct PerWord<T>
    {
        T first;
    }
}
