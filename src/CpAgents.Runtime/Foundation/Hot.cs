using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

static class Hot
{
    /// <summary>
    /// For the few loops in which a search spends its time: compiled in full at once, not in tiers. Each costs start-up time, and
    /// forgoes the profile by which the JIT inlines a model's code.
    /// </summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization;
}
