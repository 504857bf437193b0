namespace CpAgents.Generators;

/// <summary>Calls. The check follows the user's code, knows our own API, and lets any other code have only plain values.</summary>
sealed partial class ScalarsetCheck
{
    /// <summary>The methods and lambdas that are being followed, the innermost on top.</summary>
    readonly Stack<ISymbol> running = new();

    static IOperation ValueOf(IOperation argument) => (argument as IArgumentOperation)?.Value ?? argument;

    static bool IsProposals(ITypeSymbol type) => type is { Name: "Proposals", IsRefLikeType: true }
        && type.Place().SourceTree?.FilePath == CertificateSource.GeneratedPath;

    static bool TakesOnlyPlainValues(IMethodSymbol method) => method.Parameters.All(parameter => parameter.Type.IsPlain());

    bool HasCode(IMethodSymbol method) => method.IsInSource(bodies.Compilation) && CodeOf(method).Length > 0;

    IOperation[] CodeOf(IMethodSymbol method)
    {
        if (method.MethodKind != MethodKind.LocalFunction) return bodies[method];
        SyntaxNode declaration = method.OriginalDefinition.Syntax().First();
        var function = bodies.Model(declaration.SyntaxTree).GetOperation(declaration) as ILocalFunctionOperation;
        return function?.Body is { } body ? [body] : [];
    }

    Image VisitInvocation(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (IsOfMap(method, call.Instance)) return VisitMapMember(call, method.Name, call.Instance!, call.Arguments);
        if (IsOfList(method) && call.Instance is { } list && list.Type?.IsBoundedCollection() == true)
            return VisitCollectionCall(call, list);
        if (IsQuery(call)) return VisitQuery(call);
        return Call(call, method, call.Instance, [.. call.Arguments]);
    }

    Image VisitCreation(IObjectCreationOperation creation)
    {
        if (OnlyStores(creation.Type))
        {
            VisitParts(creation.Arguments.Select(ValueOf));
            return VisitExact(creation.Initializer);
        }

        if (creation is not { Type: INamedTypeSymbol { IsValueType: true } type, Constructor: { } constructor })
            throw Obstacle(creation, "makes an object, which it does not follow");
        IOperation[] arguments = [.. creation.Arguments];
        if (!type.IsInSource(bodies.Compilation) || type.IsGenericType)
        {
            Call(creation, constructor, null, arguments);
        }
        else
        {
            // A constructor's arguments may go into the fields unseen, as those of a record do.
            VisitParts(arguments.Select(ValueOf));
            if (constructor.Parameters.Any(parameter => parameter.RefKind is not (RefKind.None or RefKind.In)))
                throw Obstacle(creation, NotFollowed);
            IOperation[] code = [.. Bodies.Initialized(type).SelectMany(member => bodies[member]), .. bodies[constructor]];
            Enter(constructor, [], code, creation);
        }

        return VisitExact(creation.Initializer);
    }

    /// <summary>Visits a call whose arguments are operands or <see cref="IArgumentOperation"/>s.</summary>
    Image Call(IOperation call, IMethodSymbol method, IOperation? receiver, IOperation[] arguments)
    {
        if (method.ContainingType is { } owner && CallOurs(call, owner, method, receiver, arguments)) return Image.Exact;
        if (!IsFollowed(call, method)) return CallUnseen(call, method, receiver, arguments);
        bool isGivenNoAgent = (method.IsStatic || receiver?.Type.IsPlain() == true) && method.MethodKind != MethodKind.LocalFunction
            && TakesOnlyPlainValues(method);
        if (!isGivenNoAgent) return Follow(call, method, receiver, arguments);

        // Such a method is symmetric whatever it does. Following it only shows, if all goes well, that it cannot throw.
        Footprint before = footprint;
        Image returnedBefore = returned;
        int depthBefore = depth;
        int callsBefore = running.Count;
        try
        {
            return Follow(call, method, receiver, arguments);
        }
        catch (ObstacleException)
        {
            footprint = before;
            returned = returnedBefore;
            depth = depthBefore;
            while (running.Count > callsBefore) running.Pop();
            return CallUnseen(call, method, receiver, arguments);
        }
    }

