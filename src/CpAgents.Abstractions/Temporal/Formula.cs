namespace CpAgents;

/// <summary>A formula of linear temporal logic over a system's states and actions.</summary>
public abstract class Formula
{
    private protected Formula() { }
}
