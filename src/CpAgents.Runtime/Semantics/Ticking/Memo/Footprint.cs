namespace CpAgents.Engine.Semantics;

/// <summary>The bits that some agents own in a packed state, as far as they lie in one word.</summary>
struct Footprint
{
    /// <summary>Small agents share a table up to this many bits, past which two small tables beat a large one.</summary>
    const int MostSharedBits = 12;

    int word;
    ulong mask;
    long bits;
    bool hasSeveralWords;

    /// <summary>Whether the bits fit the key of a <see cref="LocalTable"/>.</summary>
    public readonly bool IsNarrow => !hasSeveralWords && bits <= LocalTable.MostBits;

    /// <summary>The word of that key, or 0 if there is none.</summary>
    public readonly int KeyWord => IsNarrow ? word : 0;

    /// <summary>The bits of that key, or 0 if there is none.</summary>
    public readonly ulong KeyMask => IsNarrow ? mask : 0;

    /// <summary>Whether a table over these bits is still worth having if it covers a further agent.</summary>
    public readonly bool HasRoomFor(AgentSlot agent)
    {
        if (bits == 0 || agent.Bits == 0) return true;
        return bits + agent.Bits <= MostSharedBits && !hasSeveralWords && word == agent.Word;
    }

    public void Add(AgentSlot agent)
    {
        if (agent.Bits == 0) return;
        hasSeveralWords |= bits > 0 && word != agent.Word;
        word = agent.Word;
        mask |= agent.Mask;
        bits += agent.Bits;
    }
}
