using System.Numerics;

namespace CpAgents;

/// <summary>A transition between two of a protocol's states, by their numbers.</summary>
sealed record ProtocolTransition(int From, int To, ActionPattern[] Label)
{
    /// <summary>The patterns that exactly one action must match.</summary>
    public ActionPattern[] Singles { get; } = Array.FindAll(Label, pattern => !pattern.Repeats);
}

/// <summary>
/// Reads a tick's label one action at a time. A <i>stage</i> is a protocol state with all that matters of the actions seen so far:
/// which transitions they can still complete, and how. It does not depend on their order. Stage s is state s with nothing seen.
/// </summary>
sealed class LabelAutomaton
{
    public const int Dead = -1;
    const int MostStages = 1 << 16;

    readonly ProtocolTransition[] transitions;
    readonly List<(int State, Match[] Matches)> stages = [];
    readonly Dictionary<string, int> numbers = [];
    readonly List<int[]> next = [];

    public LabelAutomaton(int states, ProtocolTransition[] transitions, IReadOnlyList<Letter> letters, IReadOnlySet<int> urgent)
    {
        this.transitions = transitions;
        ILookup<int, int> leaving = Enumerable.Range(0, transitions.Length).ToLookup(t => transitions[t].From);
        for (int state = 0; state < states; state++) stages.Add((state, [.. leaving[state].Select(t => new Match(t, 0))]));
        for (int stage = 0; stage < stages.Count; stage++)
        {
            next.Add([.. letters.Select(letter => Follow(stage, letter))]);
            if (stages.Count - states > MostStages)
                throw new ArgumentException(
                    $"The protocol's labels can be partly matched in over {MostStages} ways. Use fewer patterns in a label.");
        }

        Targets = [.. stages.Select(stage => stage.Matches.Where(IsComplete)
            .Select(match => transitions[match.Transition].To).Distinct().ToArray())];
        for (int state = 0; state < states; state++)
        {
            if (Targets[state].Length == 0 && !urgent.Contains(state)) Targets[state] = [state];
        }
    }

    public int Stages => stages.Count;

    /// <summary>For each stage, the states in which a tick that ends there can leave the protocol.</summary>
    public int[][] Targets { get; }

    public int StateOf(int stage) => stages[stage].State;

    /// <summary>The stage after one more action, or <see cref="Dead"/> if no label has room for it.</summary>
    public int Next(int stage, int letter) => next[stage][letter];

    bool IsComplete(Match match) => BitOperations.PopCount(match.Used) == transitions[match.Transition].Singles.Length;

    int Follow(int stage, Letter letter)
    {
        Match[] matches =
            [.. stages[stage].Matches.SelectMany(match => Extend(match, letter)).Distinct().OrderBy(m => (m.Transition, m.Used))];
        if (matches.Length == 0) return Dead;
        string key = string.Join(' ', matches);
        if (numbers.TryAdd(key, stages.Count)) stages.Add((stages[stage].State, matches));
        return numbers[key];
    }

    IEnumerable<Match> Extend(Match match, Letter letter)
    {
        ProtocolTransition transition = transitions[match.Transition];
        if (Array.Exists(transition.Label, pattern => pattern.Repeats && pattern.Covers(letter))) yield return match;
        List<ActionPattern> tried = [];
        for (int i = 0; i < transition.Singles.Length; i++)
        {
            // Equal patterns are used up from the left, so that n of them give n stages and not 2^n.
            ActionPattern pattern = transition.Singles[i];
            if ((match.Used >> i & 1) != 0 || !pattern.Covers(letter) || tried.Exists(pattern.IsSameAs)) continue;
            tried.Add(pattern);
            yield return match with { Used = match.Used | 1UL << i };
        }
    }

    readonly record struct Match(int Transition, ulong Used);
}
