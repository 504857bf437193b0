namespace CpAgents.Engine.Exploration;

/// <summary>Remembers how each point of an orbit was reached from the first, which is point 0.</summary>
sealed class OrbitTree(Members members)
{
    readonly List<(int Parent, int Generator)> edges = [default];

    public void Clear() => edges.RemoveRange(1, edges.Count - 1);

    /// <summary>Adds the image of a point under a generator, and returns its number.</summary>
    public int Add(int parent, int generator)
    {
        edges.Add((parent, generator));
        return edges.Count - 1;
    }

    /// <summary>A permutation that turns the first point into another.</summary>
    public int[] PermutationTo(int point)
    {
        int[] permutation = members.Identity();
        for (; point != 0; point = edges[point].Parent)
        {
            // The way is walked backwards, so each generator comes before those that are already there.
            int[] later = permutation;
            permutation = Array.ConvertAll(members.Generators[edges[point].Generator], place => later[place]);
        }

        return permutation;
    }
}

/// <summary>Lists the distinct images of a whole state, other than the state itself. It belongs to one thread.</summary>
sealed class Orbit(StateCells cells, MemoryBudget memory, StopSignal stop)
{
    readonly int[][] generators = cells.Members.Generators;
    readonly Renamer renamer = new(cells);
    readonly WordNumbers images = new(memory);
    readonly OrbitTree tree = new(cells.Members);
    readonly ulong[] image = new ulong[cells.Fixed.Length];
    int point;

    public ReadOnlySpan<ulong> Current => images[point];

    /// <summary>Whether the listing ended early, because the images were too many to hold.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>A permutation that turns the state into <see cref="Current"/>.</summary>
    public int[] Permutation() => tree.PermutationTo(point);

    public void Start(ReadOnlySpan<ulong> state)
    {
        images.Clear();
        tree.Clear();
        point = 0;
        IsCutShort = !TryAdd(state);
    }

    public bool MoveNext()
    {
        stop.ThrowIfRequested();
        for (int generator = 0; generator < generators.Length && !IsCutShort; generator++)
        {
            int known = images.Count;
            renamer.Apply(Current, generators[generator], image);
            IsCutShort = !TryAdd(image);
            if (images.Count > known) tree.Add(point, generator);
        }

        point++;
        return !IsCutShort && point < images.Count;
    }

    bool TryAdd(ReadOnlySpan<ulong> state)
    {
        try
        {
            return images.Add(state) < ProofLedger.MostCases;
        }
        catch (StopException full) when (full.Reason == StopReason.MemoryLimit)
        {
            return false;
        }
    }
}
