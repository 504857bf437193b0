namespace CpAgents.Engine.Exploration;

/// <summary>What a store keeps in a checkpoint so that it can find the way to a state again.</summary>
interface IPathNotes
{
    /// <summary>Notes that the states from <paramref name="firstChild"/> on have parents from <paramref name="firstParent"/> on.</summary>
    void Add(long firstParent, long firstChild);

    /// <summary>The notes on the states below a number.</summary>
    IEnumerable<(long FirstParent, long FirstChild)> Below(long states);

    /// <summary>A finding as a checkpoint holds it. Its number tells whether it lies before the mark.</summary>
    Witness ToStored(Witness found) => found;

    /// <summary>Undoes <see cref="ToStored"/>.</summary>
    Witness FromStored(Witness stored) => stored;
}
