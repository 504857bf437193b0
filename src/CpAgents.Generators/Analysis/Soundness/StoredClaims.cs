namespace CpAgents.Generators;

/// <summary>Finds the claims whose answer was worked out when the system was made, so that they say nothing about later states.</summary>
sealed class StoredClaims(INamedTypeSymbol system, Bodies bodies)
{
    readonly List<IOperation> steadyReads = [];
    bool mayReadState;

    /// <summary>Why a property's getter has one answer in every state, or null if it has not or was meant to.</summary>
    public static string? WhyStored(IMethodSymbol getter, INamedTypeSymbol system, Bodies bodies)
    {
        if (getter.IsAbstract) return null;
        if (bodies[getter] is not [var body, ..]) return "it is stored when the system is made";
        return WhyStored(body, getter, system, bodies);
    }

    /// <summary>A claim about the parameters alone is fine. One that reads no state, but a value that was copied from it, is not.</summary>
    public static string? WhyStored(IOperation code, ISymbol member, INamedTypeSymbol system, Bodies bodies)
    {
        var claim = new StoredClaims(system, bodies);
        new CallWalker(system, bodies, claim.Note, CancellationToken.None).Walk(code, member, new Trail(member.Name, Duty.Reads));
        if (claim.mayReadState) return null;
        IOperation? snapshot = claim.steadyReads.Find(claim.IsSnapshot);
        return snapshot is null ? null : $"'{snapshot.Variable()!.Name}' was copied from the state when the system was made";
    }

    bool Note(Site site)
    {
        IOperation operation = site.Operation;
        bool isOfPart = operation.Parent is IMemberReferenceOperation or IInvocationOperation && operation.Type is { } type
            && Subtypes.MayBePart(type, bodies.Compilation);
        if (isOfPart && operation.Parent is { } use) mayReadState |= MayBeState(use);
        if (operation is IArgumentOperation { Parameter.DeclaringSyntaxReferences.IsEmpty: true, Value.Type: { } passed })
            mayReadState |= Subtypes.PartIn(passed, bodies.Compilation) is not null && !passed.IsFramework();
        if (operation is ILocalReferenceOperation or IMemberReferenceOperation { Instance: not null }) steadyReads.Add(operation);
        return !mayReadState;
    }

    /// <summary>Whether a member of an agent or a system is state, or is code that cannot be followed.</summary>
    bool MayBeState(IOperation use) => use switch
    {
        IFieldReferenceOperation { Field: var field } => IsState(field, field.Type, field.IsReadOnly),
        IPropertyReferenceOperation { Property: var property } when property.GetMethod is { } getter && bodies[getter].Length == 0 =>
            property.IsAbstract || IsState(property, property.Type, property.SetMethod is null or { IsInitOnly: true }),
        IInvocationOperation call => !call.TargetMethod.IsInSource(bodies.Compilation),
        _ => false,
    };

    bool IsState(ISymbol member, ITypeSymbol type, bool isReadOnly)
    {
        if (!member.IsInSource(bodies.Compilation)) return true;
        return !member.ContainingType.IsSystem() && (!isReadOnly || type.IsStorage() || Helpers.Include(type, bodies.Compilation));
    }

    bool IsSnapshot(IOperation read)
    {
        ISymbol variable = read.Variable()!;
        if (read.Type is not { } type || SystemParser.Holds(type, bodies.Compilation)) return false;
        INamedTypeSymbol owner = variable.ContainingType;
        if (!owner.IsMarkedAgent() && !owner.IsSystem()) return false;

        // Formulas are built under the same duty: what is read at once counts, and what a lambda will read later does not.
        bool readsState = false;
        var walker = new CallWalker(owner, bodies, NoteRead, CancellationToken.None);
        var trail = new Trail(variable.Name, Duty.BuildsFormula) { IsInConstructor = true };
        foreach (IOperation value in ValuesOf(read, variable)) walker.Walk(value, variable, trail);
        return readsState;

        bool NoteRead(Site site)
        {
            readsState |= !site.Trail.MayReadState && bodies.ChangingState.ReadBy(site.Operation, site.Frame) is not null;
            return !readsState;
        }
    }

    IEnumerable<IOperation> ValuesOf(IOperation read, ISymbol variable)
    {
        if (variable is ILocalSymbol) return bodies.DefinitionsIn(read.Root())[variable].Select(definition => definition.Source);
        INamedTypeSymbol owner = variable.ContainingType.IsSystem() ? system : variable.ContainingType;
        return OperationFacts.Assignments(bodies.In(owner))[variable.OriginalDefinition];
    }
}
