namespace CpAgents.Engine.Foundation;

/// <summary>Finds out how much memory the machine or container has.</summary>
static class MachineMemory
{
    const double DefaultShare = 0.7;

    // In a container, .NET limits its heap to this share of the container's memory, and reports only that as available.
    const double HeapShareOfContainer = 0.75;

    /// <summary>70% of the machine or container. Where the user has set a limit on the heap, it is 70% of that.</summary>
    public static long DefaultLimit()
    {
        GCMemoryInfo info = GC.GetGCMemoryInfo();
        return (long)(Total(info.TotalAvailableMemoryBytes, info.HighMemoryLoadThresholdBytes) * DefaultShare);
    }

    // The collector's threshold of high load is a known percentage of the whole, on every operating system and kind of container.
    static double Total(long available, long highLoad)
    {
        bool isHeapLimited = available < highLoad;
        if (!isHeapLimited) return available;
        if (GC.GetConfigurationVariables().GetValueOrDefault("GCHighMemPercent") is not long percent || percent <= 0) return available;
        double whole = highLoad * 100.0 / percent;
        bool isContainer = Math.Abs((available / whole) - HeapShareOfContainer) < 0.001;
        return isContainer ? whole : available;
    }
}
