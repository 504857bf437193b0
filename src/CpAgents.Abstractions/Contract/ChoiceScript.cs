namespace CpAgents.Contract;

/// <summary>One choice that was made: branch <paramref name="Taken"/> of <paramref name="Count"/>.</summary>
/// <param name="Taken">The branch, from 0.</param>
/// <param name="Count">How many branches there are.</param>
/// <param name="FirstWeight">The probability of branch 0. The others share the rest equally.</param>
/// <param name="Agent">The index of the agent that chose, or <see cref="OfSystem"/>.</param>
/// <param name="Member">The method in which it chose.</param>
/// <param name="Text">The chosen value, if the script was asked to keep it.</param>
readonly record struct ChoicePoint(int Taken, int Count, double FirstWeight, int Agent, string Member, string? Text)
{
    /// <summary>In place of an agent, for a choice that a system made at the start.</summary>
    public const int OfSystem = -1;

    /// <summary>The chosen value as traces of release 0.1 hold it, in which different values may read alike.</summary>
    public string? BareText { get; init; }

    public double Weight => Taken == 0 ? FirstWeight : (1 - FirstWeight) / (Count - 1);
}

/// <summary>
/// Answers an agent's choices. Code that chooses is run again and again: each run follows the script as far as it goes and takes
/// branch 0 from there on, and <see cref="Advance"/> moves the script to the next branch.
/// </summary>
sealed class ChoiceScript
{
    ChoicePoint[] points = new ChoicePoint[8];
    int length;

    public int Position { get; set; }

    public int Agent { get; set; }

    public string Member { get; set; } = "";

    /// <summary>Whether to format each chosen value, which allocates.</summary>
    public bool KeepsText { get; set; }

    /// <summary>If set, picks the branch at each new point from its count and the weight of branch 0.</summary>
    public Func<int, double, int>? Draw { get; set; }

    public ReadOnlySpan<ChoicePoint> Made => points.AsSpan(0, Position);

    public void Reset() => length = Position = 0;

    /// <summary>Makes the next run repeat these choices.</summary>
    public void Follow(ReadOnlySpan<ChoicePoint> made)
    {
        if (points.Length < made.Length) points = new ChoicePoint[made.Length];
        made.CopyTo(points);
        length = made.Length;
        Position = 0;
    }

    /// <summary>Prepares the next branch after a run, or returns false if that was the last.</summary>
    public bool Advance()
    {
        length = Position;
        Position = 0;
        while (length > 0 && points[length - 1].Taken + 1 == points[length - 1].Count) length--;
        if (length == 0) return false;
        points[length - 1] = points[length - 1] with { Taken = points[length - 1].Taken + 1 };
        return true;
    }

    public int Next(int count, double firstWeight)
    {
        if (Position == length)
        {
            if (length == points.Length) Grow();
            points[length++] = new(Draw?.Invoke(count, firstWeight) ?? 0, count, firstWeight, Agent, Member, null);
        }
        else if (points[Position].Count != count)
        {
            throw new ContractException(Member, "is not deterministic: it offered other choices when it was run again from the same state");
        }

        return points[Position++].Taken;
    }

    /// <summary>Keeps the text of the number or truth value that was just chosen, if texts are kept.</summary>
    public T Note<T>(T value)
    {
        if (KeepsText) KeepText([value], 0);
        return value;
    }

    /// <summary>Gives the one of some values that was just chosen, and keeps its text if texts are kept.</summary>
    public T Note<T>(ReadOnlySpan<T> values, int taken)
    {
        if (KeepsText) KeepText(values, taken);
        return values[taken];
    }

    void KeepText<T>(ReadOnlySpan<T> values, int taken)
    {
        string text = PrintedValue.ShowAmong(values, taken);
        string bareText = values[taken] is null or bool ? text : PrintedValue.Print(values[taken]);
        points[Position - 1] = points[Position - 1] with { Text = text, BareText = bareText };
    }

    void Grow()
    {
        const int Most = 1 << 16;
        if (length >= Most) throw new ContractException(Member, $"made {Most} choices in one step. A loop that chooses needs a bound");
        Array.Resize(ref points, length * 2);
    }
}
