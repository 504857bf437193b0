using System.Diagnostics.CodeAnalysis;

namespace CpAgents.Engine.Model;

/// <summary>
/// Knows the objects that code could tell from equal ones. A helper object may be replaced by another with equal configuration, and
/// unpacking then brings back the first, so such objects in that configuration must be the very same.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
sealed class Identities(Inspector model, IEnumerable<object> constants)
{
    readonly HashSet<object> storage = new(constants.Concat(model.State.Storage.Keys), ReferenceEqualityComparer.Instance);
    readonly (Type First, Type Second)[] compared = [.. model.Code.Methods.SelectMany(effects => effects.Identities).Distinct()];

    public bool Include(object value)
    {
        Type type = value.GetType();
        if (storage.Contains(value) || type == typeof(object)) return true;
        if (type.IsValueType || type.IsApi() || type.IsDelegate() || type.IsCompilerMade()) return false;

        // An ordinary class is compared by reference in every collection, where the code does not show it.
        return !type.IsRecordClass() || Array.Exists(compared, pair => type.IsAssignableTo(pair.First) && type.IsAssignableTo(pair.Second));
    }
}
