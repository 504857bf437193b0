using System.Numerics;

namespace CpAgents;

/// <summary>A hash of 128 bits that is the same in every process. Checkpoints hold it, so it must never change.</summary>
/// <remarks>The rounds are those of SipHash with a key of zero. The framework's hashes would load a native library at the start.</remarks>
struct StableHash()
{
    ulong v0 = 0x736f6d6570736575, v1 = 0x646f72616e646f83, v2 = 0x6c7967656e657261, v3 = 0x7465646279746573;

    public void Add(ulong word)
    {
        v3 ^= word;
        Mix(rounds: 2);
        v0 ^= word;
    }

    public void Add(UInt128 hash)
    {
        Add((ulong)hash);
        Add((ulong)(hash >> 64));
    }

    /// <summary>Adds the length too, so that the end of one text cannot pass for the start of the next.</summary>
    public void Add(string text)
    {
        Add((ulong)text.Length);
        for (int start = 0; start < text.Length; start += 4)
        {
            ulong word = 0;
            foreach (char letter in text.AsSpan(start, Math.Min(4, text.Length - start))) word = (word << 16) | letter;
            Add(word);
        }
    }

    public UInt128 Finish()
    {
        v2 ^= 0xee;
        Mix(rounds: 4);
        ulong lower = v0 ^ v1 ^ v2 ^ v3;
        v1 ^= 0xdd;
        Mix(rounds: 4);
        return new(v0 ^ v1 ^ v2 ^ v3, lower);
    }

    void Mix(int rounds)
    {
        for (int round = 0; round < rounds; round++)
        {
            v0 += v1;
            v1 = BitOperations.RotateLeft(v1, 13) ^ v0;
            v0 = BitOperations.RotateLeft(v0, 32);
            v2 += v3;
            v3 = BitOperations.RotateLeft(v3, 16) ^ v2;
            v0 += v3;
            v3 = BitOperations.RotateLeft(v3, 21) ^ v0;
            v2 += v1;
            v1 = BitOperations.RotateLeft(v1, 17) ^ v2;
            v2 = BitOperations.RotateLeft(v2, 32);
        }
    }
}
