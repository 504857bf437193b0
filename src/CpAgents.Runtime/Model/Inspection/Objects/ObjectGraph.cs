using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>
/// The objects outside the packed state that a model can reach, each with the type that it really has. A field that no code reads
/// is not followed, so a logger or a service that merely lies nearby costs nothing.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
sealed class ObjectGraph(PackedFields state)
{
    readonly Dictionary<object, LiveObject> known = new(ReferenceEqualityComparer.Instance);
    readonly Queue<LiveObject> unopened = [];
    readonly Dictionary<Type, FieldInfo[]> leading = [];
    readonly HashSet<FieldInfo> knownStatics = [];
    List<(LiveObject Holder, FieldInfo Field)> unread = [];

    /// <summary>The objects in the order in which they were found.</summary>
    public List<LiveObject> All { get; } = [];

    /// <summary>A stand-in for the object that would hold all static fields.</summary>
    public LiveObject Statics { get; } = new(new object(), null, "");

    public HashSet<Type> Types { get; } = [];

    /// <summary>The methods of the delegates that the model's code may call.</summary>
    public HashSet<MethodBase> Delegates { get; } = [];

    /// <summary>The predicates of formulas that a constructor has built.</summary>
    public HashSet<MethodBase> Predicates { get; } = [];

    /// <summary>The filters of actions, in formulas and fairness that a constructor has built.</summary>
    public HashSet<MethodBase> Filters { get; } = [];

    public List<VerdictAssumption> Assumptions { get; } = [];

    public LiveObject this[object value] => known[value];

    public bool Contains(object value) => known.ContainsKey(value);

    public LiveObject AddRoot(object value, string name, bool isOpaque = false) => Add(new(value, null, name) { IsOpaque = isOpaque });

    /// <summary>Adds what a delegate that the engine calls has captured.</summary>
    public void AddTargets(Delegate code)
    {
        foreach (Delegate single in code.GetInvocationList())
        {
            if (single.Target is { } target && !known.ContainsKey(target)) AddRoot(target, "");
        }
    }

    public LiveObject AddFormula(string name, Formula formula) => known.GetValueOrDefault(formula) ?? AddRoot(formula, name);

    public void AddFairness(LiveObject system, Fairness fairness) => Link(system, null, fairness, "");

    /// <summary>Adds the types of the agents' helper objects, and their settings as if those were fields of the agents.</summary>
    public void AddHelpers()
    {
        Types.UnionWith(state.HelperTypes);
        foreach ((AgentSlot agent, FieldInfo field, string path, object? value) in state.Settings)
        {
            if (!field.FieldType.IsPlain()) Link(known[agent.Agent], field, value, $".{path}", field.FieldType.IsValueType);
        }
    }

    /// <summary>Adds the values that name a protocol's states, which are all of it that the model's code can reach.</summary>
    public void AddStatesOfProtocol(LiveObject protocol)
    {
        foreach (FieldInfo field in protocol.Type.InstanceFields())
        {
            if (field.FieldType.IsArray) Link(protocol, null, field.GetValue(protocol.Value), ".State");
        }
    }

    /// <summary>Follows the fields that some code reads, and says whether that has led to anything new.</summary>
    public bool Expand(ReachableCode code)
    {
        int before = Types.Count + Delegates.Count + Predicates.Count + Filters.Count;
        foreach (FieldInfo field in code.Statics)
        {
            if (knownStatics.Add(field)) AddStatic(field);
        }

        List<(LiveObject Holder, FieldInfo Field)> waiting = unread;
        unread = [];
        foreach ((LiveObject holder, FieldInfo field) in waiting) Follow(holder, field, code.Uses);
        while (unopened.TryDequeue(out LiveObject? found)) Open(found, code.Uses);
        return Types.Count + Delegates.Count + Predicates.Count + Filters.Count > before;
    }

    LiveObject Add(LiveObject found)
    {
        if (!found.IsCopy) known.Add(found.Value, found);
        All.Add(found);
        if (!found.Type.IsApi() && !found.Type.IsDelegate()) Types.Add(found.Type);
        if (!found.IsOpaque) unopened.Enqueue(found);
        return found;
    }

    void Link(LiveObject holder, FieldInfo? field, object? value, string step, bool isCopy = false)
    {
        if (value is null or string) return;
        if (!known.TryGetValue(value, out LiveObject? target)) target = Add(new(value, holder, step) { IsCopy = isCopy });
        holder.References.Add(new(field, target));
    }

    void AddStatic(FieldInfo field)
    {
        if (field.FieldType.IsPlain()) return;
        try
        {
            Link(Statics, field, field.GetValue(null), field.FullSourceName(), field.FieldType.IsValueType);
        }
        catch (Exception thrown) when (thrown is TypeInitializationException or TargetInvocationException)
        {
            // The model's code gets the same exception if it ever reads the field, so there is no object to inspect.
        }
    }

    void Open(LiveObject found, UseGraph uses)
    {
        if (found.Value is Delegate code)
        {
            OpenDelegate(found, code, Delegates);
        }
        else if (found.Value is Formula or Fairness or ActionTest)
        {
            OpenFormula(found);
        }
        else
        {
            foreach (Inside item in FrameworkObjects.Open(found.Value)) Link(found, null, item.Value, item.Step, item.IsCopy);
            foreach (FieldInfo field in FieldsThatLeadOn(found.Type))
            {
                if (!state.IsPacked(found.Value, field)) Follow(found, field, uses);
            }
        }
    }

    FieldInfo[] FieldsThatLeadOn(Type type)
    {
        if (leading.TryGetValue(type, out FieldInfo[]? fields)) return fields;
        fields = Array.FindAll(type.InstanceFields(), field => !field.DeclaringType!.IsApi() && !field.FieldType.IsPlain());
        leading.Add(type, fields);
        return fields;
    }

    void Follow(LiveObject holder, FieldInfo field, UseGraph uses)
    {
        // The framework compares and hashes a struct by reflection, which reads fields that no instruction names.
        if (uses[field].HasFlag(Use.Load) || holder.Type.IsValueType)
            Link(holder, field, field.GetValue(holder.Value), $".{field.SourceName()}", field.FieldType.IsValueType);
        else unread.Add((holder, field));
    }

    void OpenDelegate(LiveObject holder, Delegate code, HashSet<MethodBase> group)
    {
        foreach (Delegate single in code.GetInvocationList())
        {
            MethodInfo method = single.Method;
            if (method.DeclaringType?.IsApi() == false) group.Add(method);
            else if (method.DeclaringType is null || !KnownApis.IsPure(method)) AssumePure(holder, method);
            Link(holder, null, single.Target, "");
        }
    }

    void AssumePure(LiveObject holder, MethodInfo method) => Assumptions.Add(new(AssumptionKind.UnseenCode, holder.Path,
        $"{holder.Path} holds a delegate to {method.FullSourceName()}, whose code cannot be read. "
        + "It is assumed to depend only on its arguments. Write it in plain C#."));

    void OpenFormula(LiveObject found)
    {
        switch (found.Value)
        {
            case Formula formula:
                if (formula.Predicate is { } predicate) OpenDelegate(found, predicate, Predicates);
                object?[] parts = [formula.Left, formula.Right, formula.Test, .. formula.Assumptions];
                foreach (object? part in parts) Link(found, null, part, "");
                break;
            case Fairness fairness:
                Link(found, null, fairness.Test, "");
                break;
            case ActionTest { Filter: { } filter }:
                OpenDelegate(found, filter, Filters);
                break;
        }
    }
}
