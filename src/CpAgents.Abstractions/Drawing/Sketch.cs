namespace CpAgents;

/// <summary>
/// A picture of one state. X grows to the right and Y upwards, in any unit; the view fits all that a run draws. Later shapes cover
/// earlier ones. A shape glides from state to state if it keeps its place in the order of calls.
/// </summary>
public sealed class Sketch
{
    internal Sketch() { }

    internal List<SketchShape> Shapes { get; } = [];

    /// <summary>The color that an agent has everywhere else in a report.</summary>
    public static SketchColor ColorOf(AgentRef agent) =>
        agent.Identity is { Index: >= 0 and int index } ? ColorOf(index) : SketchColor.Gray;

    /// <summary>Draws a rectangle from its lower left corner.</summary>
    public void Box(double x, double y, double width, double height, SketchColor color = SketchColor.Ink, bool filled = true) =>
        Add(new(SketchShapeKind.Box, Math.Min(x, x + width), Math.Min(y, y + height), Math.Abs(width), Math.Abs(height), color, filled));

    /// <summary>Draws a circle around its center.</summary>
    public void Circle(double x, double y, double radius, SketchColor color = SketchColor.Ink, bool filled = true) =>
        Add(new(SketchShapeKind.Circle, x, y, Math.Abs(radius), 0, color, filled));

    /// <summary>Draws a straight line.</summary>
    public void Line(double fromX, double fromY, double toX, double toY, SketchColor color = SketchColor.Ink) =>
        Add(new(SketchShapeKind.Line, fromX, fromY, toX - fromX, toY - fromY, color, Filled: false));

    /// <summary>Draws a board of squares of size 1 from its lower left corner.</summary>
    public void Grid(double x, double y, int columns, int rows)
    {
        if (columns is < 0 or > 4096 || rows is < 0 or > 4096) throw new ArgumentException("A grid has from 0 to 4096 columns and rows.");
        Add(new(SketchShapeKind.Grid, x, y, columns, rows, SketchColor.Gray, Filled: false));
    }

    /// <summary>Writes one line of plain text around its center, in letters of a height.</summary>
    public void Text(double x, double y, string text, SketchColor color = SketchColor.Ink, double height = 0.5)
    {
        ArgumentNullException.ThrowIfNull(text);
        Add(new(SketchShapeKind.Text, x, y, 0, Math.Abs(height), color, Filled: true, text));
    }

    internal static SketchColor ColorOf(int agent) => SketchColor.Blue + (agent % (SketchColor.Red - SketchColor.Blue));

    void Add(SketchShape shape)
    {
        if (!double.IsFinite(shape.X + shape.Y + shape.Width + shape.Height))
            throw new ArgumentException("A shape's place and size must be finite.");
        if (shape.Color is < SketchColor.Ink or > SketchColor.Red)
            throw new ArgumentException("A shape's color must be a member of SketchColor.");
        Shapes.Add(shape);
    }
}

enum SketchShapeKind { Box, Circle, Line, Grid, Text }

/// <summary>A shape. A circle's <paramref name="Width"/> is its radius, and a line's size is the way to its other end.</summary>
readonly record struct SketchShape(
    SketchShapeKind Kind, double X, double Y, double Width, double Height, SketchColor Color, bool Filled, string Text = "");
