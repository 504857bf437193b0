namespace CpAgents.Generators.Tests;

/// <summary>Agents and structs from another assembly, whose private members a consumer's compiler cannot see.</summary>
public sealed class LibraryTests
{
    static readonly Lazy<Build> Parts = new(() => Compiler.Default.Compile(Compiler.Read("Models/Parts.cs")));

    static readonly Lazy<Build> Alarms = new(() => Compiler.Default.Compile("""
        public abstract class Filter { public abstract bool Trips(int sample); }
        public sealed record Odometer(int Limit) { int total; public void Add(int km) => total = Math.Min(Limit, total + km); }
        public sealed record Tariff(int Most) { public void Require(int km) => ArgumentOutOfRangeException.ThrowIfGreaterThan(km, Most); }
        [Agent] public sealed partial class Preset(Filter filter) { public bool Rings { get; } = filter.Trips(1); }

        [Agent]
        public sealed partial class Alarm(Filter filter)
        {
            public bool Rings { get; private set; }
            [TickEnd] void Sample() => Rings = filter.Trips(1);
        }
        """));

    static Compiler Consumer(bool ofReferenceAssembly = true) => new() { Libraries = [Parts.Value.AsLibrary(ofReferenceAssembly)] };

    [Fact]
    public Task WiringIsJudgedFromSource() =>
        Compiler.Default.Compile(("Parts.cs", Compiler.Read("Models/Parts.cs")), ("Wiring.cs", Compiler.Read("Models/Wiring.cs")))
            .VerifyAsync();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task WiringIsJudgedAlikeAcrossAssemblies(bool ofReferenceAssembly) =>
        Consumer(ofReferenceAssembly).Compile(Compiler.Read("Models/Wiring.cs")).VerifyAsync();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ALibrarysStructsKeepTheirBoundsAndPrivateFields(bool ofReferenceAssembly)
    {
        Build build = Consumer(ofReferenceAssembly).Compile("""
            [Agent]
            partial class Holder
            {
                Parts.Cell cell;
                Parts.Secret secret;
                public void Change() => (cell, secret) = (new(-1, 3), new(9));
                public string Show() => $"{cell.X + 1} {cell.Y} {secret}";
            }
            """);
        Assert.Empty(build.Refusals);
        System.Reflection.Assembly assembly = build.Load(Parts.Value);
        Probe source = new(assembly, "Holder"), copy = new(assembly, "Holder");
        source.Call("Change");
        copy.Unpack(source.Pack());
        Assert.Equal("cell:6 secret:9", copy.Layout);
        Assert.Equal("0 3 True 9", copy.Call("Show"));
    }

    [Fact]
    public Task WhatALibraryHidesIsNeverGuessed() => Consumer().Compile("""
        using Parts;
        [Agent] partial class Configured { public Settings Settings { get; } = new(1); }
        [Agent] partial class Hiding { public Opaque Opaque { get; } = new(); }
        [Agent] partial class Derived : Socket { } // CPA002
        class Unmarked : Socket { } // CPA009
        [AgentSystem] partial class World(Battery b) { [Always] bool Resets { get { b.Empty(); return b.Level == 0; } } } // CPA203
        """).VerifyAsync();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task ASubclassThatIsHandedToALibrarysAgentMustNotChange(bool ofReferenceAssembly) =>
        new Compiler { Libraries = [Alarms.Value.AsLibrary(ofReferenceAssembly)] }.Compile("""
            sealed class Debounce : Filter { int run; public override bool Trips(int sample) => (run += sample) >= 50; }
            sealed class Noisy : Filter { public override bool Trips(int sample) => Random.Shared.Next() > sample; }

            [AgentSystem]
            partial class World
            {
                readonly Alarm direct = new(new Debounce()); // CPA101
                readonly Alarm noisy = new(new Noisy()); // CPA201
                readonly Alarm indirect;
                readonly Preset preset = new(new Debounce());

                World()
                {
                    Filter filter = new Debounce();
                    indirect = new(filter); // CPA101
                }
            }
            """).VerifyAsync();

    [Fact]
    public async Task ASubclassThatNeverChangesCanBeHandedToALibrarysAgent() =>
        Assert.Equal("2 states: Deadlock Holds, Rings Violated", await new Compiler { Libraries = [Alarms.Value.AsLibrary()] }.Compile("""
            sealed class Above(int most) : Filter { public override bool Trips(int sample) => sample > most; }
            [AgentSystem] partial class World { readonly Alarm alarm = new(new Above(0)); [Never] bool Rings => alarm.Rings; }
            """).CheckAsync(Alarms.Value));

    // A reference assembly leaves the private field out, so there it is the check at the start of a search that finds it.
    [Fact]
    public Task ALibrarysRecordWithAMutableFieldMustNotBeToldToChange() =>
        new Compiler { Libraries = [Alarms.Value.AsLibrary(asReferenceAssembly: false)] }.Compile("""
            [Agent] partial class Car { readonly Odometer odometer = new(3); [TickEnd] void Drive() => odometer.Add(1); } // CPA101
            [Agent] partial class Van { readonly Tariff tariff = new(3); [TickEnd] void Drive() => tariff.Require(1); }
            """).VerifyAsync();

    [Fact]
    public Task ATypeBehindAnExternAliasIsRefusedInTheUsersOwnFile() =>
        new Compiler { Libraries = [Parts.Value.AsLibrary().WithAliases(["Old"])] }.Compile("""
            extern alias Old;
            [Agent] partial class Holder { public Old::Parts.Cell Cell { get; set; } } // CPA101
            [AgentSystem] partial class World { readonly Old::Parts.Wall wall = new(); } // CPA002
            """).VerifyAsync();

    [Fact]
    public Task ALibraryBuiltForANewerContractIsNamed()
    {
        Build future = Compiler.Default.Compile("""
            using CpAgents.Contract;
            [ContractVersion(2)]
            public sealed class Future : IAgent
            {
                public AgentIdentity Identity { get; } = new();
                public AgentDriver CreateDriver(AgentBuilder builder) => null!;
            }
            """);
        return new Compiler { Libraries = [future.AsLibrary()] }.Compile(
            "[AgentSystem] partial class World { readonly Future[] all = []; } // CPA010").VerifyAsync();
    }

    [Fact]
    public Task CatalogsOfFriendAssembliesDoNotClash()
    {
        Build library = Compiler.Default.Compile("""[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Friend")]""");
        Build friend = new Compiler { Libraries = [library.AsLibrary()] }.Compile(
            "static class Use { public static int Count => ModelCatalog.All.Count; }");
        return (friend with { Compilation = friend.Compilation.WithAssemblyName("Friend") }).VerifyAsync();
    }
}
