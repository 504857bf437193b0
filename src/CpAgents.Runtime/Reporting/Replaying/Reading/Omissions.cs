namespace CpAgents.Engine.Reporting;

/// <summary>What a file has that is not judged: a count of skipped lines, and warnings for what may have been meant to count.</summary>
sealed class Omissions
{
    const int MostWaiting = 1000, LongestWaiting = 1000;

    readonly List<(string Place, string Text)> waiting = [];
    readonly OrderedDictionary<string, string> doubts = [];
    Predicate<string>? looksLikeAction;
    bool hasSuspect;

    /// <summary>How many lines, or items of a log's array, had no action and were no header.</summary>
    public long Skipped { get; private set; }

    /// <summary>The place of the first of them.</summary>
    public string? FirstSkipped { get; private set; }

    /// <summary>Whole sentences on what may have been misread, one for each kind.</summary>
    public IReadOnlyList<string> Doubts => doubts.Values;

    /// <summary>A form such as "Skipped 3 lines with no action, the first at line 1.", or null.</summary>
    public string? Summary => Skipped switch
    {
        0 => null,
        1 => $"Skipped 1 line with no action, at {FirstSkipped}.",
        _ => $"Skipped {Words.Number(Skipped)} lines with no action, the first at {FirstSkipped}.",
    };

    public void Skip(string place, string text)
    {
        Skipped++;
        FirstSkipped ??= place;
        if (looksLikeAction is not null) Examine(place, text);
        else if (waiting.Count < MostWaiting) waiting.Add((place, text[..Math.Min(text.Length, LongestWaiting)]));
    }

    /// <summary>Gives the test for a skipped line that may be an action. It needs the model, which the first lines name.</summary>
    public void SuspectWhere(Predicate<string> test)
    {
        looksLikeAction = test;
        foreach ((string place, string text) in waiting) Examine(place, text);
        waiting.Clear();
    }

    public bool HasDoubt(string kind) => doubts.ContainsKey(kind);

    /// <summary>Keeps a warning, unless there is one of its kind already.</summary>
    public void Doubt(string kind, string sentences) => doubts.TryAdd(kind, Words.Plain(sentences));

    void Examine(string place, string text)
    {
        if (hasSuspect || !looksLikeAction!(text)) return;
        hasSuspect = true;
        Doubt("skipped", $"At {place}, a skipped line names one of the model's actions. "
            + "If that happened, log it with the members \"actor\" and \"action\".");
    }
}
