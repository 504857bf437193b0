using System.Collections.Concurrent;

namespace CpAgents.Generators;

/// <summary>
/// Knows which members of agents their handlers change. A settable property that only constructors set is packed as state, but it is
/// the same in every state, so reading it at any time gives the right answer.
/// </summary>
sealed class ChangingState(Bodies bodies)
{
    readonly ConcurrentDictionary<INamedTypeSymbol, Changes> byAgent = new(SymbolEqualityComparer.Default);

    sealed record Changes(HashSet<ISymbol> Changed, HashSet<ISymbol> Replaced);

    /// <summary>Whether some handler assigns to the member, or changes what it holds.</summary>
    public bool Includes(ISymbol member) => AgentsWith(member).Any(changes => changes.Changed.Contains(Frame.Identity(member)));

    /// <summary>Whether some handler assigns to the member itself.</summary>
    public bool IsReplaced(ISymbol member) => AgentsWith(member).Any(changes => changes.Replaced.Contains(Frame.Identity(member)));

    /// <summary>The state that an operation reads by itself, if it reads any that is known to change.</summary>
    public ISymbol? ReadBy(IOperation operation, Frame frame)
    {
        if (operation is IPropertyReferenceOperation { Property: { Name: "State" } state } && state.ContainingType.IsOurs("Protocol"))
            return state;
        if (operation.Parent is ISimpleAssignmentOperation assignment && assignment.Target == operation) return null;
        return Candidates(operation, frame).FirstOrDefault(Includes);
    }

    IEnumerable<ISymbol> Candidates(IOperation operation, Frame frame)
    {
        if (operation is IMemberReferenceOperation { Member: IFieldSymbol or IPropertySymbol, Instance: { } holder, Type: { } type } read)
        {
            // Reading an array's field gives the same array in every state. It is the items that differ.
            bool isOfAgent = frame.ValueOf(holder).Memory.Any(memory => memory is { Owner: Owner.State, Member: null });
            foreach (ISymbol member in isOfAgent && !type.IsStorage() ? AndImplementations(read.Member) : []) yield return member;
        }

        foreach (IOperation collection in CollectionsReadBy(operation))
        {
            Aliases value = frame.ValueOf(collection);
            Aliases sources = value.Inside(Aliases.Query) | (GivesRows(collection) ? Aliases.None : value);
            foreach (Memory memory in sources.Memory)
            {
                if (memory is { Owner: Owner.State, Member: { } member }) yield return member;
            }
        }
    }

    IEnumerable<ISymbol> AndImplementations(ISymbol member)
    {
        if (member.ContainingType.TypeKind != TypeKind.Interface) return [member];
        return Subtypes.Of(member.ContainingType, bodies.Compilation).Select(type => type.FindImplementationForInterfaceMember(member))
            .OfType<ISymbol>();
    }

    IEnumerable<IOperation> CollectionsReadBy(IOperation operation) => operation switch
    {
        IArrayElementReferenceOperation element => [element.ArrayReference],
        IImplicitIndexerReferenceOperation element => [element.Instance],
        IListPatternOperation list when list.Patterns.Any(item => item is not (IDiscardPatternOperation or ISlicePatternOperation)) =>
            list.Matched() is { } matched ? [matched] : [],
        IPropertyReferenceOperation { Instance: { } collection } read when ReadsItems(read.Property) => [collection],
        IInvocationOperation { Instance: { } collection } call when ReadsItems(call.TargetMethod) => call.Enumerated().Append(collection),
        IInvocationOperation { TargetMethod.Name: "Count", Arguments: [var only] } when only.Value.Bare().Type is IArrayTypeSymbol => [],
        _ => operation.Enumerated(),
    };

    bool ReadsItems(ISymbol member)
    {
        if (member.IsInSource(bodies.Compilation)) return false;
        if (member.Name == "Count") return member.ContainingType.Name == "BoundedCollection";
        return member.Name is not ("Length" or "LongLength" or "Rank" or "GetLength" or "GetLowerBound" or "GetUpperBound" or "Capacity"
            or "Agents" or "Covers" or "GetType" or "Slice");
    }

    /// <summary>Whether the items are themselves arrays or collections, which are the same objects in every state.</summary>
    static bool GivesRows(IOperation collection) => collection.Bare().Type?.SequenceElement()?.IsStorage() == true;

    IEnumerable<Changes> AgentsWith(ISymbol member)
    {
        if (member.ContainingType?.OriginalDefinition is not { } owner || !owner.IsInSource(bodies.Compilation)) return [];
        return Subtypes.Of(owner, bodies.Compilation).Prepend(owner)
            .Where(type => type.IsMarkedAgent())
            .Select(agent => byAgent.GetOrAdd(agent, Find));
    }

    Changes Find(INamedTypeSymbol agent)
    {
        var changes = new Changes(new(SymbolEqualityComparer.Default), new(SymbolEqualityComparer.Default));
        var walker = new CallWalker(agent, bodies, Note, CancellationToken.None);
        foreach ((ISymbol member, _) in agent.MarkedMembers())
        {
            if (member is not IMethodSymbol handler) continue;
            walker.Walk(Dispatch.Resolve(handler.OriginalDefinition, agent), new Trail(member.Name, Duty.Updates), Frame.Model);
        }

        return changes;

        bool Note(Site site)
        {
            foreach (Write write in Writes.Of(site.Operation, site.Frame, bodies))
            {
                foreach (Memory memory in write.Target.Memory)
                {
                    if (memory is not { Owner: Owner.State, Member: { } member }) continue;
                    changes.Changed.Add(member);
                    bool isWhole = write.Changed.Variable() is { } variable && Frame.Identity(variable).Same(member);
                    if (isWhole && Writes.IsAssigned(write.Changed)) changes.Replaced.Add(member);
                }
            }

            return true;
        }
    }
}
