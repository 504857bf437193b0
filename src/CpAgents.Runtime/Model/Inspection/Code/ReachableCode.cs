using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>
/// All code that some methods may run, and what it may do to each variable. A virtual call may go to any type that is alive or that
/// this code creates (rapid type analysis), and a delegate counts as called where it is made.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
sealed class ReachableCode
{
    /// <summary>Generic code can instantiate itself without end, so the walk has a limit, past which the rest is assumed.</summary>
    const int MostMethods = 20_000, DeepestTypeArgument = 12;

    readonly Dictionary<MethodBase, MethodEffects> methods = [];
    readonly Queue<MethodEffects> unread = [];
    readonly List<Type> liveTypes = [];
    readonly HashSet<Type> knownTypes = [];
    readonly HashSet<MethodBase> callbacks = [];
    readonly List<Call> virtualCalls = [];
    readonly List<MethodInfo> virtualDelegates = [];
    readonly HashSet<MethodBase> liveDelegates = [];
    readonly List<MadeDelegate> uncalled = [];
    readonly bool defersPredicates;

    /// <param name="defersPredicates">Whether to leave out delegates that are only kept, as a formula keeps its predicates.</param>
    public ReachableCode(bool defersPredicates = false) => this.defersPredicates = defersPredicates;

    public UseGraph Uses { get; } = new();

    public Traits Traits { get; private set; }

    /// <summary>The static fields that the code touches, outside the framework.</summary>
    public HashSet<FieldInfo> Statics { get; } = [];

    public IEnumerable<MethodEffects> Methods => methods.Values;

    public List<VerdictAssumption> Assumptions { get; } = [];

    /// <summary>Reads whatever more the code may run, given more methods and more objects.</summary>
    /// <param name="roots">Methods that the engine calls.</param>
    /// <param name="types">The types of objects that exist before those run.</param>
    /// <param name="delegates">The methods of delegates that exist before those run.</param>
    public ReachableCode Extend(IEnumerable<MethodBase> roots, IEnumerable<Type> types, IEnumerable<MethodBase> delegates)
    {
        foreach (MethodBase root in roots) Reach(root);
        foreach (Type type in types) AddType(type);
        foreach (MethodBase target in delegates)
        {
            // The framework calls delegates unseen, as in a query that is listed. A formula is not refused on that mere suspicion.
            if (liveDelegates.Add(target) && (!defersPredicates || Traits.HasFlag(Traits.UsesDelegates))) AddDelegate(target);
        }

        do
        {
            while (unread.TryDequeue(out MethodEffects? effects)) Follow(effects);
            Uses.Propagate();
        }
        while (AddCalledDelegates());
        return this;
    }

    static int DepthOf(Type[] typeArguments)
    {
        int depth = 0;
        foreach (Type type in typeArguments)
            depth = Math.Max(depth, 1 + DepthOf(type.HasElementType ? [type.GetElementType()!] : type.GetGenericArguments()));
        return depth;
    }

    MethodEffects? Reach(MethodBase method)
    {
        if (methods.TryGetValue(method, out MethodEffects? effects)) return effects;
        if (method.IsAbstract || method.DeclaringType?.IsApi() == true) return null;
        Type[] typeArguments = method.DeclaringType?.GetGenericArguments() ?? [];
        if (method.IsGenericMethod) typeArguments = [.. typeArguments, .. method.GetGenericArguments()];
        if (methods.Count >= MostMethods || DepthOf(typeArguments) > DeepestTypeArgument)
        {
            Assumptions.Add(new(AssumptionKind.UnseenCode, "The model",
                "The model reaches more code than can be read. The rest is assumed to be pure. Have it call less code."));
            return null;
        }

        effects = MethodReader.EffectsOf(method);
        methods.Add(method, effects);
        unread.Enqueue(effects);
        return effects;
    }

    void Follow(MethodEffects effects)
    {
        Uses.Add(effects);
        Statics.UnionWith(effects.Statics);
        Assumptions.AddRange(effects.Assumptions);
        AddTraits(effects.Traits);
        foreach (Type type in effects.Types) AddType(type);
        uncalled.AddRange(effects.Delegates);
        foreach (Call call in effects.Calls) AddCall(call);
    }

    void AddCall(Call call)
    {
        if (!call.IsVirtual)
        {
            Link(call, call.Target);
            return;
        }

        virtualCalls.Add(call);
        foreach (Type type in liveTypes) LinkVirtual(call, type);
    }

    void AddTraits(Traits traits)
    {
        Traits added = traits & ~Traits;
        Traits |= traits;
        if (added.HasFlag(Traits.Formats)) liveTypes.ForEach(AddCallbacks);
        if (!added.HasFlag(Traits.UsesDelegates)) return;
        foreach (MethodBase target in liveDelegates) AddDelegate(target);
    }

    void AddType(Type type)
    {
        if (!knownTypes.Add(type)) return;
        liveTypes.Add(type);
        AddCallbacks(type);
        foreach (Call call in virtualCalls) LinkVirtual(call, type);
        foreach (MethodInfo target in virtualDelegates) Dispatch.ImplementationsOf(target, type).ForEach(AddCallback);
    }

    void AddCallbacks(Type type)
    {
        // While a formula is built, only the calls that can be seen count, lest an Equals that never runs seem to read the state.
        if (!defersPredicates || type.IsCompilerMade()) Dispatch.CallbacksOf(type, Traits.HasFlag(Traits.Formats)).ForEach(AddCallback);
    }

    /// <summary>Adds the delegates that count as called by now, and says whether there were any.</summary>
    bool AddCalledDelegates()
    {
        List<MadeDelegate> called = uncalled.FindAll(IsCalled);
        uncalled.RemoveAll(IsCalled);
        foreach ((MethodBase target, _, Variable? boundTo) in called)
        {
            AddDelegate(target);
            if (boundTo is not null) AddCall(new(target, target.IsVirtual, [boundTo], null));
        }

        return called.Count > 0;

        bool IsCalled(MadeDelegate made) => !defersPredicates || Uses[made.Variable].HasFlag(Use.Invoke);
    }

    void AddDelegate(MethodBase target)
    {
        AddCallback(target);
        if (target is not MethodInfo { IsVirtual: true } overridable) return;
        virtualDelegates.Add(overridable);
        foreach (Type type in liveTypes) Dispatch.ImplementationsOf(overridable, type).ForEach(AddCallback);
    }

    /// <summary>Adds a method whose caller cannot be seen, so that its arguments may be anything that was stored or passed on.</summary>
    void AddCallback(MethodBase target)
    {
        if (!callbacks.Add(target) || Reach(target) is not { } effects) return;
        foreach (Variable parameter in effects.Parameters.AsSpan(target.IsStatic ? 0 : 1)) Uses.Add(Variable.Heap, parameter);
        Uses.Add(effects.Result, Variable.Heap);
    }

    void LinkVirtual(Call call, Type type)
    {
        foreach (MethodInfo implementation in Dispatch.ImplementationsOf((MethodInfo)call.Target, type)) Link(call, implementation);
    }

    void Link(Call call, MethodBase target)
    {
        if (Reach(target) is not { } effects) return;
        for (int i = 0; i < call.Arguments.Length; i++) Uses.Add(call.Arguments[i], effects.Parameters[i]);
        Uses.Add(effects.Result, call.Result);
    }
}
