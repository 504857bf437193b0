using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>A fault in a model, on its way to whoever knows the trace.</summary>
/// <param name="agent">The agent's name, or null for a rule, a property or the wiring as a whole.</param>
/// <param name="member">The method, field or property.</param>
/// <param name="problem">The rest of a sentence that starts with the agent and the member.</param>
/// <param name="inner">What the model's code threw.</param>
sealed class FaultException(string? agent, string? member, string problem, Exception? inner = null)
    : Exception(Sentence(agent, member, problem), inner)
{
    public string? Agent { get; } = agent;

    public string? Member { get; } = member;

    /// <summary>The value that is outside its bounds.</summary>
    public string? Value { get; init; }

    /// <summary>The action or the part of the tick during which it happened.</summary>
    public string? During { get; set; }

    /// <summary>Turns what a model's code threw into a fault.</summary>
    public static FaultException From(string? agent, string? member, Exception thrown) => thrown is ContractException contract
        ? new(agent, contract.Member, contract.Message)
        : new(agent, member, $"threw {thrown.GetType().Name}: {thrown.Message.ReplaceLineEndings(" ")}", thrown);

    public static FaultException NotDeterministic(string? agent, string member) => new(agent, member,
        "is not deterministic: it answered differently when it was run again from the same state. "
        + "It must depend only on the agent's fields and its arguments; use a Choice parameter for chance");

    static string Sentence(string? agent, string? member, string problem)
    {
        string subject = agent is null || member is null ? $"{agent}{member}" : $"{agent}.{member}";
        string sentence = subject.Length == 0 ? problem : $"{subject} {problem}";
        return sentence.EndsWith('.') ? sentence : sentence + ".";
    }
}
