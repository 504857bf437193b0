namespace CpAgents.Generators;

/// <summary>
/// Shows that a method cannot tell agents apart, as Murphi does for its scalarsets. An agent may only be compared with another, stored,
/// and used as a key; and a list that a swap may reorder may only be gone through in ways that no order changes. The check knows a
/// list of what is allowed, and anything else is an obstacle. This part has the statements and expressions.
/// </summary>
sealed partial class ScalarsetCheck(Bodies bodies)
{
    const int MostSteps = 50_000, DeepestNesting = 200;
    const string UsesOrder = "uses a list in a way that may depend on the order of the agents";
    const string NotFollowed = "uses a part of C# that it does not follow";

    /// <summary>The locals and parameters that hold lists of which more is known than their type says.</summary>
    readonly Dictionary<ISymbol, Image> images = new(SymbolEqualityComparer.Default);

    Footprint footprint = new();
    Image returned = Image.Exact;
    SyntaxNode? viewOfBag;
    bool changesBag;
    int steps;
    int depth;

    /// <summary>Checks a method that the engine calls, and all that it calls in turn.</summary>
    /// <exception cref="ObstacleException">It could not be shown to be symmetric.</exception>
    public void Run(IMethodSymbol method)
    {
        if (method.Parameters.Any(parameter => parameter.Type.IsListInterface()))
            throw new ObstacleException(null, "takes a list whose real type it cannot know");

        // A span holds the outputs of the resources, in the order in which those were connected.
        Image[] arguments = [.. method.Parameters.Select(parameter => new Image(IsUnordered: parameter.Type.IsSpan()))];
        if (!HasCode(method)) throw new ObstacleException(null, "is declared in another assembly");
        Enter(method, arguments, bodies[method], null);

        // After a removal, a span that was taken earlier shows some item twice, and which one depends on the order.
        if (changesBag && viewOfBag is not null) throw new ObstacleException(viewOfBag, "keeps a span of a set or bag that may change");
    }

    static ObstacleException Obstacle(IOperation where, string message) => new(where.Syntax, message);

    static IOperation Unwrapped(IOperation operation) =>
        operation is IConversionOperation { OperatorMethod: null } conversion ? Unwrapped(conversion.Operand) : operation;

    static bool IsNull(IOperation operation) => Unwrapped(operation).ConstantValue is { HasValue: true, Value: null };

    Image Visit(IOperation? operation)
    {
        if (operation is null || operation.ConstantValue.HasValue) return Image.Exact;
        if (++steps > MostSteps || ++depth > DeepestNesting) throw Obstacle(operation, "leads to more code than it follows");
        Image image = VisitStatement(operation) ? Image.Exact : VisitExpression(operation);
        depth--;
        if (operation.Type is { } type && !type.IsFollowed() && operation is not (IThrowOperation or IConversionOperation))
            throw Obstacle(operation, $"has a value of the type {type.Short()}, which it does not follow");
        footprint.Add(image.Deferred);
        return operation.Type.IsUnordered() ? image with { IsUnordered = true } : image;
    }

    /// <summary>Visits a value that goes to a place where the check will take it for exact.</summary>
    Image VisitExact(IOperation? operation) => Visit(operation).IsExact ? Image.Exact : throw Obstacle(operation!, UsesOrder);

    Image VisitParts(IOperation operation, bool mayThrow = false)
    {
        footprint.MayThrow |= mayThrow;
        foreach (IOperation part in operation.ChildOperations) VisitExact(part);
        return Image.Exact;
    }

    /// <summary>Gives the footprint of some code, and leaves it out of the current one.</summary>
    Footprint Apart(Action visit)
    {
        Footprint outer = footprint;
        Footprint inner = footprint = new();
        visit();
        footprint = outer;
        return inner;
    }

    /// <summary>Visits an operation that has no value, or returns false if it is none of those.</summary>
    bool VisitStatement(IOperation operation)
    {
        switch (operation)
        {
            case ILocalFunctionOperation or IEmptyOperation or IBranchOperation { BranchKind: not BranchKind.GoTo }:
                return true;
            case IThrowOperation:
                // Nothing may catch it, so it is a fault whatever its arguments are.
                footprint.MayThrow = true;
                return true;
            case IExpressionStatementOperation statement:
                Visit(statement.Operation);
                return true;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                Image value = Visit(exit.ReturnedValue);
                returned = returned.Join(value);
                return true;
            case IVariableDeclaratorOperation { Symbol.RefKind: RefKind.None } declarator:
                images[declarator.Symbol] = Visit(declarator.GetVariableInitializer()?.Value);
                return true;
            case IForEachLoopOperation { IsAsynchronous: false } loop:
                VisitForEach(loop);
                return true;
            case IForLoopOperation loop:
                VisitFor(loop);
                return true;
            case IBlockOperation or IMethodBodyBaseOperation or ISymbolInitializerOperation or IVariableDeclarationGroupOperation:
            case IVariableDeclarationOperation or IWhileLoopOperation or ISwitchOperation or ISwitchCaseOperation or ICaseClauseOperation:
                VisitParts(operation);
                return true;
            default:
                return false;
        }
    }

