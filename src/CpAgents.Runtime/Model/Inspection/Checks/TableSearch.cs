using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>
/// Finds the tables: the arrays, collections and helper objects in agents' fields that no code changes. They are configuration, apart
/// from an array or a collection that an agent has in a field for itself alone, which traces show and symmetry may tell apart.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
sealed class TableSearch(Inspector model)
{
    readonly UseGraph uses = model.Code.Uses;
    readonly HashSet<object> changing = new(ReferenceEqualityComparer.Instance);
    readonly HashSet<object> shared = new(ReferenceEqualityComparer.Instance);

    /// <summary>The tables, or null if there are none.</summary>
    public HashSet<object>? Run()
    {
        List<PackedField> steady = model.State.All.FindAll(field => field.IsStorage && !field.IsWrittenWithin(uses));
        if (steady.Count == 0) return null;
        FindChanging();
        steady.RemoveAll(field => field.Objects.Count == 0 || ObjectsWithin(field).Any(changing.Contains));
        FindSharedInSystem();

        // What refers to agents belongs to one copy, so only the rest is worth the making of another.
        if (steady.Exists(field => !IsTable(field) && !field.Packing.Codec.RefersToAgents)) FindSharedWithAnotherCopy();
        HashSet<object> tables = new(steady.Where(IsTable).Select(field => field.Objects[0]), ReferenceEqualityComparer.Instance);
        return tables.Count > 0 ? tables : null;
    }

    static IEnumerable<object> ObjectsWithin(PackedField field) => field.Objects.Concat(field.Members.SelectMany(ObjectsWithin));

    bool IsTable(PackedField field)
    {
        if (ObjectsWithin(field).Any(shared.Contains)) return true;
        bool isOfHelper = field.Parent is not null || field.Members.Count > 0;
        return isOfHelper && !field.IsReplacedIn(uses) && !field.Packing.Codec.RefersToAgents;
    }

    void FindChanging()
    {
        foreach (PackedField field in model.State.All)
        {
            if (field.IsWrittenWithin(uses)) changing.UnionWith(field.Objects);
        }

        foreach (LiveObject holder in model.Objects.All.Append(model.Objects.Statics))
        {
            foreach ((FieldInfo? field, LiveObject target) in holder.References)
            {
                if (field is null || (uses[field] & (Use.Write | Use.DeepWrite)) == 0) continue;
                changing.UnionWith(LiveObject.Reach([target], (_, reference) => reference.Field is null).Select(found => found.Value));
            }
        }
    }

    void FindSharedInSystem()
    {
        HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
        foreach ((_, object? value) in model.System.Settings)
        {
            if (value is not null) seen.Add(value);
        }

        foreach (object storage in model.State.All.SelectMany(field => field.Objects))
        {
            if (!seen.Add(storage)) shared.Add(storage);
        }
    }

    /// <summary>A search on one thread asks the factory too, so that the layout does not depend on the number of threads.</summary>
    void FindSharedWithAnotherCopy()
    {
        HashSet<Variable> packed = [.. model.State.All.Select(field => Variable.Of(field.Field))];
        HashSet<object> held = new(ReferenceEqualityComparer.Instance);
        foreach ((_, IAgent agent) in SystemDescription.Of(model.System.Factory).Agents)
        {
            // An agent that is bound already was not built anew, which is a fault of its own if the search needs a copy.
            if (agent.Identity.Index < 0) Collect(agent);
        }

        shared.UnionWith(held);

        void Collect(object? value)
        {
            if (value is null || !held.Add(value)) return;
            if (value is Array items && !items.GetType().GetElementType()!.IsPlain())
            {
                foreach (object? item in items) Collect(item);
            }

            foreach (FieldInfo field in value.GetType().InstanceFields())
            {
                if (!field.FieldType.IsPlain() && packed.Contains(Variable.Of(field))) Collect(field.GetValue(value));
            }
        }
    }
}
