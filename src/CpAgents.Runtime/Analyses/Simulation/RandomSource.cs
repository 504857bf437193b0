using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>SplitMix64. <see cref="Random"/> does not promise the same numbers in every version of .NET, and seeds must last.</summary>
sealed class RandomSource
{
    const ulong Gamma = 0x9E3779B97F4A7C15;

    ulong state;

    /// <summary>Starts one of the streams of one of a seed's runs.</summary>
    public void Reset(long seed, long run, int stream)
    {
        ulong ofSeed = Mix((ulong)seed + Gamma);
        ulong ofRun = Mix(ofSeed + (ulong)run);
        state = Mix(ofRun + (ulong)stream);
    }

    /// <summary>A number from 0 up to <paramref name="count"/>. Its bias is below one in 2^32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>A number from 0 up to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Picks an outcome by the running totals of their weights, or uniformly if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pick(int count, ReadOnlySpan<double> totals)
    {
        if (totals.IsEmpty) return Next(count);
        double drawn = NextDouble() * totals[^1];
        int low = 0;
        int high = count - 1;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (drawn < totals[middle]) high = middle;
            else low = middle + 1;
        }

        return low;
    }

    /// <summary>Picks the branch of a choice. The branches after the first are equally likely.</summary>
    public int NextBranch(int count, double firstWeight)
    {
        if (count == 1 || NextDouble() < firstWeight) return 0;
        return 1 + Next(count - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    ulong NextBits()
    {
        state += Gamma;
        return Mix(state);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
