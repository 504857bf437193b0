using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>
/// Finds a formula that reads the state outside its predicates. A formula is built once, before the first tick, and a filter of actions
/// is asked once for each action, so neither would see the state that its writer has in mind.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
static class FormulaCheck
{
    /// <exception cref="FaultException">A formula or a filter reads the state.</exception>
    public static void Run(Inspector model)
    {
        if (model.FormulaGetters.Count + model.Objects.Filters.Count == 0) return;
        if (StateReadBy(model, [.. model.FormulaGetters, .. model.Objects.Filters]) is null) return;

        foreach (SystemProperty property in model.System.Properties)
        {
            if (property.Formula is null || StateReadBy(model, [property.Formula.Method]) is not { } field) continue;
            throw new FaultException(null, property.Name, $"reads {field} while its formula is built, or in a filter of actions, where "
                + "there is no state to see. Read state only in a predicate, as in Formula.State(() => ...)");
        }

        foreach (MethodBase filter in model.Objects.Filters)
        {
            if (StateReadBy(model, [filter]) is not { } field) continue;
            throw new FaultException(null, "A filter of actions", $"reads {field}, but may depend only on the action. "
                + "Read state only in a predicate, as in Formula.State(() => ...)");
        }
    }

    /// <exception cref="FaultException">A property of steps reads the state outside its view, or keeps an alias of it.</exception>
    public static void RunOnSteps(Inspector model)
    {
        foreach (SystemProperty property in model.System.Properties)
        {
            if (property.Step is not { } step) continue;
            if (step is StepTest && model.Reach([step.Code[0].Method], defersPredicates: false).Traits.HasFlag(Traits.WrapsArrays))
            {
                throw new FaultException(null, property.Name, "calls AsImmutableArray in its view. That makes no copy, so the value "
                    + "before a step could change with the state. Use ToImmutableArray()");
            }

            MethodBase[] roots = [property.StepGetter!.Method, .. step.Code.Skip(1).Select(test => test.Method)];
            if (StateReadBy(model, roots) is not { } field) continue;
            throw new FaultException(null, property.Name, $"reads {field} outside its view, where there is no one state to see. "
                + "Read state only in the view, as in StepProperty.Of(() => ..., (before, after) => ...)");
        }
    }

    /// <summary>The name of some changing state that the code reads, or null.</summary>
    static string? StateReadBy(Inspector model, MethodBase[] roots)
    {
        ReachableCode code = model.Reach(roots, defersPredicates: true);
        if (code.Traits.HasFlag(Traits.ReadsProtocols)) return "the state of a protocol";
        foreach (PackedField field in model.State.All)
        {
            if (field.IsReadIn(code.Uses) && field.IsChangedIn(model.Code.Uses)) return field.Field.FullSourceName();
        }

        return null;
    }
}
