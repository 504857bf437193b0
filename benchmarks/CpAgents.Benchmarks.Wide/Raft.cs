// Raft's leader election. One wide agent holds the set of all messages ever sent, so each may arrive late, often or never.
using System.Collections.Immutable;

namespace CpAgents.Benchmarks.Wide.Sets;

enum Kind { AskVote, Vote, Heartbeat }

enum Role { Follower, Candidate, Leader }

readonly record struct Message(
    Kind Kind, [property: Bounded(0, 7)] int From, [property: Bounded(0, 7)] int To, [property: Bounded(0, 7)] int Term);

readonly record struct Announce(Kind Kind, int From, int Term);

readonly record struct Answer(Message? Message);

[Agent]
sealed partial class Node(int id, int nodes, int terms)
{
    [Bounded(0, nameof(nodes))] int? votedFor;
    readonly bool[] votes = new bool[nodes];

    [Bounded(0, nameof(terms))] public int Term { get; private set; }

    public Role Role { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Role != Role.Leader && Term < terms) propose.Add(new Announce(Kind.AskVote, id, Term + 1));
        if (Role == Role.Candidate && 2 * votes.AsSpan().Count(true) > nodes) propose.Add(new Announce(Kind.Heartbeat, id, Term));
    }

    [Action]
    void Send(Announce announce)
    {
        Begin(announce.Term);
        Role = announce.Kind == Kind.AskVote ? Role.Candidate : Role.Leader;
        votedFor = id;
        votes[id] = true;
    }

    [Reacts]
    Reaction Receive(Message message, out Answer answer)
    {
        answer = default;
        if (message.Term < Term) return Reaction.Refuse("it is out of date");
        if (message.Term > Term) Begin(message.Term);
        if (message.Kind == Kind.Heartbeat) Role = Role.Follower;
        if (message.Kind == Kind.Vote && Role == Role.Candidate) votes[message.From] = true;
        if (message.Kind == Kind.AskVote && votedFor is null)
        {
            votedFor = message.From;
            answer = new Answer(new Message(Kind.Vote, id, message.From, Term));
        }
        return Reaction.Accept;
    }

    void Begin(int term)
    {
        Term = term;
        Role = Role.Follower;
        votedFor = null;
        for (int other = 0; other < nodes; other++) votes[other] = false;
    }
}

[Agent]
sealed partial class Ether(ImmutableArray<AgentRef> nodes, int terms)
{
    readonly BoundedSet<Message> sent = new(terms * (nodes.Length + 1) * (nodes.Length - 1));

    [Proposes]
    void Decide(Proposals propose)
    {
        foreach (Message message in sent) propose.Add(message, to: nodes[message.To]);
    }

    [Action]
    void Deliver(Message message, Answer answer)
    {
        if (answer.Message is { } reply) sent.Add(reply);
    }

    [Reacts]
    void Carry(Announce announce)
    {
        for (int to = 0; to < nodes.Length; to++)
            if (to != announce.From) sent.Add(new Message(announce.Kind, announce.From, to, announce.Term));
    }
}

[AgentSystem(Strategy = Strategy.Interleaved, CheckDeadlock = false)]
sealed partial class Raft
{
    readonly Node[] nodes;
    readonly Ether ether;

    public Raft(int n = 3, int terms = 2)
    {
        nodes = [.. Enumerable.Range(0, n).Select(id => new Node(id, n, terms))];
        ether = new Ether([.. nodes], terms);
        foreach (Node node in nodes) Connect(node, ether);
    }

    [Always]
    bool OneLeaderInATerm
    {
        get
        {
            for (int i = 0; i < nodes.Length; i++)
                for (int j = 0; j < i; j++)
                    if (nodes[i].Role == Role.Leader && nodes[j].Role == Role.Leader && nodes[i].Term == nodes[j].Term) return false;
            return true;
        }
    }
}
