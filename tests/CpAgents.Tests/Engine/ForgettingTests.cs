namespace CpAgents.Tests.Engine;

/// <summary>A model that keeps inventing actions makes the tick forget them all from time to time.</summary>
public sealed partial class ForgettingTests
{
    [Theory]
    [InlineData(Strategy.Interleaved)]
    [InlineData(Strategy.All)]
    public void ForgettingGivesTheBudgetBack(Strategy strategy)
    {
        var budget = new MemoryBudget(1 << 30);
        var tick = new Tick(new(SystemDescription.Of(() => new Mint())), new(strategy, 0, ActionOrder.Any), 64 << 20, budget);
        ulong[] state = [.. tick.System.Start];
        List<long> usedAfterForgetting = [];
        while (usedAfterForgetting.Count < 4)
        {
            bool forgets = tick.Steps.Proposals.IsCrowded;
            tick.ExpandChanges<OneWord>(new(state));
            Assert.Equal(Press.Kinds, tick.Successors.Count);
            tick.Successors[0].CopyTo(state);
            if (forgets) usedAfterForgetting.Add(budget.Used);
        }

        Assert.Equal(usedAfterForgetting[1], usedAfterForgetting[^1]);
    }

    readonly record struct Stamp(int Serial, int Kind);

    [Agent]
    sealed partial class Press
    {
        public const int Kinds = 64;

        [Bounded(0, 4095)] int serial;
        [Bounded(0, 4095)] int mark;

        [Proposes]
        void Decide(Proposals propose)
        {
            for (int kind = 0; kind < Kinds; kind++) propose.Add(new Stamp(serial, kind));
        }

        [Action]
        void Strike(Stamp stamp)
        {
            serial++;
            mark = ((serial * serial) + stamp.Kind) % 4093;
        }
    }

    [AgentSystem]
    sealed partial class Mint
    {
        readonly Press press = new();
    }
}
