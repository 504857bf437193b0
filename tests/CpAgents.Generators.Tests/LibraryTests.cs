namespace CpAgents.Generators.Tests;

/// <summary>Agents and structs from another assembly, whose private members a consumer's compiler cannot see.</summary>
public sealed class LibraryTests
{
    static readonly Lazy<Build> Parts = new(() => Compiler.Default.Compile(Compiler.Read("Models/Parts.cs")));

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
        [Agent] partial class Hiding { public Opaque Opaque { get; } = new(); } // CPA101
        [Agent] partial class Derived : Socket { } // CPA002
        class Unmarked : Socket { } // CPA009
        [AgentSystem] partial class World(Battery b) { [Always] bool Resets { get { b.Empty(); return b.Level == 0; } } } // CPA203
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
