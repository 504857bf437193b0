readonly record struct Step(int Size);
readonly record struct Ask;
readonly record struct Weight(int Grams);

abstract class Ticking
{
    [Bounded(0, 1)] int parity;

    public int Parity => parity;

    [TickEnd] void Flip() => parity = 1 - parity;
}

[Agent]
partial class Walker(int most) : Ticking
{
    [Bounded(0, nameof(most))] int at;

    public int At => at;

    [Proposes] void Decide(Proposals propose) => propose.Add(new Step(Stride));
    [Action] Reaction Walk(in Step step) => at + step.Size > most ? Reaction.Refuse("too far") : Moved(step.Size);

    protected virtual int Stride => 1;

    Reaction Moved(int by) { at += by; return Reaction.Accept; }
}

[Agent]
sealed partial class Runner() : Walker(6)
{
    [Reacts] static void Weigh(Ask ask, out Weight weight) => weight = new(70);

    protected override int Stride => 2;
}

[Agent]
public sealed partial class Scale
{
    record struct Tare;

    public int Grams { get; private set; }

    [Proposes] public void Decide(Proposals propose) { if (Grams == 0) propose.Add(new Ask()); else propose.Add(new Tare()); }
    [Action] void Sum(Ask ask, ReadOnlySpan<Weight> weights) { foreach (Weight weight in weights) Grams += weight.Grams; }
    [Action] void Clear(Tare tare) => Grams = 0;
}

[AgentSystem(CheckDeadlock = false)]
partial class Track
{
    readonly Walker walker = new Runner();

    protected Walker Walker => walker;

    [Reachable] bool Arrives => walker.At == 6;
    [Never] bool OnOddCell => walker.At % 2 == 1;
}

[AgentSystem(CheckDeadlock = false)]
sealed partial class Clinic : Track
{
    readonly Runner other = new();
    readonly Scale scale = new();

    public Clinic() => Connect(scale, Walker, other);

    // Only the first runner may step while the scale asks.
    [Composable] bool Steady(Actor asker, Actor stepper, Ask ask, Step step) => asker == scale && stepper == Walker;

    [Reachable] bool WeighsBoth => scale.Grams == 140;
    [Reachable] bool FirstStepsWhileWeighed => scale.Grams > 0 && Walker.At == 2 && other.At == 0 && other.Parity == 1;
    [Reachable] bool SecondStepsWhileWeighed => scale.Grams > 0 && Walker.At == 0 && other.At == 2;
}