    /// <summary>Whether the code that a call runs is known, and gets no second name for a variable that it could read.</summary>
    bool IsFollowed(IOperation call, IMethodSymbol method) =>
        (call is IInvocationOperation { IsVirtual: false } || !MayBeOverridden(method))
        && method is { IsGenericMethod: false, RefKind: RefKind.None, ContainingType.TypeKind: not TypeKind.Extension }
        && method.Parameters.All(parameter => parameter.RefKind is RefKind.None or RefKind.Out) && HasCode(method);

    Image Follow(IOperation call, IMethodSymbol method, IOperation? receiver, IOperation[] arguments)
    {
        VisitReceiver(receiver);
        Image[] given = [.. method.Parameters.Select(_ => Image.Exact)];
        for (int i = 0; i < arguments.Length; i++)
        {
            int place = (arguments[i] as IArgumentOperation)?.Parameter?.Ordinal ?? i;
            if (place >= given.Length) throw Obstacle(call, NotFollowed);
            if (method.Parameters[place].RefKind == RefKind.Out) WriteOutput(method, ValueOf(arguments[i]));
            else if (method.AssociatedSymbol is not null) VisitExact(ValueOf(arguments[i]));
            else given[place] = Visit(ValueOf(arguments[i]));
        }

        return Enter(method, given, CodeOf(method), call);
    }

    /// <summary>An output parameter is a second name for a variable, which is harmless only if the method cannot use the first.</summary>
    void WriteOutput(IMethodSymbol method, IOperation target)
    {
        bool isHidden = target is IDiscardOperation or IDeclarationExpressionOperation
            || (target is ILocalReferenceOperation && method.MethodKind != MethodKind.LocalFunction);
        if (!isHidden) throw Obstacle(target, NotFollowed);
        Write(target, null);
    }

    /// <summary>Follows the code of a method or a lambda, and gives what it returns.</summary>
    Image Enter(IMethodSymbol method, Image[] arguments, IOperation[] code, IOperation? call)
    {
        method = method.OriginalDefinition;
        if (running.Contains(method, SymbolEqualityComparer.Default)) throw new ObstacleException(call?.Syntax, "is recursive");
        if (method.IsAsync) throw new ObstacleException(call?.Syntax, NotFollowed);
        IMethodSymbol written = method.PartialImplementationPart ?? method;
        for (int i = 0; i < arguments.Length; i++) images[written.Parameters[i]] = arguments[i];

        Image outer = returned;
        returned = Image.Exact;
        running.Push(written);
        Footprint own = Apart(() => VisitParts(code));
        running.Pop();

        // The parameters of a primary constructor live on as fields.
        bool isConstructor = method.MethodKind == MethodKind.Constructor;
        own.Hide(variable => variable is ILocalSymbol or IParameterSymbol && variable.ContainingSymbol.Same(written) && !isConstructor);
        if (isConstructor) own.Hide(variable => variable is ILocalSymbol);
        footprint.Add(own);
        Image result = returned;
        returned = outer;
        return result;
    }

    /// <summary>Visits a call of our own API or of <c>Nullable</c>, or returns false if it is none that may have an agent.</summary>
    bool CallOurs(IOperation call, INamedTypeSymbol owner, IMethodSymbol method, IOperation? receiver, IOperation[] arguments)
    {
        IEnumerable<IOperation> values = arguments.Select(ValueOf);
        if (owner.IsOurs("Actor") && method.Name == "get_Index") throw Obstacle(call, "reads Actor.Index");
        if (owner.IsOurs("Reaction") && method.Name is "Refuse" or "get_Accept" or "get_IsAccepted")
        {
            VisitExact(receiver);
            foreach (IOperation value in values) VisitText(value);
        }
        else if (owner.IsOurs("Choice") || IsProposals(owner))
        {
            // The branches of a choice and the targets of a proposal are sets.
            foreach (IOperation value in values)
            {
                if (value.Type.IsSpan()) Visit(value);
                else VisitExact(value);
            }

            if (IsProposals(owner)) footprint.Writes.Add(new(owner, Sum));
            footprint.MayThrow = true;
        }
        else if (IsBlindToAgents(owner, method))
        {
            VisitExact(receiver);
            VisitParts(values);
            footprint.MayThrow |= method.Name == "get_Value";
        }
        else
        {
            return false;
        }

        return true;
    }

