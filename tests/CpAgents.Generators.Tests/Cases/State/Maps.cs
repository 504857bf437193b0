[Agent]
partial class Fine(int keys)
{
    [BoundedKeys(0, nameof(keys)), Bounded(0, 9)] readonly BoundedMap<int, (int A, bool B)> pairs = new(2);
    [BoundedKeys(0, 1, Step = 0.5)] readonly BoundedMap<Fixed, bool>[] rows = [new(1)];
    [Bounded(0, 3)] readonly BoundedList<int> list = new(2);

    [Proposes]
    void Reads(Proposals propose)
    {
        if (pairs.TryGetValue(1, out var pair) && pairs.ContainsKey(pair.A) && pairs[0].B && pairs.GetValueOrDefault(2).B) return;
        foreach ((int key, var value) in pairs) _ = list.IndexOf(key) + list[value.A] + pairs.Keys.Count + rows.Length;
    }
}

[Agent]
partial class Writes
{
    readonly BoundedMap<int, int> map = new(2);
    readonly BoundedList<int> list = new(2);

    [Proposes]
    void Decide(Proposals propose)
    {
        map[0] = 1; // CPA203
        map[0]++; // CPA203
        map.TryAdd(1, 1); // CPA203
        map.Remove(1); // CPA203
        list[0] = 1; // CPA203
        list.Insert(0, 1); // CPA203
        list.RemoveAt(0); // CPA203
    }

    [TickEnd] void Pick() => list.Add(map.Keys.First()); // CPA206
}

[Agent] partial class A1 { [Bounded(0, 3)] readonly BoundedMap<int, bool> map = new(2); } // CPA106
[Agent] partial class A2 { [BoundedKeys(0, 3)] readonly BoundedList<int> list = new(2); } // CPA106
[Agent] partial class A3 { readonly BoundedMap<string, int> map = new(2); } // CPA101
