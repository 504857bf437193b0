namespace CpAgents.Cli.Tests.Specimens;

[Agent]
public sealed partial class Pedometer(int longest)
{
    public readonly record struct Stride(int Length);

    public int Distance { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        for (int length = 1; length <= longest; length++) propose.Add(new Stride(length));
    }

    [Action] void Walk(Stride stride) => Distance += stride.Length;
}

[AgentSystem]
public sealed partial class Stroll
{
    public Pedometer Meter { get; } = new(1);

    [Constraint] bool IsNear => Meter.Distance < 20;
}

[AgentSystem]
public sealed partial class Hike(int longest = 1)
{
    readonly Pedometer meter = new(longest);

    [Constraint] bool IsShort => meter.Distance < 4;

    [Always] StepProperty Advances => StepProperty.Of(() => meter.Distance, (before, after) => after > before);

    [Always] StepProperty Strolls => StepProperty.Refines(() => new Stroll(), stroll => stroll.Meter.Distance, () => meter.Distance);
}
