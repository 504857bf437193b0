namespace CpAgents;

public sealed partial class RunTrace
{
    /// <summary>The first state, and each tick with what it changed, in lines of 80 columns.</summary>
    public override string ToString() => Page.Render(page => TraceText.Write(page, this, isAbridged: false));
}
