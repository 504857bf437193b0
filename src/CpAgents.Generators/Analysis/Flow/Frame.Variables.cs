namespace CpAgents.Generators;

// What locals and parameters may hold.
sealed partial class Frame
{
    /// <summary>Follows what a variable was given, back to the last statement that surely replaced its value.</summary>
    Aliases Assigned(IOperation use, bool byReference)
    {
        ISymbol variable = use.Variable()!;
        Definition[] definitions = [.. bodies.DefinitionsIn(use.Root())[variable]];
        int since = byReference ? 0 : LastReplacement(definitions, use);
        variables ??= [];
        if (variables.TryGetValue((variable, byReference, since), out Aliases? known)) return known;

        // A definition that mentions the variable itself finds this, and so adds nothing more.
        variables[(variable, byReference, since)] = Aliases.None;
        Binding passed = since == 0 && variable is IParameterSymbol parameter ? Passed(parameter) : Binding.None;
        Aliases found = byReference
            ? passed.Variable | Aliases.Union(definitions.Select(ReferenceFrom))
            : ValueFrom(passed.Value, [.. definitions.Where(definition => definition.Source.Syntax.SpanStart >= since)]);
        variables[(variable, byReference, since)] = found;
        return found;
    }

    static int LastReplacement(Definition[] definitions, IOperation use) => definitions
        .Where(definition => definition.Stored.IsEmpty && Precedes(definition.Source, use))
        .Select(definition => definition.Source.Syntax.SpanStart)
        .DefaultIfEmpty(0)
        .Max();

    static bool Precedes(IOperation value, IOperation use) =>
        value.Parent is ISimpleAssignmentOperation { Parent: IExpressionStatementOperation { Parent: IBlockOperation block } }
        && value.Syntax.Span.End <= use.Syntax.SpanStart && use.Ancestors().Contains(block);

    Aliases ReferenceFrom(Definition definition) => definition.Source.Parent switch
    {
        IForEachLoopOperation => ValueOf(definition.Source).Itself,
        IVariableInitializerOperation or ISimpleAssignmentOperation { IsRef: true } => VariableOf(definition.Source),
        _ => Aliases.None,
    };

    Aliases ValueFrom(Aliases passed, Definition[] definitions)
    {
        Aliases whole = passed | Aliases.Union(definitions.Where(definition => definition.Stored.IsEmpty).Select(Given));
        Aliases parts = Aliases.None;
        foreach (Definition store in definitions.Where(definition => !definition.Stored.IsEmpty))
        {
            // Code that copies a table and then assigns its rows is taken to replace them all.
            if (store.Source.Parent is IAssignmentOperation) whole = whole.Without(store.Stored);
            parts |= store.Stored.Reverse().Aggregate(Given(store), (value, step) => value.Under(step));
        }

        return whole | parts;
    }

    Aliases Given(Definition definition)
    {
        Aliases source = definition.Source is IArgumentOperation output ? Output(output) : ValueOf(definition.Source);
        return definition.Taken.Aggregate(source, (value, step) => value.At(step));
    }

    Binding Passed(IParameterSymbol parameter)
    {
        if (parameter.ContainingSymbol is INamedTypeSymbol { IsExtension: true }) return self;
        bool isOfInnerFunction =
            parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.AnonymousFunction or MethodKind.LocalFunction };
        Frame? frame = isOfInnerFunction ? FrameOf(parameter.ContainingSymbol) : Outermost;
        return frame?.arguments.ElementAtOrDefault(parameter.Ordinal) ?? Binding.None;
    }

    Frame? FrameOf(ISymbol inner) => function?.FunctionSymbol().Same(inner) == true ? this : outer?.FrameOf(inner);

    /// <summary>A variable that a kept lambda captures carries over from one state to the next, as a field would.</summary>
    Aliases KeptVariable(ISymbol variable) => KeeperOf(variable) is { } owner ? Aliases.Of(new Memory(owner, variable)) : Aliases.None;

    Aliases KeptObject(ISymbol variable, ITypeSymbol type) => type.IsReferenceType ? KeptVariable(variable) : Aliases.None;

    Owner? KeeperOf(ISymbol variable)
    {
        if (function is null || function.Syntax.Span.Contains(variable.Place().SourceSpan)) return null;
        return Keeper ?? outer!.KeeperOf(variable);
    }
}
