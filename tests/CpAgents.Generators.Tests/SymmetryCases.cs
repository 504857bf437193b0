namespace CpAgents.Generators.Tests;

/// <summary>
/// Ways to write a step or a property, sorted by what must come of them. <see cref="SymmetryCertificateTests"/> has the model that each
/// goes into: a step is the body of a hub's action, which may set <c>Out</c>, and a property is an expression of the system.
/// </summary>
static class SymmetryCases
{
    /// <summary>Steps that the compiler must certify.</summary>
    public static readonly string[] CertifiedSteps =
    [
        "foreach (int level in levels.Values) Out += level;",
        "int n = 0; foreach (AgentRef a in levels.Agents) if (levels[a] > 0) n++; Out = n;",
        "for (int i = 0; i < levels.Count; i++) Out ^= levels.Values[i];",
        "int most = 0; foreach (int level in levels.Values) most = Math.Max(most, level); Out = most;",
        "foreach (int level in levels.Values) if (level == 2) return; Out = 1;",
        "bool found = false; foreach (AgentRef a in busy) if (a == last) { found = true; break; } Out = found ? 1 : 0;",
        "foreach (AgentRef a in levels.Agents) if (levels[a] == 0) return; Out = 1;",
        "foreach (AgentRef a in levels.Agents) marks[a] = true;",
        "foreach (AgentRef a in marks.Agents) marks[a] = !marks[a] && busy.Contains(a);",
        "foreach (AgentRef a in peers) if (levels[a] == 2) chosen.Add(a);",
        "Out = levels.Values.Contains(2) ? levels.Values.Count(1) : 0;",
        "Out = peers.Count(a => levels[a] == 1);",
        "Out = peers.Where(a => a != last).Select(a => levels[a]).Distinct().Sum();",
        "Out = busy.Any(a => a != last) ? 1 : 0;",
        "picked = choose.OneOf(levels.Agents);",
        "if (!busy.IsEmpty) picked = choose.OneOf(busy.AsSpan());",
        "if (queue.TryPeek(out AgentRef first)) picked = first;",
        "(picked, Out) = (last, last.IsNone ? 0 : levels[last]);",
        "Out = Total(levels.Values);",
        "int Twice(AgentRef a) => 2 * levels[a]; foreach (AgentRef a in busy) Out += Twice(a);",
        "Out = new Tag(last, 1) == new Tag(picked, 1) ? 1 : 0;",
        "Out = (last.IsNone, busy.Count) switch { (true, _) => 0, (_, > 1) => 2, _ => 1 };",
        "Out = Fibonacci(busy.Count);",
        "Out = weights[busy.Count];",
        "for (int i = 0; i < View.Length; i++) for (int j = 0; j < View.Length; j++) if (i != j && View[i] < View[j]) Out++;",
        "for (int i = 0; i < View.Length; i++) for (int j = i + 1; j < View.Length; j++) if (View[i] == View[j]) Out++;",
    ];

    /// <summary>Steps that are symmetric for reasons that the compiler cannot see, and that the search must prove.</summary>
    public static readonly string[] TriedSteps =
    [
        "Out = levels.Values[0] + levels.Values[1] + levels.Values[2];",
        "int[] sorted = levels.Values.ToArray(); Array.Sort(sorted); Out = sorted[1];",
        "int most = 0; foreach (int level in levels.Values) if (level > most) most = level; Out = most;",
        "var seen = new HashSet<int>(); foreach (int level in levels.Values) seen.Add(level); Out = seen.Count;",
        "if (busy.Count == 1) picked = busy.First();",
        "picked = peers[choose.Below(peers.Length)];",
    ];

