namespace CpAgents.Generators.Tests;

/// <summary>A project on an older C# builds, or is told which version it needs.</summary>
public sealed class LanguageVersionTests
{
    const string Agents = """
        readonly record struct Go(int Steps);
        readonly record struct Echo(int Steps);

        [Agent]
        partial class Kicker
        {
            [Proposes] void Decide(Proposals propose) => propose.Add(new Go(1));
            [Action] void Kick(Go go, Echo echo) { }
        }

        [Agent]
        partial class Ball
        {
            readonly bool[] spins = new bool[1];
            (bool IsUp, TimeSpan? Flight) path;
            [Reacts] void Fly(Go go, out Echo echo) { spins[0] = path.IsUp = !path.IsUp; echo = new(go.Steps); }
        }
        """;

    [Theory]
    [InlineData(LanguageVersion.CSharp11)]
    [InlineData(LanguageVersion.CSharp12)]
    public async Task GeneratedCodeNeedsNoMoreThanVersionEleven(LanguageVersion version) =>
        Assert.Equal("2 states: Deadlock Holds", await With(version, "Connect(kicker, new IAgent[] { ball })").CheckAsync());

    [Fact]
    public async Task AListOfArgumentsSaysThatItNeedsVersionThirteen()
    {
        Diagnostic[] found = await With(LanguageVersion.CSharp12, "Connect(kicker, ball)").DiagnoseAsync();
        Diagnostic advice = Assert.Single(found, diagnostic => diagnostic.Id == "CPA011");
        Assert.Contains("needs C# 13.0 or later, but the project uses C# 12.0", advice.ToString());
    }

    [Fact]
    public async Task AnOlderVersionIsNamedAndGetsNoCodeThatItCannotCompile()
    {
        Diagnostic[] found = await With(LanguageVersion.CSharp10, "ToString()").DiagnoseAsync();
        Assert.Equal(3, found.Count(diagnostic => diagnostic.ToString().Contains("needs C# 11.0 or later", StringComparison.Ordinal)));
        Assert.All(found, diagnostic => Assert.Equal("Model.cs", diagnostic.Location.SourceTree!.FilePath));
    }

    static Build With(LanguageVersion version, string wiring) => new Compiler { ParseOptions = new(version) }.Compile(Agents + $$"""
        [AgentSystem]
        partial class World
        {
            readonly Kicker kicker = new();
            readonly Ball ball = new();
            public World() => {{wiring}};
        }
        """);
}
