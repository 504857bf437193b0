using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// The distinct successors of a state and their probabilities. Tick start's choices are drawn first. After them, each kept clique
/// in each of its orders is an <em>option</em>, whose accepted branches make a distribution. Distinct distributions are equally likely.
/// </summary>
sealed class Odds
{
    readonly Tick tick;
    readonly WordNumbers states, optionNumbers, distributions;
    readonly List<ulong> key = [];
    readonly ulong[] scratch;
    readonly bool chooses;
    Result[] results = [];
    Option[] options = [];
    int[] twins = [];
    double[] totals = [], shares = [];

    public Odds(Tick tick)
    {
        this.tick = tick;
        (states, optionNumbers, distributions) = (new(tick.Budget), new(tick.Budget), new(tick.Budget));
        scratch = new ulong[tick.System.Words];
        HashSet<HandlerRole> choosing = [.. tick.System.Agents.SelectMany(agent => agent.Handlers).Where(method => method.Chooses)
            .Select(method => method.Role)];
        chooses = choosing.Any(role => role != HandlerRole.Initial);
        tick.KeepsEveryOrder = choosing.Contains(HandlerRole.Action) || choosing.Contains(HandlerRole.Reacts);
        tick.Successors.IsLabelled |= chooses;
    }

    public int Count => states.Count;

    /// <summary>The running totals of the successors' weights, or none if they are equally likely.</summary>
    public ReadOnlySpan<double> Totals => chooses ? totals.AsSpan(0, Count) : default;

    public ReadOnlySpan<ulong> this[int successor] => states[successor];

    /// <summary>Runs the tick from a state.</summary>
    [MethodImpl(Hot.Loop)]
    public TickOutcome List(ReadOnlySpan<ulong> state)
    {
        Successors all = tick.Successors;
        all.Clear();
        TickOutcome outcome = tick.Run(state);
        states.Clear();
        tick.Budget.Ensure(ref results, all.Count);
        for (int result = 0; result < all.Count; result++) results[result] = new() { Successor = states.Add(all[result]), Weight = 1 };
        if (chooses) Weigh(state);
        return outcome;
    }

    /// <summary>Draws which of the tick's results stands behind a successor, where several cliques or branches lead to it.</summary>
    public int Explain(int successor, Dice dice)
    {
        (int picked, double total) = (-1, 0);
        for (int result = 0; result < tick.Successors.Count; result++)
        {
            if (results[result].Successor != successor) continue;
            total += results[result].Weight;
            if (picked < 0 || dice.Share() * total < results[result].Weight) picked = result;
        }

        return picked;
    }

    public static double WeightOf(ReadOnlySpan<ChoicePoint> choices)
    {
        double weight = 1;
        foreach (ref readonly ChoicePoint choice in choices) weight *= choice.Weight;

        // A branch that exists must not round to nothing, or an option made of such branches would have no distribution.
        return Math.Max(weight, 1e-150);
    }

    static bool StartsWith(ReadOnlySpan<ChoicePoint> choices, ReadOnlySpan<ChoicePoint> start)
    {
        for (int i = 0; i < start.Length; i++)
        {
            if (i == choices.Length || choices[i].Taken != start[i].Taken) return false;
        }

        return true;
    }

    void Weigh(ReadOnlySpan<ulong> state)
    {
        int count = tick.Successors.Count;
        tick.Budget.Ensure(ref totals, Count);
        tick.Budget.Ensure(ref shares, Count);
        if (tick.TickStartIn(new(state)) is { Chooses: true } tickStart) WeighEachStart(tickStart, state);
        else Weigh(0, count, []);
        totals.AsSpan(0, Count).Clear();
        for (int result = 0; result < count; result++) totals[results[result].Successor] += results[result].Weight;
        for (int successor = 1; successor < Count; successor++) totals[successor] += totals[successor - 1];
    }

    // The results come branch by branch of tick start, in the order in which running it again lists those.
    void WeighEachStart(Routine tickStart, ReadOnlySpan<ulong> state)
    {
        ChoiceScript script = tick.Runner.Script;
        script.Reset();
        int end = 0;
        do
        {
            state.CopyTo(scratch);
            tick.Runner.Run(tickStart, scratch);
            int first = end;
            while (end < tick.Successors.Count && StartsWith(tick.Successors.ChoicesOf(end), script.Made)) end++;
            Weigh(first, end, script.Made);
        }
        while (script.Advance());
    }

    void Weigh(int first, int end, ReadOnlySpan<ChoicePoint> start)
    {
        optionNumbers.Clear();
        distributions.Clear();
        tick.Budget.Ensure(ref options, end - first);
        tick.Budget.Ensure(ref twins, end - first);
        twins.AsSpan(0, end - first).Clear();
        for (int result = first; result < end; result++)
        {
            key.Clear();
            foreach (BoundAction act in tick.Successors.ActsOf(result)) key.Add((ulong)act.Number);
            int known = optionNumbers.Count, number = optionNumbers.Add(CollectionsMarshal.AsSpan(key));
            ref Option option = ref options[number];
            if (number == known) option = new() { Last = -1 };
            option.Weight += results[result].Weight = WeightOf(tick.Successors.ChoicesOf(result)[start.Length..]);
            (results[result].Option, results[result].Earlier, option.Last) = (number, option.Last, result);
        }

        foreach (ref Option option in options.AsSpan(0, optionNumbers.Count)) twins[option.Distribution = DistributionOf(option)]++;
        double each = WeightOf(start) / distributions.Count;
        foreach (ref Result result in results.AsSpan(first..end))
            result.Weight = result.Weight / options[result.Option].Weight * each / twins[options[result.Option].Distribution];
    }

    int DistributionOf(Option option)
    {
        key.Clear();
        for (int result = option.Last; result >= 0; result = results[result].Earlier)
        {
            int successor = results[result].Successor;
            if (shares[successor] == 0) key.Add((ulong)successor << 32);
            shares[successor] += results[result].Weight / option.Weight;
        }

        // Single precision makes distributions equal that differ only by the order in which their weights were multiplied.
        Span<ulong> entries = CollectionsMarshal.AsSpan(key);
        foreach (ref ulong entry in entries)
        {
            entry |= BitConverter.SingleToUInt32Bits((float)shares[entry >> 32]);
            shares[entry >> 32] = 0;
        }

        entries.Sort();
        return distributions.Add(entries);
    }

    struct Result
    {
        public int Successor, Option, Earlier;
        public double Weight;
    }

    struct Option
    {
        public int Last, Distribution;
        public double Weight;
    }
}
