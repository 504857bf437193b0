using System.Reflection;

namespace CpAgents.Generators.Tests;

/// <summary>
/// The compiler certifies only what is symmetric, and the search decides the rest. Each model holds several cases, and its
/// constructor picks the one that counts. That keeps both the compilation and the inspection of each model short.
/// </summary>
public sealed class SymmetryCertificateTests
{
    const int CasesPerModel = 16;

    static readonly string[] Steps =
        [.. SymmetryCases.CertifiedSteps, .. SymmetryCases.TriedSteps, .. SymmetryCases.FalseSteps, .. SymmetryCases.FaultySteps];

    static readonly string[] Properties = [.. SymmetryCases.CertifiedProperties, .. SymmetryCases.FalseProperties];
    static readonly string[] Cases = [.. Steps, .. Properties];
    static readonly Lazy<Assembly> Model = new(() => Compiler.Default.Compile(Source()).Load());

    static readonly Lazy<Dictionary<string, string?>> Certificates =
        new(() => Model.Value.GetCustomAttributes<AssemblyMetadataAttribute>().ToDictionary(entry => entry.Key, entry => entry.Value));

    static readonly CheckOptions Plain = new() { Threads = 1, CheckDeadlock = false };
    static readonly CheckOptions Symmetric = Plain with { Symmetry = true };

    [Fact]
    public void SymmetricCodeIsCertifiedAndPassesARecheck() =>
        Assert.All(SymmetryCases.CertifiedSteps.Concat(SymmetryCases.CertifiedProperties), code =>
        {
            Assert.Equal("", Obstacle(code));
            AssertAgrees(code, Symmetric with { RecheckEveryStep = true });
        });

    [Fact]
    public void TheSearchProvesWhatTheCompilerCannot() => Assert.All(SymmetryCases.TriedSteps, code =>
    {
        Assert.NotEqual("", Obstacle(code));
        AssertAgrees(code, Symmetric);
    });

    [Fact]
    public void CodeThatTellsAgentsApartIsNotCertifiedAndIsRefuted() =>
        Assert.All(SymmetryCases.FalseSteps.Concat(SymmetryCases.FalseProperties), code =>
        {
            Assert.NotEqual("", Obstacle(code));
            Assert.Contains("are not interchangeable", Assert.Throws<ArgumentException>(() => Check(code, Symmetric)).Message);
        });

    [Fact]
    public void AFaultInOneOrderIsNotHidden() => Assert.All(SymmetryCases.FaultySteps, code =>
    {
        Assert.NotEqual("", Obstacle(code));
        Assert.NotNull(Check(code, Plain).Fault);
        CheckResult? result = null;
        Exception? refusal = Record.Exception(() => result = Check(code, Symmetric));
        Assert.True(refusal is ArgumentException || result?.Fault is not null);
    });

    [Fact]
    public void AnObstacleNamesItsLine() =>
        Assert.Matches(@"^line \d+ of Model\.cs picks an item by its position", Obstacle("Out = levels.Values[0];"));

    [Fact]
    public void AProjectWithoutSymmetryIsNotAnalysed() => Assert.DoesNotContain(
        Compiler.Default.Compile("[Agent] sealed partial class A { bool on; [TickEnd] void Flip() => on = !on; }").Run.GeneratedSources,
        source => source.HintName.StartsWith("Symmetry", StringComparison.Ordinal));

    static void AssertAgrees(string code, CheckOptions options)
    {
        CheckResult plain = Check(code, Plain);
        CheckResult reduced = Check(code, options);
        Assert.Null(plain.Fault);
        Assert.Equal(plain.Properties.Select(found => found.Verdict), reduced.Properties.Select(found => found.Verdict));
        Assert.Equal(plain.Depth, reduced.Depth);
        Assert.InRange(reduced.States, plain.States / 6, plain.States - 1);
        Assert.DoesNotContain(reduced.Assumptions, assumption => assumption.Kind == AssumptionKind.UnprovedSymmetry);
    }

    static CheckResult Check(string code, CheckOptions options)
    {
        int number = Array.IndexOf(Cases, code);
        Type world = Model.Value.GetType($"World{number / CasesPerModel}")!;
        return Checker.Check(() => (SystemBase)Activator.CreateInstance(world, number)!, options);
    }

    static string? Obstacle(string code)
    {
        int number = Array.IndexOf(Cases, code);
        return Certificates.Value[$"CpAgents.Symmetry:{(IsStep(number) ? "Hub" : "World")}{number / CasesPerModel}:Case{number}"];
    }

    static bool IsStep(int number) => number < Steps.Length;

    static string Each(IEnumerable<int> numbers, Func<int, string> write) => string.Join('\n', numbers.Select(write));

    static string Source() => Shared + string.Concat(Enumerable.Range(0, Cases.Length).Chunk(CasesPerModel)
        .Select((cases, model) => ModelSource(model, [.. cases.Where(IsStep)], [.. cases.Where(number => !IsStep(number))])));

