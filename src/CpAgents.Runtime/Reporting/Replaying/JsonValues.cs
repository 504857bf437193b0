using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>The JSON values of a file, one after another, each with its line. A saved trace has one, and a log one for each tick.</summary>
sealed class JsonValues(string source, byte[] text)
{
    public const int MostDepth = 32;

    static readonly JsonReaderOptions Lenient =
        new() { AllowMultipleValues = true, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = MostDepth };

    JsonReaderState state = new(Lenient);
    int position, counted, line = 1;

    /// <summary>The next value, or null at the end.</summary>
    /// <exception cref="InvalidDataException">The text is not JSON.</exception>
    public JsonPlace? Next()
    {
        var reader = new Utf8JsonReader(text.AsSpan(position), isFinalBlock: true, state);
        try
        {
            if (!reader.Read()) return null;
            int start = position + (int)reader.TokenStartIndex;
            (line, counted) = (line + text.AsSpan(counted..start).Count((byte)'\n'), start);
            JsonElement element = JsonElement.ParseValue(ref reader);
            (position, state) = (position + (int)reader.BytesConsumed, reader.CurrentState);
            return new(element, source, $"line {Words.Digits(line)}", "");
        }
        catch (JsonException)
        {
            throw Diagnose();
        }
    }

    // A reader that expects more text fails only on what no continuation could mend. If it does not fail, the file was cut.
    InvalidDataException Diagnose()
    {
        var reader = new Utf8JsonReader(text.AsSpan().TrimEnd(" \t\n"u8), isFinalBlock: false, new(Lenient));
        int depth = 0;
        try
        {
            while (reader.Read()) depth = reader.CurrentDepth;
            int last = text.AsSpan().TrimEnd(" \t\n"u8).Count((byte)'\n') + 1;
            return SavedRun.Unusable(source, $"line {Words.Digits(last)}",
                "the file ends in the middle of a value. It may have been cut short.");
        }
        catch (JsonException broken)
        {
            string place = $"line {Words.Digits(broken.LineNumber + 1 ?? 1)}, column {Words.Digits(broken.BytePositionInLine + 1 ?? 1)}";
            string cause = broken.Message.Split(" LineNumber:")[0];
            return SavedRun.Unusable(source, place,
                depth >= MostDepth - 1 ? $"it is nested more deeply than the limit of {MostDepth} levels."
                : reader.BytesConsumed == 0 ? "this is not JSON, so it is neither a saved trace nor a log of actions."
                : $"this is not valid JSON. {cause}");
        }
    }
}
