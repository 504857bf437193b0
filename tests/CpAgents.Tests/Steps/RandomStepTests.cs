using CpAgents.Tests.Reference;
using CpAgents.Tests.Scaling;

namespace CpAgents.Tests.Steps;

/// <summary>Constraints, properties of steps and refinement, against judges that follow the definitions.</summary>
public sealed class RandomStepTests
{
    [Fact]
    public void MazesAgreeWithTheNaiveJudge()
    {
        HashSet<string> outcomes = [];
        for (int seed = 0; seed < 300; seed++)
        {
            var judge = new MazeJudge(seed);
            CheckResult result = Checker.Check(() => new LiveMaze(seed), new() { Threads = 1 + (seed % 2) });
            Assert.Equal((seed, judge.Summary()), (seed, MazeJudge.Summary(result)));
            Assert.Equal((seed, judge.Arrives(), judge.CanArrive()), (seed, result["Arrives"].Verdict, result["CanArrive"].Verdict));
            Assert.Equal(Verdict.Holds, result["Deadlock"].Verdict);
            outcomes.UnionWith(result.Properties.Skip(1).Select(property => property.ToString()));
            outcomes.Add($"{seed % 2} {result["Refines"].Verdict}");
        }

        // Three properties have two verdicts and three have all three. Refinement goes both ways with and without hidden state.
        Assert.Equal(6 + 9 + 4, outcomes.Count);
    }

    [Fact]
    public void LargeMazesAgreeOnThreadsOnDiskAndAfterACheckpoint()
    {
        const int Rooms = 600;
        for (int seed = 0; seed < 16; seed += 2)
        {
            string expected = new MazeJudge(seed, Rooms).Summary();
            using var spill = new Scratch();
            using var saved = new Scratch();
            Assert.Equal(expected, Check(new() { Threads = 3 }));
            Assert.Equal(expected, Check(new() { SpillDirectory = spill.Path }));
            Check(new() { CheckpointDirectory = saved.Path, MaxStates = 150 });
            Assert.Equal(expected, Check(new() { CheckpointDirectory = saved.Path, Resume = true }));

            string Check(CheckOptions options) => MazeJudge.Summary(Checker.Check(() => new Maze(seed, Rooms), options));
        }
    }

    [Fact]
    public void ALimitNeverLetsAPropertyOfStepsHold()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            CheckResult whole = Checker.Check(() => new Maze(seed), new() { Threads = 1 });
            CheckResult part = Checker.Check(() => new Maze(seed), new() { Threads = 1, MaxStates = 3 });
            if (part.IsComplete) continue;
            foreach (string name in (string[])["Allowed", "Refines"])
                Assert.True(part[name].Verdict == Verdict.Inconclusive || (part[name].Trace, whole[name].Trace) is (not null, not null));
        }
    }

    [Fact]
    public void SavedViolationsAreReproduced()
    {
        using var folder = new Scratch();
        Directory.CreateDirectory(folder.Path);
        string path = Path.Combine(folder.Path, "maze.trace.json");
        int replayed = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            CheckResult result = Checker.Check(() => new Maze(seed), new() { Threads = 1 });
            foreach (PropertyResult property in result.Properties.Where(one => one is { Verdict: Verdict.Violated, Trace: not null }))
            {
                result.SaveTrace(property.Name, path);
                ReplayResult replay = Checker.Replay(() => new Maze(seed), path);
                Assert.Equal((ReplayOutcome.Reproduced, property.Trace!.Steps.Count), (replay.Outcome, replay.Trace!.Steps.Count));
                replayed++;
            }
        }

        Assert.True(replayed > 20);
    }

    [Fact]
    public void ConstrainedSystemsOfManyAgentsAgreeWithTheReference()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            SystemSpec spec = SystemSpecs.FromSeed(seed) with { Ranking = Ranking.Natural, ReadingRules = null };
            var graph = new ReferenceGraph(spec, seed % 2 == 0 ? Strategy.All : Strategy.Interleaved);
            CheckResult result = Checker.Check(() => new FencedSystem(spec), graph.Options with { Threads = 1 });
            if (!graph.InitialStates.Any(IsInside))
            {
                Assert.Equal("Fence", result.Fault?.Member);
                continue;
            }

            HashSet<World> met = graph.Closure(graph.InitialStates, IsInside);
            World[] inside = [.. met.Where(IsInside)];
            bool falls = inside.Any(state => graph.Successors(state).Any(next => next.Values[0] < state.Values[0]));
            bool moves = inside.All(state => graph.Successors(state).All(next => !next.Values.SequenceEqual(state.Values)));
            Assert.Equal((seed, inside.Length, inside.Length < met.Count), (seed, (int)result.States, result.Constraints[0].HasCut));
            Assert.Equal(met.Any(state => graph.Decides("Bad", state)), result["Bad"].Verdict == Verdict.Violated);
            Assert.Equal((seed, !falls, moves), (seed, Holds("NeverFalls"), Holds("AlwaysMoves")));
            if (result["Deadlock"].Trace is { } stuck) Assert.True(graph.IsDeadlock(graph.AssertIsRun(stuck)[^1]));
            else Assert.DoesNotContain(inside, state => graph.IsDeadlock(state) && graph.Closure([state], _ => true).All(IsInside));
            foreach (RunTrace trace in result.Properties.Select(property => property.Trace).OfType<RunTrace>()) graph.AssertIsRun(trace);

            bool IsInside(World state) => state.Values[^1] != 2;

            bool Holds(string name) => result[name].Verdict == Verdict.Holds;
        }
    }
}

[AgentSystem]
sealed partial class FencedSystem(SystemSpec spec) : TableSystem(spec)
{
    [Constraint] bool Fence => Agents[^1].Value != 2;

    [Always] StepProperty NeverFalls => StepProperty.Of(() => Agents[0].Value, (before, after) => after >= before);

    [Always]
    StepProperty AlwaysMoves =>
        StepProperty.Of(() => Agents.Select(agent => agent.Value).ToArray(), (before, after) => !before.SequenceEqual(after));
}
