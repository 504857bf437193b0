namespace CpAgents.Tests.Simulation;

readonly record struct Cast;

enum Trouble { None, Overflows, Hangs, NotANumber }

/// <summary>Adds up the casts of a die that refuses to show its lowest side.</summary>
[Agent]
sealed partial class Caster(Trouble trouble)
{
    [Bounded(0, 1000)] public int Total { get; private set; }

    public int Last { get; private set; }

    [Proposes] void Decide(Proposals propose) => propose.Add(new Cast());

    [Action]
    Reaction Add(Cast cast, Choice choose)
    {
        Last = choose.Flip(0.25) ? 3 : choose.Below(3);
        Total = trouble == Trouble.Overflows && Total + Last == 15 ? 1001 : (Total + Last) % 1000;
        while (trouble == Trouble.Hangs && Total > 5) Nap();
        return Last == 0 ? Reaction.Refuse("the die is loaded") : Reaction.Accept;
    }

#pragma warning disable CPA201 // A loop that sleeps keeps no core busy once its test is over.
    static void Nap() => Thread.Sleep(Timeout.Infinite);
#pragma warning restore CPA201
}

[AgentSystem]
sealed partial class Casino(Trouble trouble = Trouble.None)
{
    public Caster Caster { get; } = new(trouble);

    [Never] bool Three => Caster.Last == 3;

    [Temporal] Formula OneThenTwo => Formula.State(() => Caster.Last == 1).LeadsTo(() => Caster.Last == 2, within: 1);

    [Temporal] Formula EndsOnThree => Formula.Always(Formula.Eventually(() => Caster.Last == 3));

    [Temporal] Formula KeepsCasting => Formula.Always(Formula.Taken<Cast>());

    [Temporal] Formula SoonThree => Formula.Eventually(() => Caster.Last == 3, within: 10);

    [Measure] double Total => trouble == Trouble.NotANumber ? double.NaN : Caster.Total;
}
