using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>
/// The entries of a log: its lines, or the items of the one array that it is. An array at the start of a file may also be the list of the
/// first tick's actions, so its items wait until it is plain which it is.
/// </summary>
sealed class LogEntries
{
    // An array is read ahead for so many items in any case, and up to the larger number for as long as it could be a tick.
    const int LeastAhead = 1 << 10, MostAhead = 1 << 15;

    readonly JsonValues values;
    readonly string source;
    readonly Omissions omissions;
    readonly Queue<JsonPlace> ahead = [];
    bool isInArray;
    long items;

    public LogEntries(JsonValues values, string source, Omissions omissions)
    {
        this.values = values;
        this.source = source;
        this.omissions = omissions;
        isInArray = values.TryEnterArray();
        if (isInArray) ReadAhead();
    }

    /// <summary>The next entry, which stays the next.</summary>
    public JsonPlace? Peek()
    {
        if (ahead.Count == 0 && Next() is { } entry) ahead.Enqueue(entry);
        return ahead.TryPeek(out JsonPlace next) ? next : null;
    }

    /// <summary>The next entry, or null at the end.</summary>
    public JsonPlace? Next()
    {
        if (ahead.TryDequeue(out JsonPlace waiting)) return waiting;
        if (!isInArray) return values.Next();
        if (NextItem() is { } item) return item;
        RequireEnd();
        return null;
    }

    /// <summary>The agent that an item names, or null if the item could not stand in a tick's list.</summary>
    static string? ActorOf(JsonPlace item)
    {
        if (item.Kind == JsonValueKind.String) return item.Text().Trim().Split(' ')[0];
        if (item.Kind != JsonValueKind.Object) return null;
        JsonMembers members = item.Members();
        return LogEvent.IsOneAction(members) ? members.Required("actor").Element.GetRawText() : null;
    }

    static bool IsWholeTick(JsonPlace item) =>
        item.Kind == JsonValueKind.Array || (item.Kind == JsonValueKind.Object && item.Members().Has("actions"));

    void ReadAhead()
    {
        long firstLine = values.Line;
        HashSet<string> actors = [];
        bool hasOnlyActions = true;
        while (NextItem() is { } item)
        {
            ahead.Enqueue(item);
            if (ActorOf(item) is { } actor) actors.Add(actor);
            else hasOnlyActions = false;
            if (ahead.Count > (actors.Count == ahead.Count ? MostAhead : LeastAhead)) return;
        }

        bool isOnOneLine = values.Line == firstLine;
        bool actsTwice = actors.Count < ahead.Count;
        bool hasObjects = ahead.Any(item => item.Kind == JsonValueKind.Object);
        bool isAlone = !values.HasNext();
        bool isTick = isAlone
            ? hasOnlyActions && !hasObjects && (isOnOneLine || !actsTwice)
            : !ahead.Any(IsWholeTick) && (isOnOneLine || !actsTwice);
        if (!isTick) RequireEnd();

        // An agent acts at most once in a tick. Where that does not settle it, the user is told how the array was read.
        if (hasOnlyActions && isAlone && ahead.Count > 1 && (isTick || !actsTwice)) DoubtReading(isTick);
        if (isTick) JoinIntoTick(firstLine);
    }

    JsonPlace? NextItem()
    {
        if (values.Next() is { } item) return item with { Path = $"[{Words.Digits(items++)}]" };
        isInArray = false;
        return null;
    }

    void RequireEnd()
    {
        if (values.HasNext()) throw SavedRun.Unusable(source, TextWindow.PlaceOf(values.Line), "more follows the end of the log's array.");
    }

    void DoubtReading(bool isTick) => omissions.Doubt("array", isTick
        ? "The file is one array of texts, and was read as one tick. To say so, write {\"actions\": [...]}. "
            + "For a tick each, put each action in a list of its own."
        : "The file is one array of actions, and each was read as a tick. To say so, put each on a line of its own. "
            + "For one tick, write {\"actions\": [...]}.");

    void JoinIntoTick(long line)
    {
        string list = $"[{string.Join(',', ahead.Select(item => item.Element.GetRawText()))}]";
        JsonDocumentOptions lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        ahead.Clear();
        ahead.Enqueue(new(JsonElement.Parse(list, lenient), source, TextWindow.PlaceOf(line), ""));
    }
}
