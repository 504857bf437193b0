namespace CpAgents.Engine.Exploration;

/// <summary>A part of the model that the search must show to be symmetric, since the compiler has not. All threads share it.</summary>
/// <param name="subject">The method, rule or property.</param>
/// <param name="obstacle">A sentence on why it must be tried case by case.</param>
/// <param name="memory">The limit on what all obligations remember.</param>
sealed class Obligation(string subject, string obstacle, MemoryBudget memory) : IDisposable
{
    readonly ScopedBudget scope = new(memory);
    WordNumbers? cases;
    volatile bool isGivenUp;

    public string Subject { get; } = subject;

    /// <summary>Whether it had too many cases, so that it is only sampled and the verdicts assume it.</summary>
    public bool IsGivenUp => isGivenUp;

    /// <summary>Guards <see cref="Cases"/>, so that no thread takes a case for proved while another is still at its images.</summary>
    public Lock Gate { get; } = new();

    /// <summary>The calls that are proved, each with all of its images.</summary>
    public WordNumbers Cases => cases ??= new(scope);

    public VerdictAssumption ToAssumption() => new(AssumptionKind.UnprovedSymmetry, Subject,
        $"{Subject} is assumed to treat the interchangeable agents alike: it has too many cases to try, and passed a sample. "
        + $"{obstacle} Check a smaller instance, or search without symmetry.");

    public void GiveUp() => isGivenUp = true;

    /// <summary>Forgets the cases, and gives their memory back.</summary>
    public void Dispose()
    {
        cases = null;
        scope.Dispose();
    }
}
