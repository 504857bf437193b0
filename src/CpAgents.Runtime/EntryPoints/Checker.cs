namespace CpAgents;

/// <summary>Searches all of a system's behaviour.</summary>
public static partial class Checker
{
    /// <summary>Judges a system's properties, and finds the shortest way to each violation.</summary>
    /// <param name="factory">Builds the system anew, alike on every call. It runs once for each thread.</param>
    /// <param name="options">How to search.</param>
    /// <exception cref="ModelException">The factory threw. Every other fault of the model is in the result.</exception>
    public static CheckResult Check(Func<SystemBase> factory, CheckOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(factory);
        using var run = new CheckRun(factory, options ?? new(), null);
        return run.Run();
    }

    /// <summary>
    /// Finds the first states, in order of distance, in which a predicate is true: the paper's <c>search [n] init =>* pattern</c>.
    /// </summary>
    /// <param name="factory">Builds the system anew, alike on every call. It runs once for each thread.</param>
    /// <param name="predicate">Reads a system that holds the state in question, and changes nothing.</param>
    /// <param name="count">How many states to find.</param>
    /// <param name="options">How to search. The system's own properties are not judged.</param>
    /// <exception cref="ModelException">The factory threw. Every other fault of the model is in the result.</exception>
    public static FindResult Find<TSystem>(
        Func<TSystem> factory, Func<TSystem, bool> predicate, int count = 1, CheckOptions? options = null) where TSystem : SystemBase
    {
        ArgumentNullException.ThrowIfNull(factory);
        ArgumentNullException.ThrowIfNull(predicate);
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        var query = new Query(system => predicate((TSystem)system), count);
        using var run = new CheckRun(factory, (options ?? new()) with { CheckDeadlock = false }, query);
        CheckResult result = run.Run();
        return new(result, run.Matches);
    }
}
