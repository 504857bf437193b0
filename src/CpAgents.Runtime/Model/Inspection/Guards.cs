namespace CpAgents.Engine.Model;

/// <summary>
/// Sees that some objects outside the packed state stay as they were at the start. The code only shows that they may change, and
/// refusing the model for that would refuse right ones too. If no call that really runs changes them, they are constants.
/// </summary>
sealed class Guards(List<Snapshot> snapshots)
{
    /// <exception cref="FaultException">The site that has just run has changed one of the objects.</exception>
    public void Check(CodeSites sites, int site)
    {
        Snapshot? changed = null;
        foreach (Snapshot snapshot in snapshots)
        {
            if (!snapshot.HasChanged()) continue;
            snapshot.Restore();
            changed ??= snapshot;
        }

        if (changed is null) return;
        (string? agent, string member) = sites[site];
        string through = changed.Writer.EndsWith($".{member}", StringComparison.Ordinal) ? "" : $" in {changed.Writer}";
        throw new FaultException(agent, member,
            $"changed {changed.Path}{through}. That is not part of the state, so a search would miss the change. "
            + "Keep the value in a field of an agent, or make it readonly");
    }
}
