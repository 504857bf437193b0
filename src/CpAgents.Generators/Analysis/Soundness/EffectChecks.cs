namespace CpAgents.Generators;

/// <summary>
/// Judges each operation that one agent or system may run. A fault inside the class is reported where it stands. One in a helper
/// elsewhere, which other callers may use rightly, is reported at the call that leaves the class.
/// </summary>
sealed partial class EffectChecks
{
    readonly SymbolAnalysisContext context;
    readonly INamedTypeSymbol model;
    readonly Bodies bodies;
    readonly CallWalker walker;
    readonly HashSet<(string Rule, SyntaxTree? Tree, int Start)> reported = [];

    public EffectChecks(SymbolAnalysisContext context, INamedTypeSymbol model, Bodies bodies)
    {
        this.context = context;
        this.model = model;
        this.bodies = bodies;
        walker = new(model, bodies, Judge, context.CancellationToken);
    }

    public void Check(ISymbol member, Trail trail) => walker.Walk(member, trail, Frame.Model);

    /// <summary>Reports what is wrong with the operation itself, and says whether its parts still need a look.</summary>
    bool Judge(Site site)
    {
        IOperation operation = site.Operation;
        Trail trail = site.Trail;
        if (OutsideWorld.Judge(site, bodies) is var (used, fault))
        {
            Report(Rules.OutsideWorld, operation, site, used, fault);
            return false;
        }

        if (!trail.IsConstructing && IsChangingStatic(operation))
            Report(Rules.MutableStatic, operation, site, operation.Variable()!.AssociatedName());
        if (!trail.MayReadState) JudgeRead(site);
        JudgeHashOrder(site);
        JudgeSlips(site);
        if (trail.IsConstructing) JudgeHandedConfiguration(site);
        if (trail.Duty == Duty.Constructs || !trail.IsConstructing)
        {
            foreach (Write write in Writes.Of(operation, site.Frame, bodies)) JudgeWrite(site, write);
            JudgeArrayIdentity(site);
        }

        if (trail.IsHot && Allocations.Of(operation) is { } allocated) Report(Rules.Allocation, operation, site, allocated);
        return true;
    }

    bool IsChangingStatic(IOperation operation) =>
        operation is IMemberReferenceOperation { Member: var member } && bodies.Statics.CanChange(member);

    void JudgeRead(Site site)
    {
        if (bodies.ChangingState.ReadBy(site.Operation, site.Frame) is not { } state) return;
        string fault = site.Trail.Duty == Duty.Filters
            ? "in a filter of actions, which is asked once for each action. Test the state beside it, with '& Formula.State(() => ...)'"
            : "while a formula or a fairness is built, which happens once, before the first state. Read it inside a predicate: '() => ...'";
        if (site.Trail.Duty == Duty.ComparesViews) fault = "in the test of a step, which is about two states. Make it part of the view";
        Report(Rules.ReadAtWrongTime, site.Operation, site, state.AssociatedName(), fault);
    }

    void JudgeHashOrder(Site site)
    {
        IOperation collection = site.Operation;
        switch (HashOrder.DependenceOn(collection, bodies))
        {
            case OrderDependence.Certain:
                Report(Rules.OutsideWorld, collection, site, collection.Text(), $"has another order in each run. {HashOrder.Cure}");
                break;
            case OrderDependence.Possible:
                Report(Rules.HashOrder, collection, site, collection.Text(), $"differs from run to run. {HashOrder.Cure}");
                break;
        }

        if (HashOrder.IsBoundedAndUsedByPosition(collection) && !site.Trail.IsConstructing)
        {
            const string Fault = "is no part of the state, and is not the order of adding. Use Min, Max or OrderBy, or a BoundedQueue";
            Report(Rules.HashOrder, collection, site, collection.Text(), Fault);
        }
    }

    void JudgeWrite(Site site, Write write)
    {
        IOperation changed = write.Changed;
        Trail trail = site.Trail;
        Memory[] targets = [.. write.Target.Memory];
        if (targets.Length == 0) return;

        // A static that is written by name has been reported where it is named.
        bool isStatic = targets.Any(memory => memory.Owner == Owner.Static);
        if (isStatic && (trail.IsConstructing || !changed.DescendantsAndSelf().Any(IsChangingStatic)))
        {
            Report(Rules.MutableStatic, changed, site, changed.Text());
        }
        else if (trail.Duty is Duty.Reads or Duty.BuildsFormula or Duty.Filters or Duty.ComparesViews)
        {
            if (targets.Any(memory => memory.Owner != Owner.Static)) Report(Rules.WriteWhileReading, changed, site, changed.Text());
        }
        else if (trail.Duty == Duty.Updates && targets.FirstOrDefault(memory => memory.Owner == Owner.Configuration) is { } configuration)
        {
            ReportChangedConfiguration(site, changed, configuration.Member!);
        }
    }

    void Report(DiagnosticDescriptor rule, IOperation at, Site site, string what, string fault = "") =>
        ReportAt(rule, at, site, site.Trail.Root, what, Through(site), fault);

    void ReportAt(DiagnosticDescriptor rule, IOperation at, Site site, params object[] arguments)
    {
        IOperation? exit = site.Trail.Exit;
        Location location = (exit ?? at).Place();

        // Several links of one chain of calls can have the same fault, and one report is enough.
        if (!reported.Add((rule.Id, location.SourceTree, location.SourceSpan.Start))) return;
        context.ReportDiagnostic(Diagnostic.Create(rule, location, additionalLocations: exit is null ? [] : [at.Place()], arguments));
    }

    /// <summary>Names the helper in which the operation stands, unless that is the member from which the walk began.</summary>
    static string Through(Site site)
    {
        string helper = site.Member.AssociatedName();
        if (site.Trail.Exit is not null) return $" in '{site.Member.ContainingType.Name}.{helper}'";
        return helper == site.Trail.Root ? "" : $" in '{helper}'";
    }
}
