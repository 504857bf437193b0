[Agent] sealed partial class Node { public int Number { get; set; } public void Clear() => Number = 0; }

[AgentSystem]
partial class Fine
{
    protected readonly Node[] nodes = [new(), new()];

    [Initial] void One(Choice choose) => nodes[choose.Below(2)].Number = 1;
    [Initial] Reaction Two() => nodes[0].Number == 0 ? Reaction.Accept : Reaction.Refuse("no");
    [Initial] protected virtual void Three() { foreach (Node node in nodes) node.Clear(); }
}

[AgentSystem] sealed partial class Derived : Fine { protected override void Three() => nodes[1].Number++; }

[AgentSystem] partial class S1 { [Initial] bool Begin() => true; } // CPA003
[AgentSystem] partial class S2 { [Initial] void Begin(int count) { } } // CPA003
[AgentSystem] partial class S3 { [Initial] void Begin(Choice one, Choice other) { } } // CPA003

[AgentSystem]
partial class Impure
{
    static int count;
    readonly Node node = new();

    [Initial] void Clock() => node.Number = DateTime.Now.Second; // CPA201
    [Initial] void Static() => node.Number = count++; // CPA202
}
