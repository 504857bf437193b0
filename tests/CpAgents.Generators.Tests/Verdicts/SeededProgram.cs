namespace CpAgents.Generators.Tests.Verdicts;

/// <summary>Where a program keeps its number.</summary>
enum Home
{
    Agent,
    BaseOfAgent,
    AgentOfLibrary,
    PolicyOfLibrarysAgent,
    SecondPolicyBehindTheFirst,
}

/// <summary>A program that keeps a number from 0 to 3 in one of the <see cref="Holders"/>, and asks which values it can take.</summary>
sealed class SeededProgram
{
    public const string Usings = """
        using System.Collections.Immutable;
        using System.Runtime.CompilerServices;
        using System.Runtime.InteropServices;
        using Common;

        """;

    /// <summary>The part of the library that all programs use.</summary>
    public const string Common = """
        namespace Common
        {
            public readonly record struct Step(int By);
            public abstract class Store { public abstract int Get(); public abstract void Set(int next); }
            public sealed class Relay(Store inner) : Store
            {
                public override int Get() => inner.Get();
                public override void Set(int next) => inner.Set(next);
            }

            [Agent] public sealed partial class Driver
            {
                [Proposes] void Decide(Proposals propose) { for (int by = 0; by < 3; by++) propose.Add(new Step(by)); }
                [Action] void Take(Step step) { }
            }

            [Agent] public sealed partial class Keeper(Store store)
            {
                public int Seen { get; private set; }
                [Reacts] void Move(Step step) { Seen = store.Get(); store.Set((store.Get() + step.By) % 4); }
            }
        }
        """;

    readonly Random random;
    readonly string parameters = "", constraint = "";

    public SeededProgram(int seed)
    {
        random = new(seed);
        Name = $"Seed{seed}";

        // The seeds go round the holders and the homes, so that each pair is met before any is met twice.
        Holder = Holders.All[seed % Holders.All.Length];
        Home = Enum.GetValues<Home>()[seed / Holders.All.Length % Enum.GetValues<Home>().Length];
        HasTypesOfLibrary = Home == Home.AgentOfLibrary || random.Next(2) == 0;
        bool isPolicy = Home is Home.PolicyOfLibrarysAgent or Home.SecondPolicyBehindTheFirst;
        PropertyWrites = !isPolicy && random.Next(6) == 0;
        string change = Holders.Changes[random.Next(Holders.Changes.Length)];
        string write = Holder.Write ?? change.Replace("PLACE", Holder.Read, StringComparison.Ordinal);

        // The judge cannot list the statics of a generic class.
        bool mayBeGeneric = Holder.Foreign.Length == 0 && !Holder.Members.Contains("static", StringComparison.Ordinal);
        string? argument = Holder.Argument ?? (mayBeGeneric && random.Next(4) == 0 ? "Boxed" : null);
        if (argument is not null) (parameters, constraint) = ("<T>", " where T : ICell, new()");
        string cell = argument is null ? "Cell" : $"Cell<{argument}>";
        string type = isPolicy ? Policy(write) : Agent(write);
        string made = Home switch
        {
            Home.PolicyOfLibrarysAgent => $"Keeper cell = new(new {cell}())",
            Home.SecondPolicyBehindTheFirst => $"Keeper cell = new(new Relay(new {cell}()))",
            _ => $"{cell} cell = new()",
        };
        Library = Home == Home.AgentOfLibrary ? InNamespace(type) : "";
        Program = InNamespace($"{(Home == Home.AgentOfLibrary ? "" : type)}\n{System(made)}");
        string holding = Home == Home.BaseOfAgent ? "Base" : "Cell";
        Foreign = Holder.Foreign.Length == 0 ? "" : InNamespace($"partial class {holding} {{ {Holder.Foreign} }}");
    }

    public string Name { get; }

    public Holder Holder { get; }

    public Home Home { get; }

    public bool HasTypesOfLibrary { get; }

    public bool PropertyWrites { get; }

    /// <summary>Whether the manual promises that the program is accepted.</summary>
    public bool IsPlain => (Holder.IsState || (Holder.IsOwnState && HasTypesOfLibrary == (Home == Home.AgentOfLibrary)))
        && !PropertyWrites && Home is Home.Agent or Home.BaseOfAgent or Home.AgentOfLibrary;

    public string Library { get; }

    public string Program { get; }

    /// <summary>What another generator adds to the assembly that has the class <c>Cell</c>.</summary>
    public string Foreign { get; }

    public override string ToString() => $"{Library}\n{Program}\n{Foreign}";

    string InNamespace(string code) => $"namespace {Name} {{ using {(HasTypesOfLibrary ? "LibraryTypes" : "OwnTypes")};\n{code}\n}}\n";

    string Policy(string write) => $$"""
        public sealed partial class Cell{{parameters}} : Store{{constraint}}
        {
            {{Holder.Members}}
            public override int Get() => {{Holder.Read}};
            public override void Set(int next) { {{write}} }
        }
        """;

    string Agent(string write)
    {
        // A refusal comes after the change, which the engine must undo.
        string move = random.Next(3) switch
        {
            0 => $"[Reacts] void Move(Step step) {{ Seen = Get(); Set(Math.Min({random.Next(1, 4)}, Get() + step.By)); }}",
            1 => $"[Reacts] Reaction Move(Step step) {{ Seen = Get(); Set((Get() + step.By) % 4); "
                + $"return step.By > 0 && Get() == {random.Next(1, 4)} ? Reaction.Refuse(\"no\") : Reaction.Accept; }}",
            _ => "[Reacts] void Move(Step step) { if (step.By == 2) Seen = Get(); } "
                + $"[{(random.Next(2) == 0 ? "TickStart" : "TickEnd")}] void Turn() => Set((Get() + {random.Next(1, 4)}) % 4);",
        };
        string body = $$"""
            {{Holder.Members}}
            public int Seen { get; private set; }
            public int Peek() { {{(PropertyWrites ? "if (Seen > 0) Set(3);" : "")}} return Get(); }
            int Get() => {{Holder.Read}};
            void Set(int next) { {{write}} }
            {{move}}
            """;
        return Home == Home.BaseOfAgent
            ? $"[Agent] public partial class Base{parameters}{constraint} {{ {body} }}\n"
                + $"[Agent] public sealed partial class Cell{parameters} : Base{parameters}{constraint};"
            : $"[Agent] public sealed partial class Cell{parameters}{constraint} {{ {body} }}";
    }

    string System(string made)
    {
        IEnumerable<string> values = Enumerable.Range(1, 3).Select(value => $"[Never] bool Sees{value} => cell.Seen == {value};");
        string peeks = made.StartsWith("Cell", StringComparison.Ordinal) ? $"[Never] bool Peeks => cell.Peek() == {random.Next(4)};" : "";
        return $$"""
            [AgentSystem(CheckDeadlock = false)] public sealed partial class Rig
            {
                readonly Driver driver = new();
                readonly {{made}};
                public Rig() => Connect(driver, cell);
                {{peeks}} {{string.Join(' ', values)}}
            }
            """;
    }
}
