using CpAgents.Contract;

namespace CpAgents.Tests.Wide;

/// <summary>Packing only the changed items of an array, against a codec that is too new to have an image.</summary>
public sealed class ArrayImageTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(1000)]
    public void NumbersPackAsTheyWouldAfresh(int most) => Agree(
        () => new int[40],
        (system, array) => system.Array<int[], int>(array, system.Whole<int>(0, most)),
        (array, random) => array[random.Next(array.Length)] = random.Next(most + 1),
        array => [.. array]);

    [Fact]
    public void StructsPackAsTheyWouldAfresh() => Agree(
        () => new long?[5],
        (system, array) => system.Array<long?[], long?>(array, system.Nullable(system.Whole<long>())),
        (array, random) => array[random.Next(array.Length)] = random.Next(3) == 0 ? null : -random.Next(4),
        array => [.. array]);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void QueuesPackAsTheyWouldAfresh(bool trustsEdits) => Agree(
        () => Enumerable.Range(0, 6).Select(row => new BoundedQueue<int>(row / 2 * 4)).ToArray(),
        (system, rows) =>
            system.NestedArray<BoundedQueue<int>[], BoundedQueue<int>>(rows, row => system.Queue(row, system.Whole<int>(0, 999))),
        EditQueues,
        rows => Array.ConvertAll(rows, CopyOf),
        trustsEdits);

    [Fact]
    public void AnItemOutsideItsBoundsFailsAtItsOwnPlace()
    {
        var system = new CodecFactory([]);
        int[] array = new int[40];
        Codec<int[]> codec = system.Array<int[], int>(array, system.Whole<int>(0, 7));
        ulong[] words = new ulong[2];
        for (int read = 0; read < 100; read++) Unpack(codec, new ulong[3], ref array);
        array[25] = 8;
        array[30] = 9;
        var writer = new BitWriter(words);
        codec.Write(ref writer, in array);

        Assert.Equal((8UL, 75), (writer.Failure!.Value.Value, writer.Failure.Value.Position));
    }

    static void EditQueues(BoundedQueue<int>[] rows, Random random)
    {
        int row = random.Next(rows.Length);
        int kind = random.Next(12);
        if (kind == 0) rows[row] = CopyOf(rows[row]);
        else if (kind == 1) Array.Reverse(rows, row & -2, 2);
        else if (kind < 7) rows[row].TryDequeue(out _);
        else rows[row].TryEnqueue(random.Next(1000));
    }

    static BoundedQueue<int> CopyOf(BoundedQueue<int> queue)
    {
        var copy = new BoundedQueue<int>(queue.Capacity);
        foreach (int item in queue) copy.Enqueue(item);
        return copy;
    }

    static void Agree<T>(
        Func<T[]> create,
        Func<CodecFactory, T[], Codec<T[]>> codecOf,
        Action<T[], Random> edit,
        Func<T[], T[]> copy,
        bool trustsEdits = true)
    {
        var random = new Random(13);
        T[] live = create();
        Codec<T[]> codec = codecOf(new([]) { TrustsEdits = trustsEdits }, live);
        List<ulong[]> states = [Pack(codec, live)];
        ulong[] state = states[0];
        for (int round = 0; round < 1500; round++)
        {
            if (random.Next(2) == 0) state = states[^(1 + random.Next(Math.Min(states.Count, 8)))];
            Unpack(codec, state, ref live);
            Assert.True(PackAfresh(live).AsSpan().SequenceEqual(state));
            for (int edits = random.Next(4); edits > 0; edits--) edit(live, random);
            states.Add(Pack(codec, live));
            Assert.True(PackAfresh(live).AsSpan().SequenceEqual(states[^1]));
        }

        ulong[] PackAfresh(T[] array)
        {
            T[] fresh = copy(array);
            return Pack(codecOf(new([]), fresh), fresh);
        }
    }

    static void Unpack<T>(Codec<T> codec, ulong[] state, ref T value)
    {
        var reader = new BitReader(state, 5);
        codec.Read(ref reader, ref value);
        Assert.Equal(5 + codec.Bits, reader.Position);
    }

    /// <summary>Packs a value between bits that are set, as it would stand among other fields.</summary>
    static ulong[] Pack<T>(Codec<T> codec, T value)
    {
        var words = new ulong[BitWriter.WordsFor(codec.Bits + 10)];
        var writer = new BitWriter(words);
        writer.Write(31, 5);
        codec.Write(ref writer, in value);
        writer.Write(31, 5);
        return words;
    }
}
