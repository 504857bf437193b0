namespace CpAgents.Tests.Wide;

/// <summary>Searches a <see cref="PostSpec"/> on strings, with no agents or packing. A state is the moods, then the letters.</summary>
static class NaivePost
{
    /// <summary>The reachable states.</summary>
    public static HashSet<string> Search(PostSpec spec)
    {
        List<int> first = [];
        for (int clerk = 0; clerk < PostSpec.Clerks; clerk++) Put(spec, first, clerk, clerk);
        HashSet<string> seen = [StateOf(spec, new int[PostSpec.Clerks], first)];
        var open = new Queue<string>(seen);
        while (open.TryDequeue(out string? state))
        {
            foreach (string next in Successors(spec, state).Where(seen.Add)) open.Enqueue(next);
        }

        return seen;
    }

    public static bool IsAgreed(string state) => state.Take(PostSpec.Clerks).All(mood => mood == 3);

    public static bool IsSwamped(string state) => state.Length == PostSpec.Clerks + PostSpec.Capacity && state[1] == 2;

    static IEnumerable<string> Successors(PostSpec spec, string state)
    {
        int count = state.Length - PostSpec.Clerks;
        for (int index = 0; index < (spec.Holder == Holder.Queue ? Math.Min(1, count) : count); index++)
        {
            int[] moods = [.. state[..PostSpec.Clerks]];
            List<int> letters = [.. state[PostSpec.Clerks..]];
            int clerk = letters[index] / PostSpec.Topics;
            if (spec.Answer(clerk, moods[clerk], letters[index] % PostSpec.Topics) is not { } answer) continue;
            moods[clerk] = answer.Mood;
            letters.RemoveAt(index);
            if (spec.IsLossy) yield return StateOf(spec, moods, letters);
            for (int copy = 0; copy < answer.Copies; copy++) Put(spec, letters, (answer.To + copy) % PostSpec.Clerks, answer.Topic);
            yield return StateOf(spec, moods, letters);
        }
    }

    static void Put(PostSpec spec, List<int> letters, int to, int topic)
    {
        int letter = (to * PostSpec.Topics) + topic;
        if (letters.Count < PostSpec.Capacity && !(spec.Holder == Holder.Set && letters.Contains(letter))) letters.Add(letter);
    }

    static string StateOf(PostSpec spec, int[] moods, IEnumerable<int> letters) =>
        string.Concat(moods.Concat(spec.Holder == Holder.Queue ? letters : letters.Order()).Select(number => (char)number));
}
