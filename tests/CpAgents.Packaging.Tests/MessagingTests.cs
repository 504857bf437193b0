namespace CpAgents.Packaging.Tests;

[Collection(nameof(Feed))]
public class MessagingTests(Feed feed)
{
    [Fact]
    public void TheManualsFirstModelRunsOnThePackages()
    {
        string sample = Checkout.Read("docs/messaging.md").Split("```csharp")[1].Split("```")[0];
        Folder app = feed.NewFolder("Counting");
        app.Write("Program.cs", sample);
        app.Write("Counting.csproj", Feed.Project("Exe", feed.Reference("CpAgents") + feed.Reference("CpAgents.Messaging")));
        string output = app.Dotnet("run").Expect();
        Assert.Contains("client -> server: Add", output);
        Assert.DoesNotContain("assum", output, StringComparison.OrdinalIgnoreCase);
    }
}
