using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>
/// Finds what the code may change outside the packed state. In an agent's or a system's configuration that gets a guard. Where the
/// user has vouched for a class, or may have excused a rule, it becomes an assumption.
/// </summary>
/// <param name="model">The system.</param>
/// <param name="uses">What the code does that runs while the objects are there.</param>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
sealed class ConfigurationCheck(Inspector model, UseGraph uses)
{
    readonly HashSet<LiveObject> judged = [];
    readonly Dictionary<Type, bool> vouched = [];
    readonly Dictionary<Type, FieldInfo[]> assigned = [];
    HashSet<LiveObject> guarded = [];

    public List<Snapshot> Snapshots { get; } = [];

    /// <summary>See <see cref="ClosedWorld.Constants"/>.</summary>
    public List<object> Constants { get; } = [];

    /// <summary>Judges some objects, and guards those that some owners lead to.</summary>
    public void Judge(List<LiveObject> objects, IEnumerable<LiveObject> owners)
    {
        guarded = LiveObject.Reach(owners, (_, reference) => !IsVouchedFor(reference.Target.Type));
        foreach (LiveObject found in objects)
        {
            if (found.IsOpaque) continue;
            if (found.IsModelObject && !IsUnstartedSequence(found)) JudgeFields(found);
            JudgeReferences(found);
        }
    }

    public void JudgeStatics()
    {
        foreach (FieldInfo field in model.Code.Statics) JudgeStatic(field);
        JudgeReferences(model.Objects.Statics);
    }

    /// <summary>An iterator's sequence serves as its own first enumerator. That changes its fields, but not what it lists.</summary>
    static bool IsUnstartedSequence(LiveObject found)
    {
        const int Unstarted = -2;
        return found.Type.IsIterator() && Array.Exists(found.Type.InstanceFields(),
            field => field.Name == "<>1__state" && field.GetValue(found.Value) is Unstarted);
    }

    /// <summary>The arrays, collections and boxes that a reference leads to before the next object of the model.</summary>
    static HashSet<LiveObject> StorageAt(LiveObject target) =>
        LiveObject.Reach([target], (source, reference) => reference.Field is null && source.Value is not Delegate);

    bool IsVouchedFor(Type type)
    {
        if (type.IsApi()) return false;
        if (!vouched.TryGetValue(type, out bool isVouchedFor))
            vouched[type] = isVouchedFor = type.GetCustomAttribute<ImmutableObjectAttribute>()?.Immutable == true;
        return isVouchedFor;
    }

    void JudgeStatic(FieldInfo field)
    {
        if (field.IsInitOnly && !uses[field].HasFlag(Use.Store)) return;
        model.Assume(AssumptionKind.ExcusedRule, field.FullSourceName(), "is a static that can change (CPA202). "
            + "It is assumed to have no effect on what the model does. Make it readonly, or move it into an agent.");
    }

    void JudgeFields(LiveObject holder)
    {
        if (model.State.Storage.ContainsKey(holder.Value)) return;
        if (model.State.HelperTypes.Contains(holder.Type)) Constants.Add(holder.Value);
        foreach (FieldInfo field in AssignedFieldsOf(holder.Type))
        {
            if (model.State.IsPacked(holder.Value, field)) continue;
            if (uses.IsCache(field)) AssumeCache(field.FullSourceName());
            else if (guarded.Contains(holder)) Snapshots.Add(new FieldSnapshot(holder.Value, field, holder.PathOf(field), WriterOf(field)));
            else AssumeHarmless(field);
        }
    }

    /// <summary>The fields that some code may assign, apart from the identity that generated code gives an agent.</summary>
    FieldInfo[] AssignedFieldsOf(Type type)
    {
        if (assigned.TryGetValue(type, out FieldInfo[]? fields)) return fields;
        fields = Array.FindAll(type.InstanceFields(),
            field => uses[field].HasFlag(Use.Store) && field.FieldType != typeof(Contract.AgentIdentity));
        assigned.Add(type, fields);
        return fields;
    }

    void JudgeReferences(LiveObject holder)
    {
        foreach ((FieldInfo? field, LiveObject target) in holder.References)
        {
            if (field is not null) JudgeStorage(field, target);
            else if (holder.Value is Delegate && FrameworkObjects.IsMutableStorage(target)) JudgeBoundStorage(holder, target);
        }
    }

    void JudgeStorage(FieldInfo field, LiveObject top)
    {
        Use use = uses[field];
        bool isImmutableArray = top.Type.ShortName() == "ImmutableArray";
        foreach (LiveObject found in StorageAt(top))
        {
            if (found.Type.ShortName() == "Lazy") AssumeCache(field.FullSourceName());
            if (use.HasFlag(Use.Enumerate) && KnownApis.ListsInHashOrder(found.Type))
                model.Assume(KnownApis.HashOrder(field.FullSourceName()));
            if (!FrameworkObjects.IsMutableStorage(found) || model.State.Storage.ContainsKey(found.Value)) continue;

            // The array of an ImmutableArray stands for the ImmutableArray itself, and is no item of it.
            bool isTop = found == top || (isImmutableArray && found == top.References[0].Target);
            bool mayChange = (use & (Use.Write | Use.Advance)) != 0 || (!isTop && use.HasFlag(Use.DeepWrite));
            if (mayChange || use.HasFlag(Use.Compare)) Constants.Add(found.Value);
            if (mayChange) JudgeChange(field, found);
        }
    }

    void JudgeChange(FieldInfo field, LiveObject storage)
    {
        if (FrameworkObjects.IsCache(storage.Type)) AssumeCache(field.FullSourceName());
        else if (!guarded.Contains(storage)) AssumeHarmless(field);
        else if (judged.Add(storage)) Snapshots.Add(new StorageSnapshot(storage.Value, storage.Path, WriterOf(field)));
    }

    /// <summary>No field tells what a delegate does with the storage to which it is bound, so it may do anything.</summary>
    void JudgeBoundStorage(LiveObject holder, LiveObject storage)
    {
        if (model.State.Storage.ContainsKey(storage.Value) || !judged.Add(storage)) return;
        Snapshots.Add(new StorageSnapshot(storage.Value, storage.Path, ((Delegate)holder.Value).Method.FullSourceName()));
    }

    string WriterOf(FieldInfo field) => uses.UserOf(field)!.FullSourceName();

    void AssumeCache(string subject) => model.Assume(AssumptionKind.ExcusedRule, subject, "is filled when it is first used, and is not "
        + "part of the state. It is assumed to be a cache, whose contents do not depend on when that is. Fill it in the constructor.");

    void AssumeHarmless(FieldInfo field) => model.Assume(AssumptionKind.ExcusedRule, field.FullSourceName(),
        $"is not part of the state, and {WriterOf(field)} may change it. The change is assumed to have no effect on what the model does. "
        + "Keep the value in a field of an agent, or do not change it.");
}
