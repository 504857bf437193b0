namespace CpAgents.Generators.Tests;

/// <summary>A subclass or an override keeps each option that it does not name, and replaces each that it does.</summary>
public sealed class InheritanceTests
{
    const string Agents = """
        readonly record struct Go;
        readonly record struct Watch;

        [Agent]
        partial class Walker
        {
            public bool IsDone { get; private set; }
            [Proposes] void Decide(Proposals propose) { if (!IsDone) propose.Add(new Go()); }
            [Action] void Walk(Go go) => IsDone = true;
        }

        [Agent]
        partial class Watcher(bool isAwake)
        {
            [Proposes] void Decide(Proposals propose) { if (isAwake) propose.Add(new Watch()); }
            [Action] void Look(Watch watch) { }
        }
        """;

    [Theory]
    [InlineData("Strategy = Strategy.Maximal", "", "2 states: Deadlock Holds, InStep Holds")]
    [InlineData("Strategy = Strategy.Maximal", "Strategy = Strategy.All", "4 states: Deadlock Holds, InStep Violated")]
    [InlineData("Best = 1", "CheckDeadlock = false", "2 states: InStep Holds")]
    [InlineData("Best = 1, CheckDeadlock = false", "Best = 0", "4 states: InStep Violated")]
    [InlineData("Best = 1, Semiring = typeof(Fuzzy)", "", "4 states: Deadlock Holds, InStep Violated")]
    public async Task ADerivedSystemKeepsTheOptionsThatItDoesNotName(string ofBase, string ofDerived, string expected) =>
        Assert.Equal(expected, await Compiler.Default.Compile(Agents + $$"""
            [AgentSystem({{ofBase}})] partial class Pair { protected readonly Walker left = new(), right = new(); }
            [AgentSystem] partial class Middle : Pair;
            [AgentSystem({{ofDerived}})] partial class World : Middle { [Always] bool InStep => left.IsDone == right.IsDone; }
            """).CheckAsync());

    [Theory]
    [InlineData("Required = true", "[Composable(Required = false)]", "2 states: Unwatched Violated")]
    [InlineData("", "[Composable(Required = true)]", "1 states: Unwatched Holds")]
    [InlineData("Required = true", "[Composable]", "1 states: Unwatched Holds")]
    [InlineData("Required = true", "", "1 states: Unwatched Holds")]
    public async Task AnOverriddenRuleIsRequiredAsItsNearestMarkSays(string ofBase, string ofOverride, string expected) =>
        Assert.Equal(expected, await Compiler.Default.Compile(Agents + $$"""
            [AgentSystem(CheckDeadlock = false)]
            partial class Street
            {
                readonly Walker walker = new();
                readonly Watcher watcher = new(isAwake: false);
                [Composable({{ofBase}})] protected virtual bool Watched(Go go, Watch watch) => true;
                [Never] bool Unwatched => walker.IsDone;
            }

            [AgentSystem] partial class World : Street { {{ofOverride}} protected override bool Watched(Go go, Watch watch) => true; }
            """).CheckAsync());

    [Fact]
    public void AnOverriddenPropertyKeepsItsBounds()
    {
        Build build = Compiler.Default.Compile("""
            [Agent] partial class Tank(int most) { [Bounded(0, nameof(most))] public virtual int Level { get; set; } }
            [Agent] partial class Barrel() : Tank(7) { public override int Level { get; set; } }
            [Agent] partial class Cup() : Tank(7) { [Bounded(0, 1)] public override int Level { get; set; } }
            """);
        Assert.Equal("Tank.Level:3 Level:3", new Probe(build.Load(), "Barrel").Layout);
        Assert.Equal("Tank.Level:3 Level:1", new Probe(build.Load(), "Cup").Layout);
    }

    [Theory]
    [InlineData("Surface { [Reacts] protected override void Hear(Go go) => IsMoved = true; void Hear(object other) { } }")]
    [InlineData("Surface { [Reacts] void Hear(in Go go) => IsMoved = true; new void Hear(Go go) { } }")]
    [InlineData("Listener<Go>;")]
    public async Task TheMarkedMethodRunsAlthoughCSharpPrefersAnOverload(string baseAndMembers) =>
        Assert.Equal("2 states: Deadlock Holds, Moves Holds", await Compiler.Default.Compile(Agents + $$"""
            class Surface { public bool IsMoved { get; protected set; } protected virtual void Hear(Go go) { } }

            class Listener<T> : Surface
            {
                [Reacts] protected void Note(T heard) => IsMoved = true;
                protected void Note(Go go) { }
            }

            [Agent] partial class Floor : {{baseAndMembers}}
            [Agent] partial class Wall : Listener<Go>;

            [AgentSystem]
            partial class World
            {
                readonly Walker walker = new();
                readonly Floor floor = new();
                public World() => Connect(walker, floor);
                [Reachable] bool Moves => floor.IsMoved;
            }
            """).CheckAsync());
}
