namespace CpAgents.Tests.Reference;

/// <summary>Compares the engine's results with the reference's, and with each other.</summary>
static class Agreement
{
    /// <summary>Asserts the counts, the verdicts, each step of each trace, and the coverage.</summary>
    public static void AssertSame(ReferenceGraph graph, CheckResult result)
    {
        Assert.Null(result.Fault?.Message);
        Assert.Equal((graph.States.Count, graph.Depth), (result.States, result.Depth));
        foreach (string name in (string[])["Deadlock", "Safe", "Bad", "Goal"])
        {
            (Verdict verdict, int? steps) = graph.Judge(name);
            Assert.Equal((name, verdict, steps), (name, result[name].Verdict, result[name].Trace?.Steps.Count));
            if (result[name].Trace is { } trace)
                Assert.True(graph.Decides(name, graph.AssertIsRun(trace)[^1]), $"The trace of {name} ends wrongly.");
        }

        Assert.Equal(graph.Judge("Done").Verdict, result["Done"].Verdict);
        if (result["Done"].Verdict == Verdict.Violated)
        {
            RunTrace lasso = result["Done"].Trace!;
            Assert.NotNull(lasso.LoopStart);
            Assert.DoesNotContain(graph.AssertIsRun(lasso), state => graph.Spec.Patterns[3].Matches(state.Values));
        }

        AssertCoverage(graph, result.Coverage);
    }

    /// <summary>All of a result that must not depend on how it was computed.</summary>
    public static string Print(CheckResult result) =>
        $"{result.States} states, depth {result.Depth}, {result.StopReason} {result.Fault}\n{Print(result.Fault?.Trace)}"
        + string.Concat(result.Properties.Select(property => $"{property}\n{Print(property.Trace)}"))
        + string.Join(", ", result.Coverage.ActionsNeverTaken);

    public static string Print(RunTrace? trace) => trace is null ? "" :
        $"  {string.Join(", ", trace.InitialState)}, loop {trace.LoopStart}\n"
        + string.Concat(trace.Steps.Select(step => $"  {step} [{string.Join(", ", step.Choices)}] {string.Join(", ", step.Changes)}\n"));

    static void AssertCoverage(ReferenceGraph graph, Coverage coverage)
    {
        Deed[] taken = [.. graph.States.SelectMany(graph.Transitions).SelectMany(transition => transition.Deeds).Distinct()];
        Assert.Equal(
            Sites((agent, verb) => agent.Performs(verb)).Except(taken.Select(deed => Name(deed.Actor, deed.Verb))).Order(),
            coverage.ActionsNeverTaken.Select(gap => $"{gap.Agent} {gap.Action}").Order());

        // Whether a reaction runs in a clique that is not kept is up to the engine.
        HashSet<string> reached =
            [.. Sites((agent, verb) => agent.ReactsTo(verb))
                .Except(coverage.ReactionsNeverReached.Select(gap => $"{gap.Agent} {gap.Action}"))];
        Assert.Superset(Reactions(taken), reached);
        Assert.Subset(Reactions(graph.States.SelectMany(graph.Interpreter.Propose)), reached);

        IEnumerable<string> Sites(Func<AgentSpec, Verb, bool> has) =>
            graph.Spec.Agents.SelectMany((agent, i) =>
                Enum.GetValues<Verb>().Where(verb => has(agent, verb)).Select(verb => Name(i, verb)));

        HashSet<string> Reactions(IEnumerable<Deed> deeds) =>
            [.. deeds.SelectMany(deed => graph.Interpreter.Resources(deed).Select(resource => Name(resource, deed.Verb)))];
    }

    static string Name(int agent, Verb verb) => $"Agents[{agent}] {verb}";
}
