namespace CpAgents.Engine.Analyses;

/// <summary>A run that goes on forever, as numbers in a <see cref="StateGraph"/>.</summary>
sealed class Lasso
{
    /// <summary>
    /// Makes the shortest lasso that spells the same run. A product's lasso may go round more often than the system needs to.
    /// </summary>
    /// <param name="states">The first state and that after each step.</param>
    /// <param name="labels">The label of each step.</param>
    /// <param name="loopStart">The first step that repeats.</param>
    /// <param name="graph">Tells the dead ends.</param>
    public Lasso(List<int> states, List<int> labels, int loopStart, StateGraph graph)
    {
        int steps = states.FindIndex(graph.IsDeadEnd);
        if (steps >= 0)
        {
            loopStart = steps;
        }
        else
        {
            int period = 1;
            while (!Repeats(period)) period++;
            steps = loopStart + period;

            // While the stem ends as the loop does, the loop can start a step sooner.
            while (loopStart > 0 && AreAlike(loopStart - 1, steps - 1))
            {
                loopStart--;
                steps--;
            }
        }

        States = states[..(steps + 1)];
        Labels = labels[..steps];
        LoopStart = loopStart;

        bool AreAlike(int step, int other) => states[step] == states[other] && labels[step] == labels[other];

        bool Repeats(int period)
        {
            bool repeats = (labels.Count - loopStart) % period == 0;
            for (int step = loopStart + period; repeats && step < labels.Count; step++) repeats = AreAlike(step, step - period);
            return repeats;
        }
    }

    public List<int> States { get; }

    public List<int> Labels { get; }

    /// <summary>See <see cref="RunTrace.LoopStart"/>.</summary>
    public int LoopStart { get; }

    public int Steps => Labels.Count;

    /// <summary>Whether the labels count. If not, any clique that makes a step will do.</summary>
    public bool HasLabels { get; init; }
}
