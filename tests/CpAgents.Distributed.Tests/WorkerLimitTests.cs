namespace CpAgents.Distributed.Tests;

public sealed class WorkerLimitTests
{
    [Fact]
    public void ACheckGetsNoMoreThanAWorkersCoresAndShareOfMemory()
    {
        CheckOptions granted = new ClusterWorkerOptions().Limit(new() { Threads = 255, MemoryLimit = long.MaxValue });
        Assert.Equal(Math.Min(Environment.ProcessorCount, 255), granted.Threads);
        Assert.Equal(new MemoryBudget().Limit, granted.MemoryLimit);
    }

    [Theory]
    [InlineData(null, 64)]
    [InlineData(1, 1)]
    [InlineData(200, 64)]
    public void ACheckMayAskForLessThanAWorkerAllows(int? asked, int granted)
    {
        var worker = new ClusterWorkerOptions { Threads = 64, MemoryLimit = 64L << 40 };
        CheckOptions options = worker.Limit(new() { Threads = asked, MemoryLimit = (long?)asked << 40 });
        Assert.Equal((granted, (long)granted << 40), (options.Threads, options.MemoryLimit));
    }

    [Theory]
    [InlineData("DOTNET_GCTotalPhysicalMemory", "0x5000000", "56 MiB")]
    [InlineData("DOTNET_GCHeapHardLimit", "0x2800000", "28 MiB")]
    public void TheDefaultLimitIsSeventyPercentOfAContainerOrOfALimitedHeap(string variable, string bytes, string limit)
    {
        // With the first variable, .NET takes the machine for a container of that size.
        using var app = new AppProcess("check dials --set n=12 --threads 1", environment: (variable, bytes));
        Assert.Contains($"The memory limit of {limit} was reached", app.Finish().Output, StringComparison.Ordinal);
    }
}
