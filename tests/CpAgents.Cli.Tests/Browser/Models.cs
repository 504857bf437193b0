namespace CpAgents.Cli.Tests.Browser;

readonly record struct Climb;

readonly record struct Jump;

/// <summary>Counts up, and puts a text wherever a model can: in a refusal, a drawing and an exception.</summary>
[Agent]
sealed partial class Climber(int top, string text, bool slips) : ISketchable
{
    public int Height { get; private set; }

    public (int Low, double? High) Pair { get; private set; }

    public void Draw(Sketch sketch)
    {
        sketch.Line(0, 0, 0, top);
        if (Height > 0) sketch.Text(0, Height, text);
        if (slips && Height == 1) sketch.Circle(0, 0, double.NaN);
    }

    [Proposes]
    void Decide(Proposals propose)
    {
        propose.Add(new Climb());
        propose.Add(new Jump());
    }

    [Action]
    Reaction Rise(Climb climb)
    {
        if (Height == top) return slips ? throw new InvalidOperationException(text) : Reaction.Refuse(text);
        Height++;
        Pair = (Height % 7, Height % 2 == 0 ? null : Height / 4.0);
        return Reaction.Accept;
    }

    [Action]
    Reaction Leap(Jump jump) => Reaction.Refuse("it is too far");
}

[AgentSystem]
sealed partial class Ladder
{
    readonly Climber climber;

    public Ladder(int top = 3, string text = "the top", bool slips = false) => climber = new(top, text, slips);

    [Always]
    bool AboveGround => climber.Height >= 0;

    [Measure]
    double Half => climber.Height / 2.0;
}
