namespace CpAgents.Generators;

/// <summary>A lambda or a method group that a call is given for one of its parameters, with what the call will pass to it.</summary>
sealed record Callback(IParameterSymbol Parameter, Closure Closure);

/// <summary>
/// Works out from its signature where the values go in a call whose code is in another assembly. Generic code cannot make a
/// <c>T</c>, so each <c>T</c> that it gives back or passes to a lambda is one that it was given. That covers all of LINQ.
/// </summary>
sealed class UnseenCall
{
    readonly Call call;
    readonly IMethodSymbol signature;
    readonly Dictionary<ITypeSymbol, Aliases> given = new(SymbolEqualityComparer.Default);
    readonly List<Callback> callbacks = [];

    public UnseenCall(Call call, Frame caller)
    {
        this.call = call;
        signature = call.Method.OriginalDefinition;
        Learn(signature.ContainingType, call.Receiver.Value);
        foreach (IParameterSymbol parameter in signature.Parameters)
        {
            if (parameter.RefKind != RefKind.Out) Learn(parameter.Type, Argument(parameter).Value);
        }

        // What one lambda gives back may be passed to the next, as in SelectMany.
        foreach (IParameterSymbol parameter in signature.Parameters)
        {
            if (parameter.Type is not INamedTypeSymbol { DelegateInvokeMethod: { } invoke }) continue;
            EquatableArray<Binding> passed = [.. invoke.Parameters.Select(inner => Binding.OfValue(Build(inner.Type)))];
            foreach (Closure closure in Argument(parameter).Value.Closures)
            {
                callbacks.Add(new(parameter, closure with { Arguments = passed }));
                if (invoke.ReturnType.IsOpen()) Learn(invoke.ReturnType, caller.Returned(closure, passed));
            }
        }
    }

    public IReadOnlyList<Callback> Callbacks => callbacks;

    public Aliases Output(IParameterSymbol parameter) => Build(parameter.OriginalDefinition.Type);

    public Aliases Result(bool byReference)
    {
        bool isConstructor = signature.MethodKind == MethodKind.Constructor;
        ITypeSymbol type = isConstructor ? signature.ContainingType : signature.ReturnType;
        if (byReference) return Subject.Value.Itself | Subject.Variable;
        if (KnownApi.IsView(type) || (type.IsRefLikeType && !signature.ContainingType.IsIn("CpAgents"))) return View();
        if (signature.AssociatedSymbol is IPropertySymbol property) return Got(property);
        if (signature.Name == "Clone" && signature.ContainingType.IsFramework()) return Subject.Value.ShallowCopy;
        return KnownApi.IsDeferred(signature) ? Build(type) | Query() : Build(type);
    }

    /// <summary>The receiver, or else the first argument, as for an extension method.</summary>
    Binding Subject => HasReceiver || signature.Parameters.IsEmpty ? call.Receiver : Argument(signature.Parameters[0]);

    bool HasReceiver => !signature.IsStatic && signature.MethodKind != MethodKind.Constructor;

    Binding Argument(IParameterSymbol parameter) => call.Arguments.ElementAtOrDefault(parameter.Ordinal) ?? Binding.None;

    Aliases View()
    {
        bool isOfVariable = !HasReceiver && signature.Parameters is [{ RefKind: RefKind.Ref }, ..];
        return isOfVariable ? Subject.Value | Subject.Variable : Subject.Value;
    }

    // A getter is taken to share the memory of its object.
    Aliases Got(IPropertySymbol property)
    {
        if (property.IsStatic)
            return property.ContainingType.IsFramework() ? Aliases.None : Aliases.Of(new Memory(Owner.Static, property));
        return Build(signature.ReturnType) | call.Receiver.Value.Itself;
    }

    Aliases Query()
    {
        Aliases used = Aliases.Of(callbacks.Select(callback => callback.Closure));
        foreach (IParameterSymbol parameter in call.Method.Parameters)
        {
            // The rows of a table are the same objects in every state, so going through them reads none.
            Aliases source = Argument(parameter).Value;
            bool givesRows = parameter.Type.SequenceElement()?.IsStorage() == true;
            used |= source.Inside(Aliases.Query) | (givesRows ? Aliases.None : Aliases.Of(source.Memory));
        }

        return used.Under(Aliases.Query);
    }

    void Learn(ITypeSymbol declared, Aliases value)
    {
        if (value.IsEmpty) return;
        if (declared is ITypeParameterSymbol)
        {
            given[declared] = Build(declared) | value;
        }
        else if (declared.SpecialType == SpecialType.System_Collections_IEnumerable && signature.TypeParameters is [var item])
        {
            // Cast and OfType name the items' type only in their result.
            Learn(item, value.At(Aliases.Element));
        }
        else
        {
            foreach ((ITypeSymbol part, string? step) in Parts(declared)) Learn(part, step is null ? value : value.At(step));
        }
    }

    Aliases Build(ITypeSymbol declared)
    {
        if (declared is ITypeParameterSymbol) return given.TryGetValue(declared, out Aliases? value) ? value : Aliases.None;
        if (given.Count == 0) return Aliases.None;
        return Aliases.Union(Parts(declared).Select(part => part.Step is null ? Build(part.Type) : Build(part.Type).Under(part.Step)));
    }

    /// <summary>The types that a value holds, with the steps to them. Of a dictionary only the values are followed.</summary>
    static IEnumerable<(ITypeSymbol Type, string? Step)> Parts(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => [(array.ElementType, Aliases.Element)],
        INamedTypeSymbol { IsTupleType: true } tuple => tuple.TupleElements.Select(item => (item.Type, Definitions.StepTo(item))),
        INamedTypeSymbol { TypeKind: TypeKind.Delegate } or not INamedTypeSymbol { IsGenericType: true } => [],
        INamedTypeSymbol { Name: "KeyValuePair" or "Nullable" } named => [(named.AllTypeArguments().Last(), null)],
        INamedTypeSymbol named => [(named.AllTypeArguments().Last(), Aliases.Element)],
    };
}
