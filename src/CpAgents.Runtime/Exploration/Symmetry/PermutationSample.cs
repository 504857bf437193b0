namespace CpAgents.Engine.Exploration;

/// <summary>
/// The permutations under which a claim of symmetry is tried. They follow from the state alone, so every run tries the same.
/// </summary>
sealed class PermutationSample
{
    const int MostRotations = 64;

    readonly Members members;
    readonly int[] shuffled;

    /// <param name="members">What is permuted.</param>
    /// <param name="mostForAll">Up to how many permutations there may be for <see cref="Thorough"/> to hold them all.</param>
    public PermutationSample(Members members, int mostForAll)
    {
        (this.members, shuffled) = (members, members.Identity());
        double order = members.Classes.SelectMany(group => Enumerable.Range(1, group.Size)).Aggregate(1.0, (product, factor) =>
            product * factor);
        IsComplete = order <= mostForAll;
        Thorough = IsComplete ? [.. All(members.Identity(), 0).Skip(1)] : [.. Rotations()];
    }

    /// <summary>
    /// Every permutation but the identity; or, if those are too many, some that put each member in each place, in both directions.
    /// </summary>
    public int[][] Thorough { get; }

    public bool IsComplete { get; }

    /// <summary>Some permutation other than the identity, until the next call. There must be one.</summary>
    public int[] Draw(ulong seed)
    {
        if (IsComplete) return Thorough[Relations.Mix(seed, 0) % (ulong)Thorough.Length];
        bool moves = false;
        foreach ((int first, int size) in members.Classes)
        {
            for (int i = 0; i < size; i++)
            {
                int other = first + (int)((seed = Relations.Mix(seed, 1)) % (ulong)(i + 1));
                shuffled[first + i] = shuffled[other];
                shuffled[other] = first + i;
                moves |= other != first + i;
            }
        }

        return moves ? shuffled : Thorough[0];
    }

    IEnumerable<int[]> All(int[] start, int member)
    {
        if (member == members.Count) return [start];
        (int first, int size) = members.ClassOf(member);
        return Enumerable.Range(member, first + size - member).SelectMany(other =>
        {
            int[] next = [.. start];
            (next[member], next[other]) = (next[other], next[member]);
            return All(next, member + 1);
        });
    }

    // Classes turn one at a time, so that code which pairs them up by position is found out.
    IEnumerable<int[]> Rotations()
    {
        foreach ((int first, int size) in members.Classes.Where(group => group.Size > 1))
        {
            for (int turn = 1; turn <= Math.Min(size, MostRotations); turn++)
            {
                int[] permutation = members.Identity();
                for (int i = 0; i < size; i++)
                    permutation[first + i] = first + (turn < Math.Min(size, MostRotations) ? (i + turn) % size : size - 1 - i);
                yield return permutation;
            }
        }
    }
}