    /// <summary>Steps that tell the agents apart.</summary>
    public static readonly string[] FalseSteps =
    [
        "Out = levels.Values[0];",
        "Out = levels.Values[^1];",
        "Out = Total(levels.Values[1..]);",
        "Out = Total(levels.Values.Slice(0, 2));",
        "Out = levels.Values.IndexOf(2) + 1;",
        "Out = levels.Values is [2, ..] ? 1 : 0;",
        "Out = levels.Values.SequenceEqual([0, 1, 2]) ? 1 : 0;",
        "Out = levels.Values.Count([1, 2]);",
        "Out = levels.Values.ToArray()[0];",
        "int[] copy = [.. levels.Values]; Out = copy[1];",
        "var copy = new int[3]; levels.Values.CopyTo(copy); Out = copy[0];",
        "ReadOnlySpan<int> view = default; view = levels.Values; Out = view[0];",
        "ReadOnlySpan<int> view = last.IsNone ? weights.AsSpan() : levels.Values; Out = view[0];",
        "var pair = (peers.Select(a => levels[a]).ToArray(), 1); Out = pair.Item1[0];",
        "Out = Head(levels.Values);",
        "Out = View[0];",
        "Out = HeadOf<int>(levels.Values);",
        "void Peek(ref int x) => x = levels.Values[0]; int n = 0; Peek(ref n); Out = n;",
        "for (int i = 0; i < levels.Count - 1; i++) Out += levels.Values[i];",
        "for (int i = 1; i < levels.Count; i++) Out += levels.Values[i];",
        "for (int i = 0; i < levels.Count; i += 2) Out += levels.Values[i];",
        "for (int i = 0; i < levels.Count; i++) { Out += levels.Values[i]; i++; }",
        "for (int i = 0; i < levels.Count; i++) Out += i * levels.Values[i];",
        "for (int i = 0; i < levels.Count; i++) Out += weights[i] * levels.Values[i];",
        "for (int i = 0; i < levels.Count; i++) if (levels.Values[i] > levels.Values[(i + 1) % 3]) Out += levels.Values[i];",
        "for (int i = 0; i < levels.Count; i++) if (levels.Values[i] == 2) picked = backwards[i];",
        "for (int i = 0; i < levels.Count; i++) if (levels.Values[i] == 2 && busy.Contains(backwards[i])) Out++;",
        "for (int i = 0; i < levels.Count; i++) for (int j = i + 1; j < levels.Count; j++) if (levels.Values[i] < levels.Values[j]) Out++;",
        "for (int i = 0; i < levels.Count; i++) for (int j = i + 1; j < levels.Count; j++) if (true) Out += levels.Values[i];",
        "for (int i = 0; i < levels.Count; i++) for (int j = 0; j < levels.Count; j++) if (i < j && levels.Values[i] == 2) Out++;",
        "foreach (int level in levels.Values) Out = level;",
        "foreach (int level in levels.Values) Out = Out * 2 + level;",
        "foreach (int level in levels.Values) { Out += level; Out ^= 1; }",
        "foreach (int level in levels.Values) { Out &= 1; Out += level; }",
        "foreach (int level in levels.Values) if (Out < 2) Out += level;",
        "foreach (int level in levels.Values) if (IsLow) Out += level;",
        "foreach (int level in levels.Values) Capped += level - 1;",
        "foreach (int level in levels.Values) if (level == 1) Out = 1; else if (level == 2) Out = 2;",
        "int n = 0; foreach (int level in levels.Values) if (n++ == 0) Out += level;",
        "int n = 0; bool IsFirst() => n++ == 0; foreach (int level in levels.Values) if (IsFirst()) Out += level;",
        "foreach (int level in levels.Values) { if (level == 0) break; Out++; }",
        "foreach (int level in levels.Values) { if (level == 0) return; Out++; }",
        "foreach (int level in levels.Values) { if (level == 0) goto done; Out++; } done: return;",
        "int n = 0; foreach (int level in levels.Values) { if (level == 1) n = 1; if (level == 2) { break; } } Out = n;",
        "int n = 0; foreach (int level in levels.Values) if (level > 0) { n = level; break; } Out = n;",
        "int Find() { foreach (int level in levels.Values) if (level > 0) return level; return 0; } Out = Find();",
        "int Find() { foreach (int x in levels.Values) if (x == 1) return 1; else if (x == 2) return 2; return 0; } Out = Find();",
        "int n = 0; void Scan() { foreach (int level in levels.Values) { if (level == 0) return; n++; } } Scan(); Out = n;",
        "var tally = new Tally(); foreach (int level in levels.Values) tally.Push(level); Out = tally.Last;",
        "var box = new int[1]; foreach (int level in levels.Values) box[0] = level; Out = box[0];",
        "double sum = 0; foreach (int x in levels.Values) sum += x == 0 ? 1 : x == 1 ? 1e17 : -1e17; Out = sum == 1 ? 1 : 0;",
        "Out = peers.Sum(a => levels[a] == 0 ? 1 : levels[a] == 1 ? 1e17 : -1e17) == 1 ? 1 : 0;",
        "string text = \"\"; foreach (int level in levels.Values) text += level == 2 ? \"a\" : \"b\"; Out = text[0] == 'a' ? 1 : 0;",
        "foreach (AgentRef a in levels.Agents) if (levels[a] == 2) picked = a;",
        "foreach (AgentRef a in busy) { picked = a; break; }",
        "foreach (AgentRef a in busy) if (chosen.IsEmpty) chosen.Add(a);",
        "foreach (AgentRef a in busy) single.TryAdd(a);",
        "foreach (AgentRef a in busy) if (!queue.IsFull) queue.Enqueue(a);",
        "foreach (AgentRef a in marks.Agents) marks[a] = !marks.Values.Contains(true);",
        "foreach (AgentRef a in marks.Agents) if (!last.IsNone) marks[a] = !marks[last];",
        "foreach (AgentRef a in marks.Agents) marks[a] = CountMarks() == 0;",
        "var view = chosen; foreach (AgentRef a in busy) if (view.Count == 0) chosen.Add(a);",
        "var lazy = peers.Where(a => Out == 0 && levels[a] > 0); foreach (AgentRef a in lazy) Out += levels[a];",
        "var all = busy.AsSpan(); if (busy.Count == 3) { busy.Remove(last); foreach (AgentRef a in all) Out += levels[a]; }",
        "picked = busy.FirstOrDefault();",
        "picked = peers.OrderBy(a => levels[a]).First();",
        "picked = peers.MaxBy(a => levels[a]);",
        "picked = levels.Agents[0];",
        "Out = peers.IndexOf(last) + 1;",
        "Out = peers.Skip(1).Sum(a => levels[a]);",
        "Out = peers.TakeWhile(a => levels[a] > 0).Count();",
        "Out = peers.Where((a, i) => i > 0).Sum(a => levels[a]);",
        "Out = peers.Aggregate(0, (sum, a) => levels[a] - sum) & 3;",
        "Out = peers.Zip(weights, (a, w) => levels[a] * w).Sum();",
        "int n = 0; Out = peers.Sum(a => n++ == 0 ? levels[a] : 0);",
        "Out = peers.Select(a => new Loose(1, levels[a])).Distinct().Sum(loose => loose.Rest);",
        "Out = last.ToString().Contains('0') ? 1 : 0;",
        "Out = $\"{last}\".Contains('0') ? 1 : 0;",
        "Out = (\"\" + last).Contains('0') ? 1 : 0;",
        "Out = new Tag(last, 0).ToString().Contains(\"[0]\") ? 1 : 0;",
        "Out = new Named(last) == new Named(default) ? 1 : 0;",
        "Out = Reaction.Refuse($\"{last}\").Reason!.Contains('0') ? 1 : 0;",
    ];

