using System.Reflection;

namespace CpAgents.Generators.Tests;

/// <summary>Unions of records, packed and unpacked by generated code.</summary>
public sealed class UnionPackingTests
{
    const string Holder = """
        using Channels;

        [Agent]
        partial class Holder
        {
            Message? message;
            Option<Ballot>? option;

            public void Set(int which) => (message, option) = Values[which];
            public bool Is(int which) => (message, option) == Values[which];
            public object? Message() => message;
            public void Overflow() => message = new Prepare(new(4, 0));

            static readonly (Message?, Option<Ballot>?)[] Values =
            [
                (null, null),
                (new Ping(), new Option<Ballot>.Nothing()),
                (new Prepare(new(1, 0)), new Option<Ballot>.Some(new(3, 1))),
                (new Put(2, true), null),
                (new Put(0, false), new Option<Ballot>.Some(new(0, 0))),
            ];
        }
        """;

    static readonly string[] Texts =
    [
        "message=none option=none", "message=Ping option=Nothing", "message=Prepare(Ballot(1, 0)) option=Some(Ballot(3, 1))",
        "message=Put(2, true) option=none", "message=Put(0, false) option=Some(Ballot(0, 0))",
    ];

    static Build Library => GenericAgentTests.Channels.Value;

    [Theory]
    [InlineData(null)]
    [InlineData(true)]
    [InlineData(false)]
    public void AUnionTakesATagAndItsWidestCase(bool? ofReferenceAssembly)
    {
        Assembly assembly = ofReferenceAssembly is { } isReference
            ? GenericAgentTests.Consumer(isReference).Compile(Holder).Load(Library)
            : Compiler.Default.Compile(("Channels.cs", Compiler.Read("Models/Channels.cs")), ("Holder.cs", Holder)).Load();
        Probe source = new(assembly, "Holder"), copy = new(assembly, "Holder");
        Assert.Equal("message:5 option:5", source.Layout);
        for (int which = 0; which < Texts.Length; which++)
        {
            source.Call("Set", which);
            copy.Unpack(source.Pack());
            Assert.Equal(true, copy.Call("Is", which));
            Assert.Equal(Texts[which], copy.Describe());
        }

        object? first = copy.Call("Message");
        copy.Unpack(new ulong[1]);
        copy.Unpack(source.Pack());
        Assert.Same(first, copy.Call("Message"));

        source.Call("Overflow");
        Assert.StartsWith("is 4, outside its bounds 0 to 3",
            Assert.Throws<OverflowException>(source.Pack).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void WideCasesWithHandlesSurviveMoreValuesThanAreInterned()
    {
        Assembly assembly = Compiler.Default.Compile("""
            abstract record Note;
            sealed record Wide(long First, AgentRef From, long Second, bool Flag, AgentRef To) : Note;
            sealed record Narrow(AgentRef From, byte Small) : Note;

            sealed record Checked : Note
            {
                readonly int twice;
                public Checked(int half) => twice = 2 * half;
            }

            [Agent]
            partial class Holder
            {
                Note? note;
                public void Set(int seed) => note = Of(seed);
                public bool Is(int seed) => note == Of(seed);

                Note Of(int seed) => (seed % 8) switch
                {
                    0 => new Narrow(this, (byte)seed),
                    1 => new Checked(seed),
                    _ => new Wide(seed * -0x1234567890ABL, seed % 3 == 0 ? this : default(AgentRef), ~seed, seed % 5 == 0, this),
                };
            }
            """).Load();
        Probe source = new(assembly, "Holder"), copy = new(assembly, "Holder");
        Assert.Equal("note:133", source.Layout);
        for (int step = 0; step < 50_000; step++)
        {
            int seed = step % 4 == 0 ? step % 100 : step;
            source.Call("Set", seed);
            copy.Unpack(source.Pack());
            Assert.Equal(true, copy.Call("Is", seed));
        }
    }

    [Fact]
    public async Task ACaseThatALibrarysAgentDoesNotKnowIsAFault()
    {
        Build build = GenericAgentTests.Consumer().Compile("""
            using Channels;
            sealed record Late : Message;
            [Agent]
            sealed partial class Sender { [Proposes] void Decide(Proposals p) => p.Add(new Late()); [Action] void Do(Message m) { } }

            [AgentSystem]
            sealed partial class World
            {
                readonly Sender sender = new();
                readonly Recorder recorder = new();
                public World() => Connect(sender, recorder);
            }
            """);
        await build.VerifyAsync();
        Assert.Contains(
            "recorder.last is a Late, which is none of the cases that Message had when this code was built: Ping or Prepare or Put",
            GenericAgentTests.Check(build.Load(Library)).Fault!.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void IdentityAndHiddenFieldsAreFoundAtTheStart()
    {
        Build library = Compiler.Default.Compile("""
            public sealed record Sly(int Shown) { readonly int hidden = Shown + 1; public int Hidden => hidden; }
            public sealed record Token(bool IsSet);

            public static class Compare
            {
                public static bool Typed<T>(T first, T second) where T : class => first == second;
                public static bool Untyped(object first, object second) => first == second;
            }
            """);
        Assembly assembly = new Compiler { Libraries = [library.AsLibrary()] }.Compile("""
            [Agent] sealed partial class Keeper { public Sly Kept { get; set; } = new(1); }
            [Agent] sealed partial class Pair { public Token A { get; set; } = new(true); public Token B { get; set; } = new(true); }
            [AgentSystem] sealed partial class Hidden { readonly Keeper keeper = new(); [Always] bool Holds => keeper.Kept.Hidden == 2; }
            [AgentSystem] sealed partial class Typed { readonly Pair pair = new(); [Never] bool Same => Compare.Typed(pair.A, pair.B); }
            [AgentSystem] sealed partial class Untyped { readonly Pair pair = new(); [Never] bool Same => Compare.Untyped(pair.A, pair.B); }
            """).Load(library);
        Assert.Contains("keeper.Kept has a Sly, of whose fields the generator could not see all",
            GenericAgentTests.Check(assembly, "Hidden").Fault!.Message, StringComparison.Ordinal);
        Assert.Contains("Compare.Typed compares a Token by reference",
            GenericAgentTests.Check(assembly, "Typed").Fault!.Message, StringComparison.Ordinal);
        Assert.Equal("Compare.Untyped", Assert.Single(GenericAgentTests.Check(assembly, "Untyped").Assumptions).Subject);
    }

    [Theory]
    [InlineData("last = message;", true)]
    [InlineData("last = message is Ask(var from, > 0) ask && from != actor ? ask with { From = actor } : new Idle();", true)]
    [InlineData("if (message != last) seen.Add(new Ask(actor, 1));", true)]
    [InlineData("last = new Idle(); other = new Named(actor);", false)]
    [InlineData("if (other is Spelled(var text) && text > 0) last = null;", false)]
    public void SymmetryIsCertifiedOnlyForRecordsThatRunNoCodeOfTheirOwn(string body, bool isCertified)
    {
        Assembly assembly = Compiler.Default.Compile($$"""
            abstract record Message;
            abstract record Sent(AgentRef From) : Message;
            sealed record Ask(AgentRef From, int Count) : Sent(From);
            sealed record Idle : Message;
            abstract record Other;
            sealed record Named(AgentRef Who) : Other { public int Length { get; } = Who.ToString().Length; }
            sealed record Spelled(int Length) : Other { public AgentRef Who { get; init; } public int Length => Who.ToString().Length; }

            [Agent]
            sealed partial class Server
            {
                readonly BoundedSet<Message> seen = new(2);
                readonly PerAgent<bool> heard = null!;
                Message? last;
                Other? other;
                [Reacts] void Hear(Message message, Actor actor) { {{body}} }
            }
            """).Load();
        string? obstacle = assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single().Value;
        Assert.True(isCertified == (obstacle == ""), obstacle);
    }
}
