namespace CpAgents;

public sealed partial class TickExplanation
{
    /// <summary>All of it, in lines of 80 columns.</summary>
    public override string ToString() => Page.Render(page => TraceText.Write(page, this));
}
