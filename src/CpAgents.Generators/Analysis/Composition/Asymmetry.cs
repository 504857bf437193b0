using System.Globalization;

namespace CpAgents.Generators;

/// <summary>
/// Looks for two actions on which a rule answers differently when they swap places, by running its body on small numbers.
/// Only such a pair counts, so no way of writing a symmetric rule is mistaken. Null stands for what cannot be evaluated.
/// </summary>
sealed class Asymmetry(IMethodSymbol rule, Bodies bodies, double[] samples)
{
    const int Trials = 400;

    readonly Dictionary<string, double> values = [];
    readonly Dictionary<ISymbol, double?> locals = new(SymbolEqualityComparer.Default);
    uint seed = 1;
    bool isSwapped;

    public static bool IsShown(IMethodSymbol rule, Bodies bodies)
    {
        if (bodies[rule] is not [IMethodBodyOperation method] || (method.BlockBody ?? method.ExpressionBody) is not { } body) return false;
        IEnumerable<double> constants = body.Descendants().Select(Constant).OfType<double>()
            .SelectMany(value => new[] { value - 1, value, value + 1 });
        var search = new Asymmetry(rule, bodies, [.. constants.Concat([0, 1, 2, 3]).Distinct()]);
        return Enumerable.Range(0, Trials).Any(_ => search.Differs(body));
    }

    bool Differs(IBlockOperation body)
    {
        values.Clear();
        isSwapped = false;
        double? straight = Run(body).Result;
        isSwapped = true;
        double? swapped = Run(body).Result;

        // A struct that is compared as a whole is one number here, which would not agree with the numbers of its members.
        bool overlaps = values.Keys.Any(whole => values.Keys.Any(part => part.StartsWith(whole + ".", StringComparison.Ordinal)));
        return straight is not null && swapped is not null && straight != swapped && !overlaps;
    }

    (bool HasEnded, double? Result) Run(IOperation? statement)
    {
        switch (statement)
        {
            case null:
                return (false, null);
            case IBlockOperation block:
                return block.Operations.Select(Run).FirstOrDefault(step => step.HasEnded);
            case IConditionalOperation branch when Value(branch.Condition) is { } condition:
                return Run(condition != 0 ? branch.WhenTrue : branch.WhenFalse);
            case IVariableDeclarationGroupOperation group:
                foreach (IVariableDeclaratorOperation declarator in group.Declarations.SelectMany(declaration => declaration.Declarators))
                    locals[declarator.Symbol] = Value(declarator.Initializer?.Value);
                return (false, null);
            default:
                return (true, Value((statement as IReturnOperation)?.ReturnedValue));
        }
    }

    double? Value(IOperation? operation) => operation is null ? null : Constant(operation) ?? operation switch
    {
        ILocalReferenceOperation local => locals.TryGetValue(local.Local, out double? known) ? known : null,
        IConversionOperation conversion when KeepsNumber(conversion) => Value(conversion.Operand),
        IUnaryOperation { OperatorKind: UnaryOperatorKind.Not, OperatorMethod: null } not => 1 - Value(not.Operand),
        IUnaryOperation { OperatorKind: UnaryOperatorKind.Minus, OperatorMethod: null } minus => -Value(minus.Operand),
        IConditionalOperation choice when Value(choice.Condition) is { } condition =>
            Value(condition != 0 ? choice.WhenTrue : choice.WhenFalse),
        IBinaryOperation binary when IsBuiltIn(binary) && Value(binary.LeftOperand) is { } left
            && Value(binary.RightOperand) is { } right =>
            Apply(binary.OperatorKind, left, right),
        IIsPatternOperation test when Value(test.Value) is { } tested => Match(test.Pattern, tested),
        IInvocationOperation call when call.TargetMethod.ContainingType.Is("System", "Math") => CallMath(call),
        _ => Path(operation) is { } path && operation.Type is { } type ? Stored(path, type) : null,
    };

    static bool KeepsNumber(IConversionOperation conversion) =>
        conversion.OperatorMethod is null && (conversion.Conversion.IsImplicit || conversion.Operand.Type?.TypeKind == TypeKind.Enum);

    double? CallMath(IInvocationOperation call)
    {
        double?[] arguments = [.. call.Arguments.Select(argument => Value(argument.Value))];
        return (call.TargetMethod.Name, arguments) switch
        {
            ("Abs", [{ } only]) => Math.Abs(only),
            ("Min", [{ } left, { } right]) => Math.Min(left, right),
            ("Max", [{ } left, { } right]) => Math.Max(left, right),
            _ => null,
        };
    }

