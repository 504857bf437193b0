namespace CpAgents.Tests.Limits;

/// <summary>Sizes that no test machine has, tried on the code that decides them.</summary>
public class HugeSizeTests
{
    const long Plenty = long.MaxValue / 64;

    [Fact]
    public void ATableGrowsToItsLargestSizeAndThenStopsClearly()
    {
        long slots = 0, states = 1;
        StopException stop = Assert.Throws<StopException>(() =>
        {
            for (; states < 2 * StateTable.MostSlots; states += 1 + (states / 64))
            {
                slots = TableGrowth.SlotsFor(states, slots, StateTable.MostSlots, Plenty, wordsPerState: 1);
                Assert.InRange(slots, states + 1, StateTable.MostSlots);
            }
        });
        Assert.Equal((StopReason.MemoryLimit, StateTable.MostSlots), (stop.Reason, slots));
        Assert.Contains("in any memory", stop.Explanation, StringComparison.Ordinal);
    }

    [Fact]
    public void AGraphOfTooManyNodesAdvisesNeitherMemoryNorDisk()
    {
        var budget = new MemoryBudget(Plenty);
        StopException stop = Assert.Throws<StopException>(() => new SparseGraph(1L << 31, isTagged: false, budget));
        Assert.EndsWith("in any memory. Make the model or its formulas smaller.", stop.Explanation, StringComparison.Ordinal);
        Assert.Equal(0, budget.Used);
    }
}
