namespace CpAgents.Generators.Tests;

public sealed class IncrementalTests
{
    const string Other = "static class Other { public static int Value => 1; }";
    const string Refused = "[Agent] partial class Hoarder { readonly List<int> log = []; }";

    [Fact]
    public void AnEditElsewhereLeavesEveryOutputCached() => Assert.Empty(Rerun("Other.cs", text => text.Replace("1", "2")));

    [Fact]
    public void ANewTypeElsewhereLeavesEveryOutputCached() =>
        Assert.Empty(Rerun("Other.cs", text => text + " record struct Added(int X);"));

    [Fact]
    public void EditingAHandlersBodyOrMovingAClassEmitsNothing() =>
        Assert.Empty(Rerun("Source.cs", text => "\n\n" + text.Replace("too tired", "worn out")));

    [Fact]
    public void ChangingOneAgentsStateEmitsOnlyThatAgent() =>
        Assert.Equal("Scout", Assert.Single(Rerun("Source.cs", text => text.Replace("Cell seen;", "Cell seen; bool added;"))));

    [Fact]
    public void ChangingAStructEmitsTheAgentsThatStoreIt() =>
        Assert.Equal("Scout", Assert.Single(Rerun("Source.cs", text => text.Replace("Bounded(0, 7)", "Bounded(0, 9)"))));

    /// <summary>Edits one file, and names the classes whose output step ran again.</summary>
    static string[] Rerun(string path, Func<string, string> edit)
    {
        Compilation before = Compiler.Default.Parse(
            ("Source.cs", Compiler.Read("Snapshots/Source.cs")), ("States.cs", Compiler.Read("Models/States.cs")), ("Refused.cs", Refused),
            ("Other.cs", Other));
        GeneratorDriver driver = Compiler.Default.Driver().RunGenerators(before);
        SyntaxTree old = before.SyntaxTrees.Single(tree => tree.FilePath == path);
        Compilation after = before.ReplaceSyntaxTree(
            old, CSharpSyntaxTree.ParseText(edit(old.ToString()), Compiler.Default.ParseOptions, path));
        IncrementalGeneratorRunStep[] steps =
            [.. driver.RunGenerators(after).GetRunResult().Results[0].TrackedOutputSteps.SelectMany(pair => pair.Value)];
        Assert.True(steps.Length > 8);
        return
        [
            .. from step in steps
               where step.Outputs.Any(output => output.Reason != IncrementalStepRunReason.Cached)
               let input = step.Inputs[0].Source.Outputs[step.Inputs[0].OutputIndex].Value
               select System.Text.RegularExpressions.Regex.Match(input.ToString()!, @"Name = (\w+)").Groups[1].Value,
        ];
    }
}
