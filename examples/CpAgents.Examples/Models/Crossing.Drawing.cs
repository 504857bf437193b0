namespace CpAgents.Examples;

public sealed partial class Crossing : ISketchable
{
    /// <summary>The field, with each robot's goal on it and its battery below.</summary>
    public void Draw(Sketch sketch)
    {
        grid.Draw(sketch);
        for (int i = 0; i < robots.Length; i++)
        {
            SketchColor color = Sketch.ColorOf(robots[i]);
            sketch.Box(robots[i].Goal.X - 0.45, robots[i].Goal.Y - 0.45, 0.9, 0.9, color, filled: false);

            double left = (i * 5.75) - 0.5, charge = batteries[i].Level / Math.Max(1.0, batteries[i].Capacity);
            sketch.Box(left, -1.4, 2.4 * charge, 0.5, color);
            sketch.Box(left, -1.4, 2.4, 0.5, color, filled: false);
            sketch.Text(left + 3.9, -1.15, FormattableString.Invariant($"battery {batteries[i].Level}"), height: 0.44);
        }
    }
}
