using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Numbers the lists of outputs that resources give, so that a memo table can hold them in its answers and in its keys. One number never
/// stands for two lists, but equal lists may get several.
/// </summary>
sealed class OutputNumbers(StepExecutor executor, MemoBudget budget)
{
    /// <summary>The number of the empty list.</summary>
    public const int None = 0;

    const int Joined = -1;
    const int BytesOfAnEntry = 64;
    const long BytesAtATime = 1 << 14;
    const long MostBytes = 16 << 20;

    readonly HandlerCall call = executor.Call;
    readonly PairMap<int> numbers = new();
    readonly List<Node> nodes = [default];
    long used;
    long taken;

    /// <summary>Whether the budget is spent, so that it is time to <see cref="Clear"/>.</summary>
    public bool IsFull { get; private set; }

    /// <summary>The number of the outputs that the executor's call holds.</summary>
    public int NumberGiven()
    {
        int all = None;
        for (int type = 0; type < call.Outputs.Length; type++)
        {
            OutputList list = call.Outputs[type];
            for (int index = 0; index < list.Count; index++)
            {
                // A listener judges a step together with those that feed it, so it must hear it again for each state of theirs.
                var node = new Node(type, list.Keep(index), None);
                all = Join(all, executor.Listener is null ? Intern(node, list.ItemBytes) : Add(node, list.ItemBytes));
            }
        }

        return all;
    }

    /// <summary>The number of one list followed by another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Join(int first, int second) => first == None || second == None ? first | second : Intern(new(Joined, first, second), 0);

    /// <summary>Makes the executor's call hold just these outputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Give(int number)
    {
        call.ClearOutputs();
        if (number != None) Append(nodes[number]);
    }

    /// <summary>Forgets every number. No table may hold one afterwards.</summary>
    public void Clear()
    {
        foreach (OutputList list in call.Outputs) list.ForgetKept();
        numbers.Clear();
        nodes.RemoveRange(1, nodes.Count - 1);
        used = 0;
        IsFull = false;
    }

    void Append(Node node)
    {
        if (node.Type != Joined)
        {
            call.Outputs[node.Type].AddKept(node.First);
            return;
        }

        Append(nodes[node.First]);
        Append(nodes[node.Second]);
    }

    int Intern(Node node, int bytes)
    {
        ulong parts = ((ulong)node.First << 32) | (uint)node.Second;
        ulong kind = (ulong)(node.Type - Joined + 1);
        if (numbers.TryGet(parts, kind, out int number)) return number;
        number = Add(node, bytes);
        numbers.Add(parts, kind, number);
        return number;
    }

    int Add(Node node, int bytes)
    {
        // Each array may be half empty, and has left as much again to the collector.
        used += 4L * (BytesOfAnEntry + bytes);
        if (used > taken)
        {
            IsFull = taken >= MostBytes || !budget.TryTake(BytesAtATime);
            if (!IsFull) taken += BytesAtATime;
        }

        nodes.Add(node);
        return nodes.Count - 1;
    }

    /// <summary>One output, by the position of its type and its number there, or else two lists that are joined.</summary>
    readonly record struct Node(int Type, int First, int Second);
}
