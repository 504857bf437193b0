using System.Diagnostics;

namespace CpAgents.Packaging.Tests;

/// <summary>How a command ended.</summary>
public sealed record Outcome(string Command, int ExitCode, string Output, string Error)
{
    /// <summary>The standard output, after a check of the exit code.</summary>
    public string Expect(int exitCode = 0)
    {
        Assert.True(ExitCode == exitCode, $"'{Command}' ended with {ExitCode}, not {exitCode}:\n{Output}\n{Error}");
        return Output;
    }
}

/// <summary>A user's working folder, in which commands run.</summary>
public sealed record Folder(string FullName, IReadOnlyDictionary<string, string> Variables)
{
    static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    public string PathOf(string relative) => Path.Combine(FullName, relative);

    public Folder Enter(string name) => this with { FullName = Directory.CreateDirectory(PathOf(name)).FullName };

    public Folder With(string variable, string value) =>
        this with { Variables = new Dictionary<string, string>(Variables) { [variable] = value } };

    public string Read(string file) => File.ReadAllText(PathOf(file));

    public void Write(string file, string text) => File.WriteAllText(PathOf(file), text);

    public Outcome Dotnet(params string[] arguments) => Run(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments);

    public Outcome Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // What the test run's own build and a surrounding git command have set would steer the new ones.
        foreach (string name in start.Environment.Keys.Where(IsInherited).ToList()) start.Environment.Remove(name);
        foreach ((string name, string value) in Variables) start.Environment[name] = value;

        string command = $"{program} {string.Join(' ', arguments)}";
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"'{command}' did not end.");
        }

        return new(command, process.ExitCode, output.Result.ReplaceLineEndings("\n"), error.Result);
    }

    static bool IsInherited(string variable) =>
        variable.TrimStart('_').StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase)
        || variable is "GIT_DIR" or "GIT_WORK_TREE" or "GIT_INDEX_FILE";
}
