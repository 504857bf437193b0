namespace CpAgents.Engine.Reporting;

/// <summary>Writes a trace as CSV (RFC 4180): a row for each state, and a column for each field.</summary>
static class TraceTable
{
    // Some spreadsheets take the full-width forms of these signs for the signs themselves.
    const string FormulaSigns = "=+-@\uFF1D\uFF0B\uFF0D\uFF20";

    public static void Write(TextWriter writer, RunTrace trace)
    {
        WriteRow(writer,
            ["ticks", "actions", "choices", "loop", .. trace.InitialState.Select(value => Text($"{value.Agent}.{value.Field}"))]);
        for (int ticks = 0; ticks <= trace.Steps.Count; ticks++)
        {
            TraceStep? step = ticks == 0 ? null : trace.Steps[ticks - 1];
            WriteRow(writer,
            [
                Words.Digits(ticks), Text(step?.ToString() ?? ""), Text(string.Join(", ", step?.Choices ?? trace.InitialChoices)),
                ticks >= trace.LoopStart ? "true" : "false", .. trace.StateAfter(ticks).Select(value => Cell(value.Value)),
            ]);
        }
    }

    static void WriteRow(TextWriter writer, string[] cells) => writer.Write(string.Join(',', cells) + "\r\n");

    static string Cell(StateValue value) => value switch
    {
        { Kind: StateValueKind.Record, IsCase: false, Items: [var only] } => Cell(only),
        { Number: { } number } when double.IsFinite(number) => value.Text,
        _ => Text(value.ToString()),
    };

    static string Text(string text)
    {
        // Where the semicolon separates, a spreadsheet sees no quotes in the middle of a line, and starts a cell after each semicolon.
        text = string.Join(';', Words.Plain(text).Split(';').Select(Defuse));
        return text.AsSpan().ContainsAny("\",;") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>A spreadsheet would run a cell that starts like a formula, even after spaces or quotes. An apostrophe stops it.</summary>
    static string Defuse(string cell)
    {
        char first = cell.FirstOrDefault(letter => !char.IsWhiteSpace(letter) && letter != '"');
        return FormulaSigns.Contains(first) ? "'" + cell : cell;
    }
}
