namespace CpAgents.Generators;

/// <summary>Reads a system's <c>[Initial]</c> methods. Those of its bases come first, as they run first.</summary>
static class SetupParser
{
    public static IEnumerable<SetupModel> Parse(ClassContext context)
    {
        foreach ((ISymbol member, string mark) in context.Type.MarkedMembers())
        {
            if (mark != "Initial" || member is not IMethodSymbol method) continue;
            if (!context.Resolves(method.ReturnType) || !method.Parameters.All(parameter => context.Resolves(parameter.Type))) continue;
            if (Fault(method) is { } fault)
            {
                context.Report(Rules.WrongSignature, method, method.Name, mark, fault, $"void or Reaction {method.Name}([Choice choose])");
                continue;
            }

            string call = context.Access.Call(method, "this").With(method.Parameters.Select(_ => "call.Choice"));
            yield return new(method.Name, call, ReturnsReaction: !method.ReturnsVoid);
        }
    }

    static string? Fault(IMethodSymbol method)
    {
        if (Signatures.FaultInForm(method) is { } fault) return fault;
        if (!method.ReturnsVoid && !method.ReturnType.IsOurs("Reaction")) return $"returns '{method.ReturnType.Short()}'";
        IParameterSymbol? stray = method.Parameters.FirstOrDefault(
            parameter => parameter.Ordinal > 0 || parameter.RefKind == RefKind.Out || !parameter.Type.IsOurs("Choice"));
        return stray is null ? null : $"cannot take '{stray.Name}'";
    }
}
