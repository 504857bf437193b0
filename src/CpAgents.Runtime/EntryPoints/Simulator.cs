namespace CpAgents;

/// <summary>Makes random runs of a system. Every run is one that a search would explore.</summary>
public static class Simulator
{
    /// <summary>Makes runs on all cores, and estimates how likely each property is to hold and what each measure comes to.</summary>
    /// <param name="factory">Builds the system anew, alike on every call. It runs once for each thread and each trace.</param>
    /// <param name="options">How to simulate.</param>
    /// <exception cref="ModelException">The factory threw. Every other fault of the model is in the result.</exception>
    /// <exception cref="ArgumentException">An option is out of range, or the scheduler does not fit the strategy.</exception>
    public static SimulationResult Run(Func<SystemBase> factory, SimulationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(factory);
        return new SimulationRun(factory, options ?? new()).Run();
    }

    /// <summary>Starts a run that the caller steps tick by tick, on the caller's thread and for as long as it likes.</summary>
    /// <param name="factory">Builds the system anew, alike on every call.</param>
    /// <param name="options">
    /// The seed, the scheduler and what a tick means. The numbers of ticks and runs and the time limit do not apply.
    /// </param>
    /// <param name="run">Which of the seed's runs to make. It is the one that <see cref="Run"/> makes under that number.</param>
    /// <exception cref="ModelException">The system could not be started.</exception>
    /// <exception cref="ArgumentException">An option is out of range, or the scheduler does not fit the strategy.</exception>
    public static Simulation<TSystem> Start<TSystem>(Func<TSystem> factory, SimulationOptions? options = null, long run = 0)
        where TSystem : SystemBase
    {
        ArgumentNullException.ThrowIfNull(factory);
        ArgumentOutOfRangeException.ThrowIfNegative(run);
        return new(factory, options ?? new(), run);
    }
}
