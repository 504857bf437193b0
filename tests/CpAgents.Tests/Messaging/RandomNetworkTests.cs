using CpAgents.Messaging;

namespace CpAgents.Tests.Messaging;

public sealed class RandomNetworkTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EveryMixOfOptionsHasTheStatesOfTheNaiveNetwork(bool isTimed)
    {
        long states = 0;
        for (int seed = 0; seed < 32; seed++)
        {
            var random = new Random(seed);
            var script = new Script(seed);
            NetworkOptions options = OptionsOf(seed, random);
            NetworkTiming? timing = isTimed ? TimingOf(random, options) : null;
            CheckResult result = Checker.Check(() => new Scripted(script, options, timing), new() { Threads = 1 });
            Assert.True(result.IsComplete, result.ToString());
            Assert.Empty(result.Assumptions);
            Assert.Equal((options, timing, new NaiveNetwork(script, options, timing).CountStates()), (options, timing, (int)result.States));
            states += result.States;
        }

        Assert.InRange(states, 2000, long.MaxValue);
    }

    static NetworkOptions OptionsOf(int seed, Random random) => new()
    {
        Ordered = (seed & 1) != 0,
        Duplicating = (seed & 2) != 0,
        Lossy = (seed & 4) != 0,
        Capacity = 3,
        LinkCapacity = random.Next(2) == 0 ? 2 : null,
        WhenFull = random.Next(2) == 0 ? WhenFull.Block : WhenFull.Drop,
        Timers = 1,
        MaxCrashed = random.Next(2),
        Restarts = random.Next(3) > 0,
        MaxPartitioned = random.Next(3) / 2,
        LosesUnreachable = random.Next(2) == 0,
    };

    static NetworkTiming TimingOf(Random random, NetworkOptions options) => new()
    {
        MinDelay = options.Duplicating ? 1 : random.Next(1, 3),
        MaxDelay = random.Next(3) == 0 ? null : 2,
        LongestTimer = random.Next(1, 3),
        LossProbability = random.Next(3) == 0 ? 0.5 : 0,
    };
}
