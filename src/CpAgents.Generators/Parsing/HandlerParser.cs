namespace CpAgents.Generators;

/// <summary>Reads an agent's marked methods. Those of its bases come first, so that they keep their numbers.</summary>
sealed class HandlerParser(ClassContext context)
{
    readonly List<(Role Role, ITypeSymbol? Action, string Name)> seen = [];
    readonly ExplicitTargets targets = new(context);

    public List<HandlerModel> Parse()
    {
        var handlers = new List<HandlerModel>();
        foreach ((ISymbol member, string mark) in context.Type.MarkedMembers())
        {
            if (member is IMethodSymbol method && Enum.TryParse(mark, out Role role) && Parse(method, role) is { } handler)
                handlers.Add(handler);
        }

        return handlers;
    }

    public static bool IsProposals(ITypeSymbol type) => type.Name == "Proposals";

    HandlerModel? Parse(IMethodSymbol method, Role role)
    {
        IEnumerable<ITypeSymbol> types = method.Parameters.Select(parameter => parameter.Type).Append(method.ReturnType);
        if (!types.All(type => IsProposals(type) || context.CanName(type))) return null;
        bool takesAction = role is Role.Action or Role.Reacts;
        if (Fault(method, role, takesAction) is { } fault)
        {
            Signatures.Report(context, method, role.ToString(), fault);
            return null;
        }

        ITypeSymbol? action = takesAction ? method.Parameters[0].Type : null;
        if (seen.Find(other => other.Role == role && SameAtRunTime(other.Action, action)).Name is { } first)
        {
            string kind = action is null ? $"[{role}] methods" : $"[{role}] methods for '{action.Short()}'";
            context.Report(Rules.DuplicateHandler, method, first, method.Name, kind);
            return null;
        }

        seen.Add((role, action, method.Name));
        Packing? packing = takesAction ? Signatures.Action(context, method.Parameters[0], role == Role.Action) : null;
        if (takesAction && packing is null) return null;
        EquatableArray<HandlerArgument> arguments = [.. method.Parameters.Select(parameter => Argument(parameter, role))];
        return new(role, method.Name, context.Access.Call(method, "agent"), !method.ReturnsVoid, arguments)
        {
            ActionPacking = role == Role.Action ? packing : null,
            MayTarget = role == Role.Action && targets.MayTarget(action!),
            IsActionHidden = role == Role.Action && IsHidden(action!),
        };
    }

    bool SameAtRunTime(ITypeSymbol? first, ITypeSymbol? second)
    {
        if (first is null || second is null) return first is null && second is null;
        return context.Compilation.ClassifyCommonConversion(first, second).IsIdentity;
    }

    string? Fault(IMethodSymbol method, Role role, bool takesAction)
    {
        if (Signatures.FaultInForm(method) is { } fault) return fault;
        bool mayRefuse = takesAction || role == Role.TickEnd;
        if (!method.ReturnsVoid && !(mayRefuse && method.ReturnType.IsOurs("Reaction"))) return $"returns '{method.ReturnType.Short()}'";
        Passed?[] kinds = [.. method.Parameters.Select(parameter => KindOf(parameter, role))];
        if (takesAction && kinds is not [Passed.Action, ..]) return "does not take the action first";
        if (role == Role.Proposes && !kinds.Contains(Passed.Proposals)) return "does not take its own class's Proposals";
        if (role == Role.Proposes && !method.ContainingType.IsMarkedAgent())
            return "is in a base class that is no [Agent], and so has no Proposals";
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            if (kinds[parameter.Ordinal] is not { } kind) return $"cannot take '{parameter.Name}'";
            IEnumerable<IParameterSymbol> earlier = method.Parameters.Take(parameter.Ordinal);
            if (earlier.Any(other => kinds[other.Ordinal] == kind && SameAtRunTime(other.Type, parameter.Type)))
                return $"has two parameters of the type '{parameter.Type.Short()}', which cannot be told apart";
        }

        return null;
    }

    static Passed? KindOf(IParameterSymbol parameter, Role role)
    {
        ITypeSymbol type = parameter.Type;
        if (parameter.RefKind == RefKind.Out) return role == Role.Reacts && !type.IsRefLikeType ? Passed.Give : null;
        if (role == Role.Proposes)
        {
            bool isOwn = IsProposals(type) && parameter.Ordinal == 0
                && (type.ContainingType is null or { TypeKind: TypeKind.Error } || type.ContainingType.Same(parameter.ContainingType));
            return isOwn ? Passed.Proposals : null;
        }

        if (type.IsOurs("Choice")) return Passed.Choice;
        if (type.IsOurs("Actor")) return role == Role.Reacts ? Passed.Actor : null;
        if (role is not (Role.Action or Role.Reacts) || (IsProposals(type) && type.TypeKind == TypeKind.Error)) return null;
        if (parameter.Ordinal == 0) return Passed.Action;
        return type.Is("System", "ReadOnlySpan") ? Passed.Gather : Passed.Need;
    }

    HandlerArgument Argument(IParameterSymbol parameter, Role role)
    {
        Passed kind = KindOf(parameter, role)!.Value;
        if (kind == Passed.Proposals) return new(kind, parameter.ContainingType.Code() + ".Proposals");
        ITypeSymbol type = kind == Passed.Gather ? parameter.Type.ArgumentOf("System", "ReadOnlySpan")! : parameter.Type;
        bool isPlain = kind is not (Passed.Need or Passed.Gather or Passed.Give)
            || PackingParser.ForMessage(context, type, parameter, "an output", isEmitted: false) is not null;
        return new(kind, type.Code(), isPlain && !type.IsOpen());
    }

    // An internal method of a type nested in the agent can name a private type only if the agent is at least as private.
    bool IsHidden(ITypeSymbol action) => action.Mentioned().Any(part => IsPrivate(part) && !IsAgentPrivateWithin(part.ContainingType));

    static bool IsPrivate(ITypeSymbol type) =>
        type.DeclaredAccessibility is Accessibility.Private or Accessibility.Protected or Accessibility.ProtectedAndInternal;

    bool IsAgentPrivateWithin(INamedTypeSymbol container) => context.Type.AndContainers()
        .Where(level => level.DeclaredAccessibility == Accessibility.Private)
        .Any(level => level.ContainingType.AndContainers().Any(container.Same));
}