    static bool IsBlindToAgents(INamedTypeSymbol owner, IMethodSymbol method)
    {
        if (owner.NullableValue() is not null) return method.Name is "get_HasValue" or "get_Value" or "GetValueOrDefault";
        if (method.Name is "op_Equality" or "op_Inequality" or "Equals") return owner.HasExactEquality();
        if (owner.IsHandle()) return method.Name is ".ctor" or "op_Implicit" or "get_IsNone";

        // The generator gives each agent this conversion, also in other assemblies.
        return method is { Name: "op_Implicit", Parameters: [var agent] } && agent.Type.IsAgent() && method.ReturnType.IsHandle()
            && method.DeclaringSyntaxReferences.IsEmpty;
    }

    /// <summary>Code that is given no agent and no order of agents cannot tell them apart, whatever it does.</summary>
    Image CallUnseen(IOperation call, IMethodSymbol method, IOperation? receiver, IOperation[] arguments)
    {
        // Lists have an identity, which configuration that is equal need not share. Only the framework is known not to look at it.
        bool takesLists = method.ContainingType.IsFramework()
            && method.Name is not ("Equals" or "GetHashCode" or "op_Equality" or "op_Inequality" or "Overlaps");
        ITypeSymbol? result = method.MethodKind == MethodKind.Constructor ? method.ContainingType : method.ReturnType;
        IOperation[] operands = [.. arguments.Where(IsWrittenOut).Select(ValueOf), .. receiver is null ? [] : new[] { receiver }];
        bool isHarmless = method is { RefKind: RefKind.None, MethodKind: not MethodKind.LocalFunction }
            && (result.IsData() || result.SpecialType == SpecialType.System_Void)
            && operands.All(operand => takesLists ? operand.Type.IsData() : operand.Type.IsPlain());

        // A setter and a method that a query calls get arguments that are not written out.
        isHarmless &= arguments.Length == method.Parameters.Length || TakesOnlyPlainValues(method);
        if (!isHarmless) throw Obstacle(call, $"calls {NameOf(method)}, which it does not follow");

        VisitParts(operands);
        foreach (IArgumentOperation argument in arguments.OfType<IArgumentOperation>())
        {
            if (argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out) Write(argument.Value, null);
        }

        bool mayChangeReceiver = receiver?.Type is { IsValueType: true, IsReadOnly: false, SpecialType: SpecialType.None } type
            && type.TypeKind != TypeKind.Enum && !method.IsReadOnly;
        if (mayChangeReceiver || operands.Any(operand => !operand.Type.IsPlain())) footprint.Writes.Add(new(null));
        footprint.MayThrow |= !NeverThrows(method);
        return Image.Exact;
    }

    static bool IsWrittenOut(IOperation argument) => argument is not IArgumentOperation { ArgumentKind: ArgumentKind.DefaultValue };

    static string NameOf(IMethodSymbol method) => $"{method.ContainingType.Name}.{(method.AssociatedSymbol ?? method).Name}";

    static bool NeverThrows(IMethodSymbol method)
    {
        INamedTypeSymbol owner = method.ContainingType;
        if (owner.Is("System", "Math")) return method.Name is "Min" or "Max" or "Abs";
        if (method.IsCompilerMade()) return true;
        return (owner.IsFramework() || owner.IsOurs("Fixed")) && method.Name is "op_Equality" or "op_Inequality"
            or "op_LessThan" or "op_LessThanOrEqual" or "op_GreaterThan" or "op_GreaterThanOrEqual";
    }
}
