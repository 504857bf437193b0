using System.Reflection;

namespace CpAgents.Packaging.Tests;

/// <summary>The source tree that these tests were built from. Tests only read it.</summary>
static class Checkout
{
    public static string Root { get; } = BuiltWith("RepositoryRoot");

    /// <summary>The user's folder of restored packages.</summary>
    public static string PackageCache { get; } = BuiltWith("PackageCache");

    public static string PathOf(string relative) => Path.GetFullPath(relative, Root);

    public static string Read(string relative) => File.ReadAllText(PathOf(relative));

    public static string Sample(string relative) => Read($"tests/CpAgents.Packaging.Tests/Sample/{relative}");

    /// <summary>Copies the sources, without anything that was built from them.</summary>
    public static void CopyTo(string destination) => Copy(new(Root), destination);

    static void Copy(DirectoryInfo source, string destination)
    {
        Directory.CreateDirectory(destination);
        foreach (FileSystemInfo entry in source.EnumerateFileSystemInfos())
        {
            if (entry.Name is "bin" or "obj" or "artifacts" or "TestResults" or ".git" or ".vs" || entry.LinkTarget is not null) continue;
            if (entry is DirectoryInfo folder) Copy(folder, Path.Combine(destination, entry.Name));
            else File.Copy(entry.FullName, Path.Combine(destination, entry.Name));
        }
    }

    static string BuiltWith(string key) =>
        typeof(Checkout).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(metadata => metadata.Key == key).Value!;
}
