using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>Runs the code that may only read a state: properties, measures and rules. A sample of calls is checked for that.</summary>
sealed class Observer(SystemInstance system)
{
    readonly CodeSites sites = system.Sites;
    readonly ulong[] scratch = new ulong[system.Words];

    /// <summary>Judges a predicate on a state that <see cref="SystemInstance.LoadAll"/> has loaded.</summary>
    /// <param name="site">The site to blame for a fault.</param>
    /// <param name="predicate">The code.</param>
    /// <param name="state">The loaded state.</param>
    public bool Test(int site, Func<bool> predicate, ReadOnlySpan<ulong> state)
    {
        try
        {
            int repeats = sites.Enter(site);
            bool result = predicate();
            if (repeats > 0) Recheck(site, predicate, result, repeats, state);
            sites.Leave();
            return result;
        }
        catch (Exception thrown)
        {
            throw sites.Threw(site, thrown);
        }
    }

    /// <summary>Takes a measure of a loaded state.</summary>
    public double Measure(int measure, ReadOnlySpan<ulong> state)
    {
        int site = sites.FirstMeasure + measure;
        try
        {
            Func<double> value = system.Description.Measures[measure].Value;
            int repeats = sites.Enter(site);
            double result = value();
            if (repeats > 0) Recheck(site, value, result, repeats, state);
            sites.Leave();
            return result;
        }
        catch (Exception thrown)
        {
            throw sites.Threw(site, thrown);
        }
    }

    /// <summary>Asks a rule about two actions, in the order of its parameters, in the state after tick start.</summary>
    public bool Ask(int rule, BoundAction first, BoundAction second, ReadOnlySpan<ulong> state)
    {
        CompRule row = system.Description.Rules[rule];
        int site = sites.FirstRule + rule;
        if (row.ReadsState) system.LoadAll(state);
        try
        {
            int repeats = sites.Enter(site);
            bool result = row.Holds(first.Action, first.AsActor, second.Action, second.AsActor);
            if (repeats > 0 && row.ReadsState) RequireUnchanged(site, system.Agents, state);
            for (; repeats > 0; repeats--)
            {
                if (row.Holds(first.Action, first.AsActor, second.Action, second.AsActor) != result) throw sites.NotDeterministic(site);
            }

            sites.Leave();
            return result;
        }
        catch (Exception thrown)
        {
            FaultException fault = sites.Threw(site, thrown);
            fault.During ??= $"for {first} and {second}";
            throw fault;
        }
    }

    /// <summary>Faults if the objects of loaded agents differ from the state that they were loaded from.</summary>
    public void RequireUnchanged(int site, ReadOnlySpan<AgentSlot> agents, ReadOnlySpan<ulong> state)
    {
        PackFailure failure = default;
        foreach (AgentSlot agent in agents)
        {
            if (system.TryStore(agent, scratch, ref failure) && agent.IsSameIn(state, scratch)) continue;
            system.Touch(agent);
            throw new FaultException(sites[site].Agent, sites[site].Member,
                $"changed the state of {agent.Name}, which it may only read. Move the change to [TickStart], an action or a reaction");
        }
    }

    void Recheck<T>(int site, Func<T> code, T result, int repeats, ReadOnlySpan<ulong> state) where T : IEquatable<T>
    {
        RequireUnchanged(site, system.Agents, state);
        for (; repeats > 0; repeats--)
        {
            if (!code().Equals(result)) throw sites.NotDeterministic(site);
        }
    }
}
