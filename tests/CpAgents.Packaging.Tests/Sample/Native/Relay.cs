using System.Runtime.CompilerServices;
using Channels;

abstract record Message;

sealed record Ping : Message;

sealed record Put([property: Bounded(0, 3)] int Value) : Message;

[InlineArray(2)]
struct Counts
{
    [Bounded(0, 1)] int count;
}

[Agent]
sealed partial class Client
{
    Counts sent;

    [Proposes]
    void Decide(Proposals propose)
    {
        propose.Add(new Send<Message>(new Ping()));
        propose.Add(new Send<Message>(new Put(2)));
        propose.Add(new Send<Message>(new Put(3)));
    }

    [Action] void Note(Send<Message> send) => sent[send.Item is Ping ? 0 : 1] = 1;
}

/// <summary>A union through a library's generic agent, which has a helper object and a policy.</summary>
[AgentSystem]
sealed partial class Relay
{
    readonly Client client = new();
    readonly Channel<Message> channel = new(2, static message => message is not Put(3));

    public Relay() => Connect(client, channel);

    [Never] bool CarriesTwo => channel.Waiting.Contains(new Put(2));

    [Never] bool CarriesThree => channel.Waiting.Contains(new Put(3));
}

[Agent]
sealed partial class Car
{
    readonly Odometer odometer = new();

    [TickEnd] void Drive() => odometer.Add();
}

/// <summary>Native code cannot see the fields of a library's class.</summary>
[AgentSystem]
sealed partial class Road
{
    readonly Car car = new();
}
