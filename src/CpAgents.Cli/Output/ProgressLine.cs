using System.Diagnostics;
using System.Globalization;
using System.Reflection;

namespace CpAgents.Cli;

/// <summary>Shows how far the work is: one line that is written over on a terminal, and a line now and then in a log.</summary>
sealed class ProgressLine(Terminal terminal) : IProgress<SearchProgress>
{
    static readonly TimeSpan Quiet = TimeSpan.FromSeconds(0.3), FirstInLog = TimeSpan.FromSeconds(2), LongInLog = TimeSpan.FromSeconds(30);
    static readonly TimeSpan LongSearch = TimeSpan.FromSeconds(3), RateWindow = TimeSpan.FromSeconds(1);

    SearchProgress? sample;
    ModelInfo? model;
    TimeSpan nextLine;
    double rate;
    int announced, shownColumns;
    bool hasJudgedBuild;

    // A line that wrapped could not be written over.
    int Room => (terminal.IsConsole && !Console.IsOutputRedirected && Console.WindowWidth > 1 ? Console.WindowWidth : Page.Width) - 1;

    public void Begin(ModelInfo? checkedModel)
    {
        model = checkedModel;
        sample = null;
        announced = 0;
        nextLine = FirstInLog;
    }

    public void Report(SearchProgress value)
    {
        // Work that ends at once says nothing but its result.
        if (value.Elapsed >= Quiet) Show(value);
    }

    public void Erase()
    {
        // The terminal may have echoed ^C after the line.
        if (shownColumns > 0) terminal.Error.Write($"\r{new string(' ', Math.Min(shownColumns + 4, Room))}\r");
        shownColumns = 0;
    }

    static bool IsUnoptimised(Assembly assembly) => assembly.GetCustomAttribute<DebuggableAttribute>() is { IsJITOptimizerDisabled: true };

    static string Short(double number) => number switch
    {
        < 1e4 => number.ToString("0", CultureInfo.InvariantCulture),
        < 1e6 => (number / 1e3).ToString("0k", CultureInfo.InvariantCulture),
        < 1e9 => (number / 1e6).ToString("0.0M", CultureInfo.InvariantCulture),
        _ => (number / 1e9).ToString("0.0G", CultureInfo.InvariantCulture),
    };

    void Show(SearchProgress value)
    {
        for (; announced < value.Violated.Count; announced++)
            terminal.Note($"{value.Violated[announced]} is violated (found after {Words.Duration(value.Elapsed)}).", Tone.Bad);
        if (!hasJudgedBuild && value.Elapsed >= LongSearch)
        {
            hasJudgedBuild = true;
            if (IsUnoptimised(typeof(Checker).Assembly) || (model is not null && IsUnoptimised(model.Type.Assembly)))
                terminal.Note("This build is not optimised. Release would be faster: dotnet run -c Release", Tone.Warning);
        }

        MeasureRate(value);
        if (terminal.IsLive)
        {
            Overwrite(Describe(value));
        }
        else if (value.Elapsed >= nextLine)
        {
            nextLine = value.Elapsed + (value.Elapsed < LongInLog ? value.Elapsed : LongInLog);
            terminal.Note($"{Describe(value)}, {Words.Duration(value.Elapsed)}");
        }
    }

    /// <summary>The rate is that since the last sample of the same phase. The first phase has run since the start.</summary>
    void MeasureRate(SearchProgress value)
    {
        if (sample is null || sample.Phase != value.Phase || value.States < sample.States)
        {
            rate = sample is null ? value.States / value.Elapsed.TotalSeconds : 0;
            sample = value;
            return;
        }

        TimeSpan passed = value.Elapsed - sample.Elapsed;
        if (passed < RateWindow) return;
        rate = (value.States - sample.States) / passed.TotalSeconds;
        sample = value;
    }

    string Describe(SearchProgress value) => value.Phase switch
    {
        "simulating" => $"simulating: {Words.Count(value.States, "tick")}, {Short(rate)}/s, "
            + $"{Words.Count(value.Queued, "run")} left, {Words.Bytes(value.Memory)}",
        LogJudge.Phase => $"{value.Phase}: {Words.Count(value.States, "tick")}, {Short(rate)}/s",
        _ => $"{value.Phase}: {Words.Count(value.States, "state")}, {Short(rate)}/s, "
            + $"depth {Words.Digits(value.Depth)}, queue {Short(value.Queued)}, {Words.Bytes(value.Memory)}",
    };

    void Overwrite(string text)
    {
        int room = Room;
        text = Words.Plain(text);
        if (text.Length > room) text = text[..room];
        lock (terminal.Error)
        {
            terminal.Error.Write("\r" + text.PadRight(Math.Min(shownColumns, room)));
            shownColumns = text.Length;
        }
    }
}
