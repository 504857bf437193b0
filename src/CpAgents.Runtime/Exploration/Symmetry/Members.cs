using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// What a system declares interchangeable. A member is an agent with its companions, each in a role, and a class is the members of
/// one declaration. A permutation is an array that gives each member's new place, and maps <see cref="Count"/>, for none, to itself.
/// </summary>
sealed class Members
{
    readonly List<int[]> agents = [];
    readonly List<int> classOf = [];
    readonly int[] memberOf;
    readonly int[] roleOf;

    /// <exception cref="ArgumentException">The declarations are missing or overlap.</exception>
    public Members(SystemInstance system)
    {
        AgentIdentity[][][] declared = [.. system.Description.Systems.SelectMany(part => part.System.Interchangeables)];
        if (declared.Length == 0)
        {
            throw new ArgumentException($"{system.Description.Name} declares no interchangeable agents, so symmetry has nothing to swap. "
                + "Call Interchangeable(...) in its constructor, or search without symmetry.");
        }

        Count = declared.Sum(members => members.Length);
        memberOf = new int[system.Agents.Length];
        roleOf = new int[system.Agents.Length];
        Array.Fill(memberOf, Count);
        Classes = new (int, int)[declared.Length];
        foreach ((int number, AgentIdentity[][] members) in declared.Index())
        {
            Classes[number] = (agents.Count, members.Length);
            foreach (AgentIdentity[] member in members)
            {
                agents.Add([.. member.Select((agent, role) => Enrol(Wiring.Held(system.Agents, agent), role))]);
                classOf.Add(number);
            }
        }

        Generators = [.. ListGenerators()];
        foreach ((_, int size) in Classes)
        {
            for (int factor = 2; factor <= size; factor++) Order *= factor;
        }
    }

    public int Count { get; }

    /// <summary>How many permutations there are.</summary>
    public double Order { get; } = 1;

    /// <summary>The fewest permutations of which all are made: for each class, the swap of its first two members and a rotation.</summary>
    public int[][] Generators { get; }

    /// <summary>The members of a class are consecutive.</summary>
    public (int First, int Size)[] Classes { get; }

    /// <summary>The indexes of a member's agents, by role.</summary>
    public int[] this[int member] => agents[member];

    /// <summary>The member that an agent belongs to, or <see cref="Count"/>.</summary>
    public int MemberOf(int agent) => memberOf[agent];

    public (int First, int Size) ClassOf(int member) => member == Count ? (Count, 1) : Classes[classOf[member]];

    /// <summary>The same agent for all that may stand in for each other.</summary>
    public int FirstLike(int agent) => memberOf[agent] == Count ? agent : agents[ClassOf(memberOf[agent]).First][roleOf[agent]];

    public int Rename(int agent, int[] permutation) =>
        memberOf[agent] == Count ? agent : agents[permutation[memberOf[agent]]][roleOf[agent]];

    public int[] Identity() => [.. Enumerable.Range(0, Count + 1)];

    /// <summary>The swaps of each class's first member with each other one, of which every permutation is made.</summary>
    public IEnumerable<int[]> Swaps()
    {
        foreach ((int first, int size) in Classes)
        {
            for (int other = first + 1; other < first + size; other++) yield return Swap(first, other);
        }
    }

    /// <summary>The swaps of any two members of a class.</summary>
    public IEnumerable<int[]> AllSwaps()
    {
        foreach ((int first, int size) in Classes)
        {
            for (int one = first; one < first + size; one++)
            {
                for (int other = one + 1; other < first + size; other++) yield return Swap(one, other);
            }
        }
    }

    /// <summary>The permutation that moves each member of a class some places on, and the last ones round to the front.</summary>
    public int[] Rotation(int first, int size, int places)
    {
        int[] rotation = Identity();
        for (int i = 0; i < size; i++) rotation[first + i] = first + ((i + places) % size);
        return rotation;
    }

    /// <summary>Words for a permutation, such as "robots[0] in the place of robots[1]" for a swap.</summary>
    public string Describe(int[] permutation, AgentSlot[] slots)
    {
        int[] moved = [.. Enumerable.Range(0, Count).Where(member => permutation[member] != member)];
        if (moved.Length == 0) return "nobody swapped";
        if (moved.Length == 2) return $"{NameOf(moved[0])} in the place of {NameOf(moved[1])}";
        IEnumerable<string> places = moved.Select(member => NameOf(permutation[member]));
        return $"{string.Join(", ", moved.Select(NameOf))} in the places of {string.Join(", ", places)}";

        string NameOf(int member) => slots[agents[member][0]].Name;
    }

    int[] Swap(int one, int other)
    {
        int[] swap = Identity();
        swap[one] = other;
        swap[other] = one;
        return swap;
    }

    IEnumerable<int[]> ListGenerators()
    {
        foreach ((int first, int size) in Classes)
        {
            if (size > 1) yield return Swap(first, first + 1);
            if (size > 2) yield return Rotation(first, size, 1);
        }
    }

    int Enrol(AgentSlot? agent, int role)
    {
        if (agent is null)
            throw new ArgumentException("Interchangeable was given an agent that the system does not hold. Keep it in a field.");
        if (memberOf[agent.Index] != Count)
            throw new ArgumentException($"Interchangeable was given {agent.Name} twice. An agent can move with only one group.");
        memberOf[agent.Index] = agents.Count;
        roleOf[agent.Index] = role;
        return agent.Index;
    }
}
