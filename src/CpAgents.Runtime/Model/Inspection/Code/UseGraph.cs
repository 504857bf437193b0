using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>Carries each use of a reference back along the flows, to the fields from which the reference may have come.</summary>
sealed class UseGraph
{
    readonly Dictionary<Variable, Node> nodes = [];
    readonly Queue<Node> changed = [];

    public Use this[FieldInfo field] => Find(field)?.Use ?? Use.None;

    public Use this[Variable variable] => nodes.GetValueOrDefault(variable)?.Use ?? Use.None;

    /// <summary>A method that may change the field or what it refers to, or else one that reads it.</summary>
    public MethodBase? UserOf(FieldInfo field) => Find(field)?.User;

    /// <summary>Whether every assignment of the field fills a cache.</summary>
    public bool IsCache(FieldInfo field) => Find(field) is { CacheFills: > 0 } node && node.CacheFills == node.Stores;

    public void Add(MethodEffects effects)
    {
        foreach (Flow flow in effects.Flows) Add(flow);
        foreach (Variable cache in effects.CacheFills) NodeOf(cache).CacheFills++;
        foreach (DirectUse direct in effects.Uses)
        {
            Node node = NodeOf(direct.Variable);
            if (direct.Use == Use.Store) node.Stores++;
            Mark(node, direct.Use, effects.Method);
        }
    }

    public void Add(Variable? source, Variable? target)
    {
        if (source is not null && target is not null) Add(new Flow(source, target, FlowKind.Copy));
    }

    /// <summary>Brings the uses up to date with what was added.</summary>
    public void Propagate()
    {
        while (changed.TryDequeue(out Node? node))
        {
            foreach (Flow flow in node.Incoming) Mark(NodeOf(flow.Source), flow.Back(node.Use), node.User!);
        }
    }

    void Add(Flow flow)
    {
        Node target = NodeOf(flow.Target);
        target.Incoming.Add(flow);
        if (target.Use != Use.None) Mark(NodeOf(flow.Source), flow.Back(target.Use), target.User!);
    }

    Node? Find(FieldInfo field) => nodes.GetValueOrDefault(Variable.Of(field));

    Node NodeOf(Variable variable)
    {
        if (!nodes.TryGetValue(variable, out Node? node)) nodes[variable] = node = new();
        return node;
    }

    void Mark(Node node, Use use, MethodBase user)
    {
        if ((node.Use | use) == node.Use) return;
        bool isFirstChange = (use & Use.AnyChange) != 0 && (node.Use & Use.AnyChange) == 0;
        if (node.User is null || isFirstChange) node.User = user;
        node.Use |= use;
        changed.Enqueue(node);
    }

    sealed class Node
    {
        public List<Flow> Incoming { get; } = [];

        public Use Use { get; set; }

        public MethodBase? User { get; set; }

        public int Stores { get; set; }

        public int CacheFills { get; set; }
    }
}
