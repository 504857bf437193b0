namespace CpAgents.Engine.Semantics;

/// <summary>The bits that some agents own in a packed state, word by word.</summary>
sealed class Footprint
{
    /// <summary>Small agents share a table up to this many bits, past which two small tables beat a large one.</summary>
    const int MostSharedBits = 12;

    int bits;

    public List<int> Words { get; } = [];

    public List<ulong> Masks { get; } = [];

    /// <summary>Whether the bits fit the key of a <see cref="LocalTable"/>.</summary>
    public bool IsNarrow => Words.Count <= 1 && bits <= LocalTable.MostBits;

    /// <summary>The word of that key, or 0 if there is none.</summary>
    public int KeyWord => IsNarrow && Words.Count == 1 ? Words[0] : 0;

    /// <summary>The bits of that key, or 0 if there is none.</summary>
    public ulong KeyMask => IsNarrow && Words.Count == 1 ? Masks[0] : 0;

    /// <summary>Whether a table over these bits is still worth having if it covers a further agent.</summary>
    public bool HasRoomFor(AgentSlot agent)
    {
        if (bits == 0 || agent.Bits == 0) return true;
        return bits + agent.Bits <= MostSharedBits && Words.Contains(agent.Word);
    }

    public void Add(AgentSlot agent)
    {
        bits += agent.Bits;
        int known = agent.Words == 1 ? Words.IndexOf(agent.Word) : -1;
        if (known >= 0)
        {
            Masks[known] |= agent.Mask;
            return;
        }

        for (int word = agent.Word; word < agent.Word + agent.Words; word++)
        {
            Words.Add(word);
            Masks.Add(agent.Mask);
        }
    }
}
