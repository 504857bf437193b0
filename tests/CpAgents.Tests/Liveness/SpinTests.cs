using System.Diagnostics;
using System.Text.RegularExpressions;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Liveness;

/// <summary>
/// A test that needs SPIN and a C compiler. Without them it is skipped, except in continuous integration, where it fails.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SpinFactAttribute : FactAttribute
{
    public SpinFactAttribute()
    {
        if (!(IsOnPath("spin") && IsOnPath("gcc")) && Environment.GetEnvironmentVariable("CI") != "true")
            Skip = "spin or gcc is not on the PATH.";
    }

    static bool IsOnPath(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program)));
}

public partial class SpinTests
{
    [SpinFact]
    public void AFixedSetOfFormulasAgreesWithSpinOnTheSameGraphs()
    {
        IEnumerable<ReferenceGraph> branching = FormulaSystem.Graphs(40_000, 8, 300).Where(graph => graph.InitialStates.Count() == 1
            && Changing(graph).Length >= 2 && graph.States.Any(state => graph.Successors(state).Count() > 1));
        ReferenceGraph[] graphs = [.. branching.Take(2),
            branching.First(graph => graph.States.Any(state => !graph.Successors(state).Any()))];
        List<Verdict> verdicts = [];
        foreach (ReferenceGraph graph in graphs)
        {
            int[] agents = Changing(graph);
            Ltl Is(int agent, Index state) => new(Op.Is, Agent: agent, Value: graph.States[state].Values[agent]);
            Ltl[] formulas = Formulas(Is(agents[0], 0), Is(agents[1], ^1), Is(agents[0], graph.States.Count / 2));
            Verdict[] ours = [.. formulas.Select(ltl =>
                Checker.Check(() => new FormulaSystem(graph.Spec, ltl, [], []), graph.Options)["Claim"].Verdict)];
            Assert.Equal(Spin(graph, formulas), ours);
            verdicts.AddRange(ours);
        }

        Assert.InRange(verdicts.Count(verdict => verdict == Verdict.Holds), 10, verdicts.Count - 10);
    }

    static int[] Changing(ReferenceGraph graph) =>
        [.. Enumerable.Range(0, graph.Spec.Agents.Length)
            .Where(agent => graph.States.DistinctBy(state => state.Values[agent]).Count() > 1)];

    // SPIN is usually built without the next operator, so that and the bounds are left to the random formulas.
    static Ltl[] Formulas(Ltl p, Ltl q, Ltl r)
    {
        static Ltl G(Ltl f) => new(Op.Always, f);
        static Ltl F(Ltl f) => new(Op.Eventually, f);
        static Ltl Not(Ltl f) => new(Op.Not, f);
        static Ltl U(Ltl a, Ltl b) => new(Op.Until, a, b);
        return
        [
            G(p), F(p), F(q), F(Not(p)), G(F(p)), G(F(q)), F(G(q)), F(G(Not(p))), U(p, q), U(p, Not(p)), U(Not(q), r), U(p, U(r, q)),
            Not(U(p, q)),
            new(Op.WeakUntil, p, Not(p)), new(Op.WeakUntil, Not(q), r), new(Op.Releases, q, p), new(Op.Releases, Not(p), Not(q)),
            new(Op.LeadsTo, p, q), new(Op.LeadsTo, q, r), new(Op.LeadsTo, q, G(q)), new(Op.Implies, G(F(p)), G(F(r))),
            new(Op.Implies, F(G(q)), G(F(Not(p)))), new(Op.Or, F(G(p)), G(F(Not(p)))), new(Op.And, F(r), G(new(Op.Implies, r, U(r, q)))),
        ];
    }

    static string Promela(Ltl f) => f.Op switch
    {
        Op.Is => $"(a{f.Agent} == {f.Value})",
        Op.Not or Op.Always or Op.Eventually => $"({(f.Op == Op.Not ? "!" : f.Op == Op.Always ? "[]" : "<>")} {Promela(f.A!)})",
        Op.LeadsTo => $"([] ({Promela(f.A!)} -> (<> {Promela(f.B!)})))",
        _ => $"({Promela(f.A!)} {Infix(f.Op)} {Promela(f.B!)})",
    };

    static string Infix(Op op) =>
        op switch { Op.And => "&&", Op.Or => "||", Op.Implies => "->", Op.Until => "U", Op.WeakUntil => "W", _ => "V" };

    static Verdict[] Spin(ReferenceGraph graph, Ltl[] formulas)
    {
        Dictionary<World, int> numbers = graph.States.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        string Assign(World state, string type) =>
            $"{type}s = {numbers[state]}; {string.Concat(state.Values.Select((value, agent) => $"{type}a{agent} = {value}; "))}";
        IEnumerable<string> steps = graph.States.SelectMany(graph.Successors,
            (from, to) => $":: d_step {{ s == {numbers[from]} -> {Assign(to, "")}}}");
        DirectoryInfo folder = Directory.CreateTempSubdirectory("cpagents-spin");
        try
        {
            File.WriteAllLines(Path.Combine(folder.FullName, "graph.pml"),
                [Assign(graph.States[0], "int "), "active proctype graph() { do", .. steps, "od }",
                    .. formulas.Select((f, i) => $"ltl f{i} {{ {Promela(f)} }}")]);
            Run(folder, "spin", "-a graph.pml");
            Run(folder, "gcc", "-O0 -w -DNOREDUCE -o pan pan.c");
            return [.. formulas.Select((_, i) => Errors().Match(Run(folder, Path.Combine(folder.FullName, "pan"), $"-a -n -w12 -N f{i}"))
                .Groups[1].Value switch
            {
                "0" => Verdict.Holds,
                "" => Verdict.Inconclusive,
                _ => Verdict.Violated,
            })];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    static string Run(DirectoryInfo folder, string program, string arguments)
    {
        using Process process =
            Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder.FullName, RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} failed: {output}");
        return output;
    }

    [GeneratedRegex(@"errors: (\d+)")]
    private static partial Regex Errors();
}
