using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CpAgents.Packaging.Tests;

/// <summary>Each top folder of the runtime is a layer, with a namespace of its own, and uses only the layers below it.</summary>
public class LayerTests
{
    /// <summary>From the bottom up.</summary>
    static readonly string[] Layers =
        ["Foundation", "Model", "Semantics", "Exploration", "Graphs", "Analyses", "Reporting", "EntryPoints"];

    static readonly string[] ImplicitUsings =
        ["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading", "System.Threading.Tasks"];

    static readonly Lazy<CSharpCompilation> Runtime = new(() => Compile(RuntimeFiles()));

    [Fact]
    public void EveryFileIsInALayer() => AssertNone(RuntimeFiles().Select(file => file.FilePath).Where(path => LayerOf(path) < 0));

    [Fact]
    public void NoFileUsesALayerAboveIt()
    {
        // A name that does not resolve would hide its layer.
        AssertNone(Runtime.Value.GetDiagnostics().Where(found => found.Id is "CS0103" or "CS0246" or "CS0122" or "CS1061"));
        AssertNone(UpwardUses(Runtime.Value));
    }

    [Fact]
    public void InternalTypesHaveTheNamespaceOfTheirLayer() => AssertNone(
        from type in Runtime.Value.GetSymbolsWithName(_ => true, SymbolFilter.Type)
        where type.ContainingType is null && type.DeclaredAccessibility != Accessibility.Public
        from place in type.Locations
        where type.ContainingNamespace.ToDisplayString() != $"CpAgents.Engine.{place.SourceTree!.FilePath.Split('/')[0]}"
        select $"{place.SourceTree!.FilePath}: {type}");

    [Theory]
    [InlineData("class Low { High? field; }", "Model/Low.cs(1) uses High of Analyses")]
    [InlineData("class Low { int Read(Both both) => both.Upper; }", "Model/Low.cs(1) uses Upper of Analyses")]
    [InlineData("class Low { int Read(Both both) => both.Lower; }", null)]
    public void AnUpwardUseIsFound(string low, string? expected)
    {
        CSharpCompilation compilation = Compile(
        [
            Parse(low, "Model/Low.cs"),
            Parse("partial class Both { public int Lower => 1; }", "Model/Both.cs"),
            Parse("class High { Low? field; } partial class Both { public int Upper => 2; }", "Analyses/High.cs"),
        ]);
        Assert.Equal(expected, UpwardUses(compilation).SingleOrDefault());
    }

    static void AssertNone<T>(IEnumerable<T> problems)
    {
        string text = string.Join('\n', problems);
        Assert.True(text.Length == 0, text);
    }

    static int LayerOf(string path) => Array.IndexOf(Layers, path.Split('/')[0]);

    static IEnumerable<string> UpwardUses(Compilation compilation)
    {
        foreach (SyntaxTree file in compilation.SyntaxTrees.Where(file => LayerOf(file.FilePath) >= 0))
        {
            SemanticModel model = compilation.GetSemanticModel(file);
            HashSet<string> seen = [];
            foreach (SyntaxNode use in file.GetRoot().DescendantNodes())
            {
                if (use is not (SimpleNameSyntax or BaseObjectCreationExpressionSyntax)) continue;
                ISymbol? symbol = model.GetSymbolInfo(use).Symbol;
                if (symbol is null or INamespaceSymbol || !symbol.Locations.Any(place => place.IsInSource)) continue;

                // A public type may have parts in several layers. It belongs to the lowest, and each member to that of its file.
                int layer = symbol.Locations.Min(place => LayerOf(place.SourceTree!.FilePath));
                if (layer <= LayerOf(file.FilePath) || !seen.Add(symbol.Name)) continue;
                int line = use.GetLocation().GetLineSpan().StartLinePosition.Line + 1;
                yield return $"{file.FilePath}({line}) uses {symbol.Name} of {Layers[layer]}";
            }
        }
    }

    static IEnumerable<SyntaxTree> RuntimeFiles()
    {
        string root = Checkout.PathOf("src/CpAgents.Runtime");
        return Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
            .Order(StringComparer.Ordinal)
            .Select(path => Parse(File.ReadAllText(Path.Combine(root, path)), path));
    }

    static SyntaxTree Parse(string text, string path) => CSharpSyntaxTree.ParseText(text, new(LanguageVersion.CSharp14), path);

    static CSharpCompilation Compile(IEnumerable<SyntaxTree> files)
    {
        IEnumerable<string> imports = ImplicitUsings.Concat(Layers.Select(layer => $"CpAgents.Engine.{layer}"));
        SyntaxTree usings = Parse(string.Concat(imports.Select(name => $"global using {name};")), "Usings.cs");
        MetadataReference abstractions = MetadataReference.CreateFromFile(typeof(IAgent).Assembly.Location);
        return CSharpCompilation.Create("CpAgents.Runtime", [.. files, usings], [.. Net100.References.All, abstractions],
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true, nullableContextOptions: NullableContextOptions.Enable));
    }
}
