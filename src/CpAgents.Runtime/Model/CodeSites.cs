using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>
/// Numbers the pieces of a model's code: its agents' methods, then its rules, properties, measures and semiring. Keeps which one is
/// running, for the watchdog, and which ones have run, for coverage and for sampling.
/// </summary>
sealed class CodeSites
{
    const int EarlyCalls = 8, EarlyRepeats = 4, SamplePeriod = 256;

    readonly List<(string? Agent, string Member)> names = [];
    readonly long[] calls;
    long activity;

    public CodeSites(SystemDescription system, AgentSlot[] agents)
    {
        foreach (AgentSlot agent in agents)
        {
            foreach (Handler handler in agent.Handlers) names.Add((agent.Name, handler.Member));
        }

        FirstRule = names.Count;
        foreach (CompRule rule in system.Rules) names.Add((null, rule.Name));
        FirstProperty = names.Count;
        foreach (SystemProperty property in system.Properties) names.Add((null, property.Name));
        FirstMeasure = names.Count;
        foreach (SystemMeasure measure in system.Measures) names.Add((null, measure.Name));
        Semiring = names.Count;
        names.Add((null, "The semiring"));
        foreach (SystemSetup setup in system.Setups) names.Add((null, setup.Name));
        calls = new long[names.Count];
        Taken = new bool[names.Count];
    }

    public int FirstRule { get; }

    public int FirstProperty { get; }

    public int FirstMeasure { get; }

    public int Semiring { get; }

    /// <summary>The site of the systems' first <see cref="InitialAttribute"/> method.</summary>
    public int FirstSetup => Semiring + 1;

    /// <summary>By the site of an action: whether it was in a clique that the strategy kept.</summary>
    public bool[] Taken { get; }

    /// <summary>What no call may change outside the packed state, or null if no call can change anything there.</summary>
    public Guards? Guards { get; set; }

    /// <summary>Whether every call is made twice and compared, and not just a sample.</summary>
    public bool RecheckAll { get; set; }

    /// <summary>Zero outside the model's code. Inside, a value that names the site and differs from call to call.</summary>
    public long Activity => Volatile.Read(ref activity);

    public (string? Agent, string Member) this[int site] => names[site];

    public bool HasRun(int site) => calls[site] > 0;

    public (string? Agent, string Member) Running(long seenActivity) => names[(int)(uint)seenActivity - 1];

    /// <summary>Notes that a site is about to run, and says how many more times to run it to see that it is deterministic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Enter(int site)
    {
        long count = ++calls[site];
        activity = (count << 32) | (uint)(site + 1);
        if (count <= EarlyCalls) return EarlyRepeats;
        return (count & (SamplePeriod - 1)) == 0 || RecheckAll ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Leave() => activity = 0;

    /// <summary>The fault for an exception from a site.</summary>
    public FaultException Threw(int site, Exception thrown)
    {
        Leave();
        return thrown as FaultException ?? ChangeBy(site) ?? FaultException.From(names[site].Agent, names[site].Member, thrown);
    }

    /// <summary>Faults if the call of a site that has just returned changed an object outside the packed state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Guard(int site)
    {
        if (Guards is not null && ChangeBy(site) is { } fault) throw fault;
    }

    /// <summary>The fault for a site that answered in two ways. A change outside the state is the cause, where there is one.</summary>
    public FaultException NotDeterministic(int site) =>
        ChangeBy(site) ?? FaultException.NotDeterministic(names[site].Agent, names[site].Member);

    FaultException? ChangeBy(int site) => Guards?.FaultOf(names[site].Agent, names[site].Member);
}
