using CpAgents.Contract;

namespace CpAgents;

/// <summary>A transition between two of a protocol's states, by their numbers.</summary>
sealed record ProtocolTransition(int From, int To, ActionPattern[] Label)
{
    /// <summary>The patterns that exactly one action must match.</summary>
    public ActionPattern[] Singles { get; } = Array.FindAll(Label, pattern => !pattern.Repeats);
}

/// <summary>A protocol as its builder was told it.</summary>
/// <param name="Name">What reports give as its class.</param>
/// <param name="States">The user's values for the states, by number. The first is the initial one.</param>
/// <param name="Transitions">The transitions.</param>
/// <param name="Watched">The types of action that it sees although no label names them.</param>
/// <param name="Urgent">The numbers of the states in which it refuses to wait, in ascending order.</param>
sealed record ProtocolDefinition(string Name, object[] States, ProtocolTransition[] Transitions, ActionPattern[] Watched, int[] Urgent)
{
    /// <summary>The patterns of all labels, and then the watched ones.</summary>
    public IEnumerable<ActionPattern> Patterns => Transitions.SelectMany(transition => transition.Label).Concat(Watched);

    /// <summary>Nobody, who stands for any other agent, and then the agents that the labels name.</summary>
    public AgentRef[] Actors => field ??= [default, .. Patterns.Select(pattern => pattern.Actor).Where(actor => !actor.IsNone).Distinct()];

    /// <summary>Declares all that two protocols must agree on to be interchangeable, or for one to use the other's checkpoint.</summary>
    public void DeclareSettings(AgentBuilder builder)
    {
        // These texts say in words where two protocols differ, and are all that checkpoints of format 1 have.
        builder.Setting("Transitions", string.Join("; ", Transitions.Select(ToBareString)));
        builder.Setting("Urgent", string.Join(", ", Urgent));
        foreach ((int i, AgentRef actor) in Actors.Skip(1).Index()) builder.Setting($"Participants[{i}]", actor);

        // The texts leave out preferences, watched types and whatever a value does not print.
        object[] labels = [.. Transitions.Select(transition => (transition.From, transition.To, ValuesOf(transition.Label)))];
        builder.Setting("Automaton", (States, labels, ValuesOf(Watched)));
    }

    /// <summary>What a state is called in traces, which is like no other state.</summary>
    public string NameOf(int state) => PrintedValue.ShowAmong<object>(States, state);

    /// <summary>Says why the protocol refuses a tick in a state.</summary>
    public string ExplainRefusal(int state)
    {
        string[] labels = [.. Transitions.Where(transition => transition.From == state)
            .Select(transition => $"{{{string.Join<ActionPattern>(", ", transition.Label)}}}")];
        return $"in state {NameOf(state)} it allows {(labels.Length == 0 ? "nothing" : "only " + string.Join(" or ", labels))}";
    }

    string ToBareString(ProtocolTransition transition)
    {
        string label = string.Join(", ", transition.Label.Select(pattern => pattern.ToBareString()));
        return $"{PrintedValue.Print(States[transition.From])} {{{label}}} {PrintedValue.Print(States[transition.To])}";
    }

    object[] ValuesOf(ActionPattern[] patterns) => Array.ConvertAll(patterns, object (pattern) =>
        (pattern.Type, pattern.IsOwn, Array.IndexOf(Actors, pattern.Actor), pattern.Value, pattern.Preference, pattern.Repeats));
}
