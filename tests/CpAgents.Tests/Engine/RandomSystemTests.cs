using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Engine;

public sealed class RandomSystemTests
{
    const int SystemsPerCase = 25;

    public static TheoryData<int> FirstSeeds { get; } = [.. Enumerable.Range(0, Cases).Select(i => i * SystemsPerCase)];

    // A longer hunt: CPAGENTS_RANDOM_SYSTEMS=5000 dotnet test -c Release --filter RandomSystemTests
    static int Cases => (int.TryParse(Environment.GetEnvironmentVariable("CPAGENTS_RANDOM_SYSTEMS"), out int count) ? count : 150) / SystemsPerCase;

    [Theory]
    [MemberData(nameof(FirstSeeds))]
    public void TheEngineAgreesWithTheReferenceUnderEverySetting(int firstSeed)
    {
        for (int seed = firstSeed; seed < firstSeed + SystemsPerCase; seed++)
        {
            var interpreter = new Interpreter(SystemSpecs.FromSeed(seed));
            foreach ((int i, (Strategy strategy, int best, ActionOrder order)) in Settings(seed).Index())
            {
                var graph = new ReferenceGraph(interpreter, strategy, best, order);
                try
                {
                    Compare(graph, variant: seed + i);
                }
                catch (Exception failure)
                {
                    throw new InvalidOperationException($"Seed {seed}, {strategy}, best {best}, {order} order:\n{graph.Spec}\n", failure);
                }
            }
        }
    }

    static IEnumerable<(Strategy, int, ActionOrder)> Settings(int seed) =>
        from order in Enum.GetValues<ActionOrder>()
        from strategy in Enum.GetValues<Strategy>()
        from best in new[] { 0, 1, 2 + (seed % 2) }
        select (strategy, best, order);

    static void Compare(ReferenceGraph graph, int variant)
    {
        CheckResult alone = Checker.Check(graph.Spec.Create, graph.Options with { Threads = 1 });
        Agreement.AssertSame(graph, alone);
        if (variant % 5 > 1) return;
        CheckOptions other = variant % 5 == 0 ? graph.Options with { Threads = 3 } : graph.Options with { Threads = 1, RecheckEveryStep = true };
        Assert.Equal(Agreement.Print(alone), Agreement.Print(Checker.Check(graph.Spec.Create, other)));
    }
}
