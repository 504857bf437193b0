using System.Collections.Immutable;
using System.Globalization;

namespace CpAgents.Tests.Reference;

/// <summary>A state: the tick number modulo the periods, and each agent's value.</summary>
sealed record World(int Phase, ImmutableArray<int> Values)
{
    public bool Equals(World? other) => other is not null && Phase == other.Phase && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => Values.Aggregate(Phase, HashCode.Combine);

    public override string ToString() => $"[{string.Join(' ', Values)}] at {Phase}";
}

/// <summary>A merged proposal of one actor.</summary>
sealed class Deed(int actor, Verb verb, int argument, ImmutableArray<int> targets, Worth worth)
{
    public int Actor => actor;

    public Verb Verb => verb;

    public int Argument => argument;

    public ImmutableArray<int> Targets => targets;

    public Worth Worth => worth;

    /// <summary>The text of the engine's <see cref="TakenAction"/>.</summary>
    public override string ToString() =>
        $"Agents[{actor}] {verb}({argument}){(targets.IsEmpty ? "" : " to ")}"
        + string.Join(", ", targets.Select(target => $"Agents[{target}]"));
}

/// <summary>The branch that a call took, of two or three.</summary>
readonly record struct Pick(int Agent, Site Site, int Branch, int Branches)
{
    public double Probability => Branches == 3 && Branch > 0 ? 0.25 : 0.5;
}

/// <summary>One way for a tick to go. An idle tick has no deeds.</summary>
sealed record Transition(World Target, ImmutableArray<Deed> Deeds, ImmutableArray<Pick> Picks);

/// <summary>Every reachable state of a spec with its labelled transitions, and the verdicts that follow from them.</summary>
sealed class ReferenceGraph
{
    readonly Dictionary<World, int> distances = [];
    readonly Dictionary<World, Transition[]> transitions = [];

    public ReferenceGraph(SystemSpec spec, Strategy strategy = Strategy.All, int best = 0, ActionOrder order = ActionOrder.Any)
        : this(new Interpreter(spec), strategy, best, order) { }

    public ReferenceGraph(Interpreter interpreter, Strategy strategy, int best, ActionOrder order)
    {
        Interpreter = interpreter;
        Options = new() { Strategy = strategy, Best = best, Order = order };
        List<World> states = [.. interpreter.InitialStates()];
        foreach (World state in states) distances[state] = 0;
        for (int i = 0; i < states.Count; i++)
        {
            foreach (Transition transition in transitions[states[i]] = [.. interpreter.Tick(states[i], strategy, best, order)])
            {
                if (distances.TryAdd(transition.Target, distances[states[i]] + 1)) states.Add(transition.Target);
            }
        }

        States = states;
    }

    public Interpreter Interpreter { get; }

    public SystemSpec Spec => Interpreter.Spec;

    /// <summary>The options under which the engine should find this graph.</summary>
    public CheckOptions Options { get; }

    /// <summary>Nearest first.</summary>
    public IReadOnlyList<World> States { get; }

    public IEnumerable<World> InitialStates => States.Where(state => distances[state] == 0);

    public int Depth => distances[States[^1]];

    public int Distance(World state) => distances[state];

    /// <summary>One for each kept clique, order and branch that goes through.</summary>
    public IReadOnlyList<Transition> Transitions(World state) => transitions[state];

    public IEnumerable<World> Successors(World state) => transitions[state].Select(transition => transition.Target).Distinct();

    /// <summary>The states that zero or more ticks lead to, going on only from those that pass a test.</summary>
    public HashSet<World> Closure(IEnumerable<World> from, Func<World, bool> passes)
    {
        HashSet<World> seen = [.. from];
        for (Queue<World> open = new(seen); open.TryDequeue(out World? state);)
        {
            foreach (World next in passes(state) ? Successors(state).Where(seen.Add) : []) open.Enqueue(next);
        }

        return seen;
    }

