using System.Text.RegularExpressions;

namespace CpAgents.Packaging.Tests.Docs;

/// <summary>A fenced block, with the line on which its text begins.</summary>
sealed record Block(string Language, int Line, string Text);

/// <summary>A Markdown page, split into prose and fenced blocks.</summary>
sealed partial class Page
{
    readonly List<string> prose = [];

    public Page(string name, string markdown)
    {
        Name = name;
        string[] lines = markdown.ReplaceLineEndings("\n").Split('\n');
        for (int at = 0; at < lines.Length; at++)
        {
            if (Fence().Match(lines[at]) is not { Success: true } fence)
            {
                prose.Add(lines[at]);
                continue;
            }

            int end = Array.FindIndex(lines, at + 1, line => line.Trim() == fence.Groups[1].Value);
            Assert.True(end > 0, $"{name}({at + 1}): the block is never closed.");
            Blocks.Add(new(fence.Groups[2].Value, at + 2, string.Join('\n', lines[(at + 1)..end]) + "\n"));
            at = end;
        }
    }

    public static IEnumerable<string> Names => Directory.GetFiles(Checkout.PathOf("docs"), "*.md")
        .Concat(Directory.GetFiles(Checkout.Root, "*.md"))
        .Select(path => Path.GetRelativePath(Checkout.Root, path).Replace('\\', '/'))
        .Append("src/PackageReadme.md")
        .Order(StringComparer.Ordinal);

    public string Name { get; }

    public List<Block> Blocks { get; } = [];

    IEnumerable<string> Anchors => prose.Where(line => line.StartsWith('#'))
        .Select(heading => NotInAnchor().Replace(heading.TrimStart('#').Trim().ToLowerInvariant(), "").Replace(' ', '-'));

    public static Page Load(string name) => new(name, Checkout.Read(name));

    public IEnumerable<Block> In(string language) => Blocks.Where(block => block.Language == language);

    /// <summary>The relative links whose file or heading does not exist.</summary>
    public IEnumerable<string> BrokenLinks() => prose
        .SelectMany(line => Link().Matches(InlineCode().Replace(line, "")))
        .Select(link => link.Groups["to"].Value)
        .Where(link => !link.Contains(':', StringComparison.Ordinal) && !Resolves(link));

    bool Resolves(string link)
    {
        string[] parts = Uri.UnescapeDataString(link).Split('#', 2);
        if (parts is ["", string own]) return Anchors.Contains(own);
        string path = Checkout.PathOf(Path.Combine(Path.GetDirectoryName(Name)!, parts[0]));
        if (!Path.Exists(path)) return false;
        return parts is not [_, string anchor] || !path.EndsWith(".md", StringComparison.Ordinal) || Load(path).Anchors.Contains(anchor);
    }

    [GeneratedRegex(@"^\s*(`{3,})([^`\s]*)[^`]*$")]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?<to>[^)\s]+)[^)]*\)|\b(?:src|href)=""(?<to>[^""]+)""")]
    private static partial Regex Link();

    [GeneratedRegex("`[^`]*`")]
    private static partial Regex InlineCode();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex NotInAnchor();
}
