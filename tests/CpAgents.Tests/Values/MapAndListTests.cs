using CpAgents.Tests.Scaling;

namespace CpAgents.Tests.Values;

public sealed partial class MapAndListTests
{
    [Fact]
    public void RandomOperationsAgreeWithListAndDictionary()
    {
        const int Capacity = 5;
        var random = new Random(1);
        var list = new BoundedList<int>(Capacity);
        var map = new BoundedMap<int, int>(Capacity);
        List<int> plainList = [];
        Dictionary<int, int> plainMap = [];
        for (int round = 0; round < 3000; round++)
        {
            int key = random.Next(8);
            int place = random.Next(plainList.Count + 1);
            int operation = random.Next(5);
            if (operation < 2 && !list.IsFull) Both(() => list.Insert(place, key), () => plainList.Insert(place, key));
            if (operation == 2) Assert.Equal(plainList.Remove(key), list.Remove(key));
            if (operation == 3 && place < list.Count) Both(() => list.RemoveAt(place), () => plainList.RemoveAt(place));
            if (operation == 4 && place < list.Count) list[place] = plainList[place] = key;
            if (operation == 0) Assert.Equal(plainMap.Count < Capacity && plainMap.TryAdd(key, round), map.TryAdd(key, round));
            if (operation == 1 && (!map.IsFull || map.ContainsKey(key))) map[key] = plainMap[key] = round;
            if (operation == 2) Assert.Equal(plainMap.Remove(key), map.Remove(key));

            Assert.Equal(plainList, list);
            Assert.Equal(plainMap.OrderBy(entry => entry.Key), map.Keys.Zip(map.Values, KeyValuePair.Create).OrderBy(entry => entry.Key));
            Assert.Equal(plainList.IndexOf(key), list.IndexOf(key));
            Assert.Equal(plainMap.GetValueOrDefault(key, -1), map.GetValueOrDefault(key, -1));
        }

        static void Both(Action first, Action second)
        {
            first();
            second();
        }
    }

    [Fact]
    public void ALoopSeesTheItemsAsTheyWereWhenItBegan()
    {
        var map = new BoundedMap<int, int>(4) { [1] = 0, [2] = 0, [3] = 5, [4] = 0 };
        foreach ((int key, int left) in map)
        {
            if (left == 0) map.Remove(key);
            else map[key] = left - 1;
        }

        var set = new BoundedSet<int>(4) { 2, 4, 5, 6 };
        foreach (int even in set.Where(item => item % 2 == 0)) set.Remove(even);

        var list = new BoundedList<int>(6) { 1, 2, 3 };
        foreach (int item in list) list.Insert(0, item);
        Assert.Equal([3, 2, 1, 1, 2, 3], list);
        foreach (int item in list)
        {
            list.Clear();
            list.Add(-1);
            list.Add(item);
        }

        Assert.Equal([new(3, 4)], map);
        Assert.Equal([5], set);
        Assert.Equal([-1, 3], list);
    }

    [Fact]
    public void MisuseSaysWhatToTest()
    {
        var map = new BoundedMap<int, bool>(1) { [1] = true };
        var list = new BoundedList<int>(2) { 7 };
        Assert.Contains("Test ContainsKey first", Assert.Throws<KeyNotFoundException>(() => map[2]).Message);
        Assert.Contains("Test IsFull first", Assert.Throws<InvalidOperationException>(() => map[2] = true).Message);
        Assert.Contains("has the key 1 already", Assert.Throws<ArgumentException>(() => map.Add(1, false)).Message);
        Assert.Contains("no position 1: its Count is 1", Assert.Throws<ArgumentOutOfRangeException>(() => list[1]).Message);
    }

    // Of three keys at most two are there, each with one of two values: 1 + 3 * 2 + 3 * 4 maps.
    [Fact]
    public void TheOrderOfAddingIsNoPartOfAMap()
    {
        CheckResult result = Checker.Check(() => new Books());
        Assert.Equal((19, 0), (result.States, result.Assumptions.Count));
    }

    // Lists of up to three items, each one of two values: 1 + 2 + 4 + 8.
    [Fact]
    public void TheOrderOfAListIsPartOfIt() => Assert.Equal(15, Checker.Check(() => new Rows()).States);

    [Fact]
    public void ATraceShowsWhatLeftChangedAndEntered()
    {
        RunTrace trace = Checker.Check(() => new Scripted())["Done"].Trace!;
        string[] changes =
        [
            "script.map: +(2: 1) +(10: 1)", "script.list: +([0]: 5) +([1]: 6) +([2]: 7)",
            "script.map: -(2: 1) +(3: 1)", "script.list: -([0]: 5)",
            "script.map: (10: 1 -> 4)", "script.list: ([1]: 7 -> 8)",
        ];
        Assert.Equal(changes, trace.Steps.SelectMany(step => step.Changes).Where(one => one.Field != "Step").Select(one => $"{one}"));
        Assert.Equal("{3: 1, 10: 4}", trace.StateAfter(3)[0].Value.ToString());
    }

