using CpAgents;

namespace Channels;

public readonly record struct Send<T>(T Item);

public sealed class Backlog<T>(int capacity)
{
    readonly BoundedQueue<T> items = new(capacity);

    public bool Contains(T item) => items.Contains(item);

    public bool TryAdd(T item) => items.TryEnqueue(item);
}

public sealed class Odometer
{
    int total;

    public void Add() => total = (total + 1) % 2;
}

[Agent]
public sealed partial class Channel<T>(int capacity, Func<T, bool> admits)
{
    public Backlog<T> Waiting { get; } = new(capacity);

    [Reacts]
    void Take(Send<T> send)
    {
        if (admits(send.Item)) Waiting.TryAdd(send.Item);
    }
}
