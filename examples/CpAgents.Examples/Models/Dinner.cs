namespace CpAgents.Examples;

/// <summary>How a dinner's scheduler treats each philosopher.</summary>
public enum Manners
{
    /// <summary>It may ignore anyone forever.</summary>
    None,

    /// <summary>Who can act all the time gets a turn. A neighbour may still snatch the fork whenever it is free.</summary>
    Weak,

    /// <summary>Who can act again and again gets a turn.</summary>
    Strong,
}

/// <summary>Philosophers who must not starve. It takes both an asymmetric table and strong fairness.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
public sealed partial class Dinner
{
    readonly Philosopher[] philosophers;
    readonly Fork[] forks;
    readonly int watched;

    /// <summary>Lays the table.</summary>
    /// <param name="n">How many dine.</param>
    /// <param name="asymmetric">Whether the last one takes the right fork first, which prevents the deadlock.</param>
    /// <param name="fairness">What each of them can count on.</param>
    /// <param name="watched">How many of them, from the first on, the property is about.</param>
    public Dinner(int n = 5, bool asymmetric = true, Manners fairness = Manners.Weak, int? watched = null)
    {
        if (n < 2) throw new ArgumentException("There must be at least 2 philosophers.", nameof(n));
        if (watched < 1 || watched > n) throw new ArgumentException("From 1 to n philosophers can be watched.", nameof(watched));
        this.watched = watched ?? n;
        forks = new Fork[n];
        philosophers = new Philosopher[n];
        for (int i = 0; i < n; i++) forks[i] = new Fork();
        for (int i = 0; i < n; i++)
        {
            philosophers[i] = asymmetric && i == n - 1 ? new(forks[0], forks[i]) : new(forks[i], forks[(i + 1) % n]);
            if (fairness == Manners.Weak) Assume(Fairness.Weak(philosophers[i]));
            if (fairness == Manners.Strong) Assume(Fairness.Strong(philosophers[i]));
        }
    }

    [Temporal]
    Formula NobodyStarves =>
        Formula.ForAll(philosophers.Take(watched), one => Formula.State(() => !one.IsEating).LeadsTo(() => one.IsEating));
}
