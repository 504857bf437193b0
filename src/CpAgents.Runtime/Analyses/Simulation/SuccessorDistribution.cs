using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// The distinct successors of a state and their probabilities under the uniform scheduler. The choices of tick start are drawn
/// first. Each option that follows them has a distribution over successors, and the distinct distributions are equally likely.
/// </summary>
/// <param name="tick">The tick to expand states with.</param>
/// <param name="isLabelled">Whether the caller will read the labels of the tick's results.</param>
sealed class SuccessorDistribution(Tick tick, bool isLabelled = false)
{
    const int NoResult = -1;

    readonly WordNumbers states = new(tick.Budget);
    readonly WordNumbers distributions = new(tick.Budget);
    readonly List<ulong> key = [];
    Result[] results = [];
    Option[] options = [];
    int optionCount;
    int[] optionsWithDistribution = [];
    double[] totals = [];
    double[] shares = [];

    public int Count => states.Count;

    /// <summary>The running totals of the successors' weights, or none if they are equally likely.</summary>
    public ReadOnlySpan<double> Totals => tick.Chooses ? totals.AsSpan(0, Count) : default;

    public ReadOnlySpan<ulong> this[int successor] => states[successor];

    /// <summary>Expands a state, and works out its distribution.</summary>
    [MethodImpl(Hot.Loop)]
    public TickOutcome List(ReadOnlySpan<ulong> state)
    {
        if (tick.Chooses) return ListWeighted(state);

        // Each option has one outcome, so the distinct distributions are the distinct successors.
        TickOutcome outcome = tick.Expand(state, isLabelled ? TickDetail.Labels : TickDetail.None);
        NumberSuccessors();
        return outcome;
    }

    /// <summary>Draws which of the tick's results stands behind a successor, where several cliques or branches lead to it.</summary>
    public int DrawResult(int successor, RandomSource random)
    {
        int picked = NoResult;
        double total = 0;
        for (int result = 0; result < tick.Successors.Count; result++)
        {
            if (results[result].Successor != successor) continue;
            double weight = tick.Chooses ? results[result].Weight : 1;
            total += weight;
            if (picked == NoResult || random.NextDouble() * total < weight) picked = result;
        }

        return picked;
    }

    TickOutcome ListWeighted(ReadOnlySpan<ulong> state)
    {
        optionCount = 0;
        var sink = new OptionSink(this);
        TickOutcome outcome = tick.Expand(state, ref sink);
        NumberSuccessors();
        tick.Budget.Ensure(ref totals, Count);
        tick.Budget.Ensure(ref shares, Count);
        tick.Budget.Ensure(ref optionsWithDistribution, optionCount);
        for (int first = 0; first < optionCount;)
        {
            int end = first + 1;
            while (end < optionCount && options[end].Start.StartBranch == options[first].Start.StartBranch) end++;
            Schedule(options.AsSpan(first..end));
            first = end;
        }

        totals.AsSpan(0, Count).Clear();
        foreach (ref readonly Result result in results.AsSpan(0, tick.Successors.Count)) totals[result.Successor] += result.Weight;
        for (int successor = 1; successor < Count; successor++) totals[successor] += totals[successor - 1];
        return outcome;
    }

    // A draw picks a successor by its number, so this order is part of what a seed means.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void NumberSuccessors()
    {
        Successors all = tick.Successors;
        states.Clear();
        tick.Budget.Ensure(ref results, all.Count);
        for (int result = 0; result < all.Count; result++) results[result].Successor = states.Add(all[result]);
    }

    /// <summary>Shares the probability of one branch of tick start among the outcomes of its options.</summary>
    void Schedule(Span<Option> alternatives)
    {
        distributions.Clear();
        optionsWithDistribution.AsSpan(0, alternatives.Length).Clear();
        foreach (ref Option option in alternatives)
        {
            option.Distribution = NumberDistribution(option);
            optionsWithDistribution[option.Distribution]++;
        }

        double perDistribution = alternatives[0].Start.StartProbability / distributions.Count;
        foreach (ref readonly Option option in alternatives)
        {
            for (int result = option.Last; result != NoResult; result = results[result].Previous)
                results[result].Weight = results[result].Weight * perDistribution / optionsWithDistribution[option.Distribution];
        }
    }

    int NumberDistribution(in Option option)
    {
        key.Clear();
        for (int result = option.Last; result != NoResult; result = results[result].Previous)
        {
            int successor = results[result].Successor;
            if (shares[successor] == 0) key.Add((ulong)successor << 32);
            shares[successor] += results[result].Weight;
        }

        // Only this key is in single precision. That makes distributions equal that differ by the order of their multiplications.
        Span<ulong> entries = CollectionsMarshal.AsSpan(key);
        foreach (ref ulong entry in entries)
        {
            int successor = (int)(entry >> 32);
            entry |= BitConverter.SingleToUInt32Bits((float)shares[successor]);
            shares[successor] = 0;
        }

        entries.Sort();
        return distributions.Add(entries);
    }

    void AddOption(TickOption start)
    {
        tick.Budget.Ensure(ref options, optionCount + 1L);
        options[optionCount++] = new() { Start = start, Last = NoResult };
    }

    void AddOutcome(int result, double probability)
    {
        tick.Budget.Ensure(ref results, result + 1L);
        ref Option option = ref options[optionCount - 1];
        results[result] = new() { Previous = option.Last, Weight = probability };
        option.Last = result;
    }

    readonly struct OptionSink(SuccessorDistribution owner) : ITransitionSink
    {
        public static TickDetail Wants => TickDetail.Weights;

        public void BeginOption(TickOption option) => owner.AddOption(option);

        public void Add(Successor successor) => owner.AddOutcome(successor.Index, successor.Probability);
    }

    struct Result
    {
        public int Successor;

        /// <summary>The result before this one in the same option.</summary>
        public int Previous;
        public double Weight;
    }

    struct Option
    {
        public TickOption Start;
        public int Last;
        public int Distribution;
    }
}
