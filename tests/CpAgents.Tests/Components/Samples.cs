using CpAgents.Components;

namespace CpAgents.Tests.Components;

/// <summary>Small components, written by hand or drawn from a seed.</summary>
static class Samples
{
    /// <summary>
    /// A component from transitions such as <c>0 a,b 1</c> or, with a delay and no events, <c>1 - 0 3</c>. It starts in 0.
    /// </summary>
    public static Component Parse(string name, params string[] transitions)
    {
        var builder = new ComponentBuilder<string>(name, "0");
        foreach (string[] parts in transitions.Select(transition => transition.Split(' ')))
        {
            EventSet events = parts[1] == "-" ? [] : [.. parts[1].Split(',').Select(text => new Event(text))];
            builder.On(parts[0], parts[2], events, parts.Length > 3 ? parts[3][0] - '0' : 1);
        }

        return builder.Build();
    }

    public static Component Clock(int period, string tick = "tick") =>
        new ComponentBuilder<int>($"C({period})", 0).On(0, 0, [tick], period).Build();

    public static Component Draw(Random random, string name, string events, int longestDelay = 1, int mostStates = 3)
    {
        var builder = new ComponentBuilder<int>(name, 0).Declare([.. events.Select(letter => new Event(letter.ToString()))]);
        int states = random.Next(1, mostStates + 1);
        for (int i = random.Next(states, (3 * states) + 1); i > 0; i--)
        {
            EventSet observed = [.. events.Where(_ => random.Next(2) == 0).Select(letter => new Event(letter.ToString()))];
            builder.On(random.Next(states), random.Next(states), observed, random.Next(1, longestDelay + 1));
        }

        return builder.Build();
    }

    public static string Show(IEnumerable<Observation>? trace) =>
        string.Join("; ", trace ?? throw new InvalidOperationException("There is no trace."));

    /// <summary>The labels of every path of at most <paramref name="depth"/> transitions, or of those that can go on forever.</summary>
    public static HashSet<string> Words(Component component, int depth, bool endless = false)
    {
        HashSet<int> allowed = [.. Enumerable.Range(0, component.StateCount)];
        while (endless && allowed.RemoveWhere(state => !component.TransitionsFrom(state).Any(t => allowed.Contains(t.Target))) > 0) { }
        HashSet<string> words = [];
        HashSet<(int State, long Time, string Word)> level =
            [.. component.InitialStates.Where(allowed.Contains).Select(state => (state, 0L, ""))];
        for (int length = 0; length <= depth; length++)
        {
            words.UnionWith(level.Select(path => path.Word));
            level =
            [
                .. from path in length < depth ? level : []
                   from t in component.TransitionsFrom(path.State)
                   where allowed.Contains(t.Target)
                   select (t.Target, path.Time + t.Delay, Append(path.Word, new(t.Events, path.Time + t.Delay))),
            ];
        }

        return words;
    }

    public static string Append(string word, Observation observation) => word.Length == 0 ? $"{observation}" : $"{word}; {observation}";
}
