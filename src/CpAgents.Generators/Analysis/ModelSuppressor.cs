namespace CpAgents.Generators;

/// <summary>Silences general advice that is wrong for the members of a model, whose form the attributes prescribe.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ModelSuppressor : DiagnosticSuppressor
{
    const string Called = "Generated code uses this member.";

    static readonly ImmutableArray<SuppressionDescriptor> Suppressions =
    [
        new("CPAS01", "CA1822", "A handler, rule or property belongs to its instance, whether or not it reads it."),
        new("CPAS02", "IDE0051", Called),
        new("CPAS03", "IDE0052", Called),
        new("CPAS04", "CA1823", Called),
        new("CPAS05", "IDE0060", "The parameter's type says what the method is for."),
        new("CPAS06", "IDE0044", "The field is state, which generated code restores."),
        new("CPAS07", "CA1021", "A reaction gives its outputs as out parameters."),
    ];

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions => Suppressions;

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (Diagnostic diagnostic in context.ReportedDiagnostics)
        {
            if (diagnostic.Location.SourceTree is not { } tree) continue;
            SyntaxNode node = tree.GetRoot(context.CancellationToken).FindNode(diagnostic.Location.SourceSpan);
            ISymbol? member = context.GetSemanticModel(tree).GetDeclaredSymbol(node, context.CancellationToken) switch
            {
                IParameterSymbol parameter => parameter.ContainingSymbol,
                IMethodSymbol { AssociatedSymbol: { } property } => property,
                var declared => declared,
            };
            if (member is null || !IsPartOfModel(member, diagnostic.Id)) continue;
            SuppressionDescriptor suppression = Suppressions.First(rule => rule.SuppressedDiagnosticId == diagnostic.Id);
            context.ReportSuppression(Suppression.Create(suppression, diagnostic));
        }
    }

    static bool IsPartOfModel(ISymbol member, string id)
    {
        if (member.Marks().Any() || Slot.HasBounds(member)) return true;
        bool saysUnused = id is "IDE0051" or "IDE0052" or "CA1823";
        return saysUnused && IsStateOrPart(member);
    }

    // A field that only a system holds, or only a trace shows, is in use all the same.
    static bool IsStateOrPart(ISymbol member)
    {
        if (member.IsStatic || member.ContainingType is not { } owner) return false;
        if (Slot.Of(owner).FirstOrDefault(slot => slot.Declared.Same(member)) is not { } slot) return false;
        if (owner.IsMarkedAgent()) return !slot.Field.IsReadOnly;
        ITypeSymbol held = slot.Type.Innermost();
        return owner.IsMarkedSystem() && (held.IsAgent() || held.IsSystem());
    }
}
