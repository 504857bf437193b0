readonly record struct Turn;

[Agent]
partial class Wheel(int size)
{
    public int Angle { get; set; }
    public int Size => size;
    public int[] Marks { get; } = new int[size];

    [Proposes] void Decide(Proposals propose) => propose.Add(new Turn());
    [Action] void Spin(Turn turn) => Marks[0] = Angle = (Angle + 1) % size;
}

[AgentSystem]
partial class Simple
{
    public Simple(int size)
    {
        Wheel = new(size);
        Wheel.Angle = Environment.ProcessorCount % size;
    }

    public Wheel Wheel { get; }
}

[AgentSystem]
partial class Right
{
    readonly Wheel wheel = new(4);

    [Constraint] bool IsLow => wheel.Angle < 3;
    [Always] StepProperty Creeps => StepProperty.Of(() => wheel.Angle, (before, after) => after - before < wheel.Size);
    [Always] StepProperty Named => StepProperty.Of(Angle, Rises);
    [Always] StepProperty Follows => StepProperty.Refines(() => new Simple(wheel.Size), simple => simple.Wheel.Angle, () => wheel.Angle);
    [Always] StepProperty Stays => StepProperty.Of(() => wheel.Marks, (before, after) => before.All(mark => mark == after[0]));

    int Angle() => wheel.Angle;
    static bool Rises(int before, int after) => after >= before;
}

[AgentSystem]
partial class Wrong
{
    readonly Wheel wheel = new(4);

    [Constraint] bool Writes => wheel.Angle++ < 3; // CPA203
    [Always] StepProperty ViewWrites => StepProperty.Of(() => wheel.Angle++, (before, after) => true); // CPA203
    [Always] StepProperty TestReads => StepProperty.Of(() => 0, (before, after) => wheel.Angle > before); // CPA205
    [Always] StepProperty ReadsArray => StepProperty.Of(() => wheel.Marks, (before, after) => wheel.Marks[0] > before[0]); // CPA205
    [Always] StepProperty AsksClock => StepProperty.Of(() => DateTime.Now.Hour, (before, after) => true); // CPA201

    [Always]
    StepProperty GetterReads
    {
        get
        {
            int angle = wheel.Angle; // CPA205
            return StepProperty.Of(() => angle, (before, after) => true);
        }
    }
}