    /// <summary>A stored value is drawn when it is first read, and stays the same for both runs of a trial.</summary>
    double Stored(string path, ITypeSymbol type)
    {
        if (!values.ContainsKey(path)) values[path] = Draw(type);
        return values[path];
    }

    static bool IsBuiltIn(IBinaryOperation binary) => binary.OperatorMethod is not { } method || method.ContainingType.IsIn("CpAgents")
        || (binary.OperatorKind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals && method.ContainingType.IsRecord);

    double? Match(IPatternOperation pattern, double tested) => pattern switch
    {
        IConstantPatternOperation constant when Value(constant.Value) is { } value => Truth(tested == value),
        IRelationalPatternOperation relation when Value(relation.Value) is { } value => Apply(relation.OperatorKind, tested, value),
        INegatedPatternOperation not => 1 - Match(not.Pattern, tested),
        IBinaryPatternOperation both when Match(both.LeftPattern, tested) is { } left && Match(both.RightPattern, tested) is { } right =>
            Apply(both.OperatorKind, left, right),
        _ => null,
    };

    static double? Apply(BinaryOperatorKind kind, double left, double right) => kind switch
    {
        BinaryOperatorKind.Add => left + right,
        BinaryOperatorKind.Subtract => left - right,
        BinaryOperatorKind.Multiply => left * right,
        BinaryOperatorKind.Remainder when right != 0 => left % right,
        BinaryOperatorKind.And or BinaryOperatorKind.ConditionalAnd => (long)left & (long)right,
        BinaryOperatorKind.Or or BinaryOperatorKind.ConditionalOr => (long)left | (long)right,
        BinaryOperatorKind.ExclusiveOr => (long)left ^ (long)right,
        BinaryOperatorKind.Equals => Truth(left == right),
        BinaryOperatorKind.NotEquals => Truth(left != right),
        BinaryOperatorKind.LessThan => Truth(left < right),
        BinaryOperatorKind.LessThanOrEqual => Truth(left <= right),
        BinaryOperatorKind.GreaterThan => Truth(left > right),
        BinaryOperatorKind.GreaterThanOrEqual => Truth(left >= right),
        _ => null,
    };

    // Only stored values are free to take any number. A computed property may depend on the others.
    string? Path(IOperation? operation) => operation switch
    {
        IInstanceReferenceOperation => "this",
        IParameterReferenceOperation { Parameter: var parameter } when !parameter.ContainingSymbol.Same(rule) => "this." + parameter.Name,
        IParameterReferenceOperation { Parameter: var parameter } =>
            isSwapped ? Counterpart(parameter)?.Name : parameter.Name,
        IMemberReferenceOperation { Member: var member } read when IsStored(member) && Path(read.Instance) is { } owner =>
            $"{owner}.{member.Name}",
        _ => null,
    };

    IParameterSymbol? Counterpart(IParameterSymbol parameter) =>
        rule.Parameters.FirstOrDefault(other => !other.Same(parameter) && other.Type.Same(parameter.Type));

    bool IsStored(ISymbol member) => member is IFieldSymbol
        || (member is IPropertySymbol { GetMethod: { } getter } && bodies[getter].Length == 0
            && Slot.Of(member.ContainingType).Any(slot => slot.Declared.Same(member)));

    double Draw(ITypeSymbol type)
    {
        double[] range = type switch
        {
            { SpecialType: SpecialType.System_Boolean } => [0, 1],
            { TypeKind: TypeKind.Enum } => [.. Members(type).DefaultIfEmpty()],
            _ when Numbers.IsWhole(type) => [.. samples.Where(value => Numbers.Fits((decimal)value, type))],
            _ => samples,
        };

        // A generator with a fixed seed gives the same diagnostics in every build.
        seed = unchecked((seed * 1664525) + 1013904223);
        return range[(seed >> 16) % range.Length];
    }

    static IEnumerable<double> Members(ITypeSymbol type) =>
        type.GetMembers().OfType<IFieldSymbol>().Select(member => Number(member.ConstantValue)).OfType<double>();

    static double Truth(bool value) => value ? 1 : 0;

    static double? Constant(IOperation operation) => Number(operation.ConstantValue.Value);

    // Sums of small multiples of a quarter are exact in any order, so rounding never looks like asymmetry.
    static double? Number(object? value) => value switch
    {
        bool truth => Truth(truth),
        char letter => letter,
        IFormattable when Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number && Math.Abs(number) < 1e4
            && number % 0.25 == 0 => number,
        _ => null,
    };
}
