namespace CpAgents;

public static partial class Checker
{
    /// <summary>Runs a saved trace, or a log of observed actions, on today's code.</summary>
    /// <param name="factory">Builds the system, with the parameters that the file was made with.</param>
    /// <param name="path">A <c>.trace.json</c> file, or a log in JSON Lines, which is read as a stream.</param>
    /// <param name="options">Limits, and whether to be strict. A strategy, a K or a declared order replaces that of the file.</param>
    /// <exception cref="InvalidDataException">The file cannot be used. The message names the cause and the place.</exception>
    /// <exception cref="ModelException">The factory threw.</exception>
    public static ReplayResult Replay(Func<SystemBase> factory, string path, CheckOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(factory);
        ArgumentNullException.ThrowIfNull(path);
        CheckOptions given = options ?? new();
        return Replaying.Run(path, given, run => new(factory, Merge(given, run.Options)) { ExpectedModel = run.Model });
    }

    static CheckOptions Merge(CheckOptions given, CheckOptions saved) => given with
    {
        Strategy = given.Strategy ?? saved.Strategy,
        Best = given.Best ?? (given.Strategy is null ? saved.Best : null),
        Order = given.Order == default ? saved.Order : given.Order,
    };
}
