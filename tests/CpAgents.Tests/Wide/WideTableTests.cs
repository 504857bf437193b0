using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Wide;

/// <summary>The memo tables of wide agents, against searches that have none.</summary>
public sealed class WideTableTests
{
    static readonly long[] Budgets = [600, 20_000, 64 << 20];

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void TheEngineAgreesWithTheReferenceWhereEveryAgentIsWide(int firstSeed)
    {
        for (int seed = 30_000 + firstSeed; seed < 30_030 + firstSeed; seed++)
        {
            var interpreter = new Interpreter(Widened(seed));
            foreach (Strategy strategy in (Strategy[])[Strategy.All, Strategy.Interleaved, Strategy.Maximal])
            {
                var graph = new ReferenceGraph(interpreter, strategy, seed % 2, ActionOrder.Any);
                Agreement.AssertSame(graph, Checker.Check(graph.Spec.Create, graph.Options with { Threads = 1 }));
            }
        }
    }

    [Fact]
    public void TablesOfAnySizeGiveTheSuccessorsOfTheRealCodeInItsOrder()
    {
        for (int seed = 31_000; seed < 31_060; seed++)
            AssertSameSuccessors(Widened(seed).Create, seed % 2 == 0 ? Strategy.All : Strategy.Interleaved);
        foreach (Holder holder in Enum.GetValues<Holder>())
        {
            AssertSameSuccessors(() => new Post(new(1, holder, IsLossy: false)), Strategy.Interleaved);
            AssertSameSuccessors(() => new Post(new(1, holder, IsLossy: true)), Strategy.Interleaved);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RandomProtocolsHaveTheStatesAndVerdictsOfANaiveSearch(bool isLossy)
    {
        long most = 0;
        for (int seed = 0; seed < 6; seed++)
        {
            var spec = new PostSpec(seed, (Holder)(seed % 3), isLossy);
            HashSet<string> states = NaivePost.Search(spec);
            CheckResult result = Checker.Check(() => new Post(spec), new() { Threads = 1 + (seed % 2) });

            Assert.Null(result.Fault?.Message);
            Assert.Empty(result.Assumptions);
            Assert.Equal(states.Count, result.States);
            Assert.Equal(states.Any(NaivePost.IsAgreed), result["Agreed"].Verdict == Verdict.Holds);
            Assert.Equal(states.Any(NaivePost.IsSwamped), result["Swamped"].Verdict == Verdict.Holds);
            most = Math.Max(most, result.States);
        }

        Assert.InRange(most, 10_000, long.MaxValue);
    }

    static SystemSpec Widened(int seed)
    {
        SystemSpec spec = SystemSpecs.FromSeed(seed);
        int[] paddings = [4, 6, 7, 14];
        return spec with { Agents = [.. spec.Agents.Select(agent => agent with { Padding = paddings[agent.Seed % paddings.Length] })] };
    }

    /// <summary>Compares the successors of the first states, and the values of the properties there.</summary>
    static void AssertSameSuccessors(Func<SystemBase> create, Strategy strategy)
    {
        const int MostStates = 3000;
        var settings = new TickSettings(strategy, 0, ActionOrder.Any);
        var plain = new Tick(new(SystemDescription.Of(create)), settings);
        Tick[] tabled = Array.ConvertAll(Budgets, bytes => new Tick(new(SystemDescription.Of(create)), settings, bytes));
        plain.Initialize();
        HashSet<ulong[]> seen = new(SuccessorsOf(plain), WordComparer.Instance);
        var open = new Queue<ulong[]>(seen);
        for (int expanded = 0; expanded < MostStates && open.TryDequeue(out ulong[]? state); expanded++)
        {
            TickOutcome outcome = plain.Expand(state);
            List<ulong[]> successors = SuccessorsOf(plain);
            foreach (Tick tick in tabled)
            {
                Assert.Equal(outcome, tick.Expand(state));
                Assert.True(successors.SequenceEqual(SuccessorsOf(tick), WordComparer.Instance));
                AssertSameProperties(plain.System, tick, state);
            }

            foreach (ulong[] next in successors.Where(seen.Add)) open.Enqueue(next);
        }
    }

    static void AssertSameProperties(SystemInstance plain, Tick tick, ulong[] state)
    {
        plain.LoadAll(state);
        foreach ((int number, SystemProperty property) in plain.Description.Properties.Index())
        {
            if (Worker.Judges(property) && tick.Properties is { } judge) Assert.Equal(property.Predicate!(), judge.Test(number, state));
        }
    }

    static List<ulong[]> SuccessorsOf(Tick tick) =>
        [.. Enumerable.Range(0, tick.Successors.Count).Select(i => tick.Successors[i].ToArray())];
}
