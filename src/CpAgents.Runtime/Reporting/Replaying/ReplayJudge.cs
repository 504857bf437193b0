namespace CpAgents.Engine.Reporting;

/// <summary>
/// Says whether what a saved trace claims is true of today's code. It says "gone" only if it has seen every run that fits the file.
/// </summary>
sealed partial class ReplayJudge(Stepper stepper, SavedRun run, Func<SystemBase> factory, CheckOptions options, Watchdog watchdog)
    : IDisposable
{
    readonly RunGraph graph = new(stepper, run, watchdog.Budget);
    string name = "";
    PropertyKind kind;

    /// <exception cref="StopException">A limit was reached.</exception>
    public ReplayResult Judge()
    {
        try
        {
            return JudgeClaim();
        }
        catch (FaultException fault)
        {
            RunTrace? trace = graph.Current is { } node ? stepper.ToTrace(factory, node.Path()) : null;
            return new(ReplayOutcome.Fault, fault.Message) { Property = run.Property, Trace = trace, Fault = fault.ToFault(trace) };
        }
    }

    public void Dispose() => graph.Dispose();

    ReplayResult JudgeClaim()
    {
        if (run.Kind == SavedRun.FaultKind) return JudgeFault();
        if (run.Property is null) return JudgePlainRun();
        int property = FindProperty();
        return kind switch
        {
            PropertyKind.Deadlock => JudgeDeadlock(),
            PropertyKind.Always or PropertyKind.Never => JudgeStates(property, badValue: kind == PropertyKind.Never),
            PropertyKind.Reachable => JudgeWitness(property),
            PropertyKind.AlwaysReachable => JudgeReach(property),
            PropertyKind.Step or PropertyKind.Refinement => JudgeSteps(property),
            _ => JudgeLasso(property),
        };
    }

    int FindProperty()
    {
        List<SystemProperty> all = [.. stepper.System.Description.Properties, new("Deadlock", PropertyKind.Deadlock)];
        string[] names = [.. all.Select(property => property.Name)];
        int index = run.Kind == Words.Name(PropertyKind.Deadlock) ? all.Count - 1 : Spelling.IndexOf(names, run.Property!);
        if (index < 0)
            throw SavedRun.Unusable(run.Source, "property",
                $"the model has no property '{run.Property}'. {Spelling.Offer(run.Property!, names, "Its properties are")}");
        name = all[index].Name;
        kind = all[index].Kind;

        // Always and Never are both judged on each state, so one may become the other.
        bool isSameKind = run.Kind == Words.Name(kind)
            || (run.Kind is "always" or "never" && kind is PropertyKind.Always or PropertyKind.Never);
        return isSameKind ? index
            : throw SavedRun.Unusable(run.Source, "kind",
                $"the file has {name} as {run.Kind ?? "null"}, and the model as {Words.Name(kind)}. Check the model anew.");
    }

    IEnumerable<RunNode> Walk(Predicate<RunNode>? goesOn = null)
    {
        foreach (RunNode node in graph.Walk(goesOn))
        {
            watchdog.Report("replaying", graph.Nodes.Count, 0, node.Ticks);
            yield return node;
        }
    }

    ReplayResult JudgePlainRun() => Walk().FirstOrDefault(graph.IsEnd) is { } end
        ? Result(ReplayOutcome.Allowed, $"The model allows the run: {Words.Count(end.Ticks, "tick")}.", end)
        : Ended(ReplayOutcome.NotAllowed, "The model does not allow the run.", "");

    ReplayResult JudgeStates(int property, bool badValue) =>
        Walk().FirstOrDefault(node => stepper.Test(property, node.State) == badValue) is { } bad
            ? Reproduced(bad.Path())
            : Gone($"{name} is {(badValue ? "false" : "true")} in every state of it");

    ReplayResult JudgeWitness(int property) => Walk().FirstOrDefault(node => stepper.Test(property, node.State)) is { } good
        ? Result(ReplayOutcome.Allowed, $"The run still reaches {name}, after {Words.Count(good.Ticks, "tick")}.", good)
        : Ended(ReplayOutcome.NotAllowed, $"The run no longer reaches {name}, though another may.",
            $"{name} is false in every state of it");

    // The fault lay in the last state's properties or in its next tick. Running them throws it again.
    ReplayResult JudgeFault()
    {
        foreach (RunNode node in Walk())
        {
            List<SystemProperty> properties = stepper.System.Description.Properties;
            for (int property = 0; property < properties.Count; property++)
            {
                if (properties[property].Predicate is not null) stepper.Test(property, node.State);
            }

            if (!graph.IsEnd(node)) continue;
            ExamineSteps(node.State);
            stepper.System.LoadAll(node.State);
            for (int measure = 0; measure < stepper.System.Description.Measures.Count; measure++)
                stepper.Tick.Observer.Measure(measure, node.State);
            var claims = new Claims(stepper.Tick);
            claims.Evaluate(node.State, new ulong[claims.ValueWords]);
            new Labeller(claims).Of([.. stepper.CliquesIn(node.State).SelectMany(clique => clique)]);
        }

        return Ended(ReplayOutcome.Gone, "The fault is gone.", "neither its last state nor the tick after it has a fault");
    }

    // A state that the run leaves by a clique is no deadlock, so only the others are asked.
    ReplayResult JudgeDeadlock()
    {
        bool isUndecided = false;
        foreach (RunNode node in Walk().ToList().Where(node => !graph.LeavesByClique(node)))
        {
            bool? isDeadlock = stepper.IsDeadlock(node.State);
            if (isDeadlock == true) return Reproduced(node.Path());
            isUndecided |= isDeadlock is null;
        }

        if (isUndecided) return CannotTell("agents wait through too many idle ticks");
        if (graph.Nodes.Find(graph.IsEnd) is not { } end) return Gone("");
        TickOutcome outcome = stepper.Run(end.State);
        if (outcome.Moved) return Gone($"after it, {NextOf(end)}");
        return Gone(outcome.Proposed
            ? "after it, a clique is kept once some idle ticks have passed"
            : "after it nobody proposes, which is no deadlock");
    }

    ReplayResult JudgeReach(int property)
    {
        bool isUndecided = false;
        foreach (RunNode end in Walk().ToList().Where(node => graph.Degree(node) == 0))
        {
            bool? reaches = GoalSearch.Reaches(stepper, property, end.State, options, watchdog);
            if (reaches == false) return Reproduced(end.Path());
            isUndecided |= reaches is null;
        }

        return isUndecided ? CannotTell($"there are too many states after the run to see whether {name} is among them")
            : Gone($"after it, {name} can still be reached");
    }

    string NextOf(RunNode node)
    {
        if (stepper.CliquesIn(node.State) is not [var clique, ..]) return "no clique is kept";
        return $"{string.Join(", ", clique.Select(Stepper.Text))} can happen";
    }

    ReplayResult Reproduced(List<TickResult> path, int? loopStart = null, string? explanation = null)
    {
        RunTrace trace = stepper.ToTrace(factory, path, loopStart);
        string headline = kind == PropertyKind.Deadlock ? "The deadlock still happens" : $"{name} is still violated";
        string rest = explanation is null ? "" : " " + ResultText.InOneLine(explanation);
        return new(ReplayOutcome.Reproduced, $"{headline}: {ResultText.Happening(kind, trace)}.{rest}")
        {
            Property = name,
            Trace = trace,
            DiffersAt = RunDifference.First(run, trace)?.Tick,
            Standstill = kind == PropertyKind.Deadlock ? new Explainer(stepper).Explain(path[^1].State) : null,
        };
    }

    ReplayResult Gone(string ifWhole) =>
        Ended(ReplayOutcome.Gone, kind == PropertyKind.Deadlock ? "The deadlock is gone." : $"The violation of {name} is gone.", ifWhole);

    ReplayResult CannotTell(string why) =>
        Result(ReplayOutcome.Inconclusive, $"Cannot tell: {why}. Check the model anew.", graph.Nodes.LastOrDefault());

    /// <summary>The result once all runs have been followed in vain: where the longest of them ended, and why.</summary>
    ReplayResult Ended(ReplayOutcome outcome, string headline, string ifWhole)
    {
        if (graph.IsPartial) return CannotTell("the file's ticks can go too many ways to follow them all");
        if (graph.NoStart is { } why) return Result(outcome, $"{headline} At the start, {why}.", null, 0);
        RunNode last = graph.Nodes[^1];
        if (last.Blocked is null)
            return Result(outcome, $"{headline} The run can still happen{(ifWhole.Length > 0 ? ", but " + ifWhole : "")}.", last);
        string round = last.Ticks > last.Position ? ", in a later round of the loop" : "";
        string sentence = last.Position == run.Ticks.Count
            ? $"The run no longer ends after {Words.Count(last.Ticks, "tick")}: {NextOf(last)}."
            : $"At tick {Words.Digits(last.Position)}{round}: {last.Blocked()}.";
        return Result(outcome, $"{headline} {sentence}", last, last.Position);
    }

    ReplayResult Result(ReplayOutcome outcome, string message, RunNode? last, int? blockedAt = null)
    {
        RunTrace? trace = last is null ? null : stepper.ToTrace(factory, last.Path());
        (int Tick, string Sentence)? difference = trace is null ? null : RunDifference.First(run, trace);
        return new(outcome, difference is { Sentence: var sentence } ? $"{message} {sentence}" : message)
        {
            Property = name.Length > 0 ? name : null,
            Trace = trace,
            DiffersAt = difference?.Tick ?? blockedAt,
        };
    }
}
