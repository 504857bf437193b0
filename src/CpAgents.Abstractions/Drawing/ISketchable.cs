namespace CpAgents;

/// <summary>
/// A system or an agent that draws its state for reports. The picture of a system stands in for those of its parts, which it may
/// draw into its own.
/// </summary>
public interface ISketchable
{
    /// <summary>Draws the present state, and changes nothing. A search never calls this.</summary>
    void Draw(Sketch sketch);
}