    Image VisitExpression(IOperation operation) => operation switch
    {
        ILocalReferenceOperation { Local.RefKind: RefKind.None } local => ReadVariable(local.Local, local),
        IParameterReferenceOperation parameter => ReadVariable(parameter.Parameter, parameter),
        IFieldReferenceOperation field => ReadStored(field),
        IPropertyReferenceOperation property => ReadProperty(property),
        IArrayElementReferenceOperation element => ReadItem(element.ArrayReference, element.Indices),
        IImplicitIndexerReferenceOperation { Instance: var list } when list.Type.ItemType() is not null => VisitParts(operation, true),
        IInvocationOperation call => VisitInvocation(call),
        IObjectCreationOperation creation => VisitCreation(creation),
        IConversionOperation conversion => VisitConversion(conversion),
        IBinaryOperation binary => VisitBinary(binary),
        IUnaryOperation { OperatorMethod: { } method } unary => Call(unary, method, null, [unary.Operand]),
        IAssignmentOperation or IIncrementOrDecrementOperation => VisitAssignment(operation),
        ICollectionExpressionOperation list when list.Type.ItemType() is { } item => VisitItems(list, item),
        IInterpolatedStringOperation text when text.Parts.All(IsPlainText) => VisitText(text),
        ITupleBinaryOperation tuples when IsComparable(tuples.LeftOperand) && IsComparable(tuples.RightOperand) => VisitParts(tuples),
        ISwitchExpressionOperation choice => VisitParts(choice, mayThrow: !choice.IsExhaustive),
        IArrayCreationOperation => VisitParts(operation, mayThrow: true),
        IRecursivePatternOperation pattern when IsTransparent(pattern) => VisitParts(pattern),
        IWithOperation { Type.IsValueType: true } or IConditionalOperation { IsRef: false } => VisitParts(operation),
        IWithOperation { Type.IsSealed: true } when OnlyStores(operation.Type) => VisitParts(operation, mayThrow: true),
        ICoalesceOperation { ValueConversion.IsUserDefined: false } => VisitParts(operation),
        _ when HasOnlyParts(operation.Kind) => VisitParts(operation),
        _ => throw Obstacle(operation, NotFollowed),
    };

    /// <summary>Whether an operation runs no code but that of its parts, and makes no use of an agent but to pass it on.</summary>
    static bool HasOnlyParts(OperationKind kind) => kind is OperationKind.Literal or OperationKind.DefaultValue or OperationKind.Discard
        or OperationKind.InstanceReference or OperationKind.Tuple or OperationKind.Unary or OperationKind.Range
        or OperationKind.DeclarationExpression or OperationKind.ArrayInitializer or OperationKind.ObjectOrCollectionInitializer
        or OperationKind.ConditionalAccess or OperationKind.ConditionalAccessInstance or OperationKind.SwitchExpressionArm
        or OperationKind.IsType or OperationKind.IsPattern or OperationKind.ConstantPattern or OperationKind.RelationalPattern
        or OperationKind.BinaryPattern or OperationKind.NegatedPattern or OperationKind.DiscardPattern or OperationKind.TypePattern
        or OperationKind.DeclarationPattern or OperationKind.PropertySubpattern;

    bool IsTransparent(IRecursivePatternOperation pattern) =>
        pattern.DeconstructSymbol is null || (OnlyReadsFields(pattern.DeconstructSymbol) && pattern.MatchedType.HasExactEquality());

    static bool IsComparable(IOperation operand) => operand.Type.HasExactEquality();

    static bool IsPlainText(IInterpolatedStringContentOperation part) =>
        part is not IInterpolationOperation hole || Unwrapped(hole.Expression).Type.IsPlain();

    /// <summary>Visits text that is plain or that no code reads, so that it may name agents.</summary>
    Image VisitText(IOperation operation)
    {
        IOperation text = Unwrapped(operation);
        bool isJoin = text is IInterpolatedStringOperation or IInterpolatedStringContentOperation
            or IBinaryOperation { OperatorMethod: null, Type.SpecialType: SpecialType.System_String };
        if (!isJoin) return Visit(text);
        foreach (IOperation part in text.ChildOperations) VisitText(part);
        return Image.Exact;
    }

