using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// What one state says of its members, with their names left out. That gives each a colour, which a permutation carries along.
/// Colours are hashes and only spare work: members that share one are told apart, or not, by their exact bits.
/// </summary>
sealed class Relations(StateCells cells, Renamer renamer)
{
    readonly Members members = cells.Members;
    readonly bool[] isLinked = new bool[cells.Members.Count];
    readonly ulong[] before = new ulong[cells.Members.Count];

    // A link is an item that involves several members. Those of all links follow each other in one list.
    readonly List<(ulong Hash, int End)> links = [];
    readonly List<int> involved = [];

    public bool HasLinks => links.Count > 0;

    public static ulong Mix(ulong hash, ulong value)
    {
        hash = new StateRef(ref value).Hash<OneWord>(1, seed: (hash + 1) * 0x632BE59BD9B4E019);
        return hash ^ (hash >> 29);
    }

    /// <summary>Whether a handle names the member, or some item involves it with another.</summary>
    public bool IsLinked(int member) => isLinked[member];

    /// <summary>Reads a state, and colours each member by what concerns it alone.</summary>
    [MethodImpl(Hot.Loop)]
    public void Read(ReadOnlySpan<ulong> state, ulong[] colours)
    {
        links.Clear();
        involved.Clear();
        Array.Clear(isLinked);
        for (int member = 0; member < colours.Length; member++) colours[member] = Mix(0, (ulong)members.ClassOf(member).First);
        foreach (ref readonly StateCell cell in cells.All.AsSpan())
        {
            Span<ulong> items = renamer.ItemsOf(state, cell);
            for (int at = 0; at < items.Length; at += cell.Family.ItemWords) Add(cell, items.Slice(at, cell.Family.ItemWords), colours);
        }
    }

    /// <summary>Adds to each member's colour those of the members that it is linked with.</summary>
    [MethodImpl(Hot.Loop)]
    public void Spread(ulong[] colours)
    {
        colours.CopyTo(before, 0);
        for (int member = 0; member < colours.Length; member++) colours[member] = Mix(1, before[member]);
        int start = 0;
        foreach ((ulong content, int end) in links)
        {
            ulong hash = content;
            for (int i = start; i < end; i++) hash = Mix(hash, before[involved[i]]);
            for (int i = start; i < end; i++) colours[involved[i]] += Mix(hash, (ulong)(i - start));
            start = end;
        }
    }

    /// <summary>Counts an item towards the colour of the one member that it involves, or keeps it as a link among several.</summary>
    void Add(in StateCell cell, Span<ulong> item, ulong[] colours)
    {
        int start = involved.Count;
        if (cell.Owner < members.Count) involved.Add(cell.Owner);
        if (cell.Key < members.Count) involved.Add(cell.Key);
        int holders = involved.Count;
        foreach ((int offset, int bits) in cell.Family.Handles)
        {
            int agent = (int)StateCells.Get(item, offset, bits) - 1;
            if (agent < 0 || members.MemberOf(agent) == members.Count) continue;
            involved.Add(members.MemberOf(agent));

            // The item's hash must not depend on which member it names.
            StateCells.Flip(item, offset, bits, (ulong)((agent + 1) ^ (members.FirstLike(agent) + 1)));
        }

        int end = involved.Count;
        if (end == start) return;
        ulong hash = Mix(2, (ulong)cell.Family.Number);
        foreach (ulong word in item) hash = Mix(hash, word);
        for (int i = start + 1; i < end; i++) hash = Mix(hash, (ulong)(involved.IndexOf(involved[i], start) - start));
        bool namesMember = end > holders;
        bool isLink = end > start + 1;
        for (int i = start; i < end; i++) isLinked[involved[i]] |= namesMember || isLink;
        if (isLink)
        {
            links.Add((hash, end));
            return;
        }

        colours[involved[start]] += hash;
        involved.RemoveAt(start);
    }
}
