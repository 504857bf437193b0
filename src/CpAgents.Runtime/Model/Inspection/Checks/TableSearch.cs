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
    readonly HashSet<object> heldByAnotherCopy = new(ReferenceEqualityComparer.Instance);

    /// <summary>The tables, or null if there are none.</summary>
    public HashSet<object>? Run()
    {
        List<PackedField> held = model.State.All.FindAll(field => field.IsStorage && field.Objects.Count > 0);
        List<PackedField> steady = held.FindAll(field => !field.IsWrittenWithin(uses));
        List<PackedField> suspects = Suspects(held);
        if (steady.Count + suspects.Count == 0) return null;
        FindChanging();
        steady.RemoveAll(field => ObjectsWithin(field).Any(changing.Contains));
        FindSharedInSystem();

        // What refers to agents belongs to one copy, so only the rest is worth the making of another.
        if (suspects.Count > 0 || steady.Exists(field => !IsTable(field) && !field.Packing.Codec.RefersToAgents)) FindHeldByAnotherCopy();

        // A guard cannot watch what another thread may change and change back.
        suspects.RemoveAll(field => ObjectsWithin(field).Any(heldByAnotherCopy.Contains));
        shared.UnionWith(heldByAnotherCopy);
        IEnumerable<object> tables = steady.Where(IsTable).Concat(suspects).Select(field => field.Objects[0]);
        return tables.Any() ? new(tables, ReferenceEqualityComparer.Instance) : null;
    }

    static IEnumerable<object> ObjectsWithin(PackedField field) => field.Objects.Concat(field.Members.SelectMany(ObjectsWithin));

    bool IsTable(PackedField field)
    {
        if (ObjectsWithin(field).Any(shared.Contains)) return true;
        bool isOfHelper = field.Parent is not null || field.Members.Count > 0;

        // Code that could not be read may write after all, and state is right either way.
        return isOfHelper && !field.IsReplacedIn(uses) && !field.Packing.Codec.RefersToAgents && model.Code.Assumptions.Count == 0;
    }

    /// <summary>
    /// What several agents share, and code only seems to write: the analysis cannot tell two objects of a class apart, nor the rows of
    /// two arrays. It cannot be state, so it gets its chance as a table, under a guard.
    /// </summary>
    List<PackedField> Suspects(List<PackedField> fields) => fields.FindAll(field =>
    {
        if (model.State.Storage[field.Objects[0]].Agent == field.Agent || !field.IsWrittenWithin(uses)) return false;
        bool isPlainlyWritten = field.Parent is null && uses[field.Field].HasFlag(Use.Write);
        return !isPlainlyWritten && !field.IsAssignedIn(uses) && !field.IsReplacedIn(uses);
    });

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
    void FindHeldByAnotherCopy()
    {
        HashSet<Variable> packed = [.. model.State.All.Select(field => Variable.Of(field.Field))];
        foreach ((_, IAgent agent) in SystemDescription.Of(model.System.Factory).Agents)
        {
            // An agent that is bound already was not built anew, which is a fault of its own if the search needs a copy.
            if (agent.Identity.Index < 0) Collect(agent);
        }

        void Collect(object? value)
        {
            if (value is null || !heldByAnotherCopy.Add(value)) return;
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
