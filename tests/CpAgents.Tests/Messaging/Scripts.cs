using System.Collections.Immutable;
using CpAgents.Messaging;

namespace CpAgents.Tests.Messaging;

/// <summary>What a node does at an event: the phase that it goes to, and what it tells the network.</summary>
/// <param name="Phase">The next phase.</param>
/// <param name="Orders">A node's position, or one of the constants of <see cref="Script"/>.</param>
/// <param name="Message">What it sends.</param>
sealed record Move(int Phase, ImmutableArray<int> Orders, bool Message);

/// <summary>A random protocol, as a table that both a model and the naive network can follow.</summary>
sealed class Script
{
    public const int Nodes = 2, Phases = 2, ToAll = -1, SetTimer = -2, CancelTimer = -3;

    /// <summary>The events beside the two messages, which are 0 and 1.</summary>
    public const int Started = 2, TimedOut = 3, Restarted = 4;

    const int Events = 5;

    readonly ImmutableArray<Move> moves;

    public Script(int seed)
    {
        var random = new Random(seed);
        moves = [.. Enumerable.Range(0, Nodes * Phases * Events).Select(index => new Move(
            index % Events == Started ? 0 : random.Next(Phases),
            [.. Enumerable.Range(0, index % Events == Started ? 1 : random.Next(4)).Select(_ => random.Next(CancelTimer, Nodes))],
            random.Next(2) == 1))];
    }

    public Move this[int node, int phase, int what] => moves[(((node * Phases) + phase) * Events) + what];
}

[Agent]
sealed partial class ScriptedNode(Script script, int position, int timerTicks)
{
    [Bounded(0, Script.Phases - 1)]
    int phase;

    public Outbox<bool> Start() => Follow(Script.Started);

    [Reacts] void Receive(Envelope<bool> envelope, out Outbox<bool> outbox) => outbox = Follow(envelope.Message ? 1 : 0);

    [Reacts] void Wake(Timeout<bool> timeout, out Outbox<bool> outbox) => outbox = Follow(Script.TimedOut);

    [Reacts] void Forget(Crash crash) => phase = 0;

    [Reacts] void Recover(Restart<bool> restart, out Outbox<bool> outbox) => outbox = Follow(Script.Restarted);

    Outbox<bool> Follow(int what)
    {
        Move move = script[position, phase, what];
        phase = move.Phase;
        var outbox = new Outbox<bool>();
        foreach (int order in move.Orders)
        {
            if (order == Script.ToAll) outbox.SendToAll(move.Message);
            else if (order == Script.SetTimer) outbox.SetTimer(timerTicks);
            else if (order == Script.CancelTimer) outbox.CancelTimer();
            else outbox.Send(order, move.Message);
        }

        return outbox;
    }
}

[AgentSystem(Strategy = Strategy.Interleaved, CheckDeadlock = false)]
sealed partial class Scripted
{
    readonly ScriptedNode[] nodes;
    readonly Network<bool> network;

    public Scripted(Script script, NetworkOptions options, NetworkTiming? timing)
    {
        nodes = [.. Enumerable.Range(0, Script.Nodes).Select(position => new ScriptedNode(script, position, timing?.LongestTimer ?? 1))];
        network = timing is null ? new Network<bool>(nodes, options) : new TimedNetwork<bool>(nodes, options, timing);
        foreach (ScriptedNode node in nodes) network.Start(node, node.Start());
    }
}
