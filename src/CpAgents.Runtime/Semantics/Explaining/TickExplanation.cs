namespace CpAgents;

/// <summary>What is proposed in a state, and what becomes of it.</summary>
public sealed partial class TickExplanation
{
    internal TickExplanation(string summary, IReadOnlyList<ProposalOutcome> proposals, IReadOnlyList<KeptClique> cliques)
    {
        Summary = summary;
        Proposals = proposals;
        Cliques = cliques;
    }

    /// <summary>A sentence or two on how the tick can go.</summary>
    public string Summary { get; }

    /// <summary>Each proposal of each due agent, in declared order.</summary>
    public IReadOnlyList<ProposalOutcome> Proposals { get; }

    /// <summary>The cliques that the strategy keeps, or the first 100 of them.</summary>
    public IReadOnlyList<KeptClique> Cliques { get; }
}

/// <summary>What became of a proposal.</summary>
public enum ProposalFate
{
    /// <summary>There are too many cliques to tell, or the tick has a fault.</summary>
    Undecided,

    /// <summary>It is in a clique that the strategy keeps.</summary>
    Kept,

    /// <summary>An agent refuses it, or refuses to end the tick after it.</summary>
    Refused,

    /// <summary>A rule allows it in no clique.</summary>
    Forbidden,

    /// <summary>It composes, but the strategy prefers other cliques.</summary>
    Outranked,
}

/// <summary>A proposal and what became of it.</summary>
public sealed class ProposalOutcome
{
    internal ProposalOutcome(TakenAction action, string preference, ProposalFate fate, string reason,
        IReadOnlyList<AgentRefusal> refusals)
    {
        Action = action;
        Preference = preference;
        Fate = fate;
        Reason = reason;
        Refusals = refusals;
    }

    /// <summary>What was proposed.</summary>
    public TakenAction Action { get; }

    /// <summary>Its preference, as text.</summary>
    public string Preference { get; }

    /// <summary>What became of it.</summary>
    public ProposalFate Fate { get; }

    /// <summary>The fate in words, with the agent, the rule or the clique that decided it.</summary>
    public string Reason { get; }

    /// <summary>The refusals that it met, if it was refused.</summary>
    public IReadOnlyList<AgentRefusal> Refusals { get; }

    /// <summary>The action and the reason.</summary>
    public override string ToString() => $"{Action}: {Reason}";
}

/// <summary>An agent's call of <see cref="Reaction.Refuse"/>.</summary>
public sealed record AgentRefusal
{
    internal AgentRefusal(string agent, string member, string reason, string file, int line)
    {
        Agent = agent;
        Member = member;
        Reason = reason;
        File = file;
        Line = line;
    }

    /// <summary>The name of the agent that refused.</summary>
    public string Agent { get; }

    /// <summary>The method that returned the refusal.</summary>
    public string Member { get; }

    /// <summary>The reason that it gave.</summary>
    public string Reason { get; }

    /// <summary>The source file, as the compiler knew it.</summary>
    public string File { get; }

    /// <summary>The line in that file.</summary>
    public int Line { get; }

    /// <summary>A form such as <c>battery: it is empty (Battery.cs:18)</c>.</summary>
    public override string ToString()
    {
        string text = Reason.Length == 0 ? Agent : $"{Agent}: {Reason}";
        if (File.Length == 0) return text;

        // The path may come from a compiler on another operating system.
        string fileName = File[(File.AsSpan().LastIndexOfAny('/', '\\') + 1)..];
        return $"{text} ({fileName}:{Words.Digits(Line)})";
    }
}

/// <summary>A clique that the strategy keeps.</summary>
public sealed class KeptClique
{
    internal KeptClique(IReadOnlyList<TakenAction> actions, string value)
    {
        Actions = actions;
        Value = value;
    }

    /// <summary>Its actions, in an order that goes through.</summary>
    public IReadOnlyList<TakenAction> Actions { get; }

    /// <summary>The product of their preferences, as text.</summary>
    public string Value { get; }

    /// <summary>The actions.</summary>
    public override string ToString() => string.Join(", ", Actions);
}

public sealed partial class RunTrace
{
    /// <summary>Explains the tick that starts after a number of steps, from 0 to the number of <see cref="Steps"/>.</summary>
    public TickExplanation Explain(int steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(steps, Steps.Count);
        return new Explainer(Source).Explain(PackedStates[steps]);
    }
}
