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
    readonly int[] memberOf, roleOf;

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
        (memberOf, roleOf) = (new int[system.Agents.Length], new int[system.Agents.Length]);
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
    }

    public int Count { get; }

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
            for (int other = first + 1; other < first + size; other++)
            {
                int[] swap = Identity();
                (swap[first], swap[other]) = (other, first);
                yield return swap;
            }
        }
    }

    /// <summary>Words for a permutation, such as "robots[0] in the place of robots[1]".</summary>
    public string Describe(int[] permutation, AgentSlot[] slots)
    {
        int moved = Enumerable.Range(0, Count).First(member => permutation[member] != member);
        return $"{slots[agents[moved][0]].Name} in the place of {slots[agents[permutation[moved]][0]].Name}";
    }

    int Enrol(AgentSlot? agent, int role)
    {
        if (agent is null)
            throw new ArgumentException("Interchangeable was given an agent that the system does not hold. Keep it in a field.");
        if (memberOf[agent.Index] != Count)
            throw new ArgumentException($"Interchangeable was given {agent.Name} twice. An agent can move with only one group.");
        (memberOf[agent.Index], roleOf[agent.Index]) = (agents.Count, role);
        return agent.Index;
    }
}
