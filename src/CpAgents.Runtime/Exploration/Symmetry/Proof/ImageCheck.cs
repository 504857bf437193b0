using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// Compares a whole state with an image of it, which must have the same properties and the permuted successors. A difference refutes
/// the claim of symmetry. It belongs to one thread.
/// </summary>
/// <param name="searching">The search's tick, whose list holds the successors of the state as they came.</param>
/// <param name="cells">What a permutation moves.</param>
sealed class ImageCheck(Tick searching, StateCells cells)
{
    const int MostShown = 400, TableBytes = 1 << 20;

    readonly SystemInstance system = searching.System;
    readonly Renamer renamer = new(cells);
    readonly WordNumbers due = new(new());
    readonly WordNumbers got = new(new());
    readonly ulong[] image = new ulong[searching.System.Words];
    Tick? mirror;

    public static ArgumentException Asymmetric(SystemProperty property, string when) => SymmetryClaim.False(
        $"{property.Name} changes its value {when}",
        "A property must treat them alike: ask whether any or all of them do something, not one by its index");

    /// <summary>Whether some properties have in an image the values that they have in the state. A fault is no such value.</summary>
    public bool HasSameProperties(ReadOnlySpan<ulong> moved, List<int> properties, bool[] values)
    {
        try
        {
            return FindChanged(moved, properties, values) is null;
        }
        catch (FaultException)
        {
            return false;
        }
    }

    /// <exception cref="ArgumentException">The claim is false.</exception>
    public void RequireSameProperties(ReadOnlySpan<ulong> state, int[] permutation, List<int> properties, bool[] values)
    {
        if (!HasSameProperties(state, permutation, properties, values)) throw RefuteByProperty([.. state], permutation, properties, values);
    }

    /// <summary>Says how a property differs in an image in which one was found to.</summary>
    public ArgumentException RefuteByProperty(ulong[] state, int[] permutation, List<int> properties, bool[] values)
    {
        permutation = Simplify(permutation, swap => HasSameProperties(state, swap, properties, values));
        renamer.Apply(state, permutation, image);
        try
        {
            SystemProperty? changed = FindChanged(image, properties, values);
            return changed is null ? NotRepeated(permutation) : Asymmetric(changed, $"{With(permutation)}, {Where(state)}");
        }
        catch (FaultException fault)
        {
            return OnlyPermuted(fault, permutation);
        }
    }

    /// <summary>Compares the tick of a state with that of one image.</summary>
    /// <param name="state">The state.</param>
    /// <param name="outcome">What its tick gave.</param>
    /// <param name="permutation">Gives the image.</param>
    /// <param name="culprit">The method or rule that is known to tell the agents apart, if any.</param>
    /// <exception cref="ArgumentException">The claim is false.</exception>
    public void RequireSameTick(ReadOnlySpan<ulong> state, TickOutcome outcome, int[] permutation, string? culprit = null)
    {
        if (!HasSameTick(state, outcome, permutation, out _)) throw RefuteByTick([.. state], outcome, permutation, culprit);
    }

    static IEnumerable<ulong[]> ListOf(WordNumbers states) => Enumerable.Range(0, states.Count).Select(number => states[number].ToArray());

    ArgumentException RefuteByTick(ulong[] state, TickOutcome outcome, int[] permutation, string? culprit)
    {
        permutation = Simplify(permutation, swap => HasSameTick(state, outcome, swap, out _));
        if (HasSameTick(state, outcome, permutation, out FaultException? fault)) return NotRepeated(permutation);
        if (fault is not null) return OnlyPermuted(fault, permutation);
        string cause = culprit is null ? "" : $". {culprit} tells them apart";
        FieldChange? change = FindDifference();
        string difference = change is null
            ? "which actions it allows"
            : $"what it does to {change.Agent}.{change.Field} ({change.After} in place of {change.Before})";
        return SymmetryClaim.False($"{With(permutation)}, a tick differs in {difference}, {Where(state, change)}{cause}", Cure());
    }

    bool HasSameProperties(ReadOnlySpan<ulong> state, int[] permutation, List<int> properties, bool[] values)
    {
        renamer.Apply(state, permutation, image);
        return HasSameProperties(image, properties, values);
    }

