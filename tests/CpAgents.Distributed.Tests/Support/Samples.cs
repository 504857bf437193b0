using System.Globalization;

namespace CpAgents.Distributed.Tests;

static class Samples
{
    static readonly ModelInfo Seeded = new(typeof(SystemSpecs), "Seeded", "", [ModelParameter.Parsable<int>("seed", false, null)],
        arguments => SystemSpecs.FromSeed((int)arguments[0]!).Create());

    public static IReadOnlyList<ModelInfo> Catalog { get; } = [.. ModelCatalog.All, Seeded];

    /// <summary>A model from text such as <c>commit n=3</c>.</summary>
    public static ModelBinding Bind(string text)
    {
        string[] words = text.Split(' ');
        return ModelBinding.Bind(Catalog, words[0], Array.ConvertAll(words[1..], ModelBinding.Split));
    }

    public static CheckResult Plain(string model, CheckOptions? options = null) => Checker.Check(Bind(model).Factory, options);

    /// <summary>What a cluster must have in common with the plain search. Which of the shortest traces it shows is up to it.</summary>
    public static string Summary(CheckResult result) => $"{result.States} states, depth {result.Depth}, {result.StopReason}, "
        + string.Join(", ", result.Properties.Where(property => property.Kind <= PropertyKind.Reachable)
            .Select(property => $"{property} in {property.Trace?.Steps.Count}"))
        + $", never {string.Join(' ', result.Coverage.ActionsNeverTaken)}";

    /// <summary>All that must be equal on any workers, whatever happens to them: counts, verdicts, traces and assumptions.</summary>
    public static string Whole(CheckResult result) => $"{Agreement.Print(result)}\n{string.Join('\n', result.Assumptions)}";

    /// <summary>Asserts that a random system comes out as the naive reference says, and the same on each of some clusters.</summary>
    public static void AssertAgreement(int seed, params Func<string, CheckOptions, CheckResult>[] clusters)
    {
        string model = string.Create(CultureInfo.InvariantCulture, $"seeded seed={seed}");
        var graph = new ReferenceGraph(SystemSpecs.FromSeed(seed), (Strategy)(seed % 4), seed % 5 / 3, (ActionOrder)(seed % 3 / 2));
        CheckResult[] results = [.. clusters.Select((check, i) => check(model, graph.Options with { Threads = 1 + ((seed + i) % 3) }))];
        Assert.Equal((graph.States.Count, graph.Depth), (results[0].States, results[0].Depth));
        foreach (PropertyResult property in results[0].Properties.Where(property => property.Kind <= PropertyKind.Reachable))
        {
            Assert.Equal(graph.Judge(property.Name), (property.Verdict, property.Trace?.Steps.Count));
            if (property.Trace is { } trace) Assert.True(graph.Decides(property.Name, graph.AssertIsRun(trace)[^1]));
        }

        Assert.Equal(Summary(Plain(model, graph.Options)), Summary(results[0]));
        Assert.All(results, result => Assert.Equal(Agreement.Print(results[0]), Agreement.Print(result)));
    }

    /// <summary>Waits for something that another thread or process is about to do.</summary>
    public static void Eventually(Func<bool> condition)
    {
        for (int waits = 0; !condition(); waits++)
        {
            Assert.True(waits < 3000, "It did not happen.");
            Thread.Sleep(20);
        }
    }
}

/// <summary>Does something once, when the progress of a search first meets a condition.</summary>
sealed class Trigger(Func<SearchProgress, bool> isDue, Action act) : IProgress<SearchProgress>
{
    bool hasActed;

    public static Trigger UnderWay(Action act) => new(progress => progress.States > 2000, act);

    public void Report(SearchProgress value)
    {
        if (hasActed || !isDue(value)) return;
        hasActed = true;
        act();
    }
}
