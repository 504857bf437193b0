namespace CpAgents.Engine.Reporting;

// Judges the properties of steps, on every way in which today's code can make the saved ticks.
sealed partial class ReplayJudge
{
    SimplerSystem?[]? simpler;

    /// <summary>What the simpler systems that the judgement has used rest on.</summary>
    public IEnumerable<VerdictAssumption> SimplerAssumptions => SimplerSystem.AssumptionsOf(simpler ?? []);

    SimplerSystem?[] Simpler => simpler ??= SimplerSystem.AllOf(stepper.System.Description, watchdog);

    ReplayResult JudgeSteps(int property)
    {
        var monitor = StepMonitor.Of(stepper.Tick, property, Simpler);
        List<RunNode> starts = [.. Walk().Where(node => node.Parent is null)];
        if (FirstBrokenRun(monitor, starts) is not { } broken) return Gone($"{name} is true of every step of it");
        return Reproduced(broken, explanation: monitor.Explain(broken.ConvertAll(tick => tick.State)));
    }

    /// <summary>Searches the pairs of a node and a memory, since two ways to one node may leave a monitor with two memories.</summary>
    List<TickResult>? FirstBrokenRun(StepMonitor monitor, List<RunNode> starts)
    {
        var pairs = new Explorer(watchdog.Budget, watchdog.Stop);
        List<TickResult> arrivals = [];
        foreach (RunNode start in starts)
        {
            if (!TryAdd(start.Number, monitor.Start(start.State), start.Arrival)) return [start.Arrival];
        }

        while (pairs.TryTake(out ReadOnlySpan<ulong> pair))
        {
            RunNode node = graph.Nodes[(int)pair[0]];
            int memory = (int)pair[1];
            monitor.Leave(node.State);
            for (int edge = 0; edge < graph.Degree(node); edge++)
            {
                (int target, TickResult step) = graph.EdgeOf(node.Number, edge);
                if (!TryAdd(target, monitor.Enter(memory, step.State), step))
                    return [.. pairs.PathTo(pairs.Current).Select(number => arrivals[number]), step];
            }
        }

        return null;

        bool TryAdd(int node, int memory, TickResult arrival)
        {
            if (memory == StepMonitor.Broken) return false;
            pairs.Add([(ulong)node, (ulong)memory], out bool isNew);
            if (isNew) arrivals.Add(arrival);
            return true;
        }
    }

    /// <summary>Runs the code that a search runs on the steps from a state, so that a fault in it is thrown again.</summary>
    void ExamineSteps(ulong[] state)
    {
        var examiner = StepExaminer.For(stepper.Tick, Findings.For(stepper.System.Description), Simpler, isQuery: false);
        if (examiner is null) return;
        stepper.Tick.Expand(state);
        examiner.Examine(state, number: 0);
    }
}
