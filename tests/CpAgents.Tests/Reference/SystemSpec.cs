using System.Collections.Immutable;

namespace CpAgents.Tests.Reference;

/// <summary>The action types: one without outputs, one that gathers a span of them, and one that needs exactly one.</summary>
enum Verb { Ping, Poll, Ask }

/// <summary>The classes of table agents. They differ in which methods they have, since the engine takes shortcuts by that.</summary>
enum AgentKind { Doer, Asker, Peer, Timed, Store, Guard, Gambler }

/// <summary>The kinds of method that change an agent.</summary>
enum Site { Initial, TickStart, Action, Reacts, TickEnd }

/// <summary>The semirings: growing, shrinking, saturating, partially ordered and not monotone.</summary>
enum Ranking { Natural, Cost, Fuzzy, Pair, Wrapping }

/// <summary>A preference. Only <see cref="Ranking.Pair"/> uses the second number.</summary>
readonly record struct Worth(int First, int Second);

sealed record ProposalSpec(Verb Verb, int Argument, Worth? Worth, ImmutableArray<int> Targets)
{
    public override string ToString() => $"{Verb}({Argument}) {Worth?.First},{Worth?.Second} to [{string.Join(' ', Targets)}]";
}

/// <summary>An agent whose state is a number below <paramref name="Values"/>, and whose methods are fixed functions of the seed.</summary>
/// <param name="Menus">What it proposes, by its state.</param>
/// <param name="Padding">How many further 10-bit fields mirror the state.</param>
/// <param name="Refuses">The percentage of calls that refuse.</param>
/// <param name="Changes">The percentage of calls that change the state.</param>
sealed record AgentSpec(
    AgentKind Kind, int Seed, int Values, int Padding, int Period, int Refuses, int Changes,
    ImmutableArray<ImmutableArray<ProposalSpec>> Menus)
{
    /// <summary>Whether a peer or a guard takes the outputs of the resources before it.</summary>
    public bool Relays { get; init; }

    public bool Performs(Verb verb) =>
        Kind is not (AgentKind.Store or AgentKind.Guard) && (verb == Verb.Ping || verb == (Kind == AgentKind.Asker ? Verb.Ask : Verb.Poll));

    public bool ReactsTo(Verb verb) => Kind switch
    {
        AgentKind.Doer or AgentKind.Asker => false,
        AgentKind.Store => true,
        AgentKind.Guard => verb == Verb.Ping || (Relays && verb == Verb.Ask),
        _ => verb != Verb.Ask,
    };

    public bool Has(Site hook) => Kind == AgentKind.Gambler
        || (hook == Site.TickStart && Kind is AgentKind.Asker or AgentKind.Timed)
        || (hook == Site.TickEnd && Kind is AgentKind.Timed or AgentKind.Guard);

    /// <summary>Whether its reaction looks at <c>actor.Index</c>.</summary>
    public bool SeesActor(Verb verb) => verb != Verb.Ping || Kind == AgentKind.Store;

    /// <summary>How many ways a call can go, from 1 to 3.</summary>
    public int Branches(Site site, int value, int input) =>
        Kind != AgentKind.Gambler ? 1 : Math.Max(1, (Hash.Of(Seed, (int)site, value, input) % 5) - 1);

    /// <summary>The state after a call, or null if it refuses.</summary>
    public int? Next(Site site, int value, int input, int branch)
    {
        int roll = Hash.Of(Hash.Of(Seed, (int)site, value, input), branch, 0, 1);
        int refuses = site switch { Site.Initial or Site.TickStart => 0, Site.Reacts => Refuses, _ => Refuses / 2 };
        if (roll % 100 < refuses) return null;
        if (roll / 100 % 100 >= (site is Site.TickStart or Site.TickEnd ? Changes / 2 : Changes)) return value;
        return (Seed % 3) switch { 0 => roll / 10_000 % Values, 1 => (value + 1) % Values, _ => Math.Min(value + 1, Values - 1) };
    }

    /// <summary>The output of a reaction, from the state before it.</summary>
    public int Output(int value, int branch) => Hash.Of(Seed, value, branch, 2) % 3;

    /// <summary>All that a call is told, as one number.</summary>
    /// <param name="told">The actor's index for a reaction, or the <see cref="Hash.Fold"/> of the outputs for an action.</param>
    public static int Input(Verb verb, int argument, int told) => Hash.Of((int)verb, argument, told, 3);

    public override string ToString() =>
        $"{Kind} seed {Seed}, {Values} values, padding {Padding}, period {Period}, refuses {Refuses}%, changes {Changes}%: "
        + string.Join(" | ", Menus.Select(menu => string.Join("; ", menu)));
}

