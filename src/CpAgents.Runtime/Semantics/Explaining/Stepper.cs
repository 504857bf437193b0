using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>One way in which a tick can go: its actions in the order applied, its choices, and the state after it.</summary>
sealed record TickResult(BoundAction[] Actions, ChoicePoint[] Choices, ulong[] State);

/// <summary>An action that a due agent proposes, with the number of its preference in the <see cref="ProposalTable"/>.</summary>
readonly record struct Proposal(BoundAction Action, int Preference);

/// <summary>Takes single ticks on a copy of a system, for those who walk through it state by state.</summary>
sealed class Stepper
{
    DeadlockJudge? deadlocks;
    bool followsLongWaits = true;

    /// <summary>Starts a verbose tick without tables.</summary>
    /// <param name="system">The copy.</param>
    /// <param name="settings">The strategy, K and order.</param>
    /// <param name="bytes">The memory for one tick's results. A tick that has more ends in a <see cref="StopException"/>.</param>
    /// <param name="stop">Ends a long tick.</param>
    public Stepper(SystemInstance system, TickSettings settings, long bytes, StopSignal? stop = null)
    {
        Tick = new(system, settings, budget: new(bytes), stop: stop, isVerbose: true);
    }

    public Tick Tick { get; }

    public SystemInstance System => Tick.System;

    /// <summary>A form such as <c>robots[0] Move(East)</c>.</summary>
    public static string Text(BoundAction action) => TraceBuilder.Describe(action).ToString();

    /// <summary>Tells apart the sets of actions of one stepper's tick.</summary>
    public static ulong[] KeyOf(ReadOnlySpan<BoundAction> clique)
    {
        var key = new ulong[clique.Length];
        for (int i = 0; i < key.Length; i++) key[i] = (ulong)clique[i].Number;
        Array.Sort(key);
        return key;
    }

    /// <summary>The ways in which the system can start.</summary>
    public List<TickResult> Initial()
    {
        var sink = new ResultCollector([]);
        Tick.Initialize(ref sink);
        return sink.Results;
    }

    /// <summary>Expands a state with labels. The results stay in <see cref="Tick.Successors"/> until the next expansion.</summary>
    public TickOutcome Run(ReadOnlySpan<ulong> state) => Tick.Expand(state, TickDetail.Labels);

    /// <summary>The ways in which the tick from a state can go.</summary>
    public List<TickResult> ResultsFrom(ReadOnlySpan<ulong> state)
    {
        var sink = new ResultCollector([]);
        Tick.Expand(state, ref sink);
        return sink.Results;
    }

    /// <summary>The distinct cliques that the strategy keeps in a state.</summary>
    public List<BoundAction[]> CliquesIn(ReadOnlySpan<ulong> state)
    {
        var sink = new CliqueCollector([], new(WordComparer.Instance));
        Tick.Expand(state, ref sink);
        return sink.Cliques;
    }

    public bool IsDue(AgentSlot agent, ReadOnlySpan<ulong> state) => Tick.Steps.IsDue(agent, state);

    /// <summary>What one agent proposes, if it is due.</summary>
    public List<Proposal> ProposalsOf(AgentSlot agent, ReadOnlySpan<ulong> state)
    {
        List<Proposal> proposals = [];
        if (!IsDue(agent, state)) return proposals;
        ProposalSet set = Tick.Steps.ProposalsOf(agent, state);
        for (int i = 0; i < set.Actions.Length; i++) proposals.Add(new(set.Actions[i], set.Preferences[i]));
        return proposals;
    }

    /// <summary>What all due agents propose, in declared order.</summary>
    public List<Proposal> ProposalsIn(ReadOnlySpan<ulong> state)
    {
        List<Proposal> proposals = [];
        foreach (AgentSlot agent in System.Agents) proposals.AddRange(ProposalsOf(agent, state));
        return proposals;
    }

    /// <summary>The value of a property's predicate in a state.</summary>
    public bool Test(int property, ReadOnlySpan<ulong> state)
    {
        System.LoadAll(state);
        return Tick.Observer.Test(System.Sites.FirstProperty + property, System.Description.Properties[property].Predicate!, state);
    }

    /// <summary>Whether a state is a deadlock, or null if agents wait too long to tell.</summary>
    public bool? IsDeadlock(ReadOnlySpan<ulong> state)
    {
        deadlocks ??= new(Tick, DeadlockJudge.DefaultLimit);
        DeadlockAnswer answer = deadlocks.Judge(state, Run(state), followsLongWaits);
        if (answer == DeadlockAnswer.WaitsTooLong) followsLongWaits = false;
        return answer switch
        {
            DeadlockAnswer.No => false,
            DeadlockAnswer.Yes or DeadlockAnswer.YesAfterLongWait => true,
            _ => null,
        };
    }

    public TraceStep Describe(int number, ReadOnlySpan<ulong> from, TickResult result)
    {
        TakenAction[] actions = Array.ConvertAll(result.Actions, action => action.InTrace);
        TakenChoice[] choices = TraceBuilder.Describe(result.Choices, System.Agents);
        return new(number, actions, choices, StateFields.Changes(System.Agents, from, result.State));
    }

    /// <summary>The trace of a start and the ticks after it, which this stepper has taken.</summary>
    public RunTrace ToTrace(Func<SystemBase> factory, IReadOnlyList<TickResult> run, int? loopStart = null)
    {
        var steps = new TraceStep[run.Count - 1];
        for (int i = 0; i < steps.Length; i++) steps[i] = Describe(i, run[i].State, run[i + 1]);
        var source = new TraceSource(System.Description.Name, factory, Tick.Settings, System.Agents);
        return new(source, [.. run.Select(result => result.State)])
        {
            InitialState = StateFields.All(System.Agents, run[0].State),
            InitialChoices = TraceBuilder.Describe(run[0].Choices, System.Agents),
            Steps = steps,
            LoopStart = loopStart,
        };
    }

    readonly record struct ResultCollector(List<TickResult> Results) : ITransitionSink
    {
        public static TickDetail Wants => TickDetail.Labels;

        public void BeginOption(TickOption option) { }

        public void Add(Successor successor) => Results.Add(new([.. successor.Actions], [.. successor.Choices], [.. successor.State]));
    }

    readonly record struct CliqueCollector(List<BoundAction[]> Cliques, HashSet<ulong[]> Keys) : ITransitionSink
    {
        public static TickDetail Wants => TickDetail.Labels;

        public void BeginOption(TickOption option) { }

        public void Add(Successor successor)
        {
            ReadOnlySpan<BoundAction> actions = successor.Actions;
            if (!actions.IsEmpty && Keys.Add(KeyOf(actions))) Cliques.Add([.. actions]);
        }
    }
}
