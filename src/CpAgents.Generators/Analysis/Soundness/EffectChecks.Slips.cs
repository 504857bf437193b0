namespace CpAgents.Generators;

// Finds code that does just what C# says, and so leaves a claim with nothing to check.
sealed partial class EffectChecks
{
    void JudgeSlips(Site site)
    {
        switch (site.Operation)
        {
            case IExpressionStatementOperation { Operation: not IAssignmentOperation and var value }:
                JudgeDiscarded(site, value);
                break;
            case IVariableDeclaratorOperation { Initializer.Value: var value } declarator:
                JudgeLocal(site, declarator.Symbol, value);
                break;
            case ISimpleAssignmentOperation { Target: ILocalReferenceOperation target, Parent: IExpressionStatementOperation } assignment:
                JudgeLocal(site, target.Local, assignment.Value);
                break;
            case IAnonymousFunctionOperation lambda when site.Trail.IsInConstructor && IsPredicate(lambda):
                if (StoredClaims.WhyStored(lambda.Body, site.Member, model, bodies) is { } cause)
                    ReportAt(Rules.StoredClaim, lambda, site, lambda.Text(), cause);
                break;
            case IObjectCreationOperation { Type: { } made } when site.Trail.Duty != Duty.Updates && !site.Trail.IsConstructing:
                JudgeMadeWhileReading(site, made);
                break;
            case IInvocationOperation { Instance: { Type.IsValueType: true } instance } call:
                JudgeLostChange(site, call, instance);
                break;
        }
    }

    // A handle to an agent outside the system is a fault when the search starts, so it needs no warning.
    void JudgeMadeWhileReading(Site site, ITypeSymbol made)
    {
        bool isOnlyNamed = site.Operation.Parent is IConversionOperation { Type: var handle } && handle.IsOurs("AgentRef");
        if ((made.IsAgent() || made.IsSystem()) && !isOnlyNamed) Report(Rules.StrayAgent, site.Operation, site, made.Short());
    }

    static bool IsPredicate(IOperation operation) =>
        operation is IAnonymousFunctionOperation { Symbol.Parameters.IsEmpty: true, Parent.Parent: IArgumentOperation argument }
        && argument.Parameter?.ContainingType.IsOurs("Formula") == true;

    void JudgeLocal(Site site, ILocalSymbol local, IOperation value)
    {
        bool isResult = value is IInvocationOperation && CureForOurs(value.Type) is not null;
        bool isNewAgent = value is IObjectCreationOperation && site.Trail.Duty == Duty.SetsUp && local.Type.IsAgent();
        if (!isResult && !isNewAgent) return;
        IOperation[] reads = [.. value.Root().Descendants().Where(use => local.Same(use.Variable()) && !Writes.IsAssigned(use))];
        if (isResult && reads.Length == 0) JudgeDiscarded(site, value);

        // An agent that is never handed on cannot have reached a field.
        bool isOnlyRead = reads.All(use => use.Parent is IMemberReferenceOperation);
        if (isNewAgent && isOnlyRead && reads.Any(use => use.Ancestors().Any(IsPredicate)))
            Report(Rules.StrayAgent, value, site, local.Type.Short());
    }

    void JudgeDiscarded(Site site, IOperation value)
    {
        if ((CureForOurs(value.Type) ?? CureForNewValue(value)) is not { } cure) return;

        // Code that cannot refuse, such as a constructor or a tick start, may share a helper with code that can.
        bool isRefusal = value is IInvocationOperation { TargetMethod.ContainingType: var owner } && owner.IsOurs("Reaction");
        if (value.Type.IsOurs("Reaction") && !site.Trail.CanRefuse && !isRefusal) return;
        Report(Rules.DiscardedValue, value, site, value.Text(), cure);
    }

    static string? CureForOurs(ITypeSymbol? type)
    {
        if (type.IsOurs("Reaction")) return "Return it, from a method that returns a Reaction";
        if (type.IsOurs("Formula")) return "A formula never changes: use the new one that the call gives";
        if (StructCopies.MustBeTaken(type)) return "Hand it on, as an output or as an argument";
        return type.IsOurs("Fairness") ? "Pass it to Assume" : null;
    }

    string? CureForNewValue(IOperation value)
    {
        if (value is not IInvocationOperation { TargetMethod: { ContainingType: { } owner } method }) return null;
        if (KnownApi.IsDeferred(method)) return "A query runs only when it is enumerated: write a loop";
        bool givesOwnType = !method.IsStatic && method.ReturnType.Same(owner) && method.Parameters.All(IsPlainInput);
        bool givesNewValue = givesOwnType && (owner.IsReadOnly || owner.IsReferenceType) && !bodies.MayChange(owner);
        return givesNewValue || owner.Is("System", "Math") ? "The call changes nothing: keep the value that it gives in the state" : null;
    }

    // A method that could change what it is given may be called for that alone.
    bool IsPlainInput(IParameterSymbol parameter) => parameter.RefKind is RefKind.None or RefKind.In && !bodies.MayChange(parameter.Type);

    void JudgeLostChange(Site site, IInvocationOperation call, IOperation instance)
    {
        // A method that gives back its own struct may well be meant to change a copy.
        IMethodSymbol method = call.TargetMethod;
        if (method.IsReadOnly || KnownApi.IsView(instance.Type!) || method.ReturnType.Same(instance.Type)) return;
        if (StructCopies.MustBeTaken(instance.Type) && StructCopies.IsDeadEnd(instance) && StructCopies.ChangesItself(method, bodies))
        {
            const string Cure = "Pass it by ref, return it, or assign it to an output";
            ReportAt(Rules.LostChange, call, site, call.Text(), instance.Text(), Through(site), Cure);
        }

        if (StructCopies.Original(instance) is not { } original || !StructCopies.ChangesItself(method, bodies)) return;
        ISymbol? member = original.Variable();
        bool isConfiguration = member?.ContainingType is { } owner && model.AndBases().Any(part => part.OriginalDefinition.Same(owner))
            && Slot.Of(owner).Any(slot => slot.Field.IsReadOnly && slot.Declared.Same(member));
        if (!isConfiguration)
        {
            ReportAt(Rules.LostChange, call, site, call.Text(), original.Text(), Through(site), "Change a variable, and store that");
        }
        else if (!IsRefused)
        {
            string cure = $"'{call.Text()}' changes a copy. Keep the numbers in fields of the agent that are not readonly";
            ReportAt(Rules.ReadonlyMutableStruct, call, site, member!.Name, instance.Type!.Short(), cure);
        }
    }
}
