using System.Reflection;

namespace CpAgents.Generators.Tests;

/// <summary>Generic agents, whose type arguments only the system that holds them knows.</summary>
public sealed class GenericAgentTests
{
    const string Talkers = """
        using Channels;

        [Agent]
        sealed partial class Client
        {
            [Proposes]
            void Decide(Proposals propose)
            {
                propose.Add(new Send<Message>(new Ping()));
                propose.Add(new Send<Message>(new Put(3, Urgent: true)));
            }

            [Action] void Do(Send<Message> send, Backlog<Message> backlog) { }
        }

        [Agent]
        sealed partial class Server
        {
            [Bounded(0, 3)] public int Stored { get; private set; }

            [Reacts] void Take(Deliver<Message> delivery) => Stored = delivery.Item is Put(var number, _) ? number : 0;
        }

        """;

    const string Talk = Talkers + """
        [AgentSystem(Strategy = Strategy.Interleaved)]
        sealed partial class World
        {
            readonly Client client = new();
            readonly Channel<Message> channel = new(2);
            readonly Server server = new();

            public World()
            {
                Connect(client, channel);
                Connect(channel, server);
            }

            [Always] bool Agree => (server.Stored == 3) == (channel.Last is Option<Message>.Some(Put));

            [Reachable] bool Stores => server.Stored == 3;
        }
        """;

    // The queue has 1 + 2 + 4 contents, and the last delivery is none or one of two messages.
    const string TalkResult = "21 states: Deadlock Holds, Agree Holds, Stores Holds";

    internal static Lazy<Build> Channels { get; } = new(() => Compiler.Default.Compile(Compiler.Read("Models/Channels.cs")));

    internal static Compiler Consumer(bool ofReferenceAssembly = true) =>
        new() { Libraries = [Channels.Value.AsLibrary(ofReferenceAssembly)] };

    internal static CheckResult Check(Assembly assembly, string system = "World", CheckOptions? options = null) =>
        Checker.Check(() => (SystemBase)assembly.CreateInstance(system)!, options ?? new() { Threads = 1, Strict = true });

    static string FaultAtTheStart(Assembly assembly, string system) => Check(assembly, system).Fault!.Message;

    [Fact]
    public Task TheLibraryIsClean() => Channels.Value.VerifyAsync();

    [Fact]
    public async Task AnAgentKeepsAndTakesItsTypeArgument() =>
        Assert.Equal("3 states: Deadlock Holds, Full Violated", await Compiler.Default.Compile("""
            readonly record struct Go;
            [Agent] partial class Kicker { [Proposes] void Decide(Proposals p) => p.Add(new Go()); [Action] void Do(Go go) { } }

            [Agent]
            partial class Buffer<T> where T : unmanaged
            {
                readonly BoundedQueue<T> items = new(2);
                public int Count => items.Count;
                [Reacts] void On(T item) => items.TryEnqueue(item);
            }

            [AgentSystem]
            partial class World
            {
                readonly Kicker kicker = new();
                readonly Buffer<Go> buffer = new();
                public World() => Connect(kicker, buffer);
                [Never] bool Full => buffer.Count == 2;
            }
            """).CheckAsync());