    [Theory]
    [InlineData(21, 1, "script.map.Key is 21, outside its bounds")]
    [InlineData(3, 5, "script.map.Value is 5, outside its bounds")]
    public void KeysAndValuesHaveTheirOwnBounds(int key, int value, string message) =>
        Assert.StartsWith(message, Checker.Check(() => new Scripted(key, value)).Fault?.Message);

    [Fact]
    public void ASavedTraceReplaysAndShowsAnotherKey()
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch.Path);
        string path = Path.Combine(scratch.Path, "trace.json");
        Checker.Check(() => new Scripted()).SaveTrace("Done", path);

        Assert.Null(Checker.Replay(() => new Scripted(), path).DiffersAt);
        Assert.NotNull(Checker.Replay(() => new Scripted(key: 4), path).DiffersAt);
    }

    // Each of four guests owes nothing, 1 or 2, and only how many owe each amount tells the states apart.
    [Fact]
    public void KeysMoveWithTheirAgents()
    {
        CheckResult reduced = Checker.Check(() => new Inn(4), new() { Symmetry = true });
        Assert.Equal((81, 15), (Checker.Check(() => new Inn(4)).States, reduced.States));
        Assert.Empty(reduced.Assumptions);
    }

    readonly record struct Edit;

    [Agent]
    sealed partial class Ledger
    {
        [BoundedKeys(0, 2), Bounded(0, 1)] readonly BoundedMap<int, int> entries = new(2);

        [Proposes] static void Decide(Proposals propose) => propose.Add(new Edit());

        [Action]
        void Change(Edit edit, Choice choose)
        {
            int key = choose.Below(3);
            if (choose.Flip()) entries.Remove(key);
            else if (entries.ContainsKey(key) || !entries.IsFull) entries[key] = choose.Below(2);
        }
    }

    [AgentSystem]
    sealed partial class Books
    {
        readonly Ledger ledger = new();
    }

    [Agent]
    sealed partial class Row
    {
        readonly BoundedList<bool> items = new(3);

        [Proposes] static void Decide(Proposals propose) => propose.Add(new Edit());

        [Action]
        void Change(Edit edit, Choice choose)
        {
            if (items.IsFull) items.RemoveAt(choose.Below(items.Count));
            else items.Insert(choose.Below(items.Count + 1), choose.Flip());
        }
    }

    [AgentSystem]
    sealed partial class Rows
    {
        readonly Row row = new();
    }

    [Agent]
    sealed partial class Script(int key, int value)
    {
        [BoundedKeys(0, 20), Bounded(0, 4)] readonly BoundedMap<int, int> map = new(2);
        readonly BoundedList<int> list = new(3);

        public int Step { get; private set; }

        [TickEnd]
        void Advance()
        {
            Step = Math.Min(Step + 1, 4);
            if (Step == 1)
            {
                map.Add(10, 1);
                map.Add(2, 1);
                for (int item = 5; item <= 7; item++) list.Add(item);
            }
            else if (Step == 2)
            {
                map.Remove(2);
                map[key] = value;
                list.RemoveAt(0);
            }
            else
            {
                map[10] = 4;
                list[1] = 8;
            }
        }
    }

    [AgentSystem]
    sealed partial class Scripted(int key = 3, int value = 1)
    {
        readonly Script script = new(key, value);

        [Reachable] bool Done => script.Step == 3;
    }

    [Agent]
    sealed partial class Guest
    {
        [Proposes] static void Decide(Proposals propose) => propose.Add(new Edit());

        [Action] static void Order(Edit edit) { }
    }

    [Agent]
    sealed partial class Host(int guests)
    {
        [Bounded(1, 2)] readonly BoundedMap<AgentRef, int> owed = new(guests);

        [Reacts]
        void Charge(Edit edit, Actor guest)
        {
            if (owed.GetValueOrDefault(guest) == 2) owed.Remove(guest);
            else owed[guest] = owed.GetValueOrDefault(guest) + 1;
        }
    }

    [AgentSystem]
    sealed partial class Inn
    {
        readonly Guest[] guests;
        readonly Host host;

        public Inn(int count)
        {
            host = new(count);
            guests = [.. Enumerable.Range(0, count).Select(_ => new Guest())];
            foreach (Guest guest in guests) Connect(guest, host);
            Interchangeable(guests);
        }
    }
}
