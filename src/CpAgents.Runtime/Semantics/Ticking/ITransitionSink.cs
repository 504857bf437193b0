namespace CpAgents.Engine.Semantics;

/// <summary>What a caller wants to know of a tick besides the states after it. What is not asked for costs nothing.</summary>
[Flags]
enum TickDetail
{
    None = 0,

    /// <summary>The actions and the choices that lead to each successor.</summary>
    Labels = 1,

    /// <summary>Labels, for every permitted order of a clique, even where several orders reach the same state on the way.</summary>
    EveryOrder = Labels | 2,

    /// <summary>Labels, the options that a scheduler can pick from, and the probabilities of each option's outcomes.</summary>
    Weights = Labels | 4,
}

/// <summary>
/// Receives the transitions that leave a state, from <see cref="Tick.Expand{TSink}(ReadOnlySpan{ulong}, ref TSink)"/>. A sink is a
/// struct, and must not call the tick while it receives.
/// </summary>
interface ITransitionSink
{
    static abstract TickDetail Wants { get; }

    /// <summary>Says which option the following successors are the outcomes of. Only a sink that wants weights is told.</summary>
    void BeginOption(TickOption option);

    /// <summary>Takes a successor. A state may come several times.</summary>
    void Add(Successor successor);
}

/// <summary>
/// What a scheduler can pick once the choices of tick start are drawn: a kept clique in one of its orders, or idling. The
/// probabilities of its outcomes add up to 1, since a refused branch does not happen.
/// </summary>
/// <param name="StartBranch">Is the same for the options that follow the same choices of tick start. These come one after another.</param>
/// <param name="StartProbability">The probability of those choices.</param>
readonly record struct TickOption(int StartBranch, double StartProbability);

/// <summary>Queues the successors in a plain search.</summary>
readonly struct ExplorerSink(Explorer explorer) : ITransitionSink
{
    public static TickDetail Wants => TickDetail.None;

    public void BeginOption(TickOption option) { }

    public void Add(Successor successor) => explorer.Add(successor.State);
}
