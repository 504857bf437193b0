using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CpAgents.Benchmarks.Compiler;

/// <summary>A project of robots and batteries, each of its own class and in its own file, with one system that wires them all.</summary>
static class Workload
{
    public static CSharpCompilation Create(int agents)
    {
        int[] pairs = [.. Enumerable.Range(0, agents / 2)];
        string[] files = [Helper(1), .. pairs.Select(Robot), .. pairs.Select(Battery), Fleet(pairs)];
        return CSharpCompilation.Create(
            "Workload",
            files.Select((text, number) => CSharpSyntaxTree.ParseText(text, path: $"{number}.cs")),
            [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(IAgent).Assembly.Location)],
            new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable));
    }

    /// <summary>The project after an edit that concerns no agent's declaration.</summary>
    public static Compilation Edit(Compilation project) =>
        project.ReplaceSyntaxTree(project.SyntaxTrees.First(), CSharpSyntaxTree.ParseText(Helper(2), path: "0.cs"));

    static string Helper(int cost) => $$"""
        global using CpAgents;
        readonly record struct Energy([property: Bounded(0, 100)] int Level);
        static class Physics { public static int Cost(int steps) => {{cost}} * steps; }
        """;

    static string Robot(int n) => $$"""
        readonly record struct Move{{n}}(int Steps);

        [Agent]
        sealed partial class Robot{{n}}
        {
            readonly BoundedQueue<Energy> readings = new(2);

            [Proposes] void Decide(Proposals propose) => propose.Add(new Move{{n}}(readings.Count), preference: 2);
            [Action] void Drive(Move{{n}} move, Energy energy) => readings.TryEnqueue(energy);
        }
        """;

    static string Battery(int n) => $$"""
        [Agent]
        sealed partial class Battery{{n}}(int capacity)
        {
            [Bounded(0, nameof(capacity))] public int Level { get; private set; } = capacity;

            [Reacts]
            Reaction Drain(Move{{n}} move, out Energy energy)
            {
                energy = new(Level -= Physics.Cost(move.Steps));
                return Level < 0 ? Reaction.Refuse("empty") : Reaction.Accept;
            }
        }
        """;

    static string Fleet(int[] pairs) => $$"""
        [AgentSystem]
        sealed partial class Fleet
        {
            {{string.Concat(pairs.Select(n => $"readonly Robot{n} robot{n} = new(); readonly Battery{n} battery{n} = new(9);\n"))}}
            public Fleet() { {{string.Concat(pairs.Select(n => $"Connect(robot{n}, battery{n});\n"))}} }
            {{string.Concat(pairs.Select(n => $"[Always] bool Charged{n} => battery{n}.Level > 0;\n"))}}
        }
        """;
}
