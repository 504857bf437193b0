using System.IO.Compression;
using System.Xml.Linq;

namespace CpAgents.Packaging.Tests;

[Collection(nameof(Feed))]
public class PackageTests(Feed feed)
{
    [Fact]
    public void TheSolutionPacksJustThePublicPackages() => Assert.Equal(
        [
            "CpAgents", "CpAgents.Abstractions", "CpAgents.Cli", "CpAgents.Distributed", "CpAgents.Messaging", "CpAgents.Robotics",
            "CpAgents.Templates",
        ],
        Directory.GetFiles(feed.Packages.FullName, "CpAgents.*.nupkg")
            .Select(path => Path.GetFileName(path)[..^$".{feed.Version}.nupkg".Length]).Order(StringComparer.Ordinal));

    [Theory]
    [InlineData("CpAgents", "CpAgents.Runtime", "CpAgents.Abstractions")]
    [InlineData("CpAgents.Abstractions", "CpAgents.Abstractions", null)]
    [InlineData("CpAgents.Cli", "CpAgents.Cli", "CpAgents")]
    [InlineData("CpAgents.Messaging", "CpAgents.Messaging", "CpAgents.Abstractions")]
    [InlineData("CpAgents.Robotics", "CpAgents.Robotics", "CpAgents.Abstractions")]
    [InlineData("CpAgents.Distributed", "CpAgents.Distributed", "CpAgents.Cli")]
    public void ALibraryHasItsReadmeDocsAndSymbolsAndPassesTheAnalyzersOn(string package, string assembly, string? dependency)
    {
        Assert.Superset(new HashSet<string> { "README.md", $"lib/net10.0/{assembly}.dll", $"lib/net10.0/{assembly}.xml" },
            FilesOf(package, "nupkg"));
        Assert.Contains($"lib/net10.0/{assembly}.pdb", FilesOf(package, "snupkg"));

        using ZipArchive archive = Open(package, "nupkg");
        using Stream manifest = archive.GetEntry($"{package}.nuspec")!.Open();
        XElement[] ours = [.. XDocument.Load(manifest).Descendants()
            .Where(element => element.Name.LocalName == "dependency"
                && element.Attribute("id")!.Value.StartsWith("CpAgents", StringComparison.Ordinal))];
        Assert.Equal(dependency, ours.SingleOrDefault()?.Attribute("id")!.Value);
        Assert.All(ours, element => Assert.Null(element.Attribute("exclude")));

        // Messaging and Robotics are agent libraries like any other. The rest use the internals of the package below them.
        string versions = package is "CpAgents.Messaging" or "CpAgents.Robotics" ? feed.Version : $"[{feed.Version}]";
        Assert.All(ours, element => Assert.Equal(versions, element.Attribute("version")!.Value));
    }

    [Fact]
    public void AbstractionsCarriesTheGeneratorAndTheFixes() => Assert.Equal(
        ["analyzers/dotnet/cs/CpAgents.CodeFixes.dll", "analyzers/dotnet/cs/CpAgents.Generators.dll"],
        FilesOf("CpAgents.Abstractions", "nupkg")
            .Where(file => file.StartsWith("analyzers/", StringComparison.Ordinal)).Order(StringComparer.Ordinal));

    ZipArchive Open(string package, string extension) => ZipFile.OpenRead(feed.Packages.PathOf($"{package}.{feed.Version}.{extension}"));

    HashSet<string> FilesOf(string package, string extension)
    {
        using ZipArchive archive = Open(package, extension);
        return [.. archive.Entries.Select(entry => entry.FullName)];
    }
}
