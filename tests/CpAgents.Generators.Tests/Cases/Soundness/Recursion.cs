// The analyzer must come to an end on code that can be called with endlessly many different things, and still see the write.
sealed class Node(Node? left, Node? middle, Node? right, int[] cells)
{
    public Node? Left { get; } = left;
    public Node? Middle { get; } = middle;
    public Node? Right { get; } = right;
    public int[] Cells { get; } = cells;
}

[Agent] partial class Tank { public int[] Cells { get; } = [0]; }

[AgentSystem]
partial class World
{
    readonly Tank tank = new();

    [Always] bool Grows => Grow(new(null, null, null, tank.Cells), 3).Cells[0]++ > 0; // CPA203
    [Always] bool Folds => Fold(tank.Cells, cells => cells[0]++, 3) > 0; // CPA203

    static Node Grow(Node node, int depth) => depth switch
    {
        0 => node,
        1 => Grow(new(node, null, node.Left, []), depth - 1),
        2 => Grow(new(node.Right, node, null, node.Cells), depth - 1),
        3 => Grow(Grow(new(node.Middle, node.Left, node, []), depth - 1), depth - 2),
        4 => new(Grow(node.Left!, 0), Grow(node.Middle!, 1), Grow(node.Right!, 2), []),
        _ => Grow(new(node, node, node, []), depth - 1),
    };

    static int Fold(int[] cells, Func<int[], int> step, int depth) =>
        depth == 0 ? step(cells) : Fold(cells, inner => step(inner) + Fold(inner, step, depth - 1), depth - 1);
}
