using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// The proposals of one tick, and which may follow which in a clique. It holds the answers of the <see cref="CompTable"/> as sets
/// of candidates, so that a rule is asked once about a pair, and not once for each clique that the pair is in.
/// </summary>
sealed class CompatibilityGraph(TickContext context, int proposers)
{
    readonly TickSettings settings = context.Settings;
    readonly MemoryBudget budget = context.Budget;
    readonly CompTable rules = context.Rules;
    readonly ActorGroups groups = new(context.Settings, context.System.Agents.Length, proposers);
    readonly List<int> firsts = [];
    readonly List<int> seconds = [];
    Candidate[] candidates = [];
    ulong[] followers = [];

    // A need is a candidate under a Required rule, with the set of those that would be its partner.
    int[] needs = [];
    ulong[] partners = [];
    int needCount;

    /// <summary>Whether the same proposals may compose otherwise in the next tick.</summary>
    public bool DependsOnState { get; } = context.Rules.ReadsState;

    public Candidate[] Candidates => candidates;

    public int Count { get; private set; }

    /// <summary>How many agents propose something.</summary>
    public int Actors { get; private set; }

    /// <summary>Whether a clique can have several actions.</summary>
    public bool HasCliques => Actors > 1 && settings.AllowsCompany;

    /// <summary>Whether some candidate makes a choice.</summary>
    public bool Chooses { get; private set; }

    /// <summary>The words in a set of candidates.</summary>
    public int SetWords { get; private set; }

    /// <summary>Whether some candidate needs a partner under a <c>Required</c> rule.</summary>
    public bool HasNeeds => needCount > 0;

    /// <summary>For each candidate, the set of those that may be applied after it.</summary>
    public ulong[] Followers => followers;

    /// <summary>Builds the graph of some sets of proposals, one of each proposer, in the state after tick start.</summary>
    public void Build(ReadOnlySpan<int> setNumbers, ProposalSet[] sets, ReadOnlySpan<ulong> state)
    {
        CountCandidates(setNumbers, sets);
        groups.Find(setNumbers, sets);
        AddCandidates(setNumbers, sets);
        AddFollowers();
        needCount = 0;
        for (int rule = 0; rule < rules.Count; rule++) Apply(rule, state);
    }

    /// <summary>Whether each action of a clique has beside it the partners that <c>Required</c> rules ask for.</summary>
    public bool MeetsNeeds(ReadOnlySpan<ulong> clique)
    {
        for (int need = 0; need < needCount; need++)
        {
            if (BitSet.Has(clique, needs[need]) && !BitSet.Overlaps(clique, PartnersOf(need))) return false;
        }

        return true;
    }

