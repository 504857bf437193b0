using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// Tries a claim of symmetry on the states of a search: a permuted state must have the same properties, and the permuted successors.
/// The first states are tried thoroughly, and later ones under one permutation. It belongs to one thread.
/// </summary>
sealed class ClaimAudit(Tick tick, StateCells cells, bool triesEverything)
{
    // How many trials go to the first states, and how seldom a later state's tick is tried.
    const int PropertyTrials = 1 << 17, TickTrials = 1 << 13, TickEvery = 16;

    // Up to three members, every state's properties are tried under every permutation.
    const int AlwaysAffordable = 5;

    readonly SystemInstance system = tick.System;
    readonly Renamer renamer = new(cells);
    readonly PermutationSample sample = new(cells.Members, triesEverything ? 720 : 24);
    readonly WordSet due = new(tick.Budget), got = new(tick.Budget);
    readonly ulong[] image = new ulong[tick.System.Words];

    public static ArgumentException Asymmetric(SystemProperty property, string when) => SymmetryClaim.False(
        $"{property.Name} changes its value {when}",
            "A property must treat them alike: ask whether any or all of them do something, not one by its index");

    /// <summary>Tries a state whose successors are in the tick's list, as they came.</summary>
    /// <param name="state">The state.</param>
    /// <param name="number">Its number in the search.</param>
    /// <param name="outcome">What its tick gave.</param>
    /// <param name="open">The properties that were judged.</param>
    /// <param name="values">By property: what they gave.</param>
    /// <exception cref="ArgumentException">The claim is false.</exception>
    public void Try(ReadOnlySpan<ulong> state, long number, TickOutcome outcome, int[] open, bool[] values)
    {
        int[][] thorough = sample.Thorough;
        if (thorough.Length == 0) return;
        long trials = triesEverything ? 0 : number * thorough.Length;
        ulong seed = new StateRef(state).Hash<ManyWords>(state.Length);
        if (trials < TickTrials)
        {
            foreach (int[] permutation in thorough) TryTick(state, permutation, outcome);
        }
        else if ((seed >> 32) % TickEvery == 0)
        {
            TryTick(state, sample.Draw(seed), outcome);
        }

        if (open.Length == 0) return;
        if (trials < PropertyTrials || thorough.Length <= AlwaysAffordable)
        {
            foreach (int[] permutation in thorough) TryProperties(state, permutation, open, values);
            if (sample.IsComplete) return;
        }

        TryProperties(state, sample.Draw(~seed), open, values);
    }

    void TryProperties(ReadOnlySpan<ulong> state, int[] permutation, int[] open, bool[] values)
    {
        renamer.Apply(state, permutation, image);
        if (state.SequenceEqual(image)) return;
        system.LoadAll(image);
        try
        {
            foreach (int number in open)
            {
                SystemProperty property = system.Description.Properties[number];
                if (tick.Observer.Test(system.Sites.FirstProperty + number, property.Predicate!, image) != values[number])
                    throw Asymmetric(property, With(permutation));
            }
        }
        catch (FaultException fault)
        {
            throw OnlyPermuted(fault, permutation);
        }
    }

    void TryTick(ReadOnlySpan<ulong> state, int[] permutation, TickOutcome outcome)
    {
        Successors results = tick.Successors;
        int count = results.Count;
        due.Clear(image.Length);
        got.Clear(image.Length);
        for (int result = 0; result < count; result++)
        {
            renamer.Apply(results[result], permutation, image);
            due.Add(image);
        }

        renamer.Apply(state, permutation, image);
        bool isSame;
        var permuted = new PermutedSuccessors(due, got);
        try
        {
            isSame = tick.ExpandAside(image, ref permuted) == outcome && !permuted.HasExtra;
        }
        catch (FaultException fault)
        {
            throw OnlyPermuted(fault, permutation);
        }

        if (!isSame || got.Count != due.Count) throw SymmetryClaim.False($"{With(permutation)}, {Difference(permutation)}", Cure());
    }

    string With(int[] permutation) => $"with {cells.Members.Describe(permutation, system.Agents)}";

    // Either the claim is false or the code is not deterministic, and the fault's own words say which.
    ArgumentException OnlyPermuted(FaultException fault, int[] permutation) =>
        SymmetryClaim.False($"only {With(permutation)}, {fault.Message}", Cure());

    /// <summary>Names a field in which a successor that only one side has differs from the nearest one of the other side.</summary>
    string Difference(int[] permutation)
    {
        Successors results = tick.Successors;
        List<ulong[]> wanted = [], found = [];
        ulong[] permuted = [.. image];
        for (int result = 0; result < results.Count; result++)
        {
            renamer.Apply(results[result], permutation, image);
            wanted.Add([.. image]);
        }

        tick.Expand(permuted);
        for (int result = 0; result < results.Count; result++) found.Add(results[result].ToArray());
        IEnumerable<List<FieldChange>> differences = found.Find(state => !due.Contains(state)) is { } extra
            ? wanted.Select(state => StateFields.Changes(system.Agents, state, extra))
            : wanted.Find(state => !got.Contains(state)) is { } missing
                ? found.Select(state => StateFields.Changes(system.Agents, missing, state)) : [];
        return differences.MinBy(changes => changes.Count) is [var change, ..]
            ? $"a tick differs in what it does to {change.Agent}.{change.Field}"
            : "a tick differs in which actions it allows";
    }

    string Cure()
    {
        Members members = cells.Members;
        IEnumerable<AgentSlot> resources = system.Agents.Where(agent => members.MemberOf(agent.Index) < members.Count).SelectMany(agent =>
            agent.Resources);
        foreach (AgentSlot resource in resources.Distinct())
        {
            foreach ((StateValue value, NamedCodec field) in resource.Describe(system.Start).Zip(resource.Fields))
            {
                if (value is { Kind: StateValueKind.Sequence, HasPlaces: true })
                    return $"If {resource.Name}.{field.Name} is indexed by actor.Index, make it a PerAgent<T>, which moves with them";
            }
        }

        return "No code may tell them apart by actor.Index or by their order; keep what belongs to each in a PerAgent<T>";
    }

    struct PermutedSuccessors(WordSet due, WordSet got) : ITransitionSink
    {
        public static TickDetail Wants => TickDetail.None;

        public bool HasExtra { get; private set; }

        public readonly void BeginOption(TickOption option) { }

        public void Add(Successor successor) => HasExtra |= got.Add(successor.State) && !due.Contains(successor.State);
    }
}
