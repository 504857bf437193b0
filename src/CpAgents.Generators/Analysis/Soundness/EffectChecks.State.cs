namespace CpAgents.Generators;

// Finds state that the packed bits would miss, where only the model's code shows that there is any.
sealed partial class EffectChecks
{
    /// <summary>If the generator refused the class, it has already said what is wrong with its fields.</summary>
    bool IsRefused => GeneratedPart.Of(model) is not { Runs: true };

    void ReportChangedConfiguration(Site site, IOperation changed, ISymbol member)
    {
        if (IsRefused) return;
        if (member is IParameterSymbol { Type.IsUnmanagedType: true })
        {
            ReportAt(Rules.ChangingParameter, changed, site, member.Name, $"is changed by '{site.Operation.Text()}'{Through(site)}");
            return;
        }

        string advice = $"'{site.Trail.Root}' changes '{changed.Text()}'{Through(site)}. {CureForChange(changed, member)}";
        ReportAt(Rules.UnsupportedState, changed, site, member.Name, advice);
    }

    string CureForChange(IOperation changed, ISymbol member)
    {
        if (changed.Type is { } type && Obstacle.BoundedFor(type) is { } bounded) return $"Use {bounded} there";
        ITypeSymbol? held = (member as IFieldSymbol)?.Type ?? (member as IPropertySymbol)?.Type ?? (member as IParameterSymbol)?.Type;
        IEnumerable<ITypeSymbol> items = held is INamedTypeSymbol list && list.IsFramework() ? list.TypeArguments : [];
        if (items.Any(item => Helpers.Include(item, bodies.Compilation)))
            return $"Keep helper objects in fields or in an array, and not in '{held!.Short()}'";
        return "Keep what changes in a field of the agent or of a helper object, with a type that can be state";
    }

    /// <summary>
    /// A library's agent was compiled before this project's subclasses of its configuration existed. So where one is handed to it,
    /// the overrides are judged as code that the agent runs.
    /// </summary>
    void JudgeHandedConfiguration(Site site)
    {
        (ISymbol Member, IOperation Value)? handed = site.Operation switch
        {
            IArgumentOperation { Parameter: { } parameter, Parent: IObjectCreationOperation } argument => (parameter, argument.Value),
            IAssignmentOperation { Target: IMemberReferenceOperation target } assignment => (target.Member, assignment.Value),
            _ => null,
        };
        if (handed is not var (member, value) || member.ContainingType is not { } agent || agent.IsInSource(bodies.Compilation)) return;
        ITypeSymbol[] kept = [.. AgentFacts.KeptBy(agent)];
        if (kept.Length == 0) return;

        var trail = new Trail(agent.Name, Duty.Updates) { Exit = site.Trail.Exit ?? value };
        Binding self = Binding.OfValue(Aliases.Of(new Memory(Owner.Configuration, member)));
        foreach (INamedTypeSymbol type in TypesIn(value).Where(type => type.AndBases().Any(part => kept.Any(part.Same))))
        {
            IEnumerable<IMethodSymbol> overridable = type.AndBases().Where(part => !part.IsInSource(bodies.Compilation))
                .SelectMany(part => part.GetMembers())
                .OfType<IMethodSymbol>()
                .Where(method => method.IsAbstract || method.IsVirtual);
            foreach (IMethodSymbol method in overridable) walker.Walk(Dispatch.Resolve(method.OriginalDefinition, type), trail, self);
        }
    }

    /// <summary>The types of this compilation that an expression is made of, with those of the locals that it names.</summary>
    IEnumerable<INamedTypeSymbol> TypesIn(IOperation value)
    {
        ILookup<ISymbol?, Definition> definitions = bodies.DefinitionsIn(value.Root());
        IEnumerable<IOperation> locals = value.DescendantsAndSelf().OfType<ILocalReferenceOperation>()
            .SelectMany(local => definitions[local.Local])
            .SelectMany(definition => definition.Source.DescendantsAndSelf());
        return value.DescendantsAndSelf().Concat(locals)
            .Select(operation => operation.Type)
            .OfType<INamedTypeSymbol>()
            .Where(type => type.IsInSource(bodies.Compilation) && !type.IsVouchedImmutable());
    }

    /// <summary>The engine unpacks each state into the array that a field held at the start, whatever the field was given since.</summary>
    void JudgeArrayIdentity(Site site)
    {
        if (site.Trail.Duty == Duty.Constructs) JudgeStartsAsStatic(site);
        else JudgeComparison(site);
    }

    void JudgeStartsAsStatic(Site site)
    {
        (ISymbol Member, IOperation Value)? stored = site.Operation switch
        {
            IFieldInitializerOperation { InitializedFields: [var field] } initializer => (field, initializer.Value),
            IPropertyInitializerOperation { InitializedProperties: [var property] } initializer => (property, initializer.Value),
            IAssignmentOperation { Target: IMemberReferenceOperation target } assignment => (target.Member, assignment.Value),
            _ => null,
        };
        if (stored is not var (member, value) || value.Type?.IsStorage() != true) return;
        if (site.Frame.ValueOf(value).Memory.FirstOrDefault(memory => memory.Owner == Owner.Static) is not { Member: { } table }) return;
        if (!bodies.ChangingState.Includes(member)) return;
        ReportAt(Rules.ArrayIdentity, value, site, member.Name, $"starts as the static '{table.Name}' itself",
            $"Each state would be written into '{table.Name}', so give it a copy: '[.. {table.Name}]'");
    }

    void JudgeComparison(Site site)
    {
        IOperation[] compared = site.Operation switch
        {
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals, OperatorMethod: null } test =>
                [test.LeftOperand, test.RightOperand],
            IInvocationOperation { TargetMethod: { Name: "Equals" or "ReferenceEquals" } method } call
                when method.ContainingType.SpecialType == SpecialType.System_Object => [.. call.ChildOperations.Select(ArgumentValue)],
            _ => [],
        };
        if (compared.Length != 2 || OnlySparesAnAssignment(site.Operation)) return;
        bool areRecords = compared.All(side => side.Bare().Type.IsRecordClass())
            && site.Operation is not IInvocationOperation { TargetMethod.Name: "Equals" };
        if (!areRecords && !compared.All(side => side.Bare().Type?.IsStorage() == true)) return;
        ISymbol? replaced = compared.Select(side => side.Bare()).OfType<IMemberReferenceOperation>()
            .Select(side => side.Member)
            .FirstOrDefault(bodies.ChangingState.IsReplaced);
        if (replaced is null) return;
        ReportAt(Rules.ArrayIdentity, site.Operation, site, replaced.Name, "is compared by reference",
            areRecords ? "Compare with == or Equals" : "Compare with SequenceEqual, or keep an enum that says which one it is");
    }

    static IOperation ArgumentValue(IOperation operation) => operation is IArgumentOperation argument ? argument.Value : operation;

    /// <summary>In <c>if (a != b) a = b;</c> the answer makes no difference.</summary>
    static bool OnlySparesAnAssignment(IOperation test)
    {
        if (test is not IBinaryOperation { Parent: IConditionalOperation { WhenFalse: null } guard } comparison) return false;
        IOperation then = guard.WhenTrue is IBlockOperation { Operations: [var only] } ? only : guard.WhenTrue;
        return comparison.OperatorKind == BinaryOperatorKind.NotEquals
            && then is IExpressionStatementOperation { Operation: ISimpleAssignmentOperation assignment }
            && assignment.Target.Text() == comparison.LeftOperand.Text() && assignment.Value.Text() == comparison.RightOperand.Text();
    }
}
