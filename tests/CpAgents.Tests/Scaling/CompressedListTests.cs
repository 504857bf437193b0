namespace CpAgents.Tests.Scaling;

public sealed class CompressedListTests
{
    [Fact]
    public void RandomStatesComeBackExactlyAndAreFoundByTheirNumbers()
    {
        int compressedLists = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            int words = random.Next(4, 40);
            int segmentStates = 16 << random.Next(10);
            ulong[][] states = RandomStates(random, words, count: (4 * segmentStates) + random.Next(segmentStates));
            var budget = new MemoryBudget(1 << 30);
            using var threads = new WorkerPool(1 + (seed % 3));
            using (var list = new StateList(words, budget, threads, segmentStates))
            {
                foreach (ulong[] state in states) list.Add(state);
                if (list.StoredWords < list.Count * words) compressedLists++;
                AssertHolds(list, states, budget, threads);
            }

            // What is left is the small managed array of pages.
            Assert.InRange(budget.Used, 0, 1 << 10);
        }

        Assert.InRange(compressedLists, 20, 40);
    }

    [Fact]
    public void StatesThatShareNothingStayPlainAndLaterOnesAreStillCompressed()
    {
        const int Words = 8, SegmentStates = 256, Count = 40 * SegmentStates;
        var random = new Random(1);
        var budget = new MemoryBudget(1 << 30);
        using var threads = new WorkerPool(2);
        using var list = new StateList(Words, budget, threads, SegmentStates);
        List<ulong[]> states = [];
        for (int i = 0; i < Count; i++) Add(_ => (ulong)random.NextInt64());
        Assert.Equal(Count * Words, list.StoredWords);
        Assert.InRange(budget.Used, Count * Words * 8, Count * Words * 8 * 1.02);

        for (int i = 0; i < Count; i++) Add(word => (ulong)((i >> (2 * word)) & 3));
        Assert.InRange(list.StoredWords, Count * Words, 1.6 * Count * Words);
        AssertHolds(list, [.. states], budget, threads);

        void Add(Func<int, ulong> wordAt)
        {
            states.Add([.. Enumerable.Range(0, Words).Select(wordAt)]);
            list.Add(states[^1]);
        }
    }

    [Fact]
    public void AListThatRunsOutOfMemoryAtAnyPointKeepsItsStates()
    {
        ulong[][] states = RandomStates(new(3), words: 6, count: 4_000);
        using var threads = new WorkerPool(1);
        for (int limit = 1_000; limit < 16_000; limit += 97)
        {
            using var list = new StateList(6, new MemoryBudget(limit), threads);
            Assert.Throws<StopException>(() => Array.ForEach(states, state => list.Add(state)));
            for (int i = 0; i < list.Count; i++) Assert.True(list[i].SequenceEqual(states[i]));
        }
    }

    /// <summary>Distinct states whose columns range from constant to all different.</summary>
    static ulong[][] RandomStates(Random random, int words, int count)
    {
        int[] variety = [1, 1, 1, 2, 2, 3, 4, 5, 17, 256, 257];
        ulong[][] columns = new ulong[words][];
        for (int word = 0; word < words; word++)
        {
            columns[word] = new ulong[variety[random.Next(variety.Length)]];
            for (int i = word % 2; i < columns[word].Length; i++) columns[word][i] = (ulong)random.NextInt64() << (word % 3 * 31);
        }

        int serial = random.Next(words);
        var states = new ulong[count][];
        for (int i = 0; i < count; i++)
        {
            states[i] = Array.ConvertAll(columns, column => column[random.Next(column.Length)]);
            states[i][serial] = ~(ulong)i;
        }

        return states;
    }

    static void AssertHolds(StateList list, ulong[][] states, MemoryBudget budget, WorkerPool threads)
    {
        using var table = StateTable.Over(list, 0, list.Count, 2 * list.Count, isDirect: false, budget, threads, new());
        for (int i = 0; i < states.Length; i++)
        {
            var state = new StateRef(states[i]);
            Assert.True(list[i].SequenceEqual(states[i]));
            Assert.True(table.Find<ManyWords>(state, state.Hash<ManyWords>(list.Words)) == i);
            ulong[] other = [.. states[i]];
            other[i % list.Words] ^= 1UL << (i % 64);
            Assert.False(list.Matches<ManyWords>(i, new(other)));
        }
    }
}
