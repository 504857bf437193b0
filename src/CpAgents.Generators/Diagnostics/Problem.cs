namespace CpAgents.Generators;

/// <summary>A diagnostic in a form that compares by value.</summary>
sealed record Problem(DiagnosticDescriptor Rule, Location Location, EquatableArray<string> Arguments)
{
    public Diagnostic ToDiagnostic() => Diagnostic.Create(Rule, Location, [.. Arguments]);
}
