namespace CpAgents.Examples;

/// <summary>Two-phase commit over a network that never forgets a message.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
public sealed partial class Commit
{
    readonly Participant[] participants;
    readonly Coordinator coordinator;
    readonly Network network;

    public Commit(int n = 3)
    {
        if (n < 1) throw new ArgumentException("There must be at least 1 participant.", nameof(n));
        participants = new Participant[n];
        for (int i = 0; i < n; i++) participants[i] = new Participant();
        coordinator = new Coordinator(participants);
        network = new Network(participants);
        foreach (Participant participant in participants) Connect(participant, network);
        Connect(coordinator, network);
        Interchangeable(participants);
    }

    [Always]
    bool Consistent => Count(Vote.Committed) == 0 || Count(Vote.Aborted) == 0;

    [Reachable]
    bool AllCommitted => Count(Vote.Committed) == participants.Length;

    int Count(Vote vote)
    {
        int count = 0;
        foreach (Participant participant in participants)
            if (participant.Vote == vote) count++;
        return count;
    }
}

public enum Vote { Working, Prepared, Committed, Aborted }

/// <summary>Prepares or gives up, and then follows the coordinator's decision.</summary>
[Agent]
public sealed partial class Participant
{
    public readonly record struct Prepare;

    public readonly record struct GiveUp;

    public readonly record struct ReceiveCommit;

    public readonly record struct ReceiveAbort;

    public Vote Vote { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Vote == Vote.Working)
        {
            propose.Add(new Prepare());
            propose.Add(new GiveUp());
        }

        propose.Add(new ReceiveCommit());
        propose.Add(new ReceiveAbort());
    }

    [Action] void Promise(Prepare prepare) => Vote = Vote.Prepared;

    [Action] void Quit(GiveUp giveUp) => Vote = Vote.Aborted;

    [Action] void Keep(ReceiveCommit receive) => Vote = Vote.Committed;

    [Action] void Undo(ReceiveAbort receive) => Vote = Vote.Aborted;
}

/// <summary>May abort at any time, and commit once it has heard that every participant is prepared.</summary>
[Agent]
public sealed partial class Coordinator(IEnumerable<Participant> participants)
{
    readonly PerAgent<bool> heard = new(participants);
    Decision decision;

    public readonly record struct ReceivePrepared(AgentRef Participant);

    public readonly record struct Commit;

    public readonly record struct Abort;

    enum Decision { Open, Committed, Aborted }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (decision != Decision.Open) return;
        foreach (AgentRef participant in heard.Agents) propose.Add(new ReceivePrepared(participant));
        propose.Add(new Abort());
        if (!heard.Values.Contains(false)) propose.Add(new Commit());
    }

    [Action] void Hear(ReceivePrepared receive) => heard[receive.Participant] = true;

    [Action] void Confirm(Commit commit) => decision = Decision.Committed;

    [Action] void Cancel(Abort abort) => decision = Decision.Aborted;
}

/// <summary>Keeps every message that was ever sent, and delivers it any number of times.</summary>
[Agent]
public sealed partial class Network(IEnumerable<Participant> participants)
{
    readonly PerAgent<bool> prepared = new(participants);
    bool committed;
    bool aborted;

    [Reacts] void Record(Participant.Prepare prepare, Actor actor) => prepared[actor] = true;

    [Reacts] void Record(Coordinator.Commit commit) => committed = true;

    [Reacts] void Record(Coordinator.Abort abort) => aborted = true;

    [Reacts] Reaction Deliver(Coordinator.ReceivePrepared receive) => IfSent(prepared[receive.Participant]);

    [Reacts] Reaction Deliver(Participant.ReceiveCommit receive) => IfSent(committed);

    [Reacts] Reaction Deliver(Participant.ReceiveAbort receive) => IfSent(aborted);

    static Reaction IfSent(bool sent) => sent ? Reaction.Accept : Reaction.Refuse("no such message was sent");
}
