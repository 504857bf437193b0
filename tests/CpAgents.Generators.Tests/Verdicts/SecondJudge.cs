using System.Reflection;

namespace CpAgents.Generators.Tests.Verdicts;

/// <summary>
/// Searches a system by running its agents' C# on deep copies of the whole objects, without the engine or any generated code. It
/// knows one shape of system: in each tick one of some given actions is taken, to which every agent that can reacts.
/// </summary>
sealed class SecondJudge(object system, IReadOnlyList<object> actions, IReadOnlyList<FieldInfo> statics)
{
    const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    readonly object[] agents = [.. system.GetType().GetFields(Own).Select(field => field.GetValue(system)).OfType<IAgent>()];

    /// <summary>For each <c>[Never]</c> property that can become true, the fewest ticks that it takes.</summary>
    public SortedDictionary<string, int> Violations()
    {
        SortedDictionary<string, int> violations = new(StringComparer.Ordinal);
        Run<InitialAttribute>();
        List<DeepCopy> level = [new(system, statics)];
        HashSet<string> seen = [level[0].Key];
        for (int ticks = 0; level.Count > 0; ticks++)
        {
            foreach (DeepCopy state in level)
            {
                foreach (string property in TrueIn(state)) violations.TryAdd(property, ticks);
            }

            level = [.. level.SelectMany(Successors).Where(next => seen.Add(next.Key))];
            Assert.True(seen.Count < 20_000, "The program has too many states for this judge.");
        }

        return violations;
    }

    static IEnumerable<MethodInfo> MethodsOf(Type? type) => type is null ? [] : MethodsOf(type.BaseType).Concat(type.GetMethods(Own));

    IEnumerable<string> TrueIn(DeepCopy state)
    {
        foreach (PropertyInfo property in system.GetType().GetProperties(Own).Where(one => one.IsDefined(typeof(NeverAttribute))))
        {
            state.PutBack();
            if ((bool)property.GetValue(system)!) yield return property.Name;
        }
    }

    List<DeepCopy> Successors(DeepCopy state)
    {
        List<DeepCopy> successors = [];
        foreach (object action in actions)
        {
            state.PutBack();
            if (Run<TickStartAttribute>() && Run<ReactsAttribute>(action) && Run<TickEndAttribute>()) successors.Add(new(system, statics));
        }

        Assert.NotEmpty(successors);
        return successors;
    }

    /// <summary>Calls each agent's method with a mark, and says whether none refused.</summary>
    bool Run<TMark>(params object[] arguments) where TMark : Attribute => agents.All(agent =>
        MethodsOf(agent.GetType()).SingleOrDefault(method => method.IsDefined(typeof(TMark)))?.Invoke(agent, arguments)
            is not Reaction { IsAccepted: false });
}
