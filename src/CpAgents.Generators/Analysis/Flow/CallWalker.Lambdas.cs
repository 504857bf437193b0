namespace CpAgents.Generators;

// Follows lambdas to where they are called, which decides both what they are given and what they may do.
sealed partial class CallWalker
{
    void FollowInvocation(Site site, IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (method.MethodKind == MethodKind.DelegateInvoke && call.Instance is { } function)
        {
            foreach (Closure closure in site.Frame.ValueOf(function).Closures)
                Run(site, closure with { Arguments = site.Frame.Bind(call.Arguments) }, site.Trail.Duty);
            return;
        }

        // An iterator that is only put in a variable has not started yet.
        bool isPutOff = site.Trail.Duty == Duty.BuildsFormula && method.IsIterator && call.Consumer() is IVariableInitializerOperation;
        Site caller = isPutOff ? site with { Trail = site.Trail with { Duty = Duty.Reads } } : site;
        Follow(caller, method, call.Instance, () => site.Frame.Bind(call.Arguments));
        if (!method.IsInSource(bodies.Compilation)) FollowUnseen(site, call);
    }

    void FollowUnseen(Site site, IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        foreach (IOperation collection in call.Enumerated()) RunQuery(site, collection);
        foreach (IArgumentOperation argument in call.Arguments) FollowInterface(site, argument);
        if (!method.Parameters.Any(parameter => parameter.Type.TypeKind == TypeKind.Delegate)) return;
        foreach (Callback callback in new UnseenCall(site.Frame.CallOf(call), site.Frame).Callbacks)
        {
            // The test of a step is given copies of the views, even if a view is an agent's own array.
            Duty? kept = DutyOfKeptLambda(method, callback.Parameter);
            Closure closure = kept == Duty.ComparesViews ? callback.Closure with { Arguments = [] } : callback.Closure;
            if (kept is { } duty)
                Run(site, closure with { Keeper = Owner.State }, duty);
            else if (site.Trail.Duty != Duty.BuildsFormula || CallsAtOnce(method))
                Run(site, closure, site.Trail.Duty);
        }
    }

    static bool CallsAtOnce(IMethodSymbol method) =>
        method.ContainingType.IsOurs("Formula") || (method.ContainingType.IsFramework() && !KnownApi.IsDeferred(method));

    /// <summary>A formula or a fairness keeps its predicates and its filters, and the engine calls them during the search.</summary>
    static Duty? DutyOfKeptLambda(IMethodSymbol method, IParameterSymbol parameter)
    {
        if (method.ContainingType.IsOurs("StepProperty"))
            return parameter.Name switch { "holds" => Duty.ComparesViews, "simpler" => Duty.SetsUp, _ => Duty.Reads };
        if (!method.ContainingType.IsOurs("Formula") && !method.ContainingType.IsOurs("Fairness")) return null;
        IMethodSymbol invoke = ((INamedTypeSymbol)parameter.Type).DelegateInvokeMethod!;
        if (invoke.ReturnType.SpecialType != SpecialType.System_Boolean) return null;
        return invoke.Parameters.IsEmpty ? Duty.Reads : Duty.Filters;
    }

    /// <summary>A method of .NET that is given a comparer or a sequence of this compilation calls its methods.</summary>
    void FollowInterface(Site site, IArgumentOperation argument)
    {
        if (argument.Parameter?.Type is not INamedTypeSymbol { TypeKind: TypeKind.Interface } face || !face.IsFramework()) return;
        IOperation instance = argument.Value.Bare();
        if (instance.Type is not INamedTypeSymbol type || !type.IsInSource(bodies.Compilation)) return;

        // A hash code that only a hash table sees may differ from run to run.
        foreach (IMethodSymbol method in face.GetMembers().OfType<IMethodSymbol>().Where(method => method.Name != "GetHashCode"))
            Follow(site, method, instance, () => []);
    }

    /// <summary>A query calls its lambdas when it is enumerated, which matters where state must not be read.</summary>
    void RunQuery(Site site, IOperation collection)
    {
        if (site.Trail.MayReadState) return;
        foreach (Closure closure in site.Frame.ValueOf(collection).Inside(Aliases.Query).Closures) Run(site, closure, site.Trail.Duty);
    }

    void Run(Site site, Closure closure, Duty duty)
    {
        // A lambda is also walked where it stands, which is enough if it is given nothing and its duty is the same.
        if (closure.Keeper is null && site.Trail.MayReadState && closure.Arguments.All(Binding.None.Equals)) return;
        Trail trail = site.Trail with { Duty = duty };
        if (closure.Function is not IMethodReferenceOperation group)
        {
            EnterFunction(site, closure, trail);
        }
        else if (group.Method.MethodKind == MethodKind.LocalFunction)
        {
            foreach (IOperation body in bodies[group.Method]) EnterFunction(site, closure with { Function = body }, trail);
        }
        else
        {
            Site made = new(group, closure.Frame, trail, site.Member);
            Follow(made, group.Method, group.Instance, () => closure.Arguments);
        }
    }

    void EnterFunction(Site site, Closure closure, Trail trail)
    {
        if (closure.Function.FunctionSymbol() is not { } function) return;
        ISymbol member = function;
        while (member is IMethodSymbol { MethodKind: MethodKind.AnonymousFunction or MethodKind.LocalFunction })
            member = member.ContainingSymbol;

        // A lambda that the class hands to a helper is still the class's own code.
        bool isElsewhere = closure.Frame.Outermost != site.Frame.Outermost;
        if (isElsewhere) trail = trail with { Exit = IsOwn(member) ? null : trail.Exit ?? site.Operation };
        object surroundings = (closure.Frame.Outermost.Identifier, closure.Keeper);
        if (!IsFirstVisit(closure.Function, trail, new(surroundings, closure.Arguments))) return;
        Frame frame = Frame.Of(closure);
        foreach (IOperation body in closure.Function.ChildOperations) pending.Enqueue(new(body, frame, trail, member));
    }
}
