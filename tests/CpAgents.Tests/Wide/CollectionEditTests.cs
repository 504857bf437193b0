using CpAgents.Contract;

namespace CpAgents.Tests.Wide;

/// <summary>Packing only the edits of a collection, against packing a new collection of the same items.</summary>
public sealed class CollectionEditTests
{
    const int Capacity = 9;

    public static TheoryData<int, bool> Cases => new()
    {
        { 0, true }, { 3, true }, { 3, false }, { 7, true }, { 23, true }, { 23, false }, { 64, true }, { 90, true },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void AQueuePacksAsANewOneWould(int itemBits, bool trustsEdits) => Agree<BoundedQueue<Item>, Item>(
        trustsEdits, () => new(Capacity), (system, queue) => system.Queue(queue, new ItemCodec(itemBits)),
        (queue, item) => queue.Enqueue(item),
        (queue, random) => _ = random.Next(2) == 0 ? queue.TryDequeue(out _) : queue.TryEnqueue(Item.Draw(random, itemBits)));

    [Theory]
    [MemberData(nameof(Cases))]
    public void ABagPacksAsANewOneWould(int itemBits, bool trustsEdits) => Agree<BoundedBag<Item>, Item>(
        trustsEdits, () => new(Capacity), (system, bag) => system.Bag(bag, new ItemCodec(itemBits)), (bag, item) => bag.Add(item),
        (bag, random) => _ = Removes(bag, random) ? bag.Remove(Pick(bag, random)) : bag.TryAdd(Item.Draw(random, itemBits)));

    // With 3 bits or none, a set is packed as one bit for each value. So is one with 7 bits that is large enough.
    [Theory]
    [MemberData(nameof(Cases))]
    public void ASetPacksAsANewOneWould(int itemBits, bool trustsEdits) => Agree<BoundedSet<Item>, Item>(
        trustsEdits, () => new(20), (system, set) => system.Set(set, new ItemCodec(itemBits)), (set, item) => set.Add(item),
        (set, random) => _ = Removes(set, random) ? set.Remove(Pick(set, random)) : set.Add(Item.Draw(random, itemBits)));

    [Theory]
    [MemberData(nameof(Cases))]
    public void AListPacksAsANewOneWould(int itemBits, bool trustsEdits) => Agree<BoundedList<Item>, Item>(
        trustsEdits, () => new(Capacity), (system, list) => system.List(list, new ItemCodec(itemBits)), (list, item) => list.Add(item),
        (list, random) =>
        {
            if (!Removes(list, random)) list.Insert(random.Next(list.Count + 1), Item.Draw(random, itemBits));
            else if (random.Next(3) == 0) list[random.Next(list.Count)] = Item.Draw(random, itemBits);
            else list.RemoveAt(random.Next(list.Count));
        });

    [Theory]
    [MemberData(nameof(Cases))]
    public void AMapPacksAsANewOneWould(int itemBits, bool trustsEdits) => Agree<BoundedMap<int, Item>, KeyValuePair<int, Item>>(
        trustsEdits, () => new(Capacity), (system, map) => system.Map(map, system.Whole<int>(0, Capacity), new ItemCodec(itemBits)),
        (map, entry) => map.Add(entry.Key, entry.Value),
        (map, random) =>
        {
            if (Removes(map, random)) map.Remove(Pick(map, random).Key);
            else map[random.Next(Capacity)] = Item.Draw(random, itemBits);
        });

    static bool Removes<T>(BoundedCollection<T> collection, Random random) =>
        collection.IsFull || (!collection.IsEmpty && random.Next(5) < 2);

    static T Pick<T>(BoundedCollection<T> collection, Random random) => collection.AsSpan()[random.Next(collection.Count)];

    /// <summary>Unpacks states at random, edits them and packs them, as a search does.</summary>
    static void Agree<TCollection, T>(
        bool trustsEdits,
        Func<TCollection> create,
        Func<CodecFactory, TCollection, Codec<TCollection>> codecOf,
        Action<TCollection, T> add,
        Action<TCollection, Random> edit)
        where TCollection : BoundedCollection<T>
    {
        var random = new Random(13);
        var system = new CodecFactory([]) { TrustsEdits = trustsEdits };
        TCollection live = create();
        Codec<TCollection> codec = codecOf(system, live);
        int offset = 1 + (codec.Bits % 61);
        List<ulong[]> states = [Pack(codec, live, offset)];
        ulong[] state = states[0];
        for (int round = 0; round < 2000; round++)
        {
            if (random.Next(2) == 0) state = states[^(1 + random.Next(Math.Min(states.Count, 8)))];
            var reader = new BitReader(state, offset);
            codec.Read(ref reader, ref live);
            TCollection fresh = create();
            var freshReader = new BitReader(state, offset);
            codecOf(new([]), fresh).Read(ref freshReader, ref fresh);
            Assert.Equal(offset + codec.Bits, reader.Position);
            Assert.True(fresh.AsSpan().SequenceEqual(live.AsSpan()));

            if (random.Next(60) == 0) live.Clear();
            for (int edits = random.Next(5); edits > 0; edits--) edit(live, random);
            fresh = create();
            foreach (T item in live) add(fresh, item);
            states.Add(Pack(codec, live, offset));
            Assert.True(Pack(codecOf(new([]), fresh), fresh, offset).AsSpan().SequenceEqual(states[^1]));
        }
    }

    /// <summary>Packs a value between bits that are set, as it would stand among other fields.</summary>
    static ulong[] Pack<T>(Codec<T> codec, T value, int offset)
    {
        var words = new ulong[BitWriter.WordsFor(offset + codec.Bits + 64)];
        var writer = new BitWriter(words);
        writer.Write((1UL << offset) - 1, offset);
        codec.Write(ref writer, in value);
        writer.Write(ulong.MaxValue, 64);
        Assert.False(writer.HasFailed);
        return words;
    }

    readonly record struct Item(ulong Low, ulong High)
    {
        /// <summary>One of a few values that use all the bits, so that equal items and equal halves are common.</summary>
        public static Item Draw(Random random, int bits) => new(Half(random, Math.Min(64, bits)), Half(random, Math.Max(0, bits - 64)));

        static ulong Half(Random random, int bits) => bits == 0 ? 0 : ((ulong)random.Next(24) * 0x9E3779B97F4A7C15) >> (64 - bits);
    }

    sealed class ItemCodec(int bits) : Codec<Item>(bits)
    {
        public override void Write(ref BitWriter writer, in Item value)
        {
            writer.Write(value.Low, Math.Min(64, Bits));
            writer.Write(value.High, Math.Max(0, Bits - 64));
        }

        public override void Read(ref BitReader reader, ref Item value) =>
            value = new(reader.Read(Math.Min(64, Bits)), reader.Read(Math.Max(0, Bits - 64)));

        internal override StateValue Describe(ref BitReader reader) => throw new NotSupportedException();
    }
}
