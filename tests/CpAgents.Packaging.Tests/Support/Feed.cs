using System.Security;

namespace CpAgents.Packaging.Tests;

/// <summary>
/// Packs a copy of the checkout once, under a version that nobody has seen, in a temporary folder with a package cache and a
/// template list of its own. The user's cache is only read.
/// </summary>
public sealed class Feed : IDisposable
{
    readonly DirectoryInfo temporary = Directory.CreateTempSubdirectory("cpagents-");
    readonly Lazy<Folder> packages;
    readonly Lazy<string> templates;

    public Feed()
    {
        Root = new(temporary.FullName, new Dictionary<string, string>
        {
            ["NUGET_PACKAGES"] = Path.Combine(temporary.FullName, "cache"),
            ["NUGET_FALLBACK_PACKAGES"] = Checkout.PackageCache,
            ["NuGetAudit"] = "false",
            ["MSBUILDDISABLENODEREUSE"] = "1",
            ["DOTNET_CLI_UI_LANGUAGE"] = "en",
            ["DOTNET_NOLOGO"] = "1",
        });
        Root.Write("global.json", Checkout.Read("global.json"));
        Root.Write("nuget.config", $"""
            <configuration>
              <packageSources><add key="fresh" value="{SecurityElement.Escape(Root.Enter("feed").FullName)}" /></packageSources>
            </configuration>
            """);
        (packages, templates) = (new(Pack), new(InstallTemplate));
    }

    public string Version { get; } = $"0.2.0-test{Guid.NewGuid():N}"[..20];

    /// <summary>The folder of the packages.</summary>
    public Folder Packages => packages.Value;

    /// <summary>An empty folder that does not wait for the packages.</summary>
    public Folder Root { get; }

    /// <summary>An empty folder whose projects can restore the packages.</summary>
    public Folder NewFolder(string name) => Packages with { FullName = Root.Enter(name).FullName };

    /// <summary>Runs <c>dotnet new</c> with the packed template installed.</summary>
    public Outcome New(Folder folder, params string[] arguments) =>
        folder.Dotnet(["new", .. arguments, "--debug:custom-hive", templates.Value]);

    public string Reference(string package) => $"""<ItemGroup><PackageReference Include="{package}" Version="{Version}" /></ItemGroup>""";

    public static string Project(string outputType, string body) => $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>{outputType}</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <Nullable>enable</Nullable>
            <ImplicitUsings>enable</ImplicitUsings>
            <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
          </PropertyGroup>
          {body}
        </Project>
        """;

    public void Dispose()
    {
        // Git makes its objects read-only, which Windows takes for a ban on deleting them.
        foreach (FileInfo file in temporary.EnumerateFiles("*", SearchOption.AllDirectories).Where(file => file.IsReadOnly))
            file.IsReadOnly = false;
        temporary.Delete(recursive: true);
    }

    Folder Pack()
    {
        Folder source = Root.Enter("source"), feed = Root.Enter("feed");
        Checkout.CopyTo(source.FullName);
        source.Dotnet("pack", "CpAgents.sln", $"-p:Version={Version}", "-p:RunAnalyzers=false").Expect();
        foreach (string package in Directory.GetFiles(source.PathOf("artifacts/packages")))
            File.Copy(package, feed.PathOf(Path.GetFileName(package)));
        return feed;
    }

    string InstallTemplate()
    {
        string hive = Root.PathOf("templates");
        Root.Dotnet("new", "install", Packages.PathOf($"CpAgents.Templates.{Version}.nupkg"), "--debug:custom-hive", hive).Expect();
        return hive;
    }
}

[CollectionDefinition(nameof(Feed))]
public sealed class SharedFeed : ICollectionFixture<Feed>;
