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
            ISymbol? symbol = context.GetSemanticModel(tree).GetDeclaredSymbol(node, context.CancellationToken);
            if (symbol is IParameterSymbol or IMethodSymbol { AssociatedSymbol: not null })
                symbol = (symbol as IMethodSymbol)?.AssociatedSymbol ?? symbol.ContainingSymbol;
            if (symbol is not null && IsPartOfModel(symbol, diagnostic.Id))
                context.ReportSuppression(
                    Suppression.Create(Suppressions.First(rule => rule.SuppressedDiagnosticId == diagnostic.Id), diagnostic));
        }
    }

    // A field that only a system holds, or only a trace shows, is in use all the same.
    static bool IsPartOfModel(ISymbol symbol, string id) => symbol.Marks().Any() || symbol.Attribute("BoundedAttribute") is not null
        || (id is "IDE0051" or "IDE0052" or "CA1823" && !symbol.IsStatic && symbol.ContainingType is { } owner
            && (owner.IsMarkedAgent() || owner.IsMarkedSystem()) && Slot.Of(owner).Any(slot => slot.Declared.Same(symbol)
                && (owner.IsMarkedAgent() ? !slot.Field.IsReadOnly : slot.Type.Innermost().IsAgent() || slot.Type.Innermost().IsSystem())));
}