    /// <summary>Steps that throw in only some orders of the agents, so that a representative may hide the fault.</summary>
    public static readonly string[] FaultySteps =
    [
        "if (View.Contains(2)) foreach (int x in View) { if (x == 2) return; if (x == 0) throw new InvalidOperationException(); }",
        "if (levels.Values.Contains(2)) Out = peers.Any(a => levels[a] == 2 || 1 / levels[a] == 7) ? 1 : 0;",
        "if (View.Contains(2)) foreach (int x in View) { if (x == 2) return; Out = Math.Min(Out, 2 / x); }",
    ];

    /// <summary>Properties that the compiler must certify.</summary>
    public static readonly string[] CertifiedProperties =
    [
        "nodes.All(node => node.Level == 2)",
        "Array.Exists(nodes, node => node.Level == 2 && hub.Last != node)",
        "nodes.Count(node => node.Level == 2) > 1",
        "nodes.Sum(node => node.Level) == 5",
        "nodes.Max(node => node.Level) - nodes.Min(node => node.Level) == 2",
        "nodes.Any(one => nodes.Any(other => one != other && one.Level == 2 && other.Level == 2))",
        "nodes.Select(node => node.Level).Distinct().Count() == 3",
        "hub.View.Contains(2)",
        "TwoAtTop()",
    ];

    /// <summary>Properties that tell the agents apart.</summary>
    public static readonly string[] FalseProperties =
    [
        "nodes[2].Level == 2",
        "nodes.Last().Level == 2",
        "nodes[1..].Any(node => node.Level == 2)",
        "nodes.Skip(1).Any(node => node.Level == 2)",
        "nodes is [_, _, { Level: 2 }]",
        "Enumerable.Range(1, 2).Any(i => nodes[i].Level == 2)",
        "nodes.Zip(nodes.Skip(1)).Any(pair => pair.Second.Level - pair.First.Level == 2)",
        "nodes.Select((node, i) => node.Level * i).Sum() == 4",
        "Array.FindIndex(nodes, node => node.Level == 2) == 1",
        "hub.Last == nodes[1]",
        "hub.View[2] == 2",
        "hub.Last.ToString() == \"nodes[1]\"",
    ];
}
