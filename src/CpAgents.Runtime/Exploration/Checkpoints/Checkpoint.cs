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
    /// <summary>The format that is written. Every earlier one is read too.</summary>
    public const int Version = 2;

    static ReadOnlySpan<byte> Magic => "CpAgents checkpoint\n"u8;

    /// <summary>What the stored states rest on, because an earlier resume could not compare it.</summary>
    public IReadOnlyList<VerdictAssumption> Assumptions { get; init; } = [];

    /// <summary>What the search had proved of its symmetry. It is empty without symmetry, and in format 1.</summary>
    public string[] SymmetryRecord { get; init; } = [];

    /// <exception cref="InvalidDataException">
    /// The bytes are no checkpoint that this release can read. The message continues "The checkpoint".
    /// </exception>
    public static Checkpoint Parse(byte[] bytes)
    {
        int body = Magic.Length + sizeof(int);
        int end = bytes.Length - sizeof(uint);
        if (end < body || !bytes.AsSpan().StartsWith(Magic)) throw new InvalidDataException("is damaged: it does not start as one does");
        if (Checksum.Append(0, bytes.AsSpan(0, end)) != BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(end)))
            throw new InvalidDataException("is damaged: its checksum is wrong");
        int format = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(Magic.Length));
        if (format is < 1 or > Version)
        {
            throw new InvalidDataException(
                $"has format {Words.Digits(format)}, and only a newer CpAgents reads formats past {Words.Digits(Version)}");
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, body, end - body));
        try
        {
            return Read(reader, format);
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
        WriteAll(writer, [.. Assumptions], assumption =>
        {
            writer.Write((byte)assumption.Kind);
            writer.Write(assumption.Subject);
            writer.Write(assumption.Message);
        });
        WriteAll(writer, SymmetryRecord, writer.Write);
        writer.Write(Checksum.Append(0, stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    static Checkpoint Read(BinaryReader reader, int format)
    {
        var fingerprint = Fingerprint.Read(reader, format);
        SearchMark mark = ReadMark(reader);
        uint statesSum = reader.ReadUInt32();
        Witness?[] witnesses = ReadAll(reader, () => ReadWitness(reader));
        bool[] covered = ReadAll(reader, reader.ReadBoolean);
        (long, long)[] ancestry = ReadAll(reader, () => (reader.ReadInt64(), reader.ReadInt64()));
        var checkpoint = new Checkpoint(fingerprint, mark, statesSum, witnesses, covered, ancestry);
        if (format == 1) return checkpoint;

        VerdictAssumption[] assumptions =
            ReadAll(reader, () => new VerdictAssumption((AssumptionKind)reader.ReadByte(), reader.ReadString(), reader.ReadString()));
        return checkpoint with { Assumptions = assumptions, SymmetryRecord = ReadAll(reader, reader.ReadString) };
    }

    static Witness? ReadWitness(BinaryReader reader)
    {
        long number = reader.ReadInt64();
        return number < 0 ? null : new(number, ReadAll(reader, reader.ReadUInt64));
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