    /// <summary>
    /// Whether a candidate that was accepted can join any composable clique of later groups: no rule stands between them, they use
    /// none of its agents, and none of those can refuse the tick's end.
    /// </summary>
    public bool SuitsLaterGroups(int index)
    {
        if (HasNeeds) return false;
        ref readonly Candidate candidate = ref candidates[index];
        foreach (AgentSlot agent in candidate.Action.StatefulAgents)
        {
            // In any order, those who share an agent are in one group.
            if (agent.EndsTicks || (settings.HasFixedOrder && groups.IsShared(agent))) return false;
        }

        if (rules.Count == 0) return true;
        for (int later = candidate.GroupEnd; later < Count; later++)
        {
            if (!BitSet.Has(FollowersOf(index), later)) return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    Span<ulong> FollowersOf(int candidate) => followers.AsSpan(candidate * SetWords, SetWords);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    Span<ulong> PartnersOf(int need) => partners.AsSpan(need * SetWords, SetWords);

    void CountCandidates(ReadOnlySpan<int> setNumbers, ProposalSet[] sets)
    {
        Count = 0;
        Actors = 0;
        foreach (int number in setNumbers)
        {
            Count += sets[number].Actions.Length;
            if (number != ProposalTable.Nothing) Actors++;
        }

        SetWords = Math.Max(1, (Count + 63) >> 6);
    }

    void AddCandidates(ReadOnlySpan<int> setNumbers, ProposalSet[] sets)
    {
        budget.Ensure(ref candidates, Count);
        Chooses = false;
        int end = 0;
        for (int leader = 0; leader < setNumbers.Length; leader++)
        {
            if (!groups.IsLeader(leader)) continue;
            int groupStart = end;
            for (int actor = leader; actor != ActorGroups.Nobody; actor = groups.After(actor))
                end = AddActor(sets[setNumbers[actor]], end, groupStart);
            for (int i = groupStart; i < end; i++)
            {
                candidates[i].GroupEnd = end;
                Chooses |= candidates[i].Chooses;
            }
        }
    }

    /// <summary>Puts an actor's proposals at a position, and returns the position after them.</summary>
    int AddActor(ProposalSet set, int start, int groupStart)
    {
        int end = start + set.Actions.Length;
        for (int i = 0; i < set.Actions.Length; i++)
        {
            ref Candidate candidate = ref candidates[start + i];

            // Storing a reference costs a write barrier, and it is often the same as in the last tick.
            if (candidate.Action != set.Actions[i])
            {
                candidate.Action = set.Actions[i];
                candidate.First = set.Transitions[i];
                candidate.Chooses = set.Actions[i].Chooses;
            }

            candidate.FirstShared = candidate.Chooses || !HasCliques ? candidate.First : FirstShared(candidate.First);
            candidate.Start = candidate.First;
            candidate.SkippedChange = 0;
            candidate.Preference = set.Preferences[i];
            candidate.ActorStart = start;
            candidate.ActorEnd = end;
            candidate.GroupStart = groupStart;
        }

        return end;
    }

    LocalTransition? FirstShared(LocalTransition? transition)
    {
        for (; transition is not null; transition = transition.Next)
        {
            foreach (ref readonly Step step in transition.Steps)
            {
                if (groups.IsShared(step.Agent)) return transition;
            }
        }

        return null;
    }

    /// <summary>Lets each candidate be followed by those of the other actors of its group, and by those of later groups.</summary>
    void AddFollowers()
    {
        budget.Ensure(ref followers, (long)Count * SetWords);
        followers.AsSpan(0, Count * SetWords).Clear();
        if (!settings.AllowsCompany) return;
        for (int i = 0; i < Count; i++)
        {
            BitSet.SetRange(FollowersOf(i), candidates[i].GroupStart, candidates[i].ActorStart);
            BitSet.SetRange(FollowersOf(i), candidates[i].ActorEnd, Count);
        }
    }

    void Apply(int rule, ReadOnlySpan<ulong> state)
    {
        // Sorting out the rule's two types first spares a look at every pair of candidates.
        CompRule row = rules[rule];
        firsts.Clear();
        seconds.Clear();
        for (int i = 0; i < Count; i++)
        {
            Type type = candidates[i].Action.Type;
            if (type == row.First) firsts.Add(i);
            if (type == row.Second && settings.AllowsCompany) seconds.Add(i);
        }

        foreach (int first in firsts)
        {
            context.Stop.ThrowIfRequested();
            if (rules.NeedsPartner(rule, candidates[first].Action)) AddNeed(rule, first, state);
            else RemoveForbidden(rule, first, state);
        }
    }

    void RemoveForbidden(int rule, int first, ReadOnlySpan<ulong> state)
    {
        foreach (int second in seconds)
        {
            if (!rules.Forbids(rule, candidates[first].Action, candidates[second].Action, state)) continue;
            BitSet.Clear(FollowersOf(first), second);
            BitSet.Clear(FollowersOf(second), first);
        }
    }

    void AddNeed(int rule, int first, ReadOnlySpan<ulong> state)
    {
        budget.Ensure(ref needs, needCount + 1L);
        budget.Ensure(ref partners, (needCount + 1L) * SetWords);
        int need = needCount++;
        needs[need] = first;
        PartnersOf(need).Clear();
        foreach (int second in seconds)
        {
            if (rules.IsPartner(rule, candidates[first].Action, candidates[second].Action, state)) BitSet.Set(PartnersOf(need), second);
        }
    }
}
