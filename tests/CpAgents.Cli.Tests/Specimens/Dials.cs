namespace CpAgents.Cli.Tests.Specimens;

public readonly record struct Turn;

public readonly record struct Rest;

/// <summary>Counts round and round. The parameters stand for the changes that a user might make to the code.</summary>
[Agent]
public sealed partial class Dial(int size, int stride, int jamAt, int quitAt, bool mayRest, bool hatesIdling)
{
    bool acted;

    [Bounded(0, 9)]
    public int Value { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Value == quitAt) return;
        propose.Add(new Turn(), preference: 2);
        if (mayRest) propose.Add(new Rest());
    }

    [Action]
    Reaction Advance(Turn turn)
    {
        if (Value == jamAt) return Reaction.Refuse("it is jammed");
        (Value, acted) = ((Value + stride) % size, true);
        return Reaction.Accept;
    }

    [Action]
    void Stay(Rest rest) => acted = true;

    [TickEnd]
    Reaction End()
    {
        if (hatesIdling && !acted) return Reaction.Refuse("it must not idle");
        acted = false;
        return Reaction.Accept;
    }
}

/// <summary>One dial, with a property of every kind.</summary>
[AgentSystem]
public sealed partial class Dials
{
    readonly Dial dial;
    readonly int bad, goal, within;

    public Dials(
        int size = 4, int stride = 1, int jamAt = -1, int quitAt = -1, bool mayRest = false, bool hatesIdling = false, bool fair = false,
        int bad = -1, int goal = 1, int within = 9)
    {
        dial = new(size, stride, jamAt, quitAt, mayRest, hatesIdling);
        (this.bad, this.goal, this.within) = (bad, goal, within);
        if (fair) Assume(Fairness.Weak<Turn>());
    }

    [Never]
    bool Bad => dial.Value == bad;

    [Always]
    bool Good => dial.Value != bad;

    [Reachable]
    bool Two => dial.Value == 2;

    [Eventually]
    bool Goal => dial.Value == goal;

    [AlwaysReachable]
    bool Home => dial.Value == 0;

    [Temporal]
    Formula Returns => Formula.State(() => dial.Value == 1).LeadsTo(() => dial.Value == 0, within);

    [Temporal]
    Formula KeepsTurning => Formula.Always(Formula.Eventually(Formula.Taken<Turn>(dial)));

    [Measure]
    int Position => dial.Value;
}
