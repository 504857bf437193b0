using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>
/// Reads a log of observed actions one tick at a time. Every entry is a tick, a header, counted as skipped, or refused with its place.
/// </summary>
sealed class LogReader(LogEntries entries, string source, Omissions omissions)
{
    readonly LogHeader header = new(source, omissions);
    SavedTick? first;
    string? lastNumber;
    bool hasLoggerEvents;

    /// <summary>Reads as far as the first tick, and gives what the log says of its model by then.</summary>
    public SavedRun ReadHead()
    {
        first = Next();
        header.Finish();
        if (first is not null || header.HasOwnLine || hasLoggerEvents) return header.Run with { Log = this };
        throw SavedRun.Unusable(source, null, "nothing was judged. This is neither a saved trace, which has \"format\", nor a log, "
            + $"whose lines have \"actor\" and \"action\", or \"actions\". {omissions.Summary}".TrimEnd());
    }

    /// <summary>The next tick, or null at the end.</summary>
    /// <exception cref="InvalidDataException">An entry cannot be used.</exception>
    public SavedTick? Next()
    {
        SavedTick? tick = first;
        first = null;
        while (tick is null && entries.Next() is { } entry) tick = Read(entry);
        return tick;
    }

    /// <summary>Reads on a little, only to report what is wrong with the file.</summary>
    public void Skim()
    {
        const int MostTicks = 1000;
        int ticks = 0;
        while (ticks < MostTicks && Next() is not null) ticks++;
    }

    SavedTick? Read(JsonPlace entry)
    {
        if (entry.Kind == JsonValueKind.Array) return TickReader.ReadList(entry, omissions);
        if (entry.Kind == JsonValueKind.String) return new(entry.Place!, [TickReader.ParseAction(entry)], []);
        var logged = new LogEvent(entry);
        if (header.Read(logged)) return null;
        if (logged.Tick is { } tick)
        {
            DoubtSharedNumber(tick);
            return TickReader.Read(tick, omissions);
        }

        hasLoggerEvents |= logged.IsFromLogger;
        omissions.Skip(entry.Place!, entry.Element.GetRawText());
        return null;
    }

    /// <summary>Two lines are two ticks, though a system that numbers its ticks may have meant them as one.</summary>
    void DoubtSharedNumber(JsonMembers tick)
    {
        string? number = tick.Optional("tick", JsonValueKind.Number)?.Text();
        if (number is not null && number == lastNumber && !omissions.HasDoubt("tick"))
        {
            omissions.Doubt("tick", $"At {tick.Owner.Place}, \"tick\" is {number} again, but each line was judged as a tick of its own. "
                + "Put the actions of one tick in one list, called \"actions\".");
        }

        lastNumber = number;
    }
}
