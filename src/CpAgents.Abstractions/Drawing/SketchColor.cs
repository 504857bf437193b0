namespace CpAgents;

/// <summary>The colors of a <see cref="Sketch"/>. A report picks shades that suit a light or a dark page.</summary>
public enum SketchColor
{
    /// <summary>The color of text.</summary>
    Ink,

    /// <summary>The color of the page, for text on a filled shape.</summary>
    Paper,

    /// <summary>Gray, for scenery.</summary>
    Gray,

    /// <summary>Blue.</summary>
    Blue,

    /// <summary>Orange.</summary>
    Orange,

    /// <summary>Teal.</summary>
    Teal,

    /// <summary>Purple.</summary>
    Purple,

    /// <summary>Green.</summary>
    Green,

    /// <summary>Pink.</summary>
    Pink,

    /// <summary>Yellow.</summary>
    Yellow,

    /// <summary>Red.</summary>
    Red,
}