    SystemProperty? FindChanged(ReadOnlySpan<ulong> moved, List<int> properties, bool[] values)
    {
        system.LoadAll(moved);
        foreach (int number in properties)
        {
            SystemProperty property = system.Description.Properties[number];
            if (searching.Observer.Test(system.Sites.FirstProperty + number, property.Predicate!, moved) != values[number]) return property;
        }

        return null;
    }

    bool HasSameTick(ReadOnlySpan<ulong> state, TickOutcome outcome, int[] permutation, out FaultException? fault)
    {
        fault = null;
        due.Clear();
        got.Clear();
        for (int result = 0; result < searching.Successors.Count; result++)
        {
            renamer.Apply(searching.Successors[result], permutation, image);
            due.Add(image);
        }

        mirror ??= new(system, searching.Settings, TableBytes, stop: searching.Stop);
        renamer.Apply(state, permutation, image);
        try
        {
            bool isSame = mirror.Expand(image) == outcome;
            for (int result = 0; result < mirror.Successors.Count; result++)
            {
                got.Add(mirror.Successors[result]);
                isSame &= due.Find(mirror.Successors[result]) >= 0;
            }

            return isSame && got.Count == due.Count;
        }
        catch (FaultException thrown)
        {
            fault = thrown;
            return false;
        }
    }

    /// <summary>A swap of two members is easier to follow than the permutation that was found, if one shows a difference too.</summary>
    int[] Simplify(int[] permutation, Func<int[], bool> passes)
    {
        const int MostTried = 256;
        return cells.Members.AllSwaps().Take(MostTried).FirstOrDefault(swap => !passes(swap)) ?? permutation;
    }

    string With(int[] permutation) => $"with {cells.Members.Describe(permutation, system.Agents)}";

    /// <summary>A long state is cut off, so the field that differs comes first, and then the rest of its agent.</summary>
    string Where(ulong[] state, FieldChange? change = null)
    {
        string fields = string.Join(", ", StateFields.All(system.Agents, state)
            .OrderByDescending(one => one.Agent == change?.Agent)
            .ThenByDescending(one => one.Field == change?.Field)
            .Select(one => $"{one.Agent}.{one.Field} = {one.Value}"));
        return $"in the state {(fields.Length > MostShown ? $"{fields[..MostShown]} (and so on)" : fields)}";
    }

    // Either the claim is false or the code is not deterministic, and the fault's own words say which.
    ArgumentException OnlyPermuted(FaultException fault, int[] permutation) =>
        SymmetryClaim.False($"only {With(permutation)}, {fault.Message}", Cure());

    ArgumentException NotRepeated(int[] permutation) => SymmetryClaim.False(
        $"{With(permutation)}, the model answers differently from one call to the next", "Its code must depend only on its state");

    /// <summary>Finds a field in which a successor that only one side has differs from the nearest one of the other side.</summary>
    FieldChange? FindDifference()
    {
        IEnumerable<List<FieldChange>> differences = [];
        if (ListOf(got).FirstOrDefault(state => due.Find(state) < 0) is { } extra)
            differences = ListOf(due).Select(state => StateFields.Changes(system.Agents, state, extra));
        else if (ListOf(due).FirstOrDefault(state => got.Find(state) < 0) is { } missing)
            differences = ListOf(got).Select(state => StateFields.Changes(system.Agents, missing, state));

        return differences.MinBy(changes => changes.Count)?.FirstOrDefault();
    }

    string Cure()
    {
        Members members = cells.Members;
        IEnumerable<AgentSlot> actors = system.Agents.Where(agent => members.MemberOf(agent.Index) < members.Count);
        foreach (AgentSlot resource in actors.SelectMany(agent => agent.Resources).Distinct())
        {
            foreach ((StateValue value, NamedCodec field) in resource.Describe(system.Start).Zip(resource.Fields))
            {
                if (value is { Kind: StateValueKind.Sequence, HasPlaces: true })
                    return $"If {resource.Name}.{field.Name} is indexed by actor.Index, make it a PerAgent<T>, which moves with them";
            }
        }

        return "No code may tell them apart by actor.Index or by their order; keep what belongs to each in a PerAgent<T>";
    }
}