    static string Shared => """
        using System.Collections.Immutable;

        readonly record struct Raise;
        readonly record struct Tag(AgentRef Agent, int Number);

        struct Tally
        {
            public int Last;
            public void Push(int value) => Last = value;
        }

        readonly record struct Loose(int Key, int Rest)
        {
            public bool Equals(Loose other) => Key == other.Key;
            public override int GetHashCode() => Key;
        }

        readonly record struct Named(AgentRef Agent)
        {
            public bool Equals(Named other) => Agent.ToString().Contains('0');
            public override int GetHashCode() => 0;
        }

        readonly ref struct Wrapper(ReadOnlySpan<int> values)
        {
            public int Head { get; } = values[0];
        }

        struct Shown
        {
            public int Digit;
            public int this[ReadOnlySpan<int> values] => values[0];
            public static int operator +(Shown shown, ReadOnlySpan<int> values) => values[0];
            public AgentRef Agent { set => Digit = value.ToString().Contains('0') ? 1 : 0; }
        }

        readonly record struct Digit(int Value)
        {
            public static implicit operator Digit(AgentRef agent) => new(agent.ToString().Contains('0') ? 0 : 1);
        }

        static class Spans
        {
            public static int DigitOf(AgentRef agent) => agent.ToString().Contains('0') ? 1 : 0;
            public static int DigitOfAny<T>(T agent) where T : struct => agent.ToString()!.Contains('0') ? 1 : 0;
            public static int Front(this ReadOnlySpan<int> values) => values[0];
        }

        [Agent]
        sealed partial class Node
        {
            [Bounded(0, 2)] public int Level { get; private set; }
            [Proposes] void Decide(Proposals propose) { if (Level < 2) propose.Add(new Raise()); }
            [Action] void Rise(Raise raise) => Level++;
        }

        """;

    static string ModelSource(int model, int[] steps, int[] properties) => $$"""
        {{Each(steps, i => $"struct Do{i};")}}

        [Agent]
        sealed partial class Hub{{model}}(Node[] nodes, int chosenCase)
        {
            [Bounded(0, 2)] readonly PerAgent<int> levels = new(nodes);
            readonly PerAgent<bool> marks = new(nodes);
            readonly ImmutableArray<AgentRef> peers = [.. nodes], backwards = [nodes[1], nodes[2], nodes[0]];
            readonly ImmutableArray<int> weights = [0, 1, 2, 3];
            readonly BoundedSet<AgentRef> busy = new(3), chosen = new(3);
            readonly BoundedBag<AgentRef> single = new(1);
            readonly BoundedQueue<AgentRef> queue = new(2);
            AgentRef last, picked;
            bool isDone;
            [Bounded(0, 15)] int Out;

            public AgentRef Last => last;
            public ReadOnlySpan<int> View => levels.Values;
            bool IsLow => Out < 2;
            int Capped { get => Out; set => Out = Math.Max(0, value); }

            [Reacts]
            Reaction Note(Raise raise, Actor actor)
            {
                if (isDone) return Reaction.Refuse("it is over");
                levels[actor]++;
                busy.Add(actor);
                if (queue.IsEmpty) queue.Enqueue(actor);
                last = actor;
                return Reaction.Accept;
            }

            [Proposes]
            void Decide(Proposals propose)
            {
                if (isDone) return;
                {{Each(steps, i => $"if (chosenCase == {i}) propose.Add(new Do{i}());")}}
            }

            {{Each(steps, i => $"[Action] void Case{i}(Do{i} action, Choice choose) {{ isDone = true; {Cases[i]} }}")}}

            int CountMarks() => marks.Values.Count(true);
            static int Head(ReadOnlySpan<int> values) => values[0];
            static T HeadOf<T>(ReadOnlySpan<T> values) => values[0];
            static int Fibonacci(int n) => n < 2 ? n : Fibonacci(n - 1) + Fibonacci(n - 2);

            static int Total(ReadOnlySpan<int> values)
            {
                int total = 0;
                foreach (int value in values) total += value;
                return total;
            }
        }

        [AgentSystem(Strategy = Strategy.Interleaved)]
        sealed partial class World{{model}}
        {
            readonly Node[] nodes = [new(), new(), new()];
            readonly Hub{{model}} hub;
            readonly int chosenCase;

            public World{{model}}(int chosenCase)
            {
                this.chosenCase = chosenCase;
                hub = new(nodes, chosenCase);
                foreach (Node node in nodes) Connect(node, hub);
                Interchangeable(nodes);
            }

            {{Each(properties, i => $"[Never] bool Case{i} => chosenCase == {i} && ({Cases[i]});")}}

            bool TwoAtTop()
            {
                for (int i = 0; i < nodes.Length; i++)
                    for (int j = i + 1; j < nodes.Length; j++)
                        if (nodes[i].Level == 2 && nodes[j].Level == 2) return true;
                return false;
            }
        }
        """;
}
