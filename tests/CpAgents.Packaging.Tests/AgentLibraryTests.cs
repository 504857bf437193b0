using System.Text.RegularExpressions;

namespace CpAgents.Packaging.Tests;

/// <summary>The sample's battery is packed as a library of its own, and used by apps that install only it and CpAgents.</summary>
[Collection(nameof(Feed))]
public partial class AgentLibraryTests(Feed feed)
{
    [Fact]
    public void TheSampleAppPrintsWhatIsExpected() =>
        Assert.Equal(Checkout.Sample("expected.txt"), App("App", Checkout.Sample("App/Program.cs")).Dotnet("run").Expect());

    [Fact]
    public void AWrongConnectionToThePackagedBatteryFailsTheBuild()
    {
        const string Source = """
            using CpAgents;

            Console.WriteLine(Checker.Check(() => new Desk()).Verdict);

            readonly record struct Shine;

            [Agent]
            sealed partial class Lamp
            {
                [Proposes] void Decide(Proposals propose) => propose.Add(new Shine());
                [Action] void Glow(Shine shine) { }
            }

            [AgentSystem]
            sealed partial class Desk
            {
                readonly Lamp lamp = new();
                readonly Parts.Battery battery = new(3);

                public Desk() => Connect(lamp, battery);
            }
            """;
        Assert.Matches(@"Program\.cs\(20,\d+\): error CPA\d{3}: .*Battery", App("Wrong", Source).Dotnet("build").Expect(1));
    }

    [Fact]
    public void ALibraryForANewerContractIsRefusedByTheBuildAndByTheRuntime()
    {
        // What a later generator would emit: today's code, with another number.
        string generated = File.ReadAllText(
            Directory.GetFiles(Parts().PathOf("obj"), "*Battery*.g.cs", SearchOption.AllDirectories).Single());
        Folder library = feed.NewFolder("LaterParts");
        library.Write("Battery.cs", Checkout.Sample("Parts/Battery.cs"));
        library.Write("Battery.g.cs", ContractNumber().Replace(generated, "99"));
        Pack(library,
            """<Target Name="NoGenerator" BeforeTargets="CoreCompile"><ItemGroup><Analyzer Remove="@(Analyzer)" /></ItemGroup></Target>""");

        Folder app = App("Earlier", Checkout.Sample("App/Program.cs"), "LaterParts");
        Assert.Matches("error CPA010: 'Battery' in LaterParts was built for contract 99 .* Update the CpAgents package",
            app.Dotnet("build").Expect(1));

        app.Write("Program.cs", app.Read("Program.cs").Replace("$\"{result.States} states\"", "result.Fault", StringComparison.Ordinal));
        Assert.Matches("Battery was built for contract 99 .* Update the CpAgents package",
            app.Dotnet("run", "-p:RunAnalyzers=false").Expect());
    }

    [GeneratedRegex(@"(?<=ContractVersion\(|Begin\(""Battery"", )\d+")]
    private static partial Regex ContractNumber();

    Folder Parts()
    {
        Folder parts = feed.NewFolder("Parts");
        if (File.Exists(feed.Packages.PathOf($"Parts.{feed.Version}.nupkg"))) return parts;
        parts.Write("Battery.cs", Checkout.Sample("Parts/Battery.cs"));
        Pack(parts, "<PropertyGroup><EmitCompilerGeneratedFiles>true</EmitCompilerGeneratedFiles></PropertyGroup>");
        return parts;
    }

    void Pack(Folder library, string settings)
    {
        library.Write($"{Path.GetFileName(library.FullName)}.csproj",
            Feed.Project("Library", feed.Reference("CpAgents.Abstractions") + settings));
        library.Dotnet("pack", $"-p:Version={feed.Version}", "--output", feed.Packages.FullName).Expect();
    }

    Folder App(string name, string source, string library = "Parts")
    {
        Parts();
        Folder app = feed.NewFolder(name);
        app.Write("Program.cs", source);
        app.Write($"{name}.csproj", Feed.Project("Exe", feed.Reference("CpAgents") + feed.Reference(library)));
        return app;
    }
}
