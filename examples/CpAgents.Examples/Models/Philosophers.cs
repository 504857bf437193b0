namespace CpAgents.Examples;

/// <summary>Dining philosophers who all take the left fork first, and so can deadlock.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
public sealed partial class Philosophers
{
    readonly Philosopher[] philosophers;
    readonly Fork[] forks;

    public Philosophers(int n = 5)
    {
        if (n < 2) throw new ArgumentException("There must be at least 2 philosophers.", nameof(n));
        forks = new Fork[n];
        philosophers = new Philosopher[n];
        for (int i = 0; i < n; i++) forks[i] = new Fork();
        for (int i = 0; i < n; i++) philosophers[i] = new Philosopher(left: forks[i], right: forks[(i + 1) % n]);
    }

    [Always]
    bool Exclusion
    {
        get
        {
            for (int i = 0; i < philosophers.Length; i++)
                if (philosophers[i].IsEating && philosophers[(i + 1) % philosophers.Length].IsEating) return false;
            return true;
        }
    }
}

public readonly record struct Take;

public readonly record struct Release;

/// <summary>Takes the left fork, takes the right fork and eats, and puts both down.</summary>
[Agent]
public sealed partial class Philosopher(AgentRef<Fork> left, AgentRef<Fork> right)
{
    Phase phase;

    enum Phase { Thinking, HasLeft, Eating }

    public bool IsEating => phase == Phase.Eating;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (phase == Phase.Thinking) propose.Add(new Take(), to: left);
        else if (phase == Phase.HasLeft) propose.Add(new Take(), to: right);
        else propose.Add(new Release(), to: [left, right]);
    }

    [Action] void PickUp(Take take) => phase = phase == Phase.Thinking ? Phase.HasLeft : Phase.Eating;

    [Action] void PutDown(Release release) => phase = Phase.Thinking;
}

/// <summary>Can be held by one philosopher at a time.</summary>
[Agent]
public sealed partial class Fork
{
    bool taken;

    [Reacts]
    Reaction Lend(Take take)
    {
        if (taken) return Reaction.Refuse("the fork is taken");
        taken = true;
        return Reaction.Accept;
    }

    [Reacts] void Return(Release release) => taken = false;
}
