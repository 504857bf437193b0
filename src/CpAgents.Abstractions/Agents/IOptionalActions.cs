namespace CpAgents;

/// <summary>An agent whose settings turn some of its actions and reactions off, so that coverage should not miss them.</summary>
public interface IOptionalActions
{
    /// <summary>Whether coverage lists the agent's method for this type of action if it never ran. It changes no verdict.</summary>
    bool IsInUse(Type action);
}
