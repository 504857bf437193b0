using System.Numerics;

namespace CpAgents;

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
    readonly Dictionary<Match[], int> numbers = new(ElementComparer<Match>.Instance);
    readonly List<int[]> next = [];

    public LabelAutomaton(int states, ProtocolTransition[] transitions, IReadOnlyList<Letter> letters, int[] urgent)
    {
        this.transitions = transitions;
        ILookup<int, int> leaving = Enumerable.Range(0, transitions.Length).ToLookup(t => transitions[t].From);
        for (int state = 0; state < states; state++) stages.Add((state, [.. leaving[state].Select(t => new Match(t, 0))]));
        for (int stage = 0; stage < stages.Count; stage++)
        {
            next.Add([.. letters.Select(letter => Follow(stage, letter))]);
            if (stages.Count - states > MostStages)
            {
                throw new ArgumentException(
                    $"The protocol's labels can be partly matched in over {MostStages} ways. Use fewer patterns in a label.");
            }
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
        if (numbers.TryAdd(matches, stages.Count)) stages.Add((stages[stage].State, matches));
        return numbers[matches];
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
            bool isUsed = (match.Used & (1UL << i)) != 0;
            if (isUsed || !pattern.Covers(letter) || tried.Exists(pattern.IsSameAs)) continue;
            tried.Add(pattern);
            yield return match with { Used = match.Used | (1UL << i) };
        }
    }

    /// <summary>A transition that the actions so far may complete, with a bit for each of its singles that they used.</summary>
    readonly record struct Match(int Transition, ulong Used);
}
