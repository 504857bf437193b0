using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>Sorts the labelled results of a tick into options, and gives each result its probability within its option.</summary>
sealed class OptionWeigher(SuccessorBuffer results, MemoryBudget budget)
{
    const int NoResult = -1;

    readonly WordNumbers optionNumbers = new(budget);
    readonly List<ulong> key = [];
    Option[] options = [];
    Outcome[] outcomes = [];

    /// <summary>The probability that a sequence of choices is made.</summary>
    public static double WeightOf(ReadOnlySpan<ChoicePoint> choices)
    {
        double weight = 1;
        foreach (ref readonly ChoicePoint choice in choices) weight *= choice.Weight;

        // A branch that exists must not round to nothing, or an option made of such branches would have no distribution.
        return Math.Max(weight, 1e-150);
    }

    /// <summary>Sends the results from a position on to a sink, option by option.</summary>
    public void Send<TSink>(int first, ref TSink sink) where TSink : struct, ITransitionSink
    {
        budget.Ensure(ref outcomes, results.Count);
        while (first < results.Count)
        {
            (int branch, int startChoices) = results.StartOf(first);
            var start = new TickOption(branch, WeightOf(results.ChoicesOf(first)[..startChoices]));
            first = GroupBranch(first);
            foreach (ref readonly Option option in options.AsSpan(0, optionNumbers.Count))
            {
                sink.BeginOption(start);
                for (int result = option.First; result != NoResult; result = outcomes[result].Next)
                    sink.Add(new(results, result, outcomes[result].Weight / option.Weight));
            }
        }
    }

    /// <summary>Groups the results that follow one branch of tick start by their actions, and returns the position after them.</summary>
    int GroupBranch(int first)
    {
        (int branch, int startChoices) = results.StartOf(first);
        optionNumbers.Clear();
        int result = first;
        for (; result < results.Count && results.StartOf(result).Branch == branch; result++)
        {
            double weight = WeightOf(results.ChoicesOf(result)[startChoices..]);
            outcomes[result] = new() { Weight = weight, Next = NoResult };
            AddToOption(result, weight);
        }

        return result;
    }

    void AddToOption(int result, double weight)
    {
        key.Clear();
        foreach (BoundAction action in results.ActionsOf(result)) key.Add((ulong)action.Number);
        int known = optionNumbers.Count;
        int number = optionNumbers.Add(CollectionsMarshal.AsSpan(key));
        budget.Ensure(ref options, optionNumbers.Count);
        ref Option option = ref options[number];
        if (number == known) option = new() { First = result };
        else outcomes[option.Last].Next = result;
        option.Last = result;
        option.Weight += weight;
    }

    struct Option
    {
        public int First;
        public int Last;
        public double Weight;
    }

    struct Outcome
    {
        /// <summary>The next result of the same option.</summary>
        public int Next;
        public double Weight;
    }
}
