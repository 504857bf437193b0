namespace CpAgents.Distributed.Tests;

enum Flaw { None, Overflows, Throws, Hangs }

/// <summary>Dials that turn up to a top, so that each level has many states that decide the same property.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class Dials
{
    readonly Dial[] dials;

    public Dials(int n = 3, int top = 4, Flaw flaw = Flaw.None) => dials = [.. Enumerable.Range(0, n).Select(_ => new Dial(top, flaw))];

    [Never] bool Three => Sum() == 3;

    [Reachable] bool Five => Sum() == 5;

    [Always] bool Positive => Sum() >= 0;

    long Sum()
    {
        long sum = 0;
        foreach (Dial dial in dials) sum += dial.Value;
        return sum;
    }
}

readonly record struct Turn;

/// <summary>Takes more than half a word, so that a state of several has several words.</summary>
[Agent]
sealed partial class Dial(int top, Flaw flaw)
{
    [Bounded(0, 9)] int wear;

    public int Value { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        while (flaw == Flaw.Hangs && Value == top) { }
        if (flaw == Flaw.Throws && Value == top) throw new InvalidOperationException("The dial broke.");
        propose.Add(new Turn());
    }

    [Action]
    Reaction Move(Turn turn)
    {
        if (flaw == Flaw.Overflows && Value == top) wear += 12;
        else if (Value == top) return Reaction.Refuse("it is at the top");
        else Value++;
        return Reaction.Accept;
    }
}

/// <summary>Dials that may jam at any time, so that one level has many deadlocks.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class Jams
{
    readonly Jammer[] jammers = [new(), new(), new()];
}

[Agent]
sealed partial class Jammer
{
    [Bounded(0, 7)] int position;

    [Proposes]
    void Decide(Proposals propose) => propose.Add(new Turn());

    [Action]
    Reaction Move(Turn turn, Choice choice)
    {
        if (position > 0) return Reaction.Refuse("it is jammed");
        position = 7 - choice.Below(7);
        return Reaction.Accept;
    }
}
