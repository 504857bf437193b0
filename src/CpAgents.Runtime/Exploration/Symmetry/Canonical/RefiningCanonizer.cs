using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// For any state, as graphs are given canonical forms: members are ordered by colour, and where colours tie, each tied member in
/// turn is singled out, the colours are refined again, and the least of the resulting states wins.
/// </summary>
/// <remarks>
/// Two things keep that from trying n! orders. Members whose swap leaves the state as it is are twins, and only one of them is tried.
/// And when two orders give the same state, the branch of the second mirrors that of the first, and is given up.
/// </remarks>
sealed class RefiningCanonizer : Canonizer
{
    const int Onward = int.MaxValue, MostRemembered = 1024;

    readonly Members members;
    readonly Renamer renamer;
    readonly Relations relations;
    readonly StopSignal stop;
    readonly StateCell[][] ownCells;
    readonly List<ulong[]> coloursByDepth = [];
    readonly List<int> singledOut = [];
    readonly WordMap<(int[] SingledOut, int[] Places)> reached = new();

    // These are whole states: the one to reduce, an image of it, and the least image so far.
    readonly ulong[] given;
    readonly ulong[] image;
    readonly ulong[] least;

    // These go by place: the member that is there when each class is sorted by colour, and its colour.
    readonly int[] order;
    readonly ulong[] sortedColours;

    /// <summary>By member: the first of its twins.</summary>
    readonly int[] twinOf;

    /// <summary>The permutation that <see cref="order"/> stands for.</summary>
    readonly int[] places;

    /// <summary>The identity, except while two members are tried as twins.</summary>
    readonly int[] swap;

    public RefiningCanonizer(StateCells cells, StopSignal stop)
    {
        this.stop = stop;
        members = cells.Members;
        renamer = new(cells);
        relations = new(cells, renamer);
        ILookup<int, StateCell> own = cells.All
            .Where(cell => Math.Max(cell.Owner, cell.Key) == members.Count)
            .ToLookup(cell => Math.Min(cell.Owner, cell.Key));
        ownCells = [.. Enumerable.Range(0, members.Count).Select(member => own[member].ToArray())];
        given = new ulong[cells.Fixed.Length];
        image = new ulong[cells.Fixed.Length];
        least = new ulong[cells.Fixed.Length];
        order = members.Identity();
        twinOf = members.Identity();
        places = members.Identity();
        swap = members.Identity();
        sortedColours = new ulong[members.Count];
    }

    [MethodImpl(Hot.Loop)]
    public override void Reduce(Span<ulong> state)
    {
        state.CopyTo(given);
        relations.Read(given, ColoursAt(0));
        Refine(ColoursAt(0));
        FindTwins();
        if (FirstTie().IsEmpty)
        {
            Arrange(state);
            return;
        }

        reached.Clear();
        singledOut.Clear();
        Branch();
        least.CopyTo(state);
    }

    ulong[] ColoursAt(int depth)
    {
        if (depth == coloursByDepth.Count) coloursByDepth.Add(new ulong[members.Count]);
        return coloursByDepth[depth];
    }

    /// <summary>Spreads the colours along the links for as long as that tells more members apart.</summary>
    void Refine(ulong[] colours)
    {
        int before = 0;
        int distinct = Sort(colours);
        while (relations.HasLinks && distinct > before && distinct < members.Count)
        {
            before = distinct;
            relations.Spread(colours);
            distinct = Sort(colours);
        }
    }

    /// <summary>Orders each class by colour, and counts the colours.</summary>
    int Sort(ulong[] colours)
    {
        for (int place = 0; place < members.Count; place++) sortedColours[place] = colours[order[place]];
        foreach ((int first, int size) in members.Classes) sortedColours.AsSpan(first, size).Sort(order.AsSpan(first, size));
        int distinct = 0;
        for (int start = 0; start < members.Count; start = EndOfRun(start)) distinct++;
        return distinct;
    }

