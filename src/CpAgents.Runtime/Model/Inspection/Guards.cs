namespace CpAgents.Engine.Model;

/// <summary>
/// Sees that some objects outside the packed state stay as they were at the start. The code only shows that they may change, and
/// refusing the model for that would refuse right ones too. If no call that really runs changes them, they are constants.
/// </summary>
sealed class Guards
{
    public List<Snapshot> Snapshots { get; } = [];

    /// <summary>The fault of the method that has just run if it has changed one of the objects, or else null.</summary>
    public FaultException? FaultOf(string? agent, string member)
    {
        Snapshot? changed = null;
        foreach (Snapshot snapshot in Snapshots)
        {
            if (!snapshot.HasChanged()) continue;
            snapshot.Restore();
            changed ??= snapshot;
        }

        if (changed is null) return null;
        string through = changed.Writer.EndsWith($".{member}", StringComparison.Ordinal) ? "" : $" in {changed.Writer}";
        return new(agent, member,
            $"changed {changed.Path}{through}. That is not part of the state, so a search would miss the change. "
            + "Keep the value in a field of one agent or of a helper object that it does not share, with a type that can be state");
    }
}