/// <summary>True where each of some agents has a given state.</summary>
sealed record Pattern(ImmutableArray<(int Agent, int Value)> Terms)
{
    public bool Matches(ImmutableArray<int> values) => Terms.All(term => values[term.Agent] == term.Value);

    public override string ToString() => string.Join(" & ", Terms);
}

/// <summary>A whole system as data. Each mask is the truth table of a set of rules, or null if the system lacks them.</summary>
/// <param name="Connections">In <c>Connect</c> order.</param>
/// <param name="Patterns">Those of the properties <c>Safe</c> (negated), <c>Bad</c>, <c>Goal</c> and <c>Done</c>.</param>
sealed record SystemSpec(
    ImmutableArray<AgentSpec> Agents,
    ImmutableArray<(int Actor, int Resource)> Connections,
    Ranking Ranking,
    ulong? FixedRules,
    ulong? ReadingRules,
    ulong? RequiredRules,
    ImmutableArray<Pattern> Patterns)
{
    public bool Chooses => Agents.Any(agent => agent.Kind == AgentKind.Gambler);

    /// <summary>If set, the system changes one agent at the start. It must then have natural preferences and no reading rules.</summary>
    public int? DealSeed { get; init; }

    /// <summary>The first value of a chosen agent, given the sum of all agents' values, or null if the system refuses.</summary>
    public int? Dealt(int chosen, int sum) =>
        chosen > 0 && Hash.Of(DealSeed!.Value, chosen, sum, 4) % 3 == 0 ? null : (sum + 1) % Agents[chosen].Values;

    /// <summary>Builds the system for the engine.</summary>
    public TableSystem Create() => (Ranking, ReadingRules is null) switch
    {
        _ when DealSeed is not null => new DealingSystem(this),
        (Ranking.Natural, true) => new TableSystem(this),
        (Ranking.Natural, false) => new ReadingSystem(this),
        (Ranking.Cost, true) => new CostSystem(this),
        (Ranking.Cost, false) => new ReadingCostSystem(this),
        (Ranking.Fuzzy, true) => new FuzzySystem(this),
        (Ranking.Fuzzy, false) => new ReadingFuzzySystem(this),
        (Ranking.Pair, true) => new PairSystem(this),
        (Ranking.Pair, false) => new ReadingPairSystem(this),
        (_, true) => new WrappingSystem(this),
        (_, false) => new ReadingWrappingSystem(this),
    };

    public override string ToString() => $"""
        {string.Join('\n', Agents.Select((agent, i) => $"agents[{i}]: {agent}"))}
        connections {string.Join(' ', Connections)}; {Ranking}
        rules: fixed {FixedRules:x}, reading {ReadingRules:x}, required {RequiredRules:x}
        patterns {string.Join<Pattern>(" / ", Patterns)}
        """;
}

static class Hash
{
    public static int Of(int a, int b, int c, int d) => (int)(Mix(Mix(Mix(Mix((ulong)a) + (ulong)b) + (ulong)c) + (ulong)d) >> 33);

    /// <summary>A number that depends on the outputs and on their order.</summary>
    public static int Fold(int folded, int output) => (folded * 4) + output + 1;

    static ulong Mix(ulong x)
    {
        x = (x + 0x9E3779B97F4A7C15) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 29)) * 0x94D049BB133111EB;
        return x ^ (x >> 32);
    }
}
