using Basic.Reference.Assemblies;
using CpAgents.CodeFixes;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;

namespace CpAgents.Generators.Tests;

/// <summary>Each fix must give the expected text, and leave nothing to report.</summary>
public sealed class CodeFixTests
{
    const string Common = """
        global using CpAgents;
        global using System.Collections.Generic;
        record struct Read;
        record struct Energy;
        [Agent] partial class Mover { [Proposes] void P(Proposals p) => p.Add(new Read()); [Action] void A(Read read) { } }
        [Agent] partial class Sensor { [Proposes] void P(Proposals p) => p.Add(new Read()); [Action] void A(Read read, Energy energy) { } }
        """;

    [Theory]
    [InlineData("[Agent] public sealed class {|CPA001:A|} { }", "[Agent] public sealed partial class A { }")]
    [InlineData("// Why.\nrecord struct {|CPA001:Outer|} { [Agent] partial class A { } }",
        "// Why.\npartial record struct Outer { [Agent] partial class A { } }")]
    public Task PartialIsAdded(string before, string after) => VerifyAsync<AddPartialFix>(before, after);

    [Theory]
    [InlineData("[Agent] partial class A(Mover m) { readonly Mover {|CPA103:peer|} = m; }",
        "[Agent] partial class A(Mover m) { readonly AgentRef<Mover> peer = m; }")]
    [InlineData("#nullable enable\n[Agent] partial class A { public Mover? {|CPA103:Peer|} { get; set; } }",
        "#nullable enable\n[Agent] partial class A { public AgentRef<Mover> Peer { get; set; } }")]
    [InlineData("[Agent] partial class A(Mover {|CPA103:m|}) { AgentRef Peer => m; }",
        "[Agent] partial class A(AgentRef<Mover> m) { AgentRef Peer => m; }")]
    public Task AnAgentBecomesAHandle(string before, string after) => VerifyAsync<UseAgentRefFix>(before, after);

    [Theory]
    [InlineData("readonly List<int> {|CPA102:a|} = []; void M() => a.Add(a[0]);",
        "readonly BoundedQueue<int> a = new(capacity: 8); void M() => a.Enqueue(a[0]);")]
    [InlineData("List<int> {|CPA102:a|} = [1, 2]; void M() => a.Add(1);",
        "BoundedBag<int> a = new(capacity: 8) { 1, 2 }; void M() => a.Add(1);")]
    [InlineData("Queue<bool> {|CPA102:Q|} { get; } A(int n) { this.Q = new Queue<bool>(n); }",
        "BoundedQueue<bool> Q { get; } A(int n) { this.Q = new(capacity: n); }")]
    [InlineData("readonly HashSet<int> {|CPA102:a|} = new();", "readonly BoundedSet<int> a = new(capacity: 8);")]
    [InlineData("readonly Dictionary<int, bool> {|CPA102:a|} = new() { [1] = true }; void M() => a[2] = false;",
        "readonly BoundedMap<int, bool> a = new(capacity: 8) { [1] = true }; void M() => a[2] = false;")]
    public Task AGrowingCollectionGetsABound(string before, string after) =>
        VerifyAsync<UseBoundedCollectionFix>($"[Agent] partial class A {{ {before} }}", $"[Agent] partial class A {{ {after} }}");

    [Theory]
    [InlineData("[AgentSystem] partial class S { readonly Mover m = new(); readonly Wall w = new(); S() => Connect(m, {|CPA303:w|}); }")]
    [InlineData("[Agent] partial class A(AgentRef<Wall> w) { [Proposes] void P(Proposals p) => p.Add(new Read(), {|CPA304:w|}); "
        + "[Action] void Do(Read r) { } }")]
    public Task TheMissingReactionIsAdded(string use) => VerifyAsync<AddReactionFix>(
        use + """

        [Agent]
        partial class Wall
        {
        }
        """,
        Unmarked(use) + """

        [Agent]
        partial class Wall
        {
            [Reacts]
            void OnRead(Read read)
            {
            }
        }
        """);

    [Fact]
    public Task TheMissingOutputIsAddedToTheReaction()
    {
        const string Use =
            "[AgentSystem] partial class S { readonly Sensor s = new(); readonly Wall w = new(); S() => {|CPA301:Connect(s, w)|}; }";
        return VerifyAsync<AddReactionFix>(
            Use + """

            [Agent]
            partial class Wall
            {
                [Reacts]
                Reaction Hear(Read read) => Reaction.Accept;
            }
            """,
            Unmarked(Use) + """

            [Agent]
            partial class Wall
            {
                [Reacts]
                Reaction Hear(Read read, out Energy energy)
                {
                    energy = default;
                    return Reaction.Accept;
                }
            }
            """);
    }

    static string Unmarked(string source) => System.Text.RegularExpressions.Regex.Replace(source, @"\{\|CPA\d+:|\|\}", "");

    static Task VerifyAsync<TFix>(string before, string after) where TFix : CodeFixProvider, new()
    {
        var test = new Test<TFix>
        {
            ReferenceAssemblies = new("net10.0"),
            TestBehaviors = TestBehaviors.SkipGeneratedSourcesCheck | TestBehaviors.SkipGeneratedCodeCheck
                | TestBehaviors.SkipSuppressionCheck,
            CodeFixTestBehaviors = CodeFixTestBehaviors.SkipLocalDiagnosticCheck | CodeFixTestBehaviors.SkipFixAllCheck,
            TestState = { Sources = { before, Common } },
            FixedState = { Sources = { after, Common } },
        };
        test.TestState.AdditionalReferences.AddRange([.. Net100.References.All, Compiler.Abstractions]);
        return test.RunAsync();
    }

    sealed class Test<TFix> : CSharpCodeFixTest<CompositionAnalyzer, TFix, DefaultVerifier> where TFix : CodeFixProvider, new()
    {
        protected override IEnumerable<Type> GetSourceGenerators() => [typeof(ModelGenerator)];
    }
}
