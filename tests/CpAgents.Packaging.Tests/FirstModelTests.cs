using CpAgents.Packaging.Tests.Docs;

namespace CpAgents.Packaging.Tests;

/// <summary>Each documented way from an empty folder to a verdict.</summary>
[Collection(nameof(Feed))]
public class FirstModelTests(Feed feed)
{
    static readonly Page Manual = Page.Load("docs/packages.md");

    const string Verdicts = "Deadlock: Holds\nRunsFlat: Violated\n";

    static string SingleFile => Manual.In("csharp").Single(block => block.Text.StartsWith("#:package", StringComparison.Ordinal)).Text;

    [Fact]
    public void TheTemplateChecksAModelAndPassesItsTests()
    {
        Folder folder = feed.NewFolder("my first-model");
        feed.New(folder, "cpagents").Expect();
        Assert.Matches(@"Failed: +0, Passed: +2\b", folder.Dotnet("test", "-p:TreatWarningsAsErrors=true").Expect());
        Assert.Matches("Spills +holds", folder.Dotnet("run", "--no-build", "--", "check", "plant", "--strict").Expect());
        Assert.Matches("Spills +violated", folder.Dotnet("run", "--no-build", "--", "check", "plant", "--set", "pumps=2").Expect(1));
    }

    [Fact]
    public void ASingleFileChecksAModel()
    {
        // The SDK builds such apps in the user's data folder.
        Folder folder = feed.NewFolder("single").With("XDG_DATA_HOME", feed.Root.Enter("data").FullName);
        folder.Write("model.cs", SingleFile.Replace("@0.2.0", $"@{feed.Version}", StringComparison.Ordinal));
        Assert.Equal(Verdicts, folder.Dotnet("run", "model.cs").Expect());
    }

    [NeedsTool("clang", "gcc", "cl")]
    public void ANativeProgramChecksAModelAndWritesItsReport()
    {
        Folder folder = feed.NewFolder("Native");
        feed.New(folder, "cpagents").Expect();
        AddGenericAgentOfLibrary(folder);
        folder.Dotnet("publish", "Native.csproj", "-p:PublishAot=true", "-p:TreatWarningsAsErrors=true", "--output", "out").Expect();
        Assert.False(File.Exists(folder.PathOf("out/CpAgents.Runtime.dll")));

        string program = folder.PathOf("out/Native" + NeedsToolAttribute.Extension);
        Assert.Matches("(?s)Spills +holds.*compiled to native code", folder.Run(program, "check", "plant").Expect());
        Assert.Matches("Spills +inconclusive", folder.Run(program, "check", "plant", "--strict").Expect(3));
        Assert.Matches("Spills +violated", folder.Run(program, "check", "plant", "--set", "pumps=2", "--out", "reports").Expect(1));
        Assert.Contains("\"name\":\"Spills\",\"verdict\":\"violated\"", folder.Read("reports/report.html"), StringComparison.Ordinal);
        folder.Run(program, "replay", "reports/Spills.trace.json").Expect(1);

        string relay = folder.Run(program, "check", "relay").Expect(1);
        Assert.Matches(@"(?s)CarriesTwo +violated.*CarriesThree +holds", relay);
        Assert.Contains("Send(Put(2))", relay, StringComparison.Ordinal);
        Outcome road = folder.Run(program, "check", "road");
        Assert.Matches(@"Odometer,\s+whose\s+fields", road.Expect(2) + road.Error);
    }

    [NeedsTool("git")]
    public void AProjectTakesCpAgentsFromACloneByOneLine()
    {
        Folder origin = feed.Root.Enter("origin"), folder = feed.Root.Enter("from source");
        Checkout.CopyTo(origin.FullName);
        origin.Run("git", "init", "--quiet").Expect();
        origin.Run("git", "add", ".").Expect();
        origin.Run("git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false",
            "commit", "-qm", "All").Expect();
        folder.Run("git", "clone", "--quiet", new Uri(origin.FullName).AbsoluteUri, "cpagents").Expect();

        string line = Manual.In("xml").Single(block => block.Text.Contains("CpAgents.props", StringComparison.Ordinal)).Text;
        folder.Write("Model.csproj", Feed.Project("Exe", line));
        folder.Write("Program.cs",
            string.Join('\n', SingleFile.Split('\n').Where(code => !code.StartsWith("#:", StringComparison.Ordinal))));
        Assert.Equal(Verdicts, folder.Dotnet("run", "-p:RunAnalyzers=false").Expect());

        folder.Write("Clock.cs",
            "[CpAgents.Agent] partial class Clock { public long Now; [CpAgents.TickStart] void Look() => Now = DateTime.Now.Ticks; }");
        Assert.Matches(@"Clock\.cs.*error CPA\d{3}", folder.Dotnet("build", "--no-restore", "--no-dependencies").Expect(1));
    }

    void AddGenericAgentOfLibrary(Folder app)
    {
        Folder library = feed.NewFolder("Channels");
        library.Write("Channel.cs", Checkout.Sample("Native/Channel.cs"));
        library.Write("Channels.csproj", Feed.Project("Library", feed.Reference("CpAgents.Abstractions")));
        app.Write("Relay.cs", Checkout.Sample("Native/Relay.cs"));
        const string Reference = """<ItemGroup><ProjectReference Include="../Channels/Channels.csproj" /></ItemGroup>""";
        app.Write("Native.csproj", app.Read("Native.csproj").Replace("</Project>", $"{Reference}</Project>", StringComparison.Ordinal));
    }
}
