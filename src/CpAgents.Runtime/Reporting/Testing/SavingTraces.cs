namespace CpAgents;

public sealed partial class CheckResult
{
    /// <summary>Saves a property's trace, for <see cref="Checker.Replay"/>.</summary>
    /// <param name="property">The property's name.</param>
    /// <param name="path">The file to write, which by custom ends in <c>.trace.json</c>.</param>
    /// <exception cref="KeyNotFoundException">There is no such property.</exception>
    /// <exception cref="InvalidOperationException">The property has no trace.</exception>
    public void SaveTrace(string property, string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        PropertyResult result = this[property];
        RunTrace trace = result.Trace ?? throw new InvalidOperationException($"{property} has no trace. Its verdict is {result.Verdict}.");
        AtomicFile.Write(path, stream => TraceFile.Write(stream, NamedTrace.Of(trace, result.Name, result.Kind), null));
    }
}
