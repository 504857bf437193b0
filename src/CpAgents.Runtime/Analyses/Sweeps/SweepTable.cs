namespace CpAgents.Engine.Analyses;

/// <summary>Lays out a sweep as text: a line for each row, and a column for each axis and each property.</summary>
static class SweepTable
{
    public static string Format(SweepResult sweep)
    {
        bool hasAssumptions = sweep.Rows.Any(row => row.Result.Assumptions.Count > 0);
        List<string> header = [.. sweep.Axes, "states", .. sweep.Properties];
        if (hasAssumptions) header.Add("assumptions");
        bool hasCuts = sweep.Rows.Any(row => row.Result.HasCut);
        if (hasCuts) header.Add("within");

        List<List<string>> lines = [header];
        foreach (SweepRow row in sweep.Rows)
        {
            List<string> cells = [.. sweep.Axes.Select(axis => Words.Plain(SweepRow.Show(row[axis])))];
            cells.Add(Words.Number(row.Result.States));
            cells.AddRange(sweep.Properties.Select(property => VerdictCell(row, property)));
            if (hasAssumptions) cells.Add(Words.Number(row.Result.Assumptions.Count));
            if (hasCuts) cells.Add(row.Result.HasCut ? string.Join(',', row.Result.Cuts) : "-");
            lines.Add(cells);
        }

        int[] widths = [.. header.Select((_, column) => lines.Max(line => line[column].Length))];
        return string.Join('\n', lines.Select(line => Align(line, widths)));
    }

    static string Align(List<string> cells, int[] widths) =>
        string.Join("  ", cells.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd();

    static string VerdictCell(SweepRow row, string property)
    {
        Verdict verdict = row.VerdictOf(property);
        if (verdict == Verdict.Holds) return "holds";
        if (verdict == Verdict.Violated) return "violated";
        if (row.Result.Fault is not null) return "fault";

        // Parameters may decide which nested systems there are, so a row need not have every property.
        bool isAbsent = row.Result.IsComplete && !row.Result.Properties.Any(known => known.Name == property);
        return isAbsent ? "-" : "inconclusive";
    }
}