    [Fact]
    public async Task AChannelInTheSameProjectCarriesAUnion() => Assert.Equal(
        TalkResult, await Compiler.Default.Compile(("Channels.cs", Compiler.Read("Models/Channels.cs")), ("Talk.cs", Talk)).CheckAsync());

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task AChannelFromALibraryCarriesAUnionWithNoAssumption(bool ofReferenceAssembly)
    {
        Build build = Consumer(ofReferenceAssembly).Compile(Talk);
        Assert.Equal(TalkResult, await build.CheckAsync(Channels.Value));
        CheckResult result = Check(build.Load(Channels.Value), options: new() { Threads = 2, RecheckEveryStep = true });
        Assert.Empty(result.Assumptions);
        Assert.Equal(21, result.States);
        Assert.Contains("Deliver(Put(3, true))", result["Stores"].Trace!.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task BoundsInATypeArgumentHoldThroughANestedGenericSystem()
    {
        Build build = Consumer().Compile("""
            using Channels;
            readonly record struct Job([property: Bounded(0, nameof(World.Most))] int Size);

            [Agent]
            sealed partial class Boss
            {
                [Proposes] void Decide(Proposals propose) => propose.Add(new Send<(Job, bool)>((new(3), true)));
                [Action] void Do(Send<(Job, bool)> send) { }
            }

            [AgentSystem]
            sealed partial class World
            {
                readonly Boss boss = new();
                readonly Link<Job> link = new();
                public World() => Connect(boss, link.Forward);
                public int Most { get; } = 2;
            }
            """);
        await build.VerifyAsync();
        string fault = Check(build.Load(Channels.Value)).Fault!.Message;
        Assert.Contains("link.Forward.waiting[0].Item.Size is 3, outside its bounds 0 to 2", fault, StringComparison.Ordinal);
    }

    [Fact]
    public async Task AnAgentThatIsHeldAsAnInterfaceGetsItsCodecsToo() =>
        Assert.Equal("1 states: Deadlock Holds", await Consumer().Compile("""
            using Channels;

            [AgentSystem]
            sealed partial class World
            {
                readonly IAgent[] all = [new Channel<bool>(1), new Channel<Own>(1)];
                readonly record struct Own(bool IsSet);
            }
            """).CheckAsync(Channels.Value));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task UsesAreJudgedWithTheirTypeArguments(bool ofReferenceAssembly) => Consumer(ofReferenceAssembly).Compile(Talkers + """
        #pragma warning disable CS0169, CS0414, CS0649, CS8618
        [AgentSystem] partial class Texts { readonly Channel<string> channel = new(1); } // CPA120
        [AgentSystem] partial class Lists { readonly Link<List<int>> link = new(); } // CPA120
        [Agent] partial class Own<T> { T kept; }
        [AgentSystem] partial class Inner<T> { readonly Own<T?[]> own = new(); } // CPA120
        [AgentSystem] partial class Pair<T> { readonly Own<(T, T)>[] own = []; }
        [AgentSystem] partial class Outer { readonly Pair<object> pair = new(); } // CPA120
        [Agent] partial class Pointing<T> where T : class, IAgent { AgentRef<T> peer; }
        [AgentSystem] partial class Unpacked { readonly Pointing<Client> pointing = new(); readonly Twofold<string, int> twofold = new(); }
        [AgentSystem] partial class Same { readonly Twofold<int, int> twofold = new(); } // CPA121

        [Agent]
        sealed partial class Pointed<T>(AgentRef<Channel<T>> target, T item) where T : unmanaged
        {
            [Proposes] void Decide(Proposals propose) => propose.Add(new Send<T>(item), to: target);
            [Action] void Do(Send<T> send, Backlog<T> backlog) { }
        }

        [AgentSystem]
        partial class Aimed<T> where T : unmanaged
        {
            readonly Channel<T> channel = new(1), spare = new(1);
            readonly Pointed<T> pointed, connected;

            public Aimed()
            {
                pointed = new(channel, default);
                connected = new(default, default);
                Connect(connected, spare);
            }
        }

        [AgentSystem] sealed partial class Closed : Aimed<bool>;

        [AgentSystem]
        sealed partial class Miswired
        {
            readonly Client client = new();
            readonly Channel<Message> right = new(1);
            readonly Channel<Ballot> wrong = new(1);

            Miswired()
            {
                Connect(client, right);
                Connect(client, wrong); // CPA303
            }
        }
        """).VerifyAsync();

    [Fact]
    public void WhatTheCompilerCannotSeeIsAFaultAtTheStart()
    {
        Assembly assembly = Consumer().Compile("""
            using Channels;
            static class Make
            {
                public static IAgent Channel<T>() => new Channel<T>(1);
                public static IAgent Same() => new Twofold<int, int>();
            }

            [AgentSystem] sealed partial class Unseen { readonly IAgent channel = Make.Channel<Ballot>(); }
            [AgentSystem] sealed partial class Collapsed { readonly IAgent twofold = Make.Same(); }
            """).Load(Channels.Value);
        Assert.Contains("channel has the type argument Ballot, for which no code to pack it was generated",
            FaultAtTheStart(assembly, "Unseen"), StringComparison.Ordinal);
        Assert.Contains("twofold.Second and First are both [Reacts] methods for Send<Int32>", FaultAtTheStart(assembly, "Collapsed"),
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task AGenericSystemCanBeCheckedItself()
    {
        Build build = Consumer().Compile("""
            using Channels;
            public static class Make { public static SystemBase Link() => new Link<Option<Ballot>>(); }
            """);
        await build.VerifyAsync();
        MethodInfo make = build.Load(Channels.Value).GetType("Make")!.GetMethod("Link")!;
        CheckResult result = Checker.Check(make.CreateDelegate<Func<SystemBase>>(), new() { Threads = 1 });
        Assert.Null(result.Fault);
        Assert.Equal(Verdict.Holds, result.Verdict);
    }

    [Fact]
    public Task ATypeArgumentOfASystemThatIsCheckedItselfIsJudgedWhereItIsMade() => Consumer().Compile("""
        static class Make
        {
            record struct Hidden;
            public static SystemBase Texts() => new Channels.Link<string>(); // CPA120
            public static SystemBase Private() => new Channels.Link<Hidden>();
        }
        """).VerifyAsync();
}
