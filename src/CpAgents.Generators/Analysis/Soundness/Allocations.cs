namespace CpAgents.Generators;

/// <summary>Finds the allocations that a search would repeat for every state.</summary>
static class Allocations
{
    /// <summary>What the operation puts on the heap, or null. Parts of a larger allocation, and the way to a throw, do not count.</summary>
    public static string? Of(IOperation operation)
    {
        if (Direct(operation) is not { } what) return null;
        return operation.Ancestors().Any(outer => outer is IThrowOperation || Direct(outer) is not null) ? null : what;
    }

    static string? Direct(IOperation operation) => operation switch
    {
        { ConstantValue.HasValue: true } => null,

        // The case of a union has no other form, and the search remembers what the method answered.
        IObjectCreationOperation or IWithOperation when operation.Type?.AndBases().Any(Unions.IsUnionRoot) == true => null,
        IObjectCreationOperation or IAnonymousObjectCreationOperation or IWithOperation
            when operation.Type is { IsReferenceType: true } type =>
            $"a '{type.Short()}'",
        IArrayCreationOperation { DimensionSizes: [{ ConstantValue.Value: 0 }], IsImplicit: true } => null,
        IArrayCreationOperation => "an array",
        IArrayElementReferenceOperation { Indices: [var index] } when index.Type.Is("System", "Range") => "an array",
        ICollectionExpressionOperation { Type.IsRefLikeType: false, Elements.IsEmpty: false } => "a collection",
        IInterpolatedStringOperation { Parent: not IInterpolatedStringHandlerCreationOperation } => "a string",
        IBinaryOperation { Type.SpecialType: SpecialType.System_String } => "a string",
        IInvocationOperation { TargetMethod: { Name: "ToString", Parameters.IsEmpty: true }, Instance.Type.TypeKind: not TypeKind.Enum } =>
            "a string",
        IInvocationOperation { TargetMethod.Name: "ToArray" or "ToList" } call when call.TargetMethod.ContainingType.IsFramework() =>
            "a copy",
        IInvocationOperation call when call.TargetMethod.ContainingType.Is("System.Linq", "Enumerable") => "an enumerator for LINQ",
        IConversionOperation conversion when Boxes(conversion) => "a box",
        IAnonymousFunctionOperation lambda when Captures(lambda) => "a closure",
        _ => null,
    };

    // The JIT compiler removes the box of a type parameter, and that of the argument of HasFlag.
    static bool Boxes(IConversionOperation conversion) =>
        conversion.GetConversion().IsBoxing && conversion.Operand.Type is not ITypeParameterSymbol
        && conversion.Parent is not IArgumentOperation { Parent: IInvocationOperation { TargetMethod.Name: "HasFlag" } };

    static bool Captures(IAnonymousFunctionOperation lambda) => lambda.Descendants().Any(inner => inner switch
    {
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => true,
        ILocalReferenceOperation { Local.IsConst: false } or IParameterReferenceOperation =>
            !lambda.Syntax.Span.Contains(inner.Variable()!.Place().SourceSpan),
        _ => false,
    });
}
