using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>A proposal in the tick at hand. The proposals of an actor, and those of a group, lie side by side.</summary>
struct Candidate
{
    public BoundAction BoundAction;
    public LocalTransition First;

    /// <summary>
    /// The first part with an agent that another actor may change, or null. Those before it answer alike in every clique.
    /// </summary>
    public LocalTransition? Shared;

    /// <summary>The part from which a clique applies this action, and the bits that those before it flip.</summary>
    public LocalTransition Start;
    public ulong Earlier;

    public int Preference;
    public int ActorStart, ActorEnd, GroupStart, GroupEnd;
    public bool Chooses;
}

/// <summary>
/// The proposals of one tick, and which may follow which in a clique. Actors that share no agent, not even through others, fall
/// into different <em>groups</em>. Their actions commute, so groups are applied in one fixed order, and only the orders within a
/// group are tried. In declared order each actor is a group of its own.
/// </summary>
sealed class CompatibilityGraph(TickContext context, int proposers)
{
    const int Nobody = -1, Several = -2;

    readonly TickSettings settings = context.Settings;
    readonly MemoryBudget budget = context.Budget;
    readonly CompTable rules = context.Rules;
    readonly int[] users = new int[context.System.Agents.Length];
    readonly int[] leaders = new int[proposers], nextInGroup = new int[proposers], lastInGroup = new int[proposers];
    readonly List<int> firsts = [], seconds = [];
    Candidate[] candidates = [];
    ulong[] followers = [], partners = [];
    int[] needs = [];
    int needCount;

    /// <summary>Whether a rule reads state, so that the same proposals may compose otherwise in the next tick.</summary>
    public bool DependsOnState { get; } = context.Rules.ReadsState;

    public Candidate[] Candidates => candidates;

    public int Count { get; private set; }

    /// <summary>How many agents propose something.</summary>
    public int Actors { get; private set; }

    /// <summary>Whether a clique can have several actions.</summary>
    public bool HasCliques => Actors > 1 && settings.Strategy != Strategy.Interleaved;

    /// <summary>Whether some candidate makes a choice.</summary>
    public bool Chooses { get; private set; }

    /// <summary>The words in a set of candidates.</summary>
    public int SetWords { get; private set; }

    /// <summary>Whether some candidate needs a partner under a <c>Required</c> rule.</summary>
    public bool HasNeeds => needCount > 0;

    /// <summary>For each candidate, the set of those that may be applied after it.</summary>
    public ulong[] Followers => followers;

    /// <summary>Arranges the proposals on the menus, in the state after tick start.</summary>
    public void Build(ReadOnlySpan<int> menuNumbers, ProposalSet[] menus, ReadOnlySpan<ulong> state)
    {
        FindGroups(menuNumbers, menus);
        SetWords = Math.Max(1, (Count + 63) >> 6);
        budget.Ensure(ref candidates, Count);
        int count = 0;
        Chooses = false;
        for (int leader = 0; leader < menuNumbers.Length; leader++)
        {
            if (leaders[leader] != leader) continue;
            int groupStart = count;
            for (int actor = leader; actor != Nobody; actor = nextInGroup[actor]) count = Add(menus[menuNumbers[actor]], count, groupStart);
            for (int i = groupStart; i < count; i++) (candidates[i].GroupEnd, Chooses) = (count, Chooses || candidates[i].Chooses);
        }

        budget.Ensure(ref followers, (long)Count * SetWords);
        followers.AsSpan(0, Count * SetWords).Clear();
        for (int i = 0; i < Count && settings.Strategy != Strategy.Interleaved; i++)
        {
            BitSet.SetRange(FollowersOf(i), candidates[i].GroupStart, candidates[i].ActorStart);
            BitSet.SetRange(FollowersOf(i), candidates[i].ActorEnd, Count);
        }

        needCount = 0;
        for (int rule = 0; rule < rules.Count; rule++) Apply(rule, state);
    }

    /// <summary>Whether each action of a clique has beside it the partners that <c>Required</c> rules ask for.</summary>
    public bool MeetsNeeds(ReadOnlySpan<ulong> clique)
    {
        for (int need = 0; need < needCount; need++)
        {
            if (BitSet.Has(clique, needs[need]) && !BitSet.Overlaps(clique, partners.AsSpan(need * SetWords, SetWords))) return false;
        }

        return true;
    }

