using System.Text.Json;
using CpAgents.Examples;

namespace CpAgents.Cli.Tests.Specimens;

/// <summary>What a command printed, and its exit code.</summary>
public sealed record Printed(int Code, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    /// <summary>The output as one line, so that a test does not depend on where lines break.</summary>
    public string Flat => Shell.Flatten(Output);

    /// <summary>The one line of a refusal.</summary>
    public string Refusal()
    {
        Assert.Equal((2, ""), (Code, Output));
        return Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }
}

/// <summary>Runs commands in this process, with a scratch folder for which <c>@</c> stands in their arguments.</summary>
public sealed class Shell : IDisposable
{
    public static readonly ModelInfo[] Models =
    [
        ModelInfo.Of<Coins>(), ModelInfo.Of<Commit>(), ModelInfo.Of<Crossing>(), ModelInfo.Of<Dials>(), ModelInfo.Of<Philosophers>(),
        ModelInfo.Of<Talk>(), ModelInfo.Of<Team>(), ModelInfo.Of<Warehouse>(),
    ];

    readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cpagents-");

    public static string Flatten(string text) => string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    public static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    public Printed Run(string line, string input = "", ModelInfo[]? models = null, CancellationToken cancellation = default)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        using var reader = new StringReader(input);
        string[] args = [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(arg => arg[0] == '@' ? PathOf(arg[1..]) : arg)];
        int code = CommandLineApp.Run(args, models ?? Models, output, error, reader, cancellation: cancellation);
        return new(code, output.ToString(), error.ToString());
    }

    public void Dispose() => folder.Delete(recursive: true);
}

/// <summary>Gives each test a shell of its own.</summary>
public abstract class ShellTests : IDisposable
{
    protected Shell Shell { get; } = new();

    public void Dispose()
    {
        Shell.Dispose();
        GC.SuppressFinalize(this);
    }
}
