using System.Text;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;
using Microsoft.CodeAnalysis.Text;

namespace CpAgents.Generators.Tests;

/// <summary>The generated files as a whole, under the settings that projects have.</summary>
public sealed class ProjectTests
{
    static readonly string Source = Compiler.Read("Snapshots/Source.cs");

    /// <summary>After a deliberate change, build Snapshots/Source.cs with EmitCompilerGeneratedFiles and copy the files over.</summary>
    [Fact]
    public Task GeneratedCodeMatchesItsSnapshots()
    {
        var test = new CSharpSourceGeneratorTest<ModelGenerator, DefaultVerifier> { TestCode = Source };
        test.ReferenceAssemblies = new("net10.0");
        test.TestState.AdditionalReferences.AddRange([.. Net100.References.All, Compiler.Abstractions]);
        foreach (GeneratedSourceResult file in Compiler.Default.Compile(Source).Run.GeneratedSources)
        {
            bool isRoslyns = file.HintName.StartsWith("Microsoft.", StringComparison.Ordinal);
            test.TestState.GeneratedSources.Add((typeof(ModelGenerator), file.HintName,
                isRoslyns ? file.SourceText : SourceText.From(Compiler.Read($"Snapshots/{file.HintName}"), Encoding.UTF8)));
        }

        Assert.Equal(4, test.TestState.GeneratedSources.Count);
        return test.RunAsync();
    }

    [Theory]
    [InlineData(NullableContextOptions.Enable, true)]
    [InlineData(NullableContextOptions.Disable, false)]
    public Task StrictProjectsWithoutImplicitUsingsBuildClean(NullableContextOptions nullable, bool isChecked) => new Compiler
    {
        HasUsings = false,
        ParseOptions = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose),
        Options = Compiler.Default.Options.WithNullableContextOptions(nullable).WithOverflowChecks(isChecked)
            .WithGeneralDiagnosticOption(ReportDiagnostic.Error),
    }.Compile(Source).VerifyAsync();

    [Fact]
    public void PartialPartsGiveOneFileInTheOrderOfTheirPaths()
    {
        (string, string)[] files =
        [
            ("b.cs", "[Agent] partial class A { bool third; } [AgentSystem] partial class S { readonly A late = new(); }"),
            ("a.cs", "partial class A { bool first; bool Second { get; set; } } partial class S { readonly A early = new(); }"),
        ];
        Build build = Compiler.Default.Compile(files), reversed = Compiler.Default.Compile([.. files.Reverse()]);
        Assert.Equal("first:1 Second:1 third:1", new Probe(build.Load(), "A").Layout);
        Assert.Matches("(?s)\"early\".*\"late\"", build.Generated("S"));
        Assert.Equal(build.Generated("A") + build.Generated("S"), reversed.Generated("A") + reversed.Generated("S"));
    }

    [Theory]
    [InlineData("static bool R(Go a, Go b) => true;", false)]
    [InlineData("bool R(Go a, Go b) => most + Least + size > 0;", false)]
    [InlineData("bool R(Go a, Go b) => lamp.IsOn;", true)]
    [InlineData("bool R(Go a, Go b) => handed.IsOn;", true)]
    [InlineData("bool R(Go a, Go b) => IsLit;", true)]
    [InlineData("bool R(Go a, Go b) => Peek();", true)]
    [InlineData("bool R(Go a, Go b) { return Local(); bool Local() => lamp.IsOn; }", true)]
    public void ARuleIsTabledOnlyIfItProvablyReadsNoAgent(string rule, bool readsState) => Assert.Contains(
        $"readsState: {(readsState ? "true" : "false")}",
        Compiler.Default.Compile($$"""
            record struct Go;
            [Agent] partial class Lamp { public bool IsOn { get; set; } }
            [AgentSystem]
            partial class S(int size, Lamp handed)
            {
                readonly Lamp lamp = new();
                readonly int most;
                int Least { get; }
                bool IsLit => lamp.IsOn;
                bool Peek() => lamp.IsOn;
                [Composable] {{rule}}
            }
            """).Generated("S"));

    [Fact]
    public void TheCatalogListsEveryVisibleSystemWithItsParameters()
    {
        System.Reflection.Assembly assembly = Compiler.Default.Compile("""
            enum Mode { Off, On }
            /// <summary>
            /// Two <see cref="Mode"/>s &amp; <c>"more"</c>.
            /// </summary>
            [AgentSystem] partial class Zoo(
                int n, long big = -5, float part = 0.1f, Mode? mode = Mode.On, Fixed step = default, string? s = null, params int[] rest);
            [AgentSystem] partial class aviary
            {
                public aviary() { }
                public aviary(int size = 2) { }
                public aviary(object a, object b) { }
                aviary(int a, int b) { }
            }
            [AgentSystem] abstract partial class Abstract;
            [AgentSystem] partial class Generic<T>;
            partial class Outer { [AgentSystem] partial class Hidden; }
            """).Load();
        var models = (IReadOnlyList<ModelInfo>)assembly.GetType("CpAgents.ModelCatalog")!.GetProperty("All")!.GetValue(null)!;
        Assert.Equal(["aviary", "Zoo"], models.Select(model => model.Name));
        Assert.Equal("size", Assert.Single(models[0].Parameters).Name);
        Assert.Equal("Two Modes & \"more\".", models[1].Summary);
        Assert.Equal([false, true, true, true, true, true, true], models[1].Parameters.Select(parameter => parameter.IsOptional));
        object?[] defaults = [.. models[1].Parameters.Skip(1).Select(parameter => parameter.DefaultValue)];
        Assert.Equal([-5L, 0.1f, Enum.Parse(assembly.GetType("Mode")!, "On"), default(Fixed), null, Array.Empty<int>()], defaults);
        Assert.IsType(models[1].Type, models[1].Create([1, .. defaults]));
    }
}
