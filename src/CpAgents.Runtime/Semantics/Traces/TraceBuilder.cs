using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>What it takes to go on from a state of a trace: the system, and the meaning of its ticks.</summary>
/// <param name="Model">The name of the system's class.</param>
/// <param name="Factory">Builds a further copy.</param>
/// <param name="Settings">The strategy, K and order.</param>
/// <param name="Agents">The agents of some copy, only to read packed states with.</param>
sealed record TraceSource(string Model, Func<SystemBase> Factory, TickSettings Settings, AgentSlot[] Agents);

/// <summary>
/// Turns a path of packed states into a trace by running each tick again on the model's real code, with no tables. A trace thus
/// shows only steps that exist, with the actions that make them.
/// </summary>
sealed class TraceBuilder(SystemInstance system, TickSettings settings, Func<SystemBase> factory, StopSignal? stop = null)
{
    readonly Tick tick = Replayer(system, settings, stop);
    readonly TraceSource source = new(system.Description.Name, factory, settings, system.Agents);

    /// <summary>Whether a result of the replayed tick has the label that a step must have.</summary>
    public delegate bool LabelFilter(int step, Successors results, int result);

    /// <summary>Is told at each step how many come after it.</summary>
    public Action<int>? Report { get; init; }

    public static Tick Replayer(SystemInstance system, TickSettings settings, StopSignal? stop = null) =>
        new(system, settings, stop: stop, isVerbose: true);

    public static TakenAction Describe(BoundAction action)
    {
        string[] targets = Array.ConvertAll(action.Targets, target => target.Name);
        string[] resources = Array.ConvertAll(action.Steps[..^1], step => step.Agent.Name);
        StateValue description = action.Describe();
        string name = description.IsCase ? description.Text : TypeFields.ShortName(action.Type);
        bool hasNamesake = Array.Exists(action.Actor.Handlers, other =>
            other.Role == HandlerRole.Action && other.Action != action.Type && other.ActionNames.Contains(name));
        return new(action.Actor.Name, description, action.Action.Boxed, targets, resources)
        {
            Qualifier = hasNamesake ? $" [{action.Type}]" : "",
        };
    }

    public static TakenChoice[] Describe(ReadOnlySpan<ChoicePoint> choices, AgentSlot[] agents)
    {
        var taken = new TakenChoice[choices.Length];
        for (int i = 0; i < taken.Length; i++)
        {
            ChoicePoint choice = choices[i];
            string agent = choice.Agent == ChoicePoint.OfSystem ? "" : agents[choice.Agent].Name;
            taken[i] = new(agent, choice.Member, choice.Text ?? "", choice.Taken, choice.Weight);
        }

        return taken;
    }

    /// <summary>The step that a labelled result of a tick makes from a state.</summary>
    public static TraceStep Describe(int number, ReadOnlySpan<ulong> from, Successors results, int result, AgentSlot[] agents) =>
        new(number, Array.ConvertAll(results.ActionsOf(result).ToArray(), Describe), Describe(results.ChoicesOf(result), agents),
            StateFields.Changes(agents, from, results[result]));

    /// <summary>Replays a path. Where several cliques make a step, the smallest that passes the filter is shown.</summary>
    /// <param name="path">An initial state, and the state after each tick.</param>
    /// <param name="loopStart">See <see cref="RunTrace.LoopStart"/>.</param>
    /// <param name="filter">Narrows the cliques, where the states alone do not say enough.</param>
    /// <exception cref="FaultException">The path does not replay, so the model is not deterministic.</exception>
    public RunTrace Build(IReadOnlyList<ulong[]> path, int? loopStart = null, LabelFilter? filter = null)
    {
        tick.Initialize(TickDetail.Labels);
        TakenChoice[] initialChoices = Describe(tick.Successors.ChoicesOf(Find(path[0], -1, null)), system.Agents);
        var steps = new TraceStep[path.Count - 1];
        for (int step = 0; step < steps.Length; step++)
        {
            tick.Stop.ThrowIfRequested();
            Report?.Invoke(steps.Length - 1 - step);
            tick.Expand(path[step], TickDetail.Labels);
            steps[step] = Describe(step, path[step], tick.Successors, Find(path[step + 1], step, filter), system.Agents);
        }

        return new(source, path)
        {
            InitialState = StateFields.All(system.Agents, path[0]),
            InitialChoices = initialChoices,
            Steps = steps,
            LoopStart = loopStart,
        };
    }

    int Find(ulong[] state, int step, LabelFilter? filter)
    {
        Successors results = tick.Successors;
        int best = -1;
        for (int result = 0; result < results.Count; result++)
        {
            if (!results[result].SequenceEqual(state) || filter?.Invoke(step, results, result) == false) continue;
            if (best < 0 || results.ActionsOf(result).Length < results.ActionsOf(best).Length) best = result;
        }

        return best >= 0 ? best : throw DoesNotReplay(state, step);
    }

    FaultException DoesNotReplay(ulong[] wanted, int step)
    {
        var mismatch = new Mismatch(system.Agents, wanted);
        mismatch.Consider(tick.Successors);
        return mismatch.ToFault(step < 0 ? "the first state" : FormattableString.Invariant($"tick {step}"));
    }
}
