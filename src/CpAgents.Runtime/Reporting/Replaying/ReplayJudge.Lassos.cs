namespace CpAgents.Engine.Reporting;

// The properties of whole runs: Eventually and temporal formulas.
sealed partial class ReplayJudge
{
    const int MostLassos = 64;

    ReplayResult JudgeLasso(int property)
    {
        if (run.LoopStart is null)
            throw SavedRun.Unusable(run.Source, "loopStart", $"a counterexample to {name} goes on forever, so this cannot be null.");

        // A run that has passed the goal of Eventually is no counterexample, whatever follows.
        HashSet<RunNode> arrived = [];
        List<RunNode> nodes = [.. Walk(GoesOn)];

        IEnumerable<(List<TickResult>, int)> deadEnds = nodes.Where(node => node.Blocked is not null && HasNoSuccessor(node))
            .Select(node => (node.Path(), node.Ticks));
        string? excuse = null;
        int count = 0;
        foreach ((List<TickResult> lasso, int loopStart) in deadEnds.Concat(graph.Lassos()).Take(MostLassos))
        {
            count++;
            var judge = LassoJudge.Of(stepper.Tick, lasso.ConvertAll(step => step.State), lasso[1..].ConvertAll(step => step.Actions),
                loopStart);
            if (judge.IsCounterexample(property)) return Reproduced(lasso, loopStart);
            excuse ??= judge.Breaks(property) ? "it is not a fair run" : $"{name} is true of it";
        }

        // A run that cannot go on as in the file may have broken the formula already, whatever follows.
        foreach (RunNode blocked in nodes.Where(node => node.Blocked is not null && kind == PropertyKind.Temporal))
        {
            stepper.Tick.Stop.ThrowIfRequested();
            if (IsBadPrefix(property, blocked.Path())) return Reproduced(blocked.Path());
        }

        // Where runs branch, the lassos that were tried are not all that there are.
        bool branches = nodes.Count(node => node.Parent is null) > 1 || nodes.Exists(node => graph.Degree(node) > 1);
        if (count > 0 && branches) return CannotTell("its ticks can now go several ways, and those that were tried are no counterexamples");
        if (arrived.MinBy(node => node.Ticks) is not { } first || graph.IsPartial) return Gone(excuse ?? "");
        return Result(ReplayOutcome.Gone, $"The violation of {name} is gone. {name} is now true after {Words.Count(first.Ticks, "tick")}.",
            first);

        bool GoesOn(RunNode node)
        {
            bool isAtGoal = kind == PropertyKind.Eventually && stepper.Test(property, node.State);
            if (isAtGoal) arrived.Add(node);
            return !isAtGoal;
        }
    }

    bool IsBadPrefix(int property, List<TickResult> path)
    {
        var claims = new Claims(stepper.Tick);
        var labeller = new Labeller(claims);
        var values = new ulong[claims.ValueWords];
        return claims.Of[property].Exists(claim =>
        {
            var monitor = new TermMonitor(claim.Term, new(options.MemoryLimit), stepper.Tick.Stop);
            monitor.Start();
            for (int point = 0; point < path.Count; point++)
            {
                claims.Evaluate(path[point].State, values);
                if (point + 1 < path.Count) monitor.Step(values, labeller.Of(path[point + 1].Actions));
                else monitor.Finish(values, labeller.Of([]), staysForever: false);
            }

            return monitor.HasFailed;
        });
    }

    bool HasNoSuccessor(RunNode node)
    {
        stepper.Run(node.State);
        return stepper.Tick.Successors.Count == 0;
    }
}
