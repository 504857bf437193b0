using System.Buffers.Binary;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// All that a search needs to go on, but for its states, which are in a file of their own. docs/scaling.md has the format.
/// </summary>
/// <param name="Fingerprint">Which search it is.</param>
/// <param name="Mark">Where it stood.</param>
/// <param name="StatesSum">The checksum of the states below the mark.</param>
/// <param name="Witnesses">The first deadlock, and then the state that decides each property.</param>
/// <param name="Covered">By site: whether it had run.</param>
/// <param name="Ancestry">Where the children of some states begin.</param>
sealed record Checkpoint(
    Fingerprint Fingerprint, SearchMark Mark, uint StatesSum, Witness?[] Witnesses, bool[] Covered,
        (long FirstParent, long FirstChild)[] Ancestry)
{
    public const int Version = 1;

    static ReadOnlySpan<byte> Magic => "CpAgents checkpoint\n"u8;

    /// <exception cref="InvalidDataException">
    /// The bytes are no checkpoint that this release can read. The message continues "The checkpoint".
    /// </exception>
    public static Checkpoint Parse(byte[] bytes)
    {
        int body = Magic.Length + sizeof(int), end = bytes.Length - sizeof(uint);
        if (end < body || !bytes.AsSpan().StartsWith(Magic)) throw new InvalidDataException("is damaged: it does not start as one does");
        if (Checksum.Append(0, bytes.AsSpan(0, end)) != BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(end)))
            throw new InvalidDataException("is damaged: its checksum is wrong");
        int version = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(Magic.Length));
        if (version != Version)
            throw new InvalidDataException(
                $"has format {Words.Digits(version)}, and only a newer CpAgents reads formats past {Words.Digits(Version)}");

        using var reader = new BinaryReader(new MemoryStream(bytes, body, end - body));
        try
        {
            return new(Fingerprint.Read(reader), ReadMark(reader), reader.ReadUInt32(),
                ReadAll(reader, () =>
                    reader.ReadInt64() is >= 0 and var number ? new Witness(number, ReadAll(reader, reader.ReadUInt64)) : null),
                ReadAll(reader, reader.ReadBoolean), ReadAll(reader, () => (reader.ReadInt64(), reader.ReadInt64())));
        }
        catch (Exception thrown) when (thrown is IOException or FormatException)
        {
            throw new InvalidDataException("is damaged: it ends too soon");
        }
    }

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Magic);
        writer.Write(Version);
        Fingerprint.Write(writer);
        foreach (long number in (long[])[Mark.InitialStates, Mark.States, Mark.Next, Mark.LevelEnd]) writer.Write(number);
        foreach (int number in (int[])[Mark.Level, Mark.Depth, Mark.BlockSize]) writer.Write(number);
        writer.Write(StatesSum);
        WriteAll(writer, Witnesses, witness =>
        {
            writer.Write(witness?.Number ?? -1);
            if (witness is not null) WriteAll(writer, witness.State, writer.Write);
        });
        WriteAll(writer, Covered, writer.Write);
        WriteAll(writer, Ancestry, note =>
        {
            writer.Write(note.FirstParent);
            writer.Write(note.FirstChild);
        });
        writer.Write(Checksum.Append(0, stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    static SearchMark ReadMark(BinaryReader reader) => new()
    {
        InitialStates = reader.ReadInt64(),
        States = reader.ReadInt64(),
        Next = reader.ReadInt64(),
        LevelEnd = reader.ReadInt64(),
        Level = reader.ReadInt32(),
        Depth = reader.ReadInt32(),
        BlockSize = reader.ReadInt32(),
    };

    static T[] ReadAll<T>(BinaryReader reader, Func<T> read)
    {
        List<T> items = [];
        for (int left = reader.ReadInt32(); left > 0; left--) items.Add(read());
        return [.. items];
    }

    static void WriteAll<T>(BinaryWriter writer, T[] items, Action<T> write)
    {
        writer.Write(items.Length);
        Array.ForEach(items, write);
    }
}
