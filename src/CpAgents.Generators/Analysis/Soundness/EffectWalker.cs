namespace CpAgents.Generators;

/// <summary>What a piece of a model is allowed to do.</summary>
enum Duty
{
    /// <summary>A system's constructor or a static's initializer: anything goes that gives the same model in every run.</summary>
    SetsUp,

    /// <summary>An agent's constructor: it must also leave statics alone, or each worker's copy would differ.</summary>
    Constructs,

    /// <summary>An action, a reaction or a hook.</summary>
    Updates,

    /// <summary>A proposal, a rule or a property.</summary>
    Reads,
}

/// <summary>
/// Follows the members of one agent or system through the helpers that they call. A fault inside the class is reported where
/// it stands; one in a helper elsewhere, which other callers may use rightly, is reported at the call that leaves the class.
/// </summary>
sealed class EffectWalker(SymbolAnalysisContext context, INamedTypeSymbol type, Bodies bodies, Statics statics)
{
    readonly HashSet<(ISymbol, Duty, Binding, EquatableArray<Binding>, Location?)> visited = [];
    readonly HashSet<(string, Location)> reported = [];
    readonly Queue<Visit> pending = new();

    /// <param name="Root">The member of the model from which the code is reached.</param>
    /// <param name="Exit">The call that left the class, if the code is outside it.</param>
    /// <param name="IsHot">Whether allocations are worth a hint.</param>
    sealed record Trail(string Root, Duty Duty, IOperation? Exit, bool IsHot);

    sealed record Visit(ISymbol Member, Trail Trail, Binding Self, EquatableArray<Binding> Arguments);

