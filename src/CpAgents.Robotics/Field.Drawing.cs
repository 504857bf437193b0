using System.Globalization;

namespace CpAgents.Robotics;

public sealed partial class Field : ISketchable
{
    /// <summary>Draws the grid and the numbered robots. A cell is the square of size 1 around its coordinates.</summary>
    public void Draw(Sketch sketch)
    {
        ArgumentNullException.ThrowIfNull(sketch);
        sketch.Grid(-0.5, -0.5, Width, Height);
        foreach (Cell cell in Obstacles) sketch.Box(cell.X - 0.46, cell.Y - 0.46, 0.92, 0.92, SketchColor.Gray);
        foreach (Cell cell in Stations)
        {
            sketch.Box(cell.X - 0.44, cell.Y - 0.44, 0.88, 0.88, SketchColor.Green, filled: false);
            sketch.Text(cell.X, cell.Y, "+", SketchColor.Green, height: 0.7);
        }

        for (int i = 0; i < Cells.Length; i++)
        {
            sketch.Circle(Cells[i].X, Cells[i].Y, 0.36, Sketch.ColorOf(Robots[i]));
            sketch.Text(Cells[i].X, Cells[i].Y, i.ToString(CultureInfo.InvariantCulture), SketchColor.Paper, height: 0.46);
        }
    }
}
