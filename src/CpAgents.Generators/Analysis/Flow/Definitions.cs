namespace CpAgents.Generators;

/// <summary>One way in which a local or a parameter gets a value.</summary>
/// <param name="Variable">The local or parameter.</param>
/// <param name="Source">The expression that gives the value. For an <c>out</c> parameter it is the argument.</param>
/// <param name="Taken">The steps from the source to the part of it that the variable gets.</param>
/// <param name="Stored">The steps from the variable to where the value is put. There are none if it replaces the whole.</param>
sealed record Definition(ISymbol Variable, IOperation Source, ImmutableList<string> Taken, ImmutableList<string> Stored);

/// <summary>Finds the definitions of the variables in one body, in whatever order its code runs.</summary>
static class Definitions
{
    public static ILookup<ISymbol?, Definition> In(IOperation body) => body.DescendantsAndSelf().SelectMany(Of)
        .ToLookup(definition => (ISymbol?)definition.Variable, SymbolEqualityComparer.Default);

    /// <summary>The step to a member, or null if the member shows all that its object holds.</summary>
    public static string? StepTo(ISymbol member) => member switch
    {
        IFieldSymbol { CorrespondingTupleField: { } item } => item.Name,
        IFieldSymbol { AssociatedSymbol: { } property } => property.Name,
        IPropertySymbol { IsIndexer: true } => Aliases.Element,
        { Name: "Value", ContainingType: { Name: "KeyValuePair" or "Nullable" } type } when type.IsFramework() => null,
        _ => member.Name,
    };

    static IEnumerable<Definition> Of(IOperation operation) => operation switch
    {
        IVariableDeclaratorOperation { Initializer: { } initializer } declarator => [new(declarator.Symbol, initializer.Value, [], [])],
        IAssignmentOperation assignment => Into(assignment.Target, assignment.Value, []),
        IForEachLoopOperation loop => Into(loop.LoopControlVariable, loop.Collection, [Aliases.Element]),
        IIsPatternOperation test => Matched(test.Pattern, test.Value, []),
        ISwitchExpressionOperation choice => choice.Arms.SelectMany(arm => Matched(arm.Pattern, choice.Value, [])),
        IPatternCaseClauseOperation { Parent.Parent: ISwitchOperation choice } clause => Matched(clause.Pattern, choice.Value, []),
        IArgumentOperation { Parameter.RefKind: RefKind.Out } argument => Into(argument.Value, argument, []),
        IInvocationOperation call => Added(call),
        _ => [],
    };

    static IEnumerable<Definition> Into(IOperation target, IOperation source, ImmutableList<string> taken)
    {
        switch (target)
        {
            case IDeclarationExpressionOperation declaration:
                return Into(declaration.Expression, source, taken);
            case IVariableDeclaratorOperation declarator:
                return [new(declarator.Symbol, source, taken, [])];
            case ITupleOperation targets when taken.IsEmpty && source.Bare() is ITupleOperation values:
                return targets.Elements.Zip(values.Elements, (item, value) => Into(item, value, [])).SelectMany(found => found);
            case ITupleOperation targets:
                ITypeSymbol? whole = taken is [Aliases.Element] ? ItemType(source) : source.Bare().Type;
                return targets.Elements.SelectMany((item, position) => Into(item, source, ToPosition(taken, whole, position)));
            default:
                return Place(target, []) is var (variable, stored) ? [new(variable, source, taken, stored)] : [];
        }
    }

    static ITypeSymbol? ItemType(IOperation collection) =>
        collection.Parent is IForEachLoopOperation { Syntax: CommonForEachStatementSyntax syntax } loop
            ? loop.SemanticModel.GetForEachStatementInfo(syntax).ElementType
            : null;

    /// <summary>Adds the step to what a deconstruction gives at a position: a tuple's item, or a record's property.</summary>
    static ImmutableList<string> ToPosition(ImmutableList<string> taken, ITypeSymbol? whole, int position)
    {
        if (whole.Is("System.Collections.Generic", "KeyValuePair")) return position == 0 ? taken.Add("Key") : taken;
        IMethodSymbol? deconstruct = whole?.GetMembers("Deconstruct").OfType<IMethodSymbol>().FirstOrDefault();
        return taken.Add(deconstruct?.Parameters.ElementAtOrDefault(position)?.Name ?? "Item" + Literals.Number(position + 1));
    }

    static IEnumerable<Definition> Matched(IPatternOperation pattern, IOperation source, ImmutableList<string> taken)
    {
        ISymbol? declared = pattern.DeclaredVariable();
        IEnumerable<Definition> inner = Parts(pattern, taken).SelectMany(part => Matched(part.Pattern, source, part.Taken));
        return declared is null ? inner : inner.Prepend(new(declared, source, taken, []));
    }

    static IEnumerable<(IPatternOperation Pattern, ImmutableList<string> Taken)> Parts(
        IPatternOperation pattern, ImmutableList<string> taken)
    {
        switch (pattern)
        {
            case IRecursivePatternOperation recursive:
                for (int position = 0; position < recursive.DeconstructionSubpatterns.Length; position++)
                    yield return (recursive.DeconstructionSubpatterns[position], ToPosition(taken, recursive.MatchedType, position));
                foreach (IPropertySubpatternOperation property in recursive.PropertySubpatterns)
                {
                    if (property.Member.Variable() is { } member) yield return (property.Pattern, Add(taken, StepTo(member)));
                }

                break;
            case IListPatternOperation list:
                foreach (IPatternOperation item in list.Patterns.Where(item => item is not ISlicePatternOperation))
                    yield return (item, taken.Add(Aliases.Element));
                break;
            default:
                foreach (IPatternOperation part in pattern.ChildOperations.OfType<IPatternOperation>()) yield return (part, taken);
                break;
        }
    }

    /// <summary>A call such as <c>list.Add(row)</c> stores its last argument in the collection.</summary>
    static IEnumerable<Definition> Added(IInvocationOperation call)
    {
        if (call is not { Instance: { } collection, Arguments: [.., var item] } || !KnownApi.AddsItems(call.TargetMethod)) return [];
        if (Place(collection, [Aliases.Element]) is not var (variable, stored)) return [];
        bool isOne = item.Parameter?.OriginalDefinition.Type is ITypeParameterSymbol;
        return [new(variable, item.Value, isOne ? [] : [Aliases.Element], stored)];
    }

    /// <summary>The local or parameter from which an expression starts, and the steps that it takes from there.</summary>
    static (ISymbol Variable, ImmutableList<string> Steps)? Place(IOperation target, ImmutableList<string> after) => target switch
    {
        ILocalReferenceOperation or IParameterReferenceOperation => (target.Variable()!, after),
        IArrayElementReferenceOperation element => Place(element.ArrayReference, after.Insert(0, Aliases.Element)),
        IMemberReferenceOperation { Instance: { } instance } member =>
            Place(instance, StepTo(member.Member) is { } step ? after.Insert(0, step) : after),
        _ => null,
    };

    static ImmutableList<string> Add(ImmutableList<string> steps, string? step) => step is null ? steps : steps.Add(step);
}
