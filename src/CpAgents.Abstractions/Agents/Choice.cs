using CpAgents.Contract;

namespace CpAgents;

/// <summary>
/// A parameter through which an action, a reaction or a hook chooses. Search explores every branch, simulation draws by weight,
/// and traces record what was chosen.
/// </summary>
public readonly ref struct Choice
{
    readonly ChoiceScript script;

    internal Choice(ChoiceScript script) => this.script = script;

    /// <summary>One of the numbers from 0 to <paramref name="count"/> - 1, all equally likely.</summary>
    public int Below(int count)
    {
        if (count < 1) throw new ArgumentException("There must be at least one thing to choose from.");
        return script.Note(script.Next(count, 1.0 / count));
    }

    /// <summary>One of the values, all equally likely.</summary>
    public T OneOf<T>(params ReadOnlySpan<T> values)
    {
        if (values.IsEmpty) throw new ArgumentException("There must be at least one thing to choose from.");
        return script.Note(values, script.Next(values.Length, 1.0 / values.Length));
    }

    /// <summary>True with the given probability. Search leaves out a branch whose probability is 0.</summary>
    public bool Flip(double probability = 0.5)
    {
        if (probability is not (>= 0 and <= 1))
            throw new ArgumentException(FormattableString.Invariant($"A probability must be from 0 to 1, not {probability}."));
        return probability is 0 or 1 ? probability == 1 : script.Note(script.Next(2, 1 - probability) == 1);
    }
}