    Image VisitBinary(IBinaryOperation binary)
    {
        if (binary.OperatorMethod is { } method)
        {
            // A user's && and || also call operators that the tree does not show.
            if (binary.OperatorKind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
                throw Obstacle(binary, NotFollowed);
            return Call(binary, method, null, [binary.LeftOperand, binary.RightOperand]);
        }

        if (binary.OperatorKind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals)
        {
            IOperation left = Unwrapped(binary.LeftOperand);
            IOperation right = Unwrapped(binary.RightOperand);
            if (ArePositionsInOneList(left, right)) return Image.Exact;
            if (IsNull(left) || IsNull(right) || (left.Type?.IsAgent() == true && right.Type?.IsAgent() == true))
            {
                Visit(left);
                Visit(right);
                return Image.Exact;
            }
        }

        if (!binary.LeftOperand.Type.IsPlain() || !binary.RightOperand.Type.IsPlain()) throw Obstacle(binary, NotFollowed);
        return VisitParts(binary, mayThrow: MayDivideByZero(binary.OperatorKind, binary.RightOperand));
    }

    static bool MayDivideByZero(BinaryOperatorKind kind, IOperation divisor) =>
        kind is BinaryOperatorKind.Divide or BinaryOperatorKind.Remainder && !divisor.ConstantValue.HasValue;

    Image VisitConversion(IConversionOperation conversion)
    {
        ITypeSymbol? from = conversion.Operand.Type;
        ITypeSymbol? to = conversion.Type;
        bool keepsList = to.ItemType() is not null && conversion.OperatorMethod?.ContainingType.IsFramework() != false;
        if (keepsList && (from is null || from.ItemType() is not null))
        {
            footprint.MayThrow |= !conversion.Conversion.IsImplicit;
            return Visit(conversion.Operand);
        }

        if (conversion.OperatorMethod is { } method) return Call(conversion, method, null, [conversion.Operand]);
        bool isSame = from is null || (from.NullableValue() ?? from).Same(to?.NullableValue() ?? to) || conversion.Conversion.IsIdentity;
        bool isTransparent = isSame || conversion.Operand is IThrowOperation || (from.IsPlain() && to.IsPlain())
            || (from!.IsAgent() && to?.IsAgent() == true) || (from.IsRecordClass() && to.IsRecordClass()) || IsConvertedInParts(conversion);
        if (!isTransparent) throw Obstacle(conversion, $"converts a value to {to?.Short()}, which it does not follow");

        bool isBetweenNumbers = from.IsExactNumber() && to.IsExactNumber();
        return VisitParts(conversion, mayThrow: !conversion.Conversion.IsImplicit && !isBetweenNumbers);
    }

    /// <summary>The elements of a tuple that is written out show their own conversions. Those of any other tuple are hidden.</summary>
    static bool IsConvertedInParts(IConversionOperation conversion) =>
        conversion is { Operand: ITupleOperation tuple, Type: INamedTypeSymbol { IsTupleType: true } target }
        && tuple.Elements.Select(element => element.Type)
            .SequenceEqual<ISymbol?>(target.TupleElements.Select(element => element.Type), SymbolEqualityComparer.Default);

    Image VisitItems(ICollectionExpressionOperation list, ITypeSymbol item)
    {
        bool isUnordered = false;
        foreach (IOperation element in list.Elements)
        {
            if (element is not ISpreadOperation spread) VisitExact(element);
            else if (KeepsItems(spread.Operand.Type.ItemType(), item)) isUnordered |= Visit(spread.Operand).IsUnordered;
            else throw Obstacle(spread, NotFollowed);
        }

        return new(isUnordered);
    }

    /// <summary>Whether the hidden conversion of a loop's or a spread's items is sure to run none of the user's code.</summary>
    bool KeepsItems(ITypeSymbol? from, ITypeSymbol to)
    {
        if (from is null) return false;
        CommonConversion conversion = bodies.Compilation.ClassifyCommonConversion(from, to);
        if (conversion.MethodSymbol is { } method) return from.IsAgent() && to.IsHandle() && !IsHandWritten(method);
        return conversion.IsIdentity || (conversion.IsImplicit && (conversion.IsNumeric || (from.IsAgent() && to.IsAgent())));
    }

    static bool IsHandWritten(IMethodSymbol conversion) => !conversion.ContainingType.IsHandle()
        && conversion.Place().SourceTree is { } tree && tree.FilePath != CertificateSource.GeneratedPath;
}
