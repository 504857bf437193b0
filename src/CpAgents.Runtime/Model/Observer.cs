using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>
/// Runs the code that may only read a state: properties, measures, formulas, action filters and rules. Unless that code is known not
/// to write, the agents are compared with the state after every call. A sample of calls is also repeated and compared.
/// </summary>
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
            if (repeats > 0 || system.ReadersMayWrite) Recheck(site, predicate, result, repeats, state);
            Leave(site);
            return result;
        }
        catch (Exception thrown)
        {
            throw Threw(site, thrown);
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
            if (repeats > 0 || system.ReadersMayWrite) Recheck(site, value, result, repeats, state);
            Leave(site);
            return result;
        }
        catch (Exception thrown)
        {
            throw Threw(site, thrown);
        }
    }

    /// <summary>
    /// Runs code that belongs to no state, such as a formula's getter or an action filter. The agents hold what their constructors
    /// left meanwhile, so the answer is the same on every thread.
    /// </summary>
    public TResult Evaluate<TResult>(int site, Func<TResult> code)
    {
        system.LoadAll(system.Start);
        try
        {
            sites.Enter(site);
            TResult result = code();
            RequireUnchanged(site, system.Agents, system.Start);
            if (result is Formula formula) system.Admit(site, formula);
            Leave(site);
            return result;
        }
        catch (Exception thrown)
        {
            throw Threw(site, thrown);
        }
    }

    /// <summary>Asks a rule about two actions, in the order of its parameters, in the state after tick start.</summary>
    public bool Ask(int number, in RuleArguments pair, ReadOnlySpan<ulong> state)
    {
        CompRule rule = system.Description.Rules[number];
        int site = sites.FirstRule + number;
        bool reachesAgents = rule.ReadsState || system.ReadersMayWrite;
        if (reachesAgents) system.LoadAll(state);
        try
        {
            int repeats = sites.Enter(site);
            bool result = rule.Holds(pair);
            bool compares = system.ReadersMayWrite || (reachesAgents && repeats > 0);
            if (compares) RequireUnchanged(site, system.Agents, state);
            for (; repeats > 0; repeats--)
            {
                bool again = rule.Holds(pair);
                if (compares) RequireUnchanged(site, system.Agents, state);
                if (again != result) throw sites.NotDeterministic(site);
            }

            Leave(site);
            return result;
        }
        catch (Exception thrown)
        {
            throw Threw(site, thrown);
        }
    }

    /// <summary>Faults if the objects of loaded agents differ from the state that they were loaded from.</summary>
    public void RequireUnchanged(int site, ReadOnlySpan<AgentSlot> agents, ReadOnlySpan<ulong> state)
    {
        foreach (AgentSlot agent in agents) RequireUnchanged(site, agent, state);
    }

    /// <summary>Faults if the object of a loaded agent differs from the state that it was loaded from.</summary>
    public void RequireUnchanged(int site, AgentSlot agent, ReadOnlySpan<ulong> state)
    {
        PackFailure failure = default;
        bool fits = system.TryStore(agent, scratch, ref failure);
        if (!fits || !agent.IsSameIn(state, scratch)) throw Wrote(site, agent);
    }

    FaultException Wrote(int site, AgentSlot agent) => new(sites[site].Agent, sites[site].Member,
        $"changed the state of {agent.Name}{system.WritersOf(agent)}, which it may only read. "
        + "Move the change to [TickStart], an action or a reaction");

    void Recheck<T>(int site, Func<T> code, T result, int repeats, ReadOnlySpan<ulong> state) where T : IEquatable<T>
    {
        RequireUnchanged(site, system.Agents, state);
        for (; repeats > 0; repeats--)
        {
            T again = code();
            if (system.ReadersMayWrite) RequireUnchanged(site, system.Agents, state);
            if (!again.Equals(result)) throw sites.NotDeterministic(site);
        }
    }

    void Leave(int site)
    {
        system.Guard(site);
        sites.Leave();
    }

    // The code may have changed any agent before it failed, and some callers go on after a fault.
    FaultException Threw(int site, Exception thrown)
    {
        foreach (AgentSlot agent in system.Agents) system.Touch(agent);
        return sites.Threw(site, thrown);
    }
}
