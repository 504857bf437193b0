using System.Runtime.CompilerServices;

namespace CpAgents;

/// <summary>Describes a <see cref="Protocol{TState}"/> as an automaton whose labels are sets of actions.</summary>
/// <typeparam name="TState">What names the states, most often an enum.</typeparam>
public sealed class ProtocolBuilder<TState> where TState : notnull
{
    const int MostSingles = 64;

    readonly string name;
    readonly List<TState> states = [];
    readonly Dictionary<TState, int> numbers = [];
    readonly List<ProtocolTransition> transitions = [];
    readonly List<ActionPattern> watched = [];
    readonly HashSet<int> urgent = [];

    /// <summary>Starts a protocol, with the name that reports give as its class and its first state.</summary>
    public ProtocolBuilder(string name, TState initial)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        this.name = name;
        Number(initial);
    }

    /// <summary>Adds a transition, taken in a tick in which the protocol sees exactly the actions of the label.</summary>
    public ProtocolBuilder<TState> On(TState from, TState to, params ReadOnlySpan<ActionPattern> label)
    {
        foreach (ActionPattern pattern in label) ArgumentNullException.ThrowIfNull(pattern, nameof(label));
        var transition = new ProtocolTransition(Number(from), Number(to), label.ToArray());
        if (transition.Singles.Length > MostSingles) throw BadLabel(from, to, $"has over {MostSingles} patterns. Use ZeroOrMore.");
        AgentRef[] actors = [.. transition.Singles.Where(one => one.IsOwn || !one.Actor.IsNone).Select(one => one.Actor)];
        if (actors.Distinct().Count() < actors.Length)
            throw BadLabel(from, to, "needs two actions of one agent in one tick. Use two transitions.");
        transitions.Add(transition);
        return this;
    }

    /// <summary>Watches a type of action that no label names, and so forbids it to the connected agents.</summary>
    public ProtocolBuilder<TState> Watch<TAction>() where TAction : struct
    {
        watched.Add(ActionPattern.Any<TAction>());
        return this;
    }

    /// <summary>Makes the protocol refuse to wait in a state: the next tick must take one of its transitions.</summary>
    public ProtocolBuilder<TState> Urgent(TState state)
    {
        urgent.Add(Number(state));
        return this;
    }

    /// <summary>Makes a new agent in the first state. Its refusals point at this call.</summary>
    public Protocol<TState> Build([CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        TState[] all = [.. states];
        int lost = Array.IndexOf(FindReachable(), false);
        if (lost >= 0)
        {
            throw new ArgumentException($"No transitions of {name} lead from {PrintedValue.ShowAmong(all, 0)} "
                + $"to {PrintedValue.ShowAmong(all, lost)}. Add one, or remove that state.");
        }

        var definition = new ProtocolDefinition(name, [.. all.Cast<object>()], [.. transitions], [.. watched], [.. urgent.Order()]);
        return new(all, new ProtocolDriver(definition, file, line));
    }

    /// <summary>By state: whether transitions lead to it from the first.</summary>
    bool[] FindReachable()
    {
        ILookup<int, int> targets = transitions.ToLookup(transition => transition.From, transition => transition.To);
        var isReached = new bool[states.Count];
        var open = new Stack<int>([0]);
        while (open.TryPop(out int state))
        {
            if (isReached[state]) continue;
            isReached[state] = true;
            foreach (int target in targets[state]) open.Push(target);
        }

        return isReached;
    }

    ArgumentException BadLabel(TState from, TState to, string problem) =>
        new($"The label from {PrintedValue.Show(from)} to {PrintedValue.Show(to)} of {name} {problem}");

    int Number(TState state)
    {
        if (numbers.TryAdd(state, states.Count)) states.Add(state);
        return numbers[state];
    }
}
