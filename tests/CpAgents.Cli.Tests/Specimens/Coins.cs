namespace CpAgents.Cli.Tests.Specimens;

public readonly record struct Toss;

[Agent]
public sealed partial class Coin(double bias, bool startsAnyhow)
{
    [Bounded(0, 3)]
    public int Heads { get; private set; }

    [Initial]
    void Place(Choice choose) => Heads = startsAnyhow ? choose.Below(2) : 0;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Heads < 3) propose.Add(new Toss());
    }

    [Action]
    void Land(Toss toss, Choice choose) => Heads = choose.Flip(bias) ? Heads + 1 : 0;
}

/// <summary>Coins that must not show three heads in a row.</summary>
[AgentSystem]
public sealed partial class Coins
{
    readonly Coin[] coins;

    public Coins(int count = 1, double bias = 0.5, bool startsAnyhow = false) =>
        coins = [.. Enumerable.Range(0, count).Select(_ => new Coin(bias, startsAnyhow))];

    [Never]
    bool Streak => coins[0].Heads == 3;
}