    public void Walk(ISymbol member, string name, Duty duty, bool isHot)
    {
        Follow(new(member, new(name, duty, null, isHot), new(Owner.None, Owner.State), []));
        while (pending.Count > 0)
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            Visit visit = pending.Dequeue();
            var frame = new Frame(bodies, bodies[visit.Member], visit.Self, visit.Arguments);
            var open = new Stack<(IOperation Operation, Trail Trail)>(bodies[visit.Member].Select(root => (root, visit.Trail)));
            while (open.Count > 0)
            {
                (IOperation operation, Trail trail) = open.Pop();
                if (operation is INameOfOperation or IAttributeOperation) continue;
                if (trail.Duty is Duty.SetsUp or Duty.Constructs && IsHandedToRuntime(operation)) trail = trail with { Duty = Duty.Reads };
                if (!Judge(operation, frame, trail, visit.Member)) continue;
                FollowCalls(operation, frame, trail);
                foreach (IOperation child in operation.ChildOperations.Reverse()) open.Push((child, trail));
            }
        }
    }

    // A predicate that a constructor builds into a formula or a fairness assumption runs later, as a property does.
    static bool IsHandedToRuntime(IOperation operation) =>
        operation is IDelegateCreationOperation { Type: INamedTypeSymbol predicate }
        && predicate.DelegateInvokeMethod?.ReturnType.SpecialType == SpecialType.System_Boolean
        && operation.Parent is IArgumentOperation { Parameter.ContainingType: { } callee } && callee.IsIn("CpAgents");

    /// <summary>Reports what is wrong with the operation itself, and says whether its parts still need a look.</summary>
    bool Judge(IOperation operation, Frame frame, Trail trail, ISymbol inside)
    {
        bool isConstructing = trail.Duty is Duty.SetsUp or Duty.Constructs;
        ISymbol? used = (operation as IInvocationOperation)?.TargetMethod ?? (operation as IObjectCreationOperation)?.Constructor
            ?? (operation as IMemberReferenceOperation)?.Member;
        if ((used is null ? OutsideWorld.Judge(operation, isConstructing) : OutsideWorld.Judge(used, isConstructing)) is { } fault)
        {
            string name = used is null ? operation is ILockOperation ? "lock" : "await"
                : used.Name == ".ctor" ? $"new {used.ContainingType.Name}" : $"{used.ContainingType.Name}.{used.Name}";
            Report(Rules.OutsideWorld, operation, trail, inside, name, fault);
            return false;
        }

        if (!isConstructing && operation is IMemberReferenceOperation { Member: var member } && statics.CanChange(member))
            Report(Rules.MutableStatic, operation, trail, inside, member.AssociatedName());
        if (trail.Duty == Duty.SetsUp) return true;
        foreach ((IOperation changed, Owner owner) in Writes.Of(operation, frame, bodies))
        {
            if (owner.HasFlag(Owner.Static) && (isConstructing || !changed.DescendantsAndSelf().Any(IsChangingStatic)))
                Report(Rules.MutableStatic, changed, trail, inside, changed.Text());
            else if (owner.HasFlag(Owner.State) && trail.Duty == Duty.Reads)
                Report(Rules.WriteWhileReading, changed, trail, inside, changed.Text());
        }

        if (trail.IsHot && Allocations.Of(operation) is { } allocated) Report(Rules.Allocation, operation, trail, inside, allocated);
        return true;
    }

    bool IsChangingStatic(IOperation operation) =>
        operation is IMemberReferenceOperation { Member: var member } && statics.CanChange(member);

    void FollowCalls(IOperation operation, Frame frame, Trail trail)
    {
        void Call(IMethodSymbol? method, IOperation? instance, Func<EquatableArray<Binding>> arguments)
        {
            if (method is null || method.MethodKind == MethodKind.LocalFunction || Bodies.IsGenerated(method)) return;
            foreach (ISymbol target in Dispatch.Targets(method, instance, type, bodies).Where(target => bodies[target].Length > 0))
            {
                bool isOwn = trail.Exit is null
                    && type.AndBases().Any(part => target.ContainingType.AndContainers().Any(part.OriginalDefinition.Same));
                Follow(new(target, isOwn ? trail : trail with { Exit = trail.Exit ?? operation }, frame.Bind(instance), arguments()));
            }
        }

        switch (operation)
        {
            case IInvocationOperation call:
                Call(call.TargetMethod, call.Instance, () => frame.Bind(call.Arguments));
                break;
            case IObjectCreationOperation { Type: { } made } creation when !made.IsMarkedAgent() && !made.IsMarkedSystem():
                Call(creation.Constructor, null, () => frame.Bind(creation.Arguments));
                break;
            case IPropertyReferenceOperation use:
                bool isSet = Writes.IsAssigned(use) && use.Property.RefKind == RefKind.None;
                if (isSet) Call(use.Property.SetMethod, use.Instance, () => frame.Bind(use.Arguments));
                if (!isSet || use.Parent is not ISimpleAssignmentOperation)
                    Call(use.Property.GetMethod, use.Instance, () => frame.Bind(use.Arguments));
                break;
            case IMethodReferenceOperation group:
                Call(group.Method, group.Instance, () => []);
                break;
            case IFieldReferenceOperation { Field: { IsStatic: true, IsConst: false } stored } when !statics.CanChange(stored):
                Duty duty = stored.Type.TypeKind == TypeKind.Delegate ? trail.Duty : Duty.SetsUp;
                Follow(new(stored, new(trail.Root, duty, trail.Exit ?? operation, IsHot: false), default, []));
                break;
            default:
                foreach ((IMethodSymbol? method, IOperation? instance) in Dispatch.Implied(operation))
                    Call(method, instance, () => [.. operation.ChildOperations.Select(frame.Bind)]);
                break;
        }
    }

    void Follow(Visit visit)
    {
        if (visited.Add((visit.Member.OriginalDefinition, visit.Trail.Duty, visit.Self, visit.Arguments, visit.Trail.Exit?.Place())))
            pending.Enqueue(visit);
    }

    void Report(DiagnosticDescriptor rule, IOperation at, Trail trail, ISymbol inside, string what, string fault = "")
    {
        Location location = (trail.Exit ?? at).Place();
        if (!reported.Add((rule.Id, location))) return;
        string helper = inside.AssociatedName();
        string through = trail.Exit is not null ? $" in '{inside.ContainingType.Name}.{helper}'"
            : helper == trail.Root ? ""
            : $" in '{helper}'";
        context.ReportDiagnostic(
            Diagnostic.Create(rule, location, trail.Exit is null ? [] : [at.Place()], trail.Root, what, through, fault));
    }
}
