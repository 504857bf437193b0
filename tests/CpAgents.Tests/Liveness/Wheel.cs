namespace CpAgents.Tests.Liveness;

readonly record struct Turn;

/// <summary>Counts round and round.</summary>
[Agent]
sealed partial class Wheel(int size)
{
    public int Position { get; private set; }

    [Proposes] void Decide(Proposals propose) => propose.Add(new Turn());

    [Action] void Advance(Turn turn) => Position = (Position + 1) % size;
}

enum Case { LongLoop, InTime, Late, EachTurns, EachTurnsFairly, Vacuous, Nested, Stranger, WrongAction, NegativeBound, Null, Throws }

[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class Wheels(Case which, int size = 5, int count = 1)
{
    readonly Wheel[] wheels = [.. Enumerable.Range(0, count).Select(_ => new Wheel(size))];

    [Temporal]
    Formula Claim => which switch
    {
        Case.LongLoop => Formula.Eventually(Formula.Always(() => wheels[0].Position > 0)),
        Case.InTime or Case.Late => At(1).LeadsTo(At(0), within: which == Case.InTime ? size - 1 : size - 2),
        Case.EachTurns => EachTurns.Assuming(wheels.Skip(1).Select(wheel => Fairness.Strong(wheel)).Reverse()),
        Case.EachTurnsFairly => EachTurns.Assuming(wheels.Select(wheel => Fairness.Weak<Turn>(wheel)).Reverse()),
        Case.Vacuous => Formula.State(() => wheels[0].Position == size).LeadsTo(Formula.False)
            & (At(1) & Formula.Next(At(3))).LeadsTo(Formula.False) & (At(1) & Formula.Next(At(2))).LeadsTo(At(0))
                & Formula.Taken<Turn>().LeadsTo(At(0)),
        Case.Nested => !At(0).Assuming(Fairness.Weak(wheels[0])),
        Case.Stranger => Formula.Taken(new Wheel(1)),
        Case.WrongAction => Formula.Taken<Examples.Take>(wheels[0]),
        Case.NegativeBound => Formula.Eventually(At(0), within: -1),
        Case.Null => null!,
        _ => Formula.Always(() => 12 / (3 - wheels[0].Position) > 0),
    };

    [Eventually] bool Starts => wheels[0].Position == 0;

    Formula EachTurns => Formula.Always(Formula.Eventually(Formula.Taken(wheels[0])));

    Formula At(int position) => Formula.State(() => wheels[0].Position == position, $"at {position}");
}
