// Lamport's own account of Paxos, as one would port it from TLA+. One agent is the whole state, so no table of its steps can help.
namespace CpAgents.Benchmarks.Wide.Whole;

enum Phase { Prepare, Promise, Propose, Vote }

/// <summary>Ballots and values count from 1, and 0 stands for none.</summary>
readonly record struct Message(
    Phase Phase,
    [property: Bounded(0, 7)] int Ballot,
    [property: Bounded(0, 7)] int Acceptor = 0,
    [property: Bounded(0, 7)] int VotedIn = 0,
    [property: Bounded(0, 2)] int Value = 0);

[Agent]
sealed partial class Parliament(int acceptors, int ballots)
{
    const int Values = 2;

    [Bounded(0, nameof(ballots))] readonly int[] promised = new int[acceptors];
    [Bounded(0, nameof(ballots))] readonly int[] votedIn = new int[acceptors];
    [Bounded(0, Values)] readonly int[] votedFor = new int[acceptors];
    readonly BoundedSet<Message> sent = new(2 * ballots * (acceptors + 1));

    public bool HasChosen(int value)
    {
        Span<int> votes = stackalloc int[ballots + 1];
        foreach (Message message in sent)
        {
            if (message.Phase != Phase.Vote || message.Value != value) continue;
            votes[message.Ballot]++;
            if (2 * votes[message.Ballot] > acceptors) return true;
        }
        return false;
    }

    [Proposes]
    void Decide(Proposals propose)
    {
        for (int ballot = 1; ballot <= ballots; ballot++) propose.Add(new Message(Phase.Prepare, ballot));
        foreach (Message message in sent)
        {
            if (message.Phase == Phase.Prepare) ProposeValues(propose, message.Ballot);
            for (int id = 0; id < acceptors; id++)
            {
                if (message.Phase == Phase.Prepare && message.Ballot > promised[id])
                    propose.Add(new Message(Phase.Promise, message.Ballot, id, votedIn[id], votedFor[id]));
                if (message.Phase == Phase.Propose && message.Ballot >= promised[id])
                    propose.Add(new Message(Phase.Vote, message.Ballot, id, Value: message.Value));
            }
        }
    }

    [Action]
    void Send(Message message)
    {
        sent.Add(message);
        if (message.Phase is Phase.Promise or Phase.Vote) promised[message.Acceptor] = message.Ballot;
        if (message.Phase != Phase.Vote) return;
        votedIn[message.Acceptor] = message.Ballot;
        votedFor[message.Acceptor] = message.Value;
    }

    void ProposeValues(Proposals propose, int ballot)
    {
        int promises = 0;
        Message newest = default;
        foreach (Message message in sent)
        {
            if (message.Ballot != ballot) continue;
            if (message.Phase == Phase.Propose) return;
            if (message.Phase != Phase.Promise) continue;
            promises++;
            if (message.VotedIn > newest.VotedIn) newest = message;
        }

        for (int value = 1; value <= Values && 2 * promises > acceptors; value++)
            if (newest.Value == 0 || newest.Value == value) propose.Add(new Message(Phase.Propose, ballot, Value: value));
    }
}

[AgentSystem(Strategy = Strategy.Interleaved, CheckDeadlock = false)]
sealed partial class Synod(int n = 3, int ballots = 2)
{
    readonly Parliament parliament = new(n, ballots);

    [Never] bool Disagrees => parliament.HasChosen(1) && parliament.HasChosen(2);
}
