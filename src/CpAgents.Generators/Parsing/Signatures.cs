namespace CpAgents.Generators;

/// <summary>What every marked member must look like.</summary>
static class Signatures
{
    public static void Report(ClassContext context, ISymbol member, string mark, string fault)
    {
        string name = member.Name;
        context.Report(Rules.WrongSignature, member, name, mark, fault, mark switch
        {
            "Proposes" => $"void {name}(Proposals propose)",
            "Action" => $"void or Reaction {name}(TAction action [, TOutput one] [, ReadOnlySpan<TOutput> several] [, Choice choose])",
            "Reacts" =>
                $"void or Reaction {name}(TAction action [, TOutput earlier] [, Actor actor] [, Choice choose] [, out TOutput output])",
            "TickEnd" => $"void or Reaction {name}([Choice choose])",
            "TickStart" or "Initial" => $"void {name}([Choice choose])",
            "Composable" => $"bool {name}(TFirst first, TSecond second [, Actor firstActor, Actor secondActor])",
            "Temporal" => $"Formula {name} => ...",
            "Measure" => $"double {name} => ...",
            _ => $"bool {name} => ...",
        });
    }

    public static string? FaultInForm(IMethodSymbol method)
    {
        if (method.MethodKind != MethodKind.Ordinary) return "is no ordinary method";
        if (method.IsGenericMethod) return "is generic";
        if (method.IsAsync) return "is async";
        if (method.RefKind != RefKind.None) return "returns a reference";
        if (method.IsConditional && !HasDefinedCondition(method)) return "is [Conditional], so this build would leave out its calls";
        IParameterSymbol? byReference =
            method.Parameters.FirstOrDefault(parameter => parameter.RefKind is RefKind.Ref or RefKind.RefReadOnlyParameter);
        return byReference is null ? null : $"takes '{byReference.Name}' by reference";
    }

    static bool HasDefinedCondition(IMethodSymbol method)
    {
        IEnumerable<string> defined = method.Locations[0].SourceTree?.Options.PreprocessorSymbolNames ?? [];
        return method.GetAttributes().Any(attribute => attribute is { AttributeClass.Name: "ConditionalAttribute" }
            && attribute.ConstructorArguments is [{ Value: string condition }] && defined.Contains(condition));
    }

    /// <summary>Judges the type of an action. A bare number or string would not say what is being done.</summary>
    public static Packing? Action(ClassContext context, IParameterSymbol parameter, bool isEmitted)
    {
        ITypeSymbol type = parameter.Type;
        bool isOwnStruct = type.TypeKind == TypeKind.Struct && !type.IsFramework() && !type.IsOurs("AgentRef") && !type.IsOurs("Fixed");
        if (isOwnStruct || type.IsTupleType || type.IsUnionRoot() || type.TypeKind is TypeKind.Enum or TypeKind.TypeParameter)
            return PackingParser.ForMessage(context, type, parameter, "an action", isEmitted);
        string advice = type.IsRecordClass() && type.AndBases().Last().IsUnionRoot()
            ? $"it is one case of a union, and methods are chosen by the declared type. Take a '{type.AndBases().Last().Short()}', "
                + "and tell its cases apart with a switch"
            : "it is no struct of your own. Declare a 'readonly record struct' for it";
        context.Report(Rules.NotPlain, parameter, type.Short(), "an action", advice);
        return null;
    }
}
