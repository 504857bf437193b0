namespace CpAgents.Generators;

/// <summary>Finds the properties whose answer was worked out when the system was made, so that they say nothing about later states.</summary>
static class StoredClaims
{
    public static Diagnostic? Judge(IPropertySymbol claim, IMethodSymbol getter, INamedTypeSymbol system, Bodies bodies)
    {
        if (getter.IsAbstract || getter.AssociatedSymbol is not { } property) return null;
        if (bodies[getter].Length == 0)
            return Diagnostic.Create(Rules.StoredClaim, property.Place(), claim.Name, "it is stored when the system is made");

        // A claim about the parameters alone is fine. One that reads no agent, but a value that was read from one, is not.
        Slot[] settings = [.. system.AndBases().SelectMany(Slot.Of).Where(slot => !SystemParser.Holds(slot.Type, bodies.Compilation))];
        if (settings.Length == 0) return null;
        HashSet<ISymbol> read = new(SymbolEqualityComparer.Default);
        bool readsAgents = false;
        new CallWalker(system, bodies, Note, CancellationToken.None).Walk(getter, new Trail(claim.Name, Duty.Reads), Frame.Model);
        if (readsAgents) return null;
        Slot? snapshot = settings.FirstOrDefault(slot => read.Contains(slot.Declared) && IsSnapshot(slot.Declared, system, bodies));
        if (snapshot is null) return null;
        string cause = $"'{snapshot.Name}' was read from an agent when the system was made";
        return Diagnostic.Create(Rules.StoredClaim, property.Place(), claim.Name, cause);

        bool Note(Site site)
        {
            if (site.Operation.Variable() is { } variable) read.Add(variable);
            if (site.Operation is not IInstanceReferenceOperation && site.Operation.Type is { } type)
                readsAgents |= SystemParser.Holds(type, bodies.Compilation);
            return !readsAgents;
        }
    }

    static bool IsSnapshot(ISymbol setting, INamedTypeSymbol system, Bodies bodies)
    {
        bool readsState = false;
        var walker = new CallWalker(system, bodies, Note, CancellationToken.None);
        foreach (IOperation value in OperationFacts.Assignments(bodies.In(system))[setting])
            walker.Walk(value, setting, new Trail(setting.Name, Duty.SetsUp));
        return readsState;

        bool Note(Site site)
        {
            readsState |= bodies.ChangingState.ReadBy(site.Operation, site.Frame) is not null;
            return !readsState;
        }
    }
}