    /// <summary>
    /// Whether a candidate that was accepted can join any composable clique of later groups: no rule stands between them, they use
    /// none of its agents, and none of those can refuse the tick's end.
    /// </summary>
    public bool SuitsLaterGroups(int index)
    {
        ref readonly Candidate candidate = ref candidates[index];
        if (HasNeeds) return false;
        foreach (ref readonly Step step in candidate.BoundAction.Steps.AsSpan())
        {
            if (step.Agent.Bits == 0) continue;
            if (step.Agent.EndsTicks || (settings.Order == ActionOrder.Declared && users[step.Agent.Index] == Several)) return false;
        }

        for (int later = candidate.GroupEnd; later < Count && rules.Count > 0; later++)
        {
            if (!BitSet.Has(FollowersOf(index), later)) return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    Span<ulong> FollowersOf(int candidate) => followers.AsSpan(candidate * SetWords, SetWords);

    int Add(ProposalSet menu, int start, int groupStart)
    {
        int end = start + menu.Actions.Length;
        for (int i = 0; i < menu.Actions.Length; i++)
        {
            ref Candidate candidate = ref candidates[start + i];
            if (candidate.BoundAction != menu.Actions[i])
                (candidate.BoundAction, candidate.First, candidate.Chooses) = (menu.Actions[i], menu.Transitions[i], menu.Actions[i].Chooses);
            LocalTransition? shared = candidate.Chooses || !HasCliques ? candidate.First : FirstShared(candidate.First);
            (candidate.Shared, candidate.Start, candidate.Earlier) = (shared, candidate.First, 0);
            (candidate.Preference, candidate.ActorStart, candidate.ActorEnd, candidate.GroupStart) =
                (menu.Preferences[i], start, end, groupStart);
        }

        return end;
    }

    LocalTransition? FirstShared(LocalTransition? part)
    {
        for (; part is not null; part = part.Next)
        {
            foreach (ref readonly Step step in part.Owner.Steps.AsSpan(part.Start..part.End))
            {
                if (step.Agent.Bits > 0 && users[step.Agent.Index] == Several) return part;
            }
        }

        return null;
    }

    void FindGroups(ReadOnlySpan<int> menuNumbers, ProposalSet[] menus)
    {
        (Count, Actors) = (0, 0);
        for (int actor = 0; actor < menuNumbers.Length; actor++)
        {
            (leaders[actor], nextInGroup[actor], lastInGroup[actor]) = (actor, Nobody, actor);
            Count += menus[menuNumbers[actor]].Actions.Length;
            if (menuNumbers[actor] != ProposalTable.Nothing) Actors++;
        }

        if (settings.Strategy == Strategy.Interleaved) return;
        if (settings.Order == ActionOrder.Any) Share(menuNumbers, menus, join: true);
        Share(menuNumbers, menus, join: false);
        for (int actor = 0; actor < menuNumbers.Length; actor++)
        {
            int leader = leaders[actor] = LeaderOf(actor);
            if (leader == actor) continue;
            nextInGroup[lastInGroup[leader]] = actor;
            lastInGroup[leader] = actor;
        }
    }

    // Finds the agents with state that several actors use, and either joins those actors' groups or marks the agents.
    void Share(ReadOnlySpan<int> menuNumbers, ProposalSet[] menus, bool join)
    {
        users.AsSpan().Fill(Nobody);
        for (int actor = 0; actor < menuNumbers.Length; actor++)
        {
            foreach (BoundAction act in menus[menuNumbers[actor]].Actions)
            {
                foreach (ref readonly Step step in act.Steps.AsSpan())
                {
                    ref int user = ref users[step.Agent.Index];
                    if (step.Agent.Bits == 0 || user == actor) continue;
                    if (user != Nobody && join) Join(LeaderOf(user), LeaderOf(actor));
                    user = user == Nobody || join ? actor : Several;
                }
            }
        }
    }

    void Join(int first, int second) => leaders[Math.Max(first, second)] = Math.Min(first, second);

    int LeaderOf(int actor)
    {
        while (leaders[actor] != actor) actor = leaders[actor] = leaders[leaders[actor]];
        return actor;
    }

    void Apply(int number, ReadOnlySpan<ulong> state)
    {
        CompRule rule = rules[number];
        firsts.Clear();
        seconds.Clear();
        for (int i = 0; i < Count; i++)
        {
            Type action = candidates[i].BoundAction.Type;
            if (action == rule.First) firsts.Add(i);
            if (action == rule.Second && settings.Strategy != Strategy.Interleaved) seconds.Add(i);
        }

        foreach (int first in firsts)
        {
            context.Stop.ThrowIfRequested();
            BoundAction action = candidates[first].BoundAction;
            if (rules.NeedsPartner(number, action))
            {
                Span<ulong> itsPartners = NewNeed(first);
                foreach (int second in seconds)
                {
                    if (rules.IsPartner(number, action, candidates[second].BoundAction, state)) BitSet.Set(itsPartners, second);
                }

                continue;
            }

            foreach (int second in seconds)
            {
                if (!rules.Forbids(number, action, candidates[second].BoundAction, state)) continue;
                BitSet.Clear(FollowersOf(first), second);
                BitSet.Clear(FollowersOf(second), first);
            }
        }
    }

    Span<ulong> NewNeed(int candidate)
    {
        budget.Ensure(ref needs, needCount + 1L);
        budget.Ensure(ref partners, (needCount + 1L) * SetWords);
        needs[needCount] = candidate;
        Span<ulong> set = partners.AsSpan(needCount++ * SetWords, SetWords);
        set.Clear();
        return set;
    }
}
