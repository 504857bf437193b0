using System.Text.RegularExpressions;
using CpAgents.Packaging.Tests.Docs;

namespace CpAgents.Packaging.Tests;

/// <summary>Follows the tutorial as a reader would: saves its files, makes its edits, types its commands and compares the output.</summary>
[Collection(nameof(Feed))]
public class TutorialTests(Feed feed)
{
    [Fact]
    public void EveryCommandPrintsWhatThePageShows()
    {
        Folder folder = feed.NewFolder("Station");
        feed.New(folder, "cpagents").Expect();
        List<Block> blocks = Page.Load("docs/tutorial.md").Blocks;
        Assert.Contains(blocks, block => block.Language == "console");
        foreach (Block block in blocks)
        {
            string[] lines = block.Text.TrimEnd('\n').Split('\n');
            if (block.Language == "csharp") folder.Write(lines[0]["// ".Length..], block.Text);
            else if (block.Language == "diff") Edit(folder, lines);
            else if (block.Language == "console") Type(folder, lines[0], lines[1..]);
        }
    }

    static void Edit(Folder folder, string[] diff)
    {
        string Side(char without) =>
            string.Join('\n', diff.Where(line => !line.StartsWith(without)).Select(line => line.Length == 0 ? "" : line[1..]));
        string source = folder.Read("Airlock.cs");
        Assert.Contains(Side('+'), source, StringComparison.Ordinal);
        folder.Write("Airlock.cs", source.Replace(Side('+'), Side('-'), StringComparison.Ordinal));
    }

    // In the page, three dots stand for any lines, or for the rest of one.
    static void Type(Folder folder, string prompt, string[] shown)
    {
        Outcome outcome = folder.Dotnet(prompt["$ dotnet ".Length..].Split(' '));
        IEnumerable<string> lines = shown.Select(line =>
            line == "..." ? "(.*\n)*?" : string.Join(".*", line.Split("...").Select(Regex.Escape)) + " *\n");
        Assert.True(Regex.IsMatch(outcome.Output, $@"\A{string.Concat(lines)}\s*\z"), $"{prompt}\n{outcome.Output}\n{outcome.Error}");
    }
}
