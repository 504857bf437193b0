using CpAgents.Cli.Tests.Specimens;

namespace CpAgents.Cli.Tests;

public sealed class UsageTests : ShellTests
{
    [Theory]
    [InlineData("chek commit", "Did you mean check?")]
    [InlineData("commit", "Did you mean: check commit?")]
    [InlineData("check", "Name a model. The models are: coins, commit,")]
    [InlineData("check comit", "Did you mean commit? The models are: coins,")]
    [InlineData("check commit --set m=3", "Its parameters are: n.")]
    [InlineData("check crossing --set capacty=3", "Did you mean capacity?")]
    [InlineData("check commit --set n=three", "n must be a whole number, not 'three'")]
    [InlineData("check coins --set bias=0,5", "bias must be a number such as 1.5")]
    [InlineData("check commit --set n", "NAME=VALUE")]
    [InlineData("check commit --set n=2 --set N=3", "set twice")]
    [InlineData("check commit n=3", "Did you mean --set n=3?")]
    [InlineData("check crossing --set distance=20", "The distance must be from 1 to 10")]
    [InlineData("check commit --stratgy all", "Did you mean --strategy?")]
    [InlineData("check --jsno commit", "Did you mean --json?")]
    [InlineData("check commit --strategy maximl", "Did you mean maximal? The choices are: all, interleaved, maximal, largest.")]
    [InlineData("check commit --best", "--best needs a value")]
    [InlineData("check commit --best -1", "--best must be a whole number, 0 or more")]
    [InlineData("check commit --best 1 --best 2", "more than once")]
    [InlineData("check commit --threads 0", "from 1 to 255")]
    [InlineData("check commit --max-states 1,5", "--max-states must be a whole number")]
    [InlineData("check commit --timeout soon", "such as 500ms")]
    [InlineData("check commit --timeout 0s", "above 0")]
    [InlineData("check commit --memory 512", "with its unit")]
    [InlineData("check commit --export csv", "Add --out DIR")]
    [InlineData("check commit --out @x --export cvs", "Did you mean csv?")]
    [InlineData("simulate coins --runs 5 --precision 0.1", "not both")]
    [InlineData("simulate coins --precision 5", "between 0 and 1")]
    [InlineData("replay", "Name the file")]
    [InlineData("replay @missing.json", "there is no such file")]
    [InlineData("replay @", "this is a folder")]
    public void AMistakeGetsOneLineWithTheCure(string line, string expected) => Assert.Contains(expected, Shell.Run(line).Refusal());

    [Theory]
    [InlineData("--help")]
    [InlineData("list --help")]
    [InlineData("check --help")]
    [InlineData("help simulate")]
    [InlineData("explore -h")]
    [InlineData("replay --help")]
    [InlineData("layout --help")]
    public void HelpHasExamplesAndFitsEightyColumns(string line)
    {
        Printed help = Shell.Run(line);
        Assert.Equal(0, help.Code);
        Assert.Contains("Examples:", help.Output);
        Assert.All(help.Output.Split('\n'), text => Assert.InRange(text.Length, 0, 80));
    }

    [Fact]
    public void ListShowsParametersWithTheirDefaults()
    {
        Assert.Contains("bias=0.5 a number such as 1.5", Shell.Run("list").Flat);
        Assert.Equal("""{"name":"n","type":"Int32","required":false,"default":3}""",
            Shell.Run("list --json").Json.GetProperty("models")[1].GetProperty("parameters")[0].GetRawText());
    }

    [Fact]
    public void ModelsOfOneNameAreToldApartByTheirFullNames()
    {
        ModelInfo real = ModelInfo.Of<Coins>(), twin = new(typeof(UsageTests), "Coins", "", [], _ => new Coins());
        Assert.Contains("Name one in full", Assert.Throws<ArgumentException>(() => ModelBinding.Find([real, twin], "coins")).Message);
        Assert.Same(twin, ModelBinding.Find([real, twin], ModelBinding.NameOf(twin, [real, twin])));
    }

    [Fact]
    public void LayoutAddsUpAndPointsAtUnboundedFields()
    {
        Assert.Contains("A state has 15 bits, and is stored in 8 bytes.", Shell.Run("layout philosophers").Flat);
        Assert.Contains("10 2 5 x Philosopher: philosophers[0] to philosophers[4]", Shell.Run("layout philosophers").Flat);
        Assert.Contains("64 64 wide (unbounded)", Shell.Run("layout talk").Flat);
        Assert.Equal(2, Shell.Run("layout crossing --set period=3 --json").Json.GetProperty("clockBits").GetInt32());
    }
}
