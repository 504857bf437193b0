namespace CpAgents.Tests.Reference;

/// <summary>Products wrap round at 5, so a better factor can give a worse product.</summary>
readonly record struct Wrapping(int Value) : ISemiring<Wrapping>
{
    public static Wrapping Zero => default;

    public static Wrapping One => default;

    public static Wrapping Sum(Wrapping left, Wrapping right) => new(Math.Max(left.Value, right.Value));

    public static Wrapping Product(Wrapping left, Wrapping right) => new((left.Value + right.Value) % 5);
}

static class Worths
{
    public static Fuzzy Fuzzy(Worth worth) => new((Fixed)worth.First / 4);

    public static Cartesian<Natural, Cost> Pair(Worth worth) => new(new Natural(worth.First), new Cost(worth.Second));
}

[AgentSystem(Semiring = typeof(Cost))]
sealed partial class CostSystem(SystemSpec spec) : TableSystem(spec);

[AgentSystem(Semiring = typeof(Cost))]
sealed partial class ReadingCostSystem(SystemSpec spec) : ReadingSystem(spec);

[AgentSystem(Semiring = typeof(Fuzzy))]
sealed partial class FuzzySystem(SystemSpec spec) : TableSystem(spec);

[AgentSystem(Semiring = typeof(Fuzzy))]
sealed partial class ReadingFuzzySystem(SystemSpec spec) : ReadingSystem(spec);

[AgentSystem(Semiring = typeof(Cartesian<Natural, Cost>))]
sealed partial class PairSystem(SystemSpec spec) : TableSystem(spec);

[AgentSystem(Semiring = typeof(Cartesian<Natural, Cost>))]
sealed partial class ReadingPairSystem(SystemSpec spec) : ReadingSystem(spec);

[AgentSystem(Semiring = typeof(Wrapping))]
sealed partial class WrappingSystem(SystemSpec spec) : TableSystem(spec);

[AgentSystem(Semiring = typeof(Wrapping))]
sealed partial class ReadingWrappingSystem(SystemSpec spec) : ReadingSystem(spec);
