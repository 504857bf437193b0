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
        string where = $"The label from {PrintedValue.Print(from)} to {PrintedValue.Print(to)} of {name}";
        if (transition.Singles.Length > MostSingles)
            throw new ArgumentException($"{where} has over {MostSingles} patterns. Use ZeroOrMore.");
        AgentRef[] actors = [.. transition.Singles.Where(one => one.IsOwn || !one.Actor.IsNone).Select(one => one.Actor)];
        if (actors.Distinct().Count() < actors.Length)
            throw new ArgumentException($"{where} needs two actions of one agent in one tick. Use two transitions.");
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
        ILookup<int, int> targets = transitions.ToLookup(transition => transition.From, transition => transition.To);
        HashSet<int> reached = [0];
        for (var open = new Stack<int>(reached); open.TryPop(out int state);)
        {
            foreach (int target in targets[state].Where(reached.Add)) open.Push(target);
        }

        string[] names = [.. states.Select(state => PrintedValue.Print(state))];
        if (states.FindIndex(state => !reached.Contains(numbers[state])) is var lost and >= 0)
        {
            throw new ArgumentException(
                $"No transitions of {name} lead from {names[0]} to {names[lost]}. Add one, or remove that state.");
        }

        return new([.. states], new ProtocolDriver(name, names, [.. transitions], watched, urgent, file, line));
    }

    int Number(TState state)
    {
        if (numbers.TryAdd(state, states.Count)) states.Add(state);
        return numbers[state];
    }
}
