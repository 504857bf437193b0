namespace CpAgents;

/// <summary>What a search found.</summary>
public sealed partial class CheckResult
{
    internal CheckResult() { }

    /// <summary>The name of the system's class.</summary>
    public string Model { get; internal init; } = "";

    /// <summary>The strategy in force. Verdicts are relative to it.</summary>
    public Strategy Strategy { get; internal init; }

    /// <summary>How many best values were kept, or 0 for all.</summary>
    public int Best { get; internal init; }

    /// <summary>The permitted orders within a clique.</summary>
    public ActionOrder Order { get; internal init; }

    /// <summary>How many distinct states were reached.</summary>
    public long States { get; internal init; }

    /// <summary>The greatest shortest distance, in ticks, from an initial state to one of those.</summary>
    public int Depth { get; internal init; }

    /// <summary>Whether the search did all its work.</summary>
    public bool IsComplete => StopReason == StopReason.None;

    /// <summary>Why the search ended early, if it did.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>A sentence on why the search ended early and what to do about it, or null.</summary>
    public string? StopMessage { get; internal init; }

    /// <summary>What went wrong without touching the verdicts, such as a last checkpoint that could not be written.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>How long it all took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary><c>Deadlock</c>, unless it is turned off, and then the system's properties in declared order.</summary>
    public IReadOnlyList<PropertyResult> Properties { get; internal init; } = [];

    /// <summary>The system's state constraints in declared order. If one has cut the search, "holds" means "holds within them".</summary>
    public IReadOnlyList<ConstraintResult> Constraints { get; internal init; } = [];

    /// <summary>The names of the constraints that have cut the search.</summary>
    internal IEnumerable<string> Cuts => Constraints.Where(constraint => constraint.HasCut).Select(constraint => constraint.Name);

    internal bool HasCut => Cuts.Any();

    /// <summary>The fault of the model that ended the search, or null.</summary>
    public ModelFault? Fault { get; internal init; }

    /// <summary>Whether the search used symmetry, so that <see cref="States"/> counts one state for all its permutations.</summary>
    public bool Symmetry { get; internal init; }

    /// <summary>What the verdicts rest on and is not proved. If there is nothing here, they are proved.</summary>
    public IReadOnlyList<VerdictAssumption> Assumptions { get; internal init; } = [];

    /// <summary>Whether <see cref="CheckOptions.Strict"/> was on and there are assumptions, so that no search counts as a proof.</summary>
    internal bool IsWithheld { get; init; }

    /// <summary>What never happened in the explored states.</summary>
    public Coverage Coverage { get; internal init; } = new([], []);

    /// <summary>Violated if any property is; else Holds if all do and the model showed no fault; else Inconclusive.</summary>
    public Verdict Verdict
    {
        get
        {
            if (Properties.Any(property => property.Verdict == Verdict.Violated)) return Verdict.Violated;
            if (Fault is not null || IsWithheld) return Verdict.Inconclusive;
            if (Properties.Count == 0) return IsComplete ? Verdict.Holds : Verdict.Inconclusive;
            return Properties.All(property => property.Verdict == Verdict.Holds) ? Verdict.Holds : Verdict.Inconclusive;
        }
    }

    /// <summary>The result of the property with a name.</summary>
    /// <exception cref="KeyNotFoundException">There is no such property.</exception>
    public PropertyResult this[string name] =>
        Properties.FirstOrDefault(property => property.Name == name) ?? throw new KeyNotFoundException(
        $"{Model} has no property {name}. It has: {string.Join(", ", Properties.Select(property => property.Name))}.");
}

/// <summary>What a search found out about one property.</summary>
public sealed class PropertyResult
{
    internal PropertyResult(string name, PropertyKind kind, Verdict verdict, RunTrace? trace = null)
    {
        Name = name;
        Kind = kind;
        Verdict = verdict;
        Trace = trace;
    }

    /// <summary>The property's name, after the path of the nested system that has it.</summary>
    public string Name { get; }

    /// <summary>What it claims.</summary>
    public PropertyKind Kind { get; }

    /// <summary>Whether the claim is true.</summary>
    public Verdict Verdict { get; }

    /// <summary>A shortest run that shows a violation, or that reaches what is <c>Reachable</c>. Otherwise null.</summary>
    public RunTrace? Trace { get; }

    /// <summary>
    /// What the verdict and the trace leave unsaid, or null: the views around a step that breaks a <see cref="StepProperty"/>, with what a
    /// simpler system could have done, or why a constraint leaves the verdict open. It may have several lines.
    /// </summary>
    public string? Explanation { get; internal init; }

    /// <summary>The name and the verdict.</summary>
    public override string ToString() => $"{Name}: {Verdict}";
}

/// <summary>The states that <see cref="Checker.Find"/> found.</summary>
public sealed partial class FindResult
{
    readonly CheckResult search;

    internal FindResult(CheckResult search, IReadOnlyList<RunTrace> matches)
    {
        this.search = search;
        Matches = matches;
    }

    /// <summary>A shortest run to each matching state, nearest first.</summary>
    public IReadOnlyList<RunTrace> Matches { get; }

    /// <summary>How many distinct states were reached.</summary>
    public long States => search.States;

    /// <summary>
    /// Whether every reachable state was examined. Only then do too few matches mean that there are no more. Under
    /// <see cref="CheckOptions.Strict"/> it is also false if there are <see cref="Assumptions"/>. A constraint that cuts makes it false.
    /// </summary>
    public bool IsComplete => search.IsComplete && !search.IsWithheld && !search.HasCut;

    /// <summary>What the answer rests on and is not proved.</summary>
    public IReadOnlyList<VerdictAssumption> Assumptions => search.Assumptions;

    /// <summary>Why the search ended early, if it did.</summary>
    public StopReason StopReason => search.StopReason;

    /// <summary>A sentence on why the search ended early, or null.</summary>
    public string? StopMessage => search.StopMessage;

    /// <summary>The fault of the model that ended the search, or null.</summary>
    public ModelFault? Fault => search.Fault;
}