    public bool KeepsClique(World state) => transitions[state].Any(transition => !transition.Deeds.IsEmpty);

    public bool IsDeadlock(World state) => transitions[state].Length == 0
        || (Interpreter.Propose(state).Count > 0 && !Closure([state], later => !KeepsClique(later)).Any(KeepsClique));

    /// <summary>Whether a trace of <c>Deadlock</c>, <c>Safe</c>, <c>Bad</c> or <c>Goal</c> may end in the state.</summary>
    public bool Decides(string property, World state) => property switch
    {
        "Deadlock" => IsDeadlock(state),
        "Safe" => Spec.Patterns[0].Matches(state.Values),
        "Bad" => Spec.Patterns[1].Matches(state.Values),
        "Goal" => Spec.Patterns[2].Matches(state.Values),
        _ => throw new ArgumentException($"No single state decides {property}."),
    };

    /// <summary>The verdict on a property of <see cref="TableSystem"/>, and the length of its trace if that is fixed.</summary>
    public (Verdict Verdict, int? Steps) Judge(string property)
    {
        if (property == "Done") return (Eventually(Spec.Patterns[3]) ? Verdict.Holds : Verdict.Violated, null);
        World? first = States.FirstOrDefault(state => Decides(property, state));
        return (first is null == (property == "Goal") ? Verdict.Violated : Verdict.Holds, first is null ? null : distances[first]);
    }

    public bool Eventually(Pattern pattern)
    {
        HashSet<World> sure = [.. States.Where(state => pattern.Matches(state.Values))];
        for (int known = -1; known != sure.Count;)
        {
            known = sure.Count;
            sure.UnionWith(States.Where(state => transitions[state].Length > 0 && Successors(state).All(sure.Contains)));
        }

        return InitialStates.All(sure.Contains);
    }

    /// <summary>The states of an engine's trace, the first included.</summary>
    public World[] StatesOf(RunTrace trace)
    {
        int cycle = Enumerable.Range(1, 6).First(n => Spec.Agents.All(agent => n % agent.Period == 0));
        return [.. Enumerable.Range(0, trace.Steps.Count + 1).Select(steps => new World(steps % cycle,
            [.. trace.StateAfter(steps).Where(field => field.Field == "Value")
                .Select(field => int.Parse(field.Value.Text, CultureInfo.InvariantCulture))]))];
    }

    /// <summary>Asserts that a trace starts in an initial state, and that each step, with its labels, is a transition.</summary>
    /// <returns>Its states.</returns>
    public World[] AssertIsRun(RunTrace trace)
    {
        World[] states = StatesOf(trace);
        Assert.Contains(states[0], InitialStates);
        foreach ((int i, TraceStep step) in trace.Steps.Index())
        {
            Assert.True(
                transitions[states[i]].Any(transition => transition.Target == states[i + 1] && Shows(step, transition)),
                $"Step {i}, {step} with [{string.Join(", ", step.Choices)}], does not lead from {states[i]} to {states[i + 1]}.");
        }

        if (trace.LoopStart == trace.Steps.Count) Assert.Empty(transitions[states[^1]]);
        else if (trace.LoopStart is { } start) Assert.Equal(states[start], states[^1]);
        return states;
    }

    bool Shows(TraceStep step, Transition transition) =>
        step.Actions.Select(action => action.ToString()).SequenceEqual(transition.Deeds.Select(deed => deed.ToString()))
        && step.Actions.Zip(transition.Deeds)
            .All(pair => pair.First.Resources.SequenceEqual(Interpreter.Resources(pair.Second).Select(Name)))
        && step.Choices.Select(choice => (choice.Agent, choice.Branch)).SequenceEqual(transition.Picks.SelectMany(pick =>
            (pick is { Branches: 3, Branch: > 0 } ? [1, pick.Branch - 1] : new[] { pick.Branch })
                .Select(branch => (Name(pick.Agent), branch))));

    static string Name(int agent) => $"Agents[{agent}]";
}
