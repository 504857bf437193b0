using System.Buffers;
using System.Text;
using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>
/// The JSON values of a file, one after another, each with its line. A saved trace has one, and a log one for each tick. An array can be
/// entered, so that its items come one at a time too. Lines of plain text between the values are skipped, and counted.
/// </summary>
sealed class JsonValues(TextSource source, MemoryBudget budget, Omissions omissions)
{
    const int MostDepth = 32;

    /// <summary>About how much memory a byte of JSON takes once it is parsed and read into ticks.</summary>
    const int ParsedBytes = 8;

    const string CutShort = "the file ends in the middle of a value. It may have been cut short.";

    static readonly JsonReaderOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = MostDepth };

    // The last is the record separator of JSON text sequences (RFC 7464).
    static readonly SearchValues<byte> Separators = SearchValues.Create(" \t\n,\u001E"u8);

    readonly TextWindow window = new(source, budget);
    bool isInArray;

    /// <summary>The line that reading has come to.</summary>
    public long Line => window.Line;

    /// <summary>Whether a text has a member that only an action has.</summary>
    public static bool HasActionMember(string text) => text.Contains("\"actor\"", StringComparison.OrdinalIgnoreCase)
        || text.Contains("\"action\"", StringComparison.OrdinalIgnoreCase)
        || text.Contains("\"actions\"", StringComparison.OrdinalIgnoreCase);

    /// <summary>Goes to the next value, and says whether there is one.</summary>
    public bool HasNext()
    {
        while (SkipSeparators())
        {
            if (window.Unread[0] == 0) SkipHole();
            else if (IsAtValue() || !SkipText()) return true;
        }

        return false;
    }

    /// <summary>Enters the next value if it is an array.</summary>
    public bool TryEnterArray()
    {
        isInArray = HasNext() && window.StartsWith("["u8);
        if (isInArray) window.Advance(1);
        return isInArray;
    }

    /// <summary>The next value, or null at the end of the file or of the array that was entered.</summary>
    /// <exception cref="InvalidDataException">The text is not JSON.</exception>
    public JsonPlace? Next()
    {
        if (!isInArray) return HasNext() ? Parse() : null;
        if (!SkipSeparators()) throw SavedRun.Unusable(source.Name, TextWindow.PlaceOf(Line), CutShort);
        if (!window.StartsWith("]"u8)) return Parse();
        window.Advance(1);
        isInArray = false;
        return null;
    }

    /// <summary>Passes over space, commas, comments and the byte-order marks of joined files. Says whether more follows.</summary>
    bool SkipSeparators()
    {
        while (!window.Unread.IsEmpty || window.Extend())
        {
            int count = window.Unread.IndexOfAnyExcept(Separators);
            if (count != 0) window.Advance(count < 0 ? window.Unread.Length : count);
            else if (window.Unread[0] == '{') return true;
            else if (window.StartsWith(Encoding.UTF8.Preamble)) window.Advance(Encoding.UTF8.Preamble.Length);
            else if (window.StartsWith("//"u8)) window.Advance(window.LengthBefore("\n"u8));
            else if (window.StartsWith("/*"u8)) SkipBlockComment();
            else return true;
        }

        return false;
    }

    // A crash, or rotating a log by copying and truncating it, leaves zeros where lines were.
    void SkipHole()
    {
        string place = TextWindow.PlaceOf(Line);
        window.SkipZeros();
        omissions.Skip(place, "");
        omissions.Doubt("hole", $"At {place}, the file has a run of zero bytes, so events may be lost there.");
    }

    void SkipBlockComment()
    {
        int length = window.LengthBefore("*/"u8);
        if (length == window.Unread.Length)
            throw SavedRun.Unusable(source.Name, TextWindow.PlaceOf(Line), "the comment that starts here has no end.");
        window.Advance(length + 2);
    }

    // A line such as "[INFO] started" or "[10:00:00] started" is text, though it starts like an array.
    bool IsAtValue()
    {
        if (window.Unread[0] != '[') return window.Unread[0] is (byte)'{' or (byte)'"';
        while (true)
        {
            ReadOnlySpan<byte> inside = window.Unread[1..].TrimStart(" \t"u8);
            if (!inside.IsEmpty) return "\"{[]/\n"u8.Contains(inside[0]);
            if (!window.Extend()) return true;
        }
    }

    /// <summary>Skips a line of text. If it only leads up to an event, as the prefix of a container's log does, it stops there.</summary>
    bool SkipText()
    {
        int length = window.LengthBefore("\n"u8);
        RequireRoom(length);
        ReadOnlySpan<byte> line = window.Unread[..length];
        string text = Encoding.UTF8.GetString(line), place = TextWindow.PlaceOf(Line);
        int brace = line.IndexOf((byte)'{');
        bool hasAction = HasActionMember(text);
        if (brace > 0 && (hasAction || text.Contains("\"model\"", StringComparison.OrdinalIgnoreCase)))
        {
            // What stands before the brace may be the rest of an event whose start is lost.
            if (HasActionMember(Encoding.UTF8.GetString(line[..brace]))) throw PartOfAnAction(place);
            window.Advance(brace);
            return false;
        }

        window.Advance(length);
        if (hasAction) throw PartOfAnAction(place);
        omissions.Skip(place, text);
        return true;
    }

    InvalidDataException PartOfAnAction(string place) =>
        SavedRun.Unusable(source.Name, place, "this is not JSON, but has part of an action. Its start may have been cut off.");

    JsonPlace Parse()
    {
        while (true)
        {
            var reader = new Utf8JsonReader(window.Unread, window.IsFinal, new(Lenient));
            try
            {
                if (JsonElement.TryParseValue(ref reader, out JsonElement? element))
                {
                    RequireRoom(reader.BytesConsumed);
                    var value = new JsonPlace(element.Value, source.Name, TextWindow.PlaceOf(Line), "");
                    window.Advance((int)reader.BytesConsumed);
                    return value;
                }
            }
            catch (JsonException)
            {
                throw Diagnose();
            }

            if (window.IsFinal) throw Diagnose();
            RequireRoom(window.Unread.Length);
            window.Extend();
        }
    }

    void RequireRoom(long bytes)
    {
        if (bytes * ParsedBytes > budget.Free) throw new StopException(StopReason.MemoryLimit);
    }

    // A reader that expects more text fails only on what no continuation could mend. If it does not fail, the file was cut.
    InvalidDataException Diagnose()
    {
        ReadOnlySpan<byte> text = window.Unread.TrimEnd(" \t\n"u8);
        var reader = new Utf8JsonReader(text, isFinalBlock: false, new(Lenient));
        int depth = 0;
        try
        {
            while (reader.Read()) depth = reader.CurrentDepth;
            return SavedRun.Unusable(source.Name, TextWindow.PlaceOf(Line + text.Count((byte)'\n')), CutShort);
        }
        catch (JsonException broken)
        {
            long lines = broken.LineNumber ?? 0;
            long column = (broken.BytePositionInLine ?? 0) + (lines == 0 ? window.Column : 0) + 1;
            string problem = depth >= MostDepth - 1
                ? $"it is nested more deeply than the limit of {MostDepth} levels."
                : $"this is not valid JSON. {broken.Message.Split(" LineNumber:")[0]}";
            return SavedRun.Unusable(source.Name, $"{TextWindow.PlaceOf(Line + lines)}, column {Words.Digits(column)}", problem);
        }
    }
}