    int EndOfRun(int start)
    {
        (int first, int size) = members.ClassOf(start);
        int end = start + 1;
        while (end < first + size && sortedColours[end] == sortedColours[start]) end++;
        return end;
    }

    void FindTwins()
    {
        for (int start = 0, end; start < members.Count; start = end)
        {
            end = EndOfRun(start);
            for (int place = start; place < end; place++)
            {
                int earlier = start;
                while (earlier < place && (twinOf[order[earlier]] != order[earlier] || !AreTwins(order[earlier], order[place]))) earlier++;
                twinOf[order[place]] = order[earlier];
            }
        }
    }

    bool AreTwins(int first, int second)
    {
        swap[first] = second;
        swap[second] = first;
        bool same = true;
        if (relations.IsLinked(first) || relations.IsLinked(second))
        {
            renamer.Apply(given, swap, image);
            same = image.AsSpan().SequenceEqual(given);
        }
        else
        {
            foreach (StateCell cell in ownCells[first])
            {
                int other = cell.Family[swap[cell.Owner], swap[cell.Key]];
                for (int done = 0; done < cell.Family.Bits; done += 64)
                {
                    int bits = Math.Min(64, cell.Family.Bits - done);
                    same &= StateCells.Get(given, cell.Position + done, bits) == StateCells.Get(given, other + done, bits);
                }
            }
        }

        swap[first] = first;
        swap[second] = second;
        return same;
    }

    /// <summary>The first members of one colour whose order matters.</summary>
    ReadOnlySpan<int> FirstTie()
    {
        for (int start = 0, end; start < members.Count; start = end)
        {
            end = EndOfRun(start);
            for (int place = start + 1; place < end; place++)
            {
                if (twinOf[order[place]] != twinOf[order[start]]) return order.AsSpan(start..end);
            }
        }

        return [];
    }

    void Arrange(Span<ulong> result)
    {
        for (int place = 0; place < members.Count; place++) places[order[place]] = place;
        renamer.Apply(given, places, result);
    }

    /// <summary>Tries the orders that the present colours allow. Gives the depth to go on at, if that is further up.</summary>
    int Branch()
    {
        stop.ThrowIfRequested();
        int[] tied = [.. FirstTie()];
        if (tied.Length == 0) return Reach();
        int depth = singledOut.Count;
        int back = Onward;
        for (int i = 0; i < tied.Length && back >= depth; i++)
        {
            if (HasTwinIn(tied.AsSpan(0, i), tied[i])) continue;
            ulong[] colours = ColoursAt(depth + 1);
            ColoursAt(depth).CopyTo(colours, 0);
            colours[tied[i]] = Relations.Mix(colours[tied[i]], (ulong)depth);
            Refine(colours);
            singledOut.Add(tied[i]);
            back = Branch();
            singledOut.RemoveAt(depth);
        }

        return back < depth ? back : Onward;
    }

    bool HasTwinIn(ReadOnlySpan<int> tried, int member)
    {
        foreach (int other in tried)
        {
            if (twinOf[other] == twinOf[member]) return true;
        }

        return false;
    }

    /// <summary>Takes the order at the end of a branch. Gives the depth to go on at, if that is further up.</summary>
    int Reach()
    {
        Arrange(image);
        if (reached.Count == 0 || image.AsSpan().SequenceCompareTo(least) < 0) image.CopyTo(least, 0);
        int[] path = [.. singledOut];
        int[] placesOfPath = Array.ConvertAll(path, member => places[member]);
        if (!reached.TryGet(image, out (int[] SingledOut, int[] Places) earlier))
        {
            if (reached.Count < MostRemembered) reached.Add(image, (path, placesOfPath));
            return Onward;
        }

        // Going from one order to the other leaves the state alone. If that also turns one branch into the other, they end alike.
        int fork = path.AsSpan().CommonPrefixLength(earlier.SingledOut);
        return placesOfPath.AsSpan().CommonPrefixLength(earlier.Places) > fork ? fork : Onward;
    }
}
