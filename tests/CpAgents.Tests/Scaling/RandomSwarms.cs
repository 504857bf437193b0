using System.Collections.Immutable;

namespace CpAgents.Tests.Scaling.Swarms;

/// <summary>Where a random swarm tells its bees apart, in some of the states in which that code runs.</summary>
enum Slip { None, Proposal, Preference, Target, Reaction, Refusal, Output, Gathering, TickStart, TickEnd, Rule, Partner, Property }

/// <summary>A seed gives every answer of a swarm's code, as a hash of what that code may see.</summary>
readonly record struct Genes(int Seed, Slip Slip)
{
    public int Pick(int count, int site, int input) =>
        (int)(Relations.Mix(Relations.Mix((ulong)Seed, (ulong)site), (ulong)input) % (ulong)count);

    public bool Slips(Slip where, int input) => Slip == where && Pick(3, 99, input) == 0;
}

readonly record struct Work(int Amount);

readonly record struct Dance(AgentRef With);

readonly record struct Count;

readonly record struct Nectar(int Amount);

[Agent]
sealed partial class Bee(Genes genes)
{
    public BoundedSet<AgentRef> Peers { get; } = new(2);

    [Bounded(0, 2)]
    public int Mood { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (genes.Pick(4, 0, Mood) > 0) propose.Add(new Work(genes.Pick(2, 1, Mood)), preference: 1 + genes.Pick(2, 2, Mood));
        if (genes.Pick(2, 3, Mood) == 0) return;
        int place = 0;
        foreach (AgentRef peer in Peers)
        {
            bool isFirst = place++ == 0;
            if (isFirst && genes.Slips(Slip.Proposal, Mood)) continue;
            int preference = isFirst && genes.Slips(Slip.Preference, Mood) ? 3 : 1;
#pragma warning disable CPA206 // Picking by position is one of the ways in which a swarm is made asymmetric.
            propose.Add(new Dance(peer), preference, to: genes.Slips(Slip.Target, Mood) ? Peers.First() : peer);
#pragma warning restore CPA206
        }
    }

    [Action] void Toil(Work work, Nectar nectar) => Mood = genes.Pick(3, 4, Mood + (3 * nectar.Amount));

    [Action] void Lead(Dance dance, Choice choose) => Mood = genes.Pick(3, 5, Mood + (3 * choose.Below(1 + genes.Pick(2, 6, 0))));

    [Reacts] void Follow(Dance dance) => Mood = genes.Pick(3, 7, Mood);

    [Reacts] void Report(Count count, out Nectar nectar) => nectar = new(Mood);
}

[Agent]
sealed partial class Hive(Genes genes, ImmutableArray<AgentRef> bees)
{
    readonly PerAgent<bool> busy = new(bees);

    [Bounded(0, 2)]
    public int Honey { get; private set; }

    int View => Honey + (3 * busy.Values.Count(true));

    [TickStart]
    void Wake()
    {
        if (genes.Slips(Slip.TickStart, View)) busy[bees[0]] = false;
    }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (genes.Pick(3, 8, View) > 0) return;
        if (genes.Seed % 2 == 0) propose.Add(new Count());
        else propose.Add(new Count(), to: bees.AsSpan());
    }

    [Action]
    void Tally(Count count, ReadOnlySpan<Nectar> reports)
    {
        int total = 0;
        foreach (Nectar report in reports[(genes.Slips(Slip.Gathering, View) ? 1 : 0)..]) total += report.Amount;
        Honey = genes.Pick(3, 9, total);
    }

    [Reacts]
    Reaction Take(Work work, Actor actor, out Nectar nectar)
    {
        int input = (4 * View) + (2 * work.Amount) + (busy[actor] ? 1 : 0);
        bool isLast = actor.Index == bees.Length - 1;
        nectar = new(isLast && genes.Slips(Slip.Output, input) ? 2 : genes.Pick(2, 10, input));
        if (genes.Pick(5, 11, input) == 0 || (isLast && genes.Slips(Slip.Refusal, input))) return Reaction.Refuse("not now");
        busy[actor] = (genes.Pick(2, 12, input) == 0) != (isLast && genes.Slips(Slip.Reaction, input));
        return Reaction.Accept;
    }

    [TickEnd]
    void Rest() => Honey = genes.Pick(3, 13, genes.Slips(Slip.TickEnd, View) && busy.Values[0] ? -1 : View);
}

[AgentSystem]
sealed partial class Swarm
{
    readonly Genes genes;
    readonly Bee[] bees;
    readonly Hive hive;

    public Swarm(Genes genes)
    {
        this.genes = genes;
        bees = [new(genes), new(genes), new(genes)];
        hive = new(genes, [.. bees]);
        foreach (Bee bee in bees)
        {
            foreach (Bee peer in bees.Where(peer => peer != bee)) bee.Peers.Add(peer);
            Connect(bee, hive);
            Connect(hive, bee);
        }

        Interchangeable(bees);
    }

    int View => hive.Honey + (3 * bees.Sum(bee => 1 << (2 * bee.Mood)));

    [Never] bool Bad => genes.Pick(25, 14, View) == 0 || (genes.Slips(Slip.Property, View) && bees[2].Mood > bees[0].Mood);

    [Reachable] bool Goal => genes.Pick(12, 15, View) == 0;

    [Composable]
    bool Clash(Work work, Dance dance, Actor worker, Actor dancer) =>
        genes.Slips(Slip.Rule, work.Amount) ? worker.Index < dancer.Index : dance.With != worker || genes.Pick(2, 16, View) == 0;

    [Composable(Required = true)]
    bool Witness(Count count, Work work, Actor counter, Actor worker) => !genes.Slips(Slip.Partner, work.Amount) || worker.Index == 0;
}
