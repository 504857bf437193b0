using System.Numerics;

namespace CpAgents.Engine.Model;

/// <summary>
/// Places the agents, and the tick number modulo their periods, in the words of a packed state. An agent of up to 64 bits lies
/// within one word, so that one mask picks it out. A wider one has whole words.
/// </summary>
sealed class StateLayout
{
    readonly List<int> used = [0];
    int firstOpen;

    public StateLayout(AgentSlot[] agents)
    {
        foreach (AgentSlot agent in agents)
        {
            (agent.Word, agent.Shift, agent.Mask) = Allot(agent.Bits);
            UInt128 cycle = (UInt128)(Cycle / Gcd(Cycle, (ulong)agent.Period)) * (ulong)agent.Period;
            if (cycle > long.MaxValue)
            {
                throw new FaultException(agent.Name, null,
                    "has a period that makes the common cycle too long. Use periods with common factors");
            }
            Cycle = (ulong)cycle;
        }

        (ClockWord, ClockShift, ClockMask) = Allot(64 - BitOperations.LeadingZeroCount(Cycle - 1));
        Words = used.Count;
    }

    public int Words { get; }

    /// <summary>The bits that hold something.</summary>
    public long Bits { get; private set; }

    /// <summary>Whether a state is one word whose top bit is never set.</summary>
    public bool IsNarrow => Bits < 64;

    /// <summary>The least common multiple of the periods.</summary>
    public ulong Cycle { get; } = 1;

    public int ClockWord { get; }

    public int ClockShift { get; }

    public ulong ClockMask { get; }

    /// <summary>The tick number modulo <see cref="Cycle"/>.</summary>
    public ulong Phase(StateRef state) => (state[ClockWord] & ClockMask) >> ClockShift;

    public void AdvanceClock(StateRef state)
    {
        ulong next = Phase(state) + 1;
        state[ClockWord] = (state[ClockWord] & ~ClockMask) | (next == Cycle ? 0 : next << ClockShift);
    }

    static ulong Gcd(ulong a, ulong b) => b == 0 ? a : Gcd(b, a % b);

    (int Word, int Shift, ulong Mask) Allot(int bits)
    {
        Bits += bits;
        if (bits == 0) return default;
        if (bits > 64)
        {
            if (used is [0]) used.Clear();
            int first = used.Count;
            for (int left = bits; left > 0; left -= 64) used.Add(64);
            return (first, 0, ulong.MaxValue);
        }

        while (firstOpen < used.Count && used[firstOpen] == 64) firstOpen++;
        int word = firstOpen;
        while (word < used.Count && used[word] + bits > 64) word++;
        if (word == used.Count) used.Add(0);
        int shift = used[word];
        used[word] += bits;
        return (word, shift, ulong.MaxValue >> (64 - bits) << shift);
    }
}
