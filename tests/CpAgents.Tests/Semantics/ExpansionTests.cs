using CpAgents.Tests.Liveness;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Semantics;

/// <summary>What the tick gives on request, on random systems and against the naive reference.</summary>
public class ExpansionTests
{
    [Fact]
    public void EachOptionHasTheOutcomesAndProbabilitiesOfTheReference()
    {
        int weighted = 0;
        foreach (Subject subject in Subjects(130_000).Where(subject => subject.Graph.Spec.Chooses).Take(30))
        {
            foreach (ulong[] state in subject.States())
            {
                var sink = new OptionCollector(subject, []);
                subject.Tick.Expand(state, ref sink);
                Transition[] transitions = [.. subject.Graph.Transitions(subject.Read(state))];
                HashSet<string> expected = [.. transitions.GroupBy(OptionOf).Select(option => Print([.. option]))];

                Assert.Equal(expected, [.. sink.Options.Select(option => Print(option.Start.StartProbability, option.Outcomes))]);
                weighted += sink.Options.Count(option => option.Outcomes.Count > 1);
            }
        }

        Assert.True(weighted > 50, $"Only {weighted} options had several outcomes.");
    }

    [Fact]
    public void NeitherTheDetailNorAnEarlierCallChangesTheSuccessors()
    {
        foreach (Subject subject in Subjects(140_000).Take(40))
        {
            foreach (ulong[] state in subject.States())
            {
                HashSet<World> expected = [.. subject.Graph.Successors(subject.Read(state))];
                foreach (TickDetail detail in (TickDetail[])[TickDetail.Weights, TickDetail.None, TickDetail.EveryOrder, TickDetail.Labels])
                {
                    subject.Tick.Expand(state, detail);
                    Assert.Equal(expected, [.. subject.Listed()]);
                }
            }
        }
    }

    [Fact]
    public void ExpandingAsideLeavesTheListAndItsLabels()
    {
        foreach (Subject subject in Subjects(150_000).Take(20))
        {
            List<ulong[]> states = subject.States();
            subject.Tick.Expand(states[0], TickDetail.Labels);
            List<World> before = subject.Listed();
            List<BoundAction[]> labelsBefore = subject.ListedActions();
            var sink = new OptionCollector(subject, []);

            subject.Tick.ExpandAside(states[^1], ref sink);

            Assert.Equal(before, subject.Listed());
            Assert.Equal(labelsBefore, subject.ListedActions());
            HashSet<World> received = [.. sink.Options.SelectMany(option => option.Outcomes).Select(outcome => outcome.Target)];
            Assert.Equal([.. subject.Graph.Successors(subject.Read(states[^1]))], received);
        }
    }

    static IEnumerable<Subject> Subjects(int seed) => FormulaSystem.Graphs(seed, 2, 400).Select(graph => new Subject(graph));

    static string OptionOf(Transition transition) =>
        $"{string.Join(' ', transition.Picks.Where(pick => pick.Site == Site.TickStart))} {string.Join(' ', transition.Deeds)}";

    static double WeightOf(Transition transition, bool ofTickStart) => transition.Picks
        .Where(pick => pick.Site == Site.TickStart == ofTickStart)
        .Aggregate(1.0, (weight, pick) => weight * pick.Probability);

    static string Print(Transition[] option)
    {
        double accepted = option.Sum(transition => WeightOf(transition, ofTickStart: false));
        return Print(WeightOf(option[0], ofTickStart: true), option.Select(transition => new Outcome(
            transition.Deeds.Select(deed => deed.Actor).Order().ToArray(),
            transition.Target,
            WeightOf(transition, ofTickStart: false) / accepted)));
    }

    // The tick tries one order of actions that commute, and the reference tries all. So an option is known by its set of actors.
    static string Print(double startProbability, IEnumerable<Outcome> outcomes)
    {
        IEnumerable<string> shares = outcomes
            .GroupBy(outcome => $"{string.Join(',', outcome.Actors)} {outcome.Target}")
            .Select(same => FormattableString.Invariant($"{same.Key} {same.Sum(outcome => outcome.Probability):F7}"));
        return FormattableString.Invariant($"{startProbability:F7}: {string.Join("; ", shares.Order(StringComparer.Ordinal))}");
    }

    sealed record Outcome(int[] Actors, World Target, double Probability);

    readonly record struct OptionCollector(Subject Subject, List<(TickOption Start, List<Outcome> Outcomes)> Options) : ITransitionSink
    {
        public static TickDetail Wants => TickDetail.Weights;

        public void BeginOption(TickOption option) => Options.Add((option, []));

        public void Add(Successor successor)
        {
            int[] actors = [.. successor.Actions.ToArray().Select(action => action.Actor.Index).Order()];
            Options[^1].Outcomes.Add(new(actors, Subject.Read(successor.State), successor.Probability));
        }
    }

    sealed class Subject
    {
        readonly TableSystem system;

        public Subject(ReferenceGraph graph)
        {
            Graph = graph;
            system = graph.Spec.Create();
            SystemDescription description = SystemDescription.Of(() => system);
            Tick = new(new(description), TickSettings.For(description, graph.Options), tableBytes: 1 << 20);
        }

        public ReferenceGraph Graph { get; }

        public Tick Tick { get; }

        public World Read(ReadOnlySpan<ulong> state)
        {
            Tick.System.LoadAll(state);
            return new((int)Tick.Steps.PhaseOf(new(state)), [.. system.Agents.Select(agent => agent.Value)]);
        }

        public List<World> Listed() => [.. Enumerable.Range(0, Tick.Successors.Count).Select(result => Read(Tick.Successors[result]))];

        public List<BoundAction[]> ListedActions() =>
            [.. Enumerable.Range(0, Tick.Successors.Count).Select(result => Tick.Successors.ActionsOf(result).ToArray())];

        /// <summary>All reachable states.</summary>
        public List<ulong[]> States()
        {
            var explorer = new Explorer(new());
            var sink = new ExplorerSink(explorer);
            Tick.Initialize();
            for (int result = 0; result < Tick.Successors.Count; result++) explorer.Add(Tick.Successors[result]);
            while (explorer.TryTake(out ReadOnlySpan<ulong> state)) Tick.Expand(state, ref sink);
            return [.. Enumerable.Range(0, explorer.Count).Select(number => explorer[number].ToArray())];
        }
    }
}
