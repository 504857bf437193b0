using CpAgents.Components;

namespace CpAgents.Engine.Analyses;

/// <summary>Decides strong bisimilarity by refining a partition of both components' states, a round for each step of look-ahead.</summary>
sealed class Bisimulation
{
    const int Never = int.MaxValue;

    readonly Component first, second;
    readonly int[] blockOf;
    readonly List<(int Parent, int Round)> blocks = [(0, 0)];
    readonly Numbering<TimedLabel> labels = new();

    Bisimulation(Component first, Component second)
    {
        this.first = first;
        this.second = second;
        blockOf = new int[first.StateCount + second.StateCount];
        Refine();
    }

    public static ComponentVerdict Check(Component first, Component second) =>
        Caveats.Add(new Bisimulation(first, second).Judge(), first, second);

    /// <summary>The second component's states are numbered after the first's.</summary>
    IEnumerable<Transition> From(int state) => state < first.StateCount
        ? first.Space.Leaving(state)
        : second.Space.Leaving(state - first.StateCount)
            .Select(transition => transition with { Target = transition.Target + first.StateCount });

    void Refine()
    {
        Predecessors firstSources = first.Space.FindPredecessors();
        Predecessors secondSources = second.Space.FindPredecessors();
        List<int> sizes = [blockOf.Length];
        int[] stale = [.. Enumerable.Range(0, blockOf.Length)];
        for (int round = 1; stale.Length > 0; round++)
        {
            // Only a state with a successor that has just changed block can differ from the rest of its block, and it surely does.
            List<(int State, int Block)> moves = [];
            foreach (IGrouping<int, int> block in stale.GroupBy(state => blockOf[state]))
            {
                IEnumerable<IGrouping<long[], int>> parts = block.GroupBy(SignatureOf, ElementComparer<long>.Instance)
                    .OrderByDescending(part => part.Count());

                // If no state of the block stays behind, its largest part keeps the block's number.
                bool isAllStale = block.Count() == sizes[block.Key];
                foreach (IGrouping<long[], int> part in parts.Skip(isAllStale ? 1 : 0))
                {
                    moves.AddRange(part.Select(state => (state, blocks.Count)));
                    blocks.Add((block.Key, round));
                    sizes.Add(part.Count());
                    sizes[block.Key] -= part.Count();
                }
            }

            foreach ((int state, int block) in moves) blockOf[state] = block;
            stale = [.. moves.SelectMany(move => Sources(move.State)).Distinct()];
        }

        int[] Sources(int state) => state < first.StateCount
            ? firstSources[state].ToArray()
            : Array.ConvertAll(secondSources[state - first.StateCount].ToArray(), source => source + first.StateCount);
    }

    /// <summary>Each label by which a state can move, with the block to which it leads, in a fixed order.</summary>
    long[] SignatureOf(int state) =>
        [.. From(state).Select(move => ((long)labels.Of(move.Label) << 32) | (uint)blockOf[move.Target]).Distinct().Order()];

    /// <summary>The round in which two states were put in different blocks.</summary>
    int Parted(int one, int other)
    {
        int round = Never;
        for (int a = blockOf[one], b = blockOf[other]; a != b;)
        {
            // A block is younger than its parent, so climbing from the younger leads to the block that held both.
            if (a < b) (a, b) = (b, a);
            round = blocks[a].Round;
            a = blocks[a].Parent;
        }

        return round;
    }

    ComponentVerdict Judge()
    {
        (string firstName, string secondName) = ComponentVerdict.Names(first.Name, second.Name);
        int[] left = [.. first.InitialStates];
        int[] right = [.. second.InitialStates.Select(state => state + first.StateCount)];
        HashSet<int> matched = [.. left.Select(state => blockOf[state]).Intersect(right.Select(state => blockOf[state]))];
        int attacker = left.Concat(right).FirstOrDefault(state => !matched.Contains(blockOf[state]), -1);
        if (attacker < 0) return new($"The transition systems of {firstName} and of {secondName} are bisimilar.");

        // The attacker makes the move that parts the states soonest; the defender answers so as to last longest.
        int defender = (attacker < first.StateCount ? right : left).MaxBy(state => Parted(attacker, state));
        List<TimedLabel> trace = [];
        while (true)
        {
            (int mover, Transition move, int? answer) = Attacks(attacker, defender).Concat(Attacks(defender, attacker))
                .MinBy(attack => attack.Answer is { } reply ? Parted(attack.Move.Target, reply) : 0);
            trace.Add(move.Label);
            if (answer is null)
            {
                (Component witness, string can, string cannot) = mover < first.StateCount
                    ? (first, firstName, secondName)
                    : (second, secondName, firstName);
                return new(
                    witness, trace, $"Not bisimilar: {can} can make the last of these observations where {cannot} may be unable to.");
            }

            attacker = move.Target;
            defender = answer.Value;
        }
    }

    IEnumerable<(int Mover, Transition Move, int? Answer)> Attacks(int mover, int other)
    {
        ILookup<TimedLabel, int?> answers = From(other).ToLookup(transition => transition.Label, transition => (int?)transition.Target);
        return From(mover).Select(move => (mover, move, answers[move.Label].MaxBy(answer => Parted(move.Target, answer!.Value))));
    }
}
