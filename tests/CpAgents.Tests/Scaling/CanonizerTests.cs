using CpAgents.Examples;

namespace CpAgents.Tests.Scaling;

public sealed class CanonizerTests
{
    [Fact]
    public void EveryPermutationOfARandomStateHasOneOfThemAsItsRepresentative()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var orbits = new Orbits(Webs.Tangle(seed % 2 == 0 ? new(4) : new(3, others: 2), new(seed)));
            var renamer = new Renamer(orbits.Cells);
            ulong[] start = orbits.System.Start, representative = orbits.Reduce(start), image = new ulong[start.Length];
            bool isInOrbit = false;
            foreach (int[] permutation in orbits.Permutations)
            {
                renamer.Apply(start, permutation, image);
                Assert.Equal(orbits.Repack(start, permutation), image);
                Assert.Equal(representative, orbits.Reduce(image));
                isInOrbit |= image.SequenceEqual(representative);
            }

            Assert.True(isInOrbit);
        }
    }

    [Theory]
    [InlineData(2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2)]
    [InlineData(3, 3, 3, 3, 3, 3, 3)]
    [InlineData(6, 3, 3, 4, 4, 2, 1, 1)]
    [InlineData(20)]
    public void TiesAmongManyAreResolvedWithoutTryingEveryOrder(params int[] rings)
    {
        var orbits = new Orbits(Webs.Rings(rings));
        var sample = new PermutationSample(orbits.Cells.Members);
        ulong[] representative = orbits.Reduce(orbits.System.Start);
        for (ulong seed = 0; seed < 5; seed++)
            Assert.Equal(representative, orbits.Reduce(orbits.Repack(orbits.System.Start, sample.Draw(seed))));
    }

    [Fact]
    public void StatesThatOnlyLookAlikeStayApart()
    {
        (Orbits one, Orbits two) = (new(Webs.Rings(6)), new(Webs.Rings(3, 3)));
        Assert.NotEqual(one.Reduce(one.System.Start), two.Reduce(two.System.Start));
    }

    [Fact]
    public void MembersThatAreNotRelatedAreJustSorted() => Assert.True(SortingCanonizer.Suits(new Orbits(new Fleet()).Cells));
}

/// <summary>The naive reference: every permutation, applied by unpacking and packing again.</summary>
sealed class Orbits
{
    readonly Canonizer canonizer;

    public Orbits(SystemBase system)
    {
        System = new(SystemDescription.Of(() => system));
        Cells = new(System, new(System));
        canonizer = Canonizer.For(Cells, new());
    }

    public SystemInstance System { get; }

    public StateCells Cells { get; }

    public int[][] Permutations => field ??= [.. Permute(Cells.Members.Identity(), 0)];

    public ulong[] Reduce(ulong[] state)
    {
        ulong[] reduced = [.. state];
        canonizer.Reduce(reduced);
        return reduced;
    }

    public ulong[] Repack(ulong[] state, int[] permutation)
    {
        int[] renaming = Array.ConvertAll(System.Agents, agent => Cells.Members.Rename(agent.Index, permutation));
        ulong[] image = [.. state];
        System.LoadAll(state);
        foreach (AgentSlot agent in System.Agents.Where(agent => agent.Bits > 0))
            System.StoreRenamed(agent, System.Agents[renaming[agent.Index]], image, renaming);
        return image;
    }

    /// <summary>How many orbits an unreduced search reaches.</summary>
    public int Count(Strategy strategy)
    {
        var tick = new Tick(System, new(strategy, 0, ActionOrder.Any));
        HashSet<ulong[]> seen = new(WordComparer.Instance);
        List<ulong[]> states = [];
        tick.Initialize();
        for (int next = 0; ; next++)
        {
            for (int result = 0; result < tick.Successors.Count; result++)
            {
                if (seen.Add(tick.Successors[result].ToArray())) states.Add(tick.Successors[result].ToArray());
            }

            if (next == states.Count) break;
            tick.Expand(states[next]);
        }

        return states.Select(state => Permutations.Select(permutation =>
            string.Join(' ', Repack(state, permutation))).Min(StringComparer.Ordinal)).Distinct().Count();
    }

    /// <summary>Every order of the members from one on, with the earlier ones as they are.</summary>
    IEnumerable<int[]> Permute(int[] start, int member)
    {
        if (member == Cells.Members.Count) return [start];
        (int first, int size) = Cells.Members.ClassOf(member);
        return Enumerable.Range(member, first + size - member).SelectMany(other =>
        {
            int[] next = [.. start];
            next[member] = start[other];
            next[other] = start[member];
            return Permute(next, member + 1);
        });
    }
}
