using System.Text.Json;
using CpAgents.Examples;

namespace CpAgents.Cli.Tests;

public sealed class SweepCommandTests
{
    [Fact]
    public void ItPrintsATableAndTheSmallestValueThatWillDo()
    {
        (int code, string output, _) = Run("crossing --set capacity=6..7 --set protocol=false,true");

        Assert.Equal(
            """
            capacity  protocol  states  Deadlock  BothEmpty  CanSwap   WillSwap
            6         false     113     holds     violated   violated  violated
            6         true      19      holds     holds      violated  violated
            7         false     146     holds     violated   holds     violated
            7         true      19      holds     holds      holds     holds

            protocol=false: At no capacity of these do all properties hold.
            protocol=true: The smallest capacity at which all properties hold is 7.

            """,
            output);
        Assert.Equal(1, code);
    }

    [Fact]
    public void JsonIsAnArrayOfChecksWithTheirParameters()
    {
        (int code, string output, _) = Run("commit --set n=2,3 --json");
        using var json = JsonDocument.Parse(output);

        Assert.Equal(
            [("commit", 2, 56), ("commit", 3, 288)],
            json.RootElement.EnumerateArray().Select(check => (
                check.GetProperty("model").GetString(),
                check.GetProperty("parameters").GetProperty("n").GetInt32(),
                check.GetProperty("states").GetInt32())));
        Assert.Equal(0, code);
    }

    [Theory]
    [InlineData("commit --set n=2..3 --max-states 100", 3, "n=3: There are more than the 100 states allowed.")]
    [InlineData("commit --set n=0..1", 2, "n=0: ")]
    [InlineData("commit --set n=2..3 --strategy largest", 1, "At no n of these")]
    public void TheWorstRowSetsTheExitCode(string arguments, int expected, string note)
    {
        (int code, string output, _) = Run(arguments);

        Assert.Equal(expected, code);
        Assert.Contains(note, output);
    }

    [Theory]
    [InlineData("commit --set n=3..1", "The range 3..1 for n is empty.")]
    [InlineData("commit --set m=1", "has no parameter 'm'")]
    [InlineData("commit --set n=1,two", "must be a whole number, not 'two'")]
    [InlineData("comit", "There is no model 'comit'")]
    public void BadInputGetsOneLineAndNoTable(string arguments, string message)
    {
        (int code, string output, string error) = Run(arguments);

        Assert.Equal((2, ""), (code, output));
        Assert.Contains(message, Assert.Single(error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    static (int Code, string Output, string Error) Run(string arguments)
    {
        using StringWriter output = new(), error = new();
        int code =
            CommandLineApp.Run(["sweep", .. arguments.Split(' ')], [ModelInfo.Of<Crossing>(), ModelInfo.Of<Commit>()], output, error);
        return (code, output.ToString().ReplaceLineEndings("\n"), error.ToString());
    }
}
