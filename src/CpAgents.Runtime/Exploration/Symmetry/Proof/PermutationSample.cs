namespace CpAgents.Engine.Exploration;

/// <summary>The permutations under which an unproved claim is tried. They follow from the state, so all runs try the same.</summary>
sealed class PermutationSample(Members members)
{
    const int MostRotations = 64;

    readonly int[] shuffled = members.Identity();

    /// <summary>Permutations that put each member in each place, and one that reverses their order.</summary>
    public int[][] Rotations { get; } = [.. Rotate(members)];

    /// <summary>A permutation at random, until the next call.</summary>
    public int[] Draw(ulong seed)
    {
        foreach ((int first, int size) in members.Classes)
        {
            for (int i = 0; i < size; i++)
            {
                seed = Relations.Mix(seed, 1);
                int other = first + (int)(seed % (ulong)(i + 1));
                shuffled[first + i] = shuffled[other];
                shuffled[other] = first + i;
            }
        }

        return shuffled;
    }

    // Classes turn one at a time, so that code which pairs them up by position is found out.
    static IEnumerable<int[]> Rotate(Members members)
    {
        foreach ((int first, int size) in members.Classes.Where(group => group.Size > 1))
        {
            for (int turn = 1; turn < Math.Min(size, MostRotations); turn++) yield return members.Rotation(first, size, turn);
            int[] reversal = members.Identity();
            Array.Reverse(reversal, first, size);
            yield return reversal;
        }
    }
}
