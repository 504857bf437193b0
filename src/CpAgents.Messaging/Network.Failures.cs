namespace CpAgents.Messaging;

// Crashes and partitions.
public partial class Network<TMessage>
{
    private protected readonly PerAgent<bool> down;

    private protected readonly PerAgent<bool> cutOff;

    /// <summary>Whether chance has decided that a node crashes or, if it is down, restarts.</summary>
    private protected readonly PerAgent<bool> switching;

    /// <summary>Whether a node has crashed and not restarted.</summary>
    public bool IsDown(AgentRef node) => down.Count > 0 && down[node];

    /// <summary>Whether a node is cut off from the rest by a partition.</summary>
    public bool IsCutOff(AgentRef node) => cutOff.Count > 0 && cutOff[node];

    private protected bool IsSwitching(AgentRef node) => switching.Count > 0 && switching[node];

    private protected static int CountOf(PerAgent<bool> flags)
    {
        int count = 0;
        foreach (bool flag in flags.Values)
        {
            if (flag) count++;
        }

        return count;
    }

    bool ProposeCrashes(Proposals propose)
    {
        bool anyMayCrash = !(timing?.CrashProbability > 0) && CountOf(down) < options.MaxCrashed;
        bool anyMayRestart = !(timing?.RestartProbability > 0) && options.Restarts;
        bool any = false;
        foreach (AgentRef node in down.Agents)
        {
            bool isFree = down[node] ? anyMayRestart : anyMayCrash;
            if (!isFree && !IsSwitching(node)) continue;
            if (down[node]) propose.Add(new Restart<TMessage>(node), to: node);
            else propose.Add(new Crash(node), to: node);
            any = true;
        }

        return any;
    }

    bool ProposePartitions(Proposals propose)
    {
        bool hasRoom = CountOf(cutOff) < options.MaxPartitioned;
        foreach (AgentRef node in cutOff.Agents)
        {
            if (cutOff[node]) propose.Add(new Heal(node));
            else if (hasRoom) propose.Add(new Partition(node));
        }

        return cutOff.Count > 0;
    }

    [Action]
    void TakeDown(Crash crash)
    {
        down[crash.Node] = true;
        if (IsSwitching(crash.Node)) switching[crash.Node] = false;
        foreach (PerAgent<int> timer in timers) timer[crash.Node] = Stopped;
        NoteProgress();
    }

    [Action]
    Reaction BringUp(Restart<TMessage> restart, ReadOnlySpan<Outbox<TMessage>> outboxes)
    {
        down[restart.Node] = false;
        if (IsSwitching(restart.Node))
        {
            switching[restart.Node] = false;
            NoteProgress();
        }

        return Obey(restart.Node, outboxes);
    }

    [Action]
    void CutOff(Partition partition)
    {
        cutOff[partition.Node] = true;
        NoteProgress();
    }

    [Action]
    void Rejoin(Heal heal) => cutOff[heal.Node] = false;
}
