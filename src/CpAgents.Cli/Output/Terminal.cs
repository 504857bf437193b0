using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace CpAgents.Cli;

/// <summary>Where a command reads and writes. Results go to the output; progress, notes and errors go to the error stream.</summary>
sealed class Terminal(TextWriter output, TextWriter error, TextReader? input) : IDisposable
{
    ProgressLine? progress;
    Page? page;

    public TextWriter Output { get; } = output;

    public TextWriter Error { get; } = error;

    public TextReader Input => input ?? Console.In;

    /// <summary>The output, for text that people read.</summary>
    public Page Page => page ??= new(Output, OutputHasColours);

    public bool OutputHasColours { get; init; }

    public bool ErrorHasColours { get; init; }

    /// <summary>Whether a line of the error stream can be written over.</summary>
    public bool IsLive { get; init; }

    /// <summary>Stops watched work as Ctrl-C does.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Whether this is the process's own console, so that its signals are meant for us.</summary>
    public bool IsConsole => input is null;

    /// <summary>Whether Ctrl-C has stopped some watched work.</summary>
    public bool WasInterrupted { get; private set; }

    public static Terminal OfConsole()
    {
        bool isCapable = Environment.GetEnvironmentVariable("TERM") is { } kind
            ? kind != "dumb"
            : !OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("WT_SESSION") is not null;
        bool mayColour = isCapable && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        return new(Console.Out, Console.Error, null)
        {
            OutputHasColours = mayColour && !Console.IsOutputRedirected,
            ErrorHasColours = mayColour && !Console.IsErrorRedirected,
            IsLive = !Console.IsErrorRedirected,
        };
    }

    /// <summary>Runs a search or a simulation with a progress line. The first Ctrl-C cancels it, and a second ends the process.</summary>
    public TResult Watch<TOptions, TResult>(TOptions options, Func<TOptions, TResult> work, ModelInfo? model = null)
        where TOptions : RunOptions
    {
        using var source = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        using PosixSignalRegistration? interrupt = OnSignal(PosixSignal.SIGINT, source);
        using PosixSignalRegistration? terminate = OnSignal(PosixSignal.SIGTERM, source);
        progress ??= new(this);
        progress.Begin(model);
        try
        {
            return work(options with { Cancellation = source.Token, Progress = progress });
        }
        finally
        {
            progress.Erase();
            WasInterrupted |= source.IsCancellationRequested;
        }
    }

    /// <summary>Prints one JSON value on one line.</summary>
    public void Json(Action<Utf8JsonWriter> write)
    {
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer)) write(writer);
        Output.WriteLine(Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length));
    }

    /// <summary>Says one line on the error stream, clear of the progress line. Any thread may call this.</summary>
    public void Note(string text, Tone tone = Tone.Plain)
    {
        lock (Error)
        {
            progress?.Erase();
            text = Words.Plain(text);
            Error.WriteLine(ErrorHasColours && tone != Tone.Plain ? $"\e[{Words.Digits((int)tone)}m{text}\e[0m" : text);
        }
    }

    /// <summary>Says what went wrong in one line, and gives the exit code for that.</summary>
    public int Fail(string message)
    {
        Note("error: " + message, Tone.Bad);
        return ExitCode.BadUsage;
    }

    public void Dispose() => Output.Flush();

    PosixSignalRegistration? OnSignal(PosixSignal signal, CancellationTokenSource source)
    {
        if (!IsConsole) return null;
        long first = 0;
        return PosixSignalRegistration.Create(signal, context =>
        {
            // A launcher such as `dotnet run` may pass on a signal that we got from the terminal too.
            long now = Environment.TickCount64;
            if (first == 0) first = now;
            context.Cancel = now - first < 500;
            try
            {
                source.Cancel();
            }
            catch (ObjectDisposedException)
            {
                // The work has just ended by itself.
            }
        });
    }
}
