using System.Reflection;
using System.Runtime.Loader;
using Xunit.Abstractions;

namespace CpAgents.Generators.Tests.Verdicts;

/// <summary>
/// Compares the engine with the <see cref="SecondJudge"/> on seeded programs. The analyzers do not run, so a program that only they
/// would refuse must be stopped by the engine, as it must when it comes from a library.
/// </summary>
public sealed class SecondJudgeTests(ITestOutputHelper output)
{
    const BindingFlags Statics = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    [Theory]
    [InlineData(0, OptimizationLevel.Release)]
    [InlineData(1, OptimizationLevel.Debug)]
    public void AProgramAgreesWithPlainCSharpOrIsRefused(int round, OptimizationLevel level)
    {
        int count = Holders.All.Length * Enum.GetValues<Home>().Length;
        SeededProgram[] programs = [.. Enumerable.Range(round * count, count).Select(seed => new SeededProgram(seed))];
        byte[][] images = Compile(programs, level);

        // Each has its own copy of the assemblies, and so of their statics.
        Assembly[] forEngine = Load(images), forJudge = Load(images);
        List<string> wrong = [];
        int agreed = 0;
        foreach (SeededProgram program in programs)
        {
            Type rig = forEngine[^1].GetType($"{program.Name}.Rig")!;
            CheckResult result = Checker.Check(() => (SystemBase)Activator.CreateInstance(rig)!, new() { Threads = 1, Strict = true });
            if (result.Fault is not null || result.Assumptions.Count > 0)
            {
                // Repeating a sample of calls may notice hidden state by luck, which must not pass for having found it.
                bool isLuck = result.Assumptions.Count == 0
                    && result.Fault!.Message.Contains("not deterministic", StringComparison.Ordinal);
                if (program.IsPlain || isLuck || result.Verdict == Verdict.Holds) wrong.Add($"{program}\nwas not accepted: {result}");
                continue;
            }

            string expected = string.Join(", ", Judge(program, forJudge).Violations());
            string actual = string.Join(", ", result.Properties.Where(property => property.Verdict != Verdict.Holds)
                .Select(property => KeyValuePair.Create(property.Name, property.Trace?.Steps.Count))
                .OrderBy(violation => violation.Key, StringComparer.Ordinal));
            if (actual == expected) agreed++;
            else wrong.Add($"{program}\ngave {actual} in place of {expected}");
        }

        output.WriteLine($"{agreed} of {count} programs agreed.");
        Assert.True(wrong.Count == 0, string.Join("\n\n", wrong));
        Assert.InRange(agreed, programs.Count(program => program.IsPlain), count);
    }

    [Fact]
    public void TheJudgeSeesStateThatNoAgentDeclares()
    {
        int seed = Array.FindIndex(Holders.All, holder => holder.Members.Contains("Closure", StringComparison.Ordinal));
        var program = new SeededProgram(seed + ((int)Home.PolicyOfLibrarysAgent * Holders.All.Length));
        SortedDictionary<string, int> violations = Judge(program, Load(Compile([program], OptimizationLevel.Debug))).Violations();
        Assert.Equal("[Sees1, 2], [Sees2, 2], [Sees3, 3]", string.Join(", ", violations));
    }

    static SecondJudge Judge(SeededProgram program, Assembly[] assemblies)
    {
        Type step = assemblies[0].GetType("Common.Step")!;
        IEnumerable<FieldInfo> statics =
            from type in assemblies.SelectMany(assembly => assembly.GetTypes())
            where type.Namespace == program.Name && !type.IsNested
            from field in type.GetFields(Statics)
            select field;
        object system = Activator.CreateInstance(assemblies[^1].GetType($"{program.Name}.Rig")!)!;
        return new(system, [.. Enumerable.Range(0, 3).Select(by => Activator.CreateInstance(step, by)!)], [.. statics]);
    }

    static Assembly[] Load(byte[][] images)
    {
        var context = new AssemblyLoadContext(null);
        return [.. images.Select(image => context.LoadFromStream(new MemoryStream(image)))];
    }

    static byte[][] Compile(SeededProgram[] programs, OptimizationLevel level)
    {
        Compiler compiler = Compiler.Default with { Options = Compiler.Default.Options.WithOptimizationLevel(level) };
        ILookup<bool, string> foreign = programs.ToLookup(program => program.Home == Home.AgentOfLibrary, program => program.Foreign);
        Build library = Part(compiler, "LibraryTypes", [SeededProgram.Common, .. programs.Select(one => one.Library)], foreign[true]);
        compiler = compiler with { Libraries = [library.AsLibrary()] };
        Build main = Part(compiler, "OwnTypes", programs.Select(one => one.Program), foreign[false]);
        return [library.Emit(), main.Emit()];
    }

    /// <summary>Code that is added after the generator has run is to it what the output of another generator is.</summary>
    static Build Part(Compiler compiler, string types, IEnumerable<string> sources, IEnumerable<string> foreign)
    {
        string[] own = [$"namespace {types} {{ {Holders.Types} }}", .. sources];
        Build build = compiler.Compile([.. own.Select((source, index) => ($"Part{index}.cs", SeededProgram.Usings + source))]);
        string added = $"namespace {types} {{ {Holders.ForeignTypes} }}\n{string.Concat(foreign)}";
        return build with { Compilation = build.Compilation.AddSyntaxTrees(CSharpSyntaxTree.ParseText(added, compiler.ParseOptions)) };
    }
}
