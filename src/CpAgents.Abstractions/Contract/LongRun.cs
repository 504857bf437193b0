using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

static class LongRun
{
    /// <summary>
    /// For code that runs only once a search is long: compiled in full at once. Going through the JIT's tiers would keep it slow for
    /// about a second, and compile each of its small helpers three times.
    /// </summary>
    public const MethodImplOptions Path = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
