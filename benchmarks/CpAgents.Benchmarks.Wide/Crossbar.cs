// A packet switch with a queue at each input and each output. One agent is the whole state, and a step changes two queues at most.
namespace CpAgents.Benchmarks.Wide.Switching;

readonly record struct Packet([property: Bounded(0, 15)] int Port, [property: Bounded(0, 255)] int Length = 64);

readonly record struct Arrive(int Input, int Output);

readonly record struct Cross(int Input);

readonly record struct Leave(int Output);

[Agent]
sealed partial class Fabric(int ports, int depth)
{
    readonly BoundedQueue<Packet>[] inputs = [.. Enumerable.Range(0, ports).Select(_ => new BoundedQueue<Packet>(depth))];
    readonly BoundedQueue<Packet>[] outputs = [.. Enumerable.Range(0, ports).Select(_ => new BoundedQueue<Packet>(depth))];

    public bool HasStray
    {
        get
        {
            for (int port = 0; port < ports; port++)
                foreach (Packet packet in outputs[port])
                    if (packet.Port != port) return true;
            return false;
        }
    }

    [Proposes]
    void Decide(Proposals propose)
    {
        for (int port = 0; port < ports; port++)
        {
            if (!inputs[port].IsFull) propose.Add(new Arrive(port, port));
            if (!inputs[port].IsFull) propose.Add(new Arrive(port, (port + 1) % ports));
            if (!inputs[port].IsEmpty && !outputs[inputs[port].Peek().Port].IsFull) propose.Add(new Cross(port));
            if (!outputs[port].IsEmpty) propose.Add(new Leave(port));
        }
    }

    [Action] void Take(Arrive arrive) => inputs[arrive.Input].Enqueue(new Packet(arrive.Output));

    [Action]
    void Move(Cross cross)
    {
        Packet packet = inputs[cross.Input].Dequeue();
        outputs[packet.Port].Enqueue(packet);
    }

    [Action] void Emit(Leave leave) => outputs[leave.Output].Dequeue();
}

[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class Crossbar(int ports = 3, int depth = 2)
{
    readonly Fabric fabric = new(ports, depth);

    [Never] bool Misroutes => fabric.HasStray;
}
