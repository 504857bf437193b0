namespace CpAgents.Packaging.Tests;

/// <summary>A test that is skipped on a machine that has none of some programs, except in continuous integration.</summary>
[AttributeUsage(AttributeTargets.Method)]
sealed class NeedsToolAttribute : FactAttribute
{
    public NeedsToolAttribute(params string[] programs)
    {
        Programs = programs;
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        bool isFound = folders.Any(folder => programs.Any(program => File.Exists(Path.Combine(folder, program + Extension))));
        if (!isFound && Environment.GetEnvironmentVariable("CI") != "true")
            Skip = $"This test needs {string.Join(" or ", programs)} on the PATH.";
    }

    public static string Extension => OperatingSystem.IsWindows() ? ".exe" : "";

    public string[] Programs { get; }
}
