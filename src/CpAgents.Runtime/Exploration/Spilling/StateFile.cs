using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// The list of states on disk: their words and nothing else, by number. It only grows, and an append counts whole or not at all.
/// </summary>
/// <param name="handle">The open file, which this then owns.</param>
/// <param name="directory">Where it is, for messages.</param>
/// <param name="session">Gives the size of a state and the budget.</param>
sealed class StateFile(SafeFileHandle handle, string directory, SearchSession session) : IDisposable
{
    readonly int words = session.System.Words;

    // Outside the budget, so that a checkpoint can still be written when that is spent. It is 256 KiB at most, or one state.
    readonly ulong[] buffer = new ulong[PieceFor(session) * session.System.Words];

    public long Count { get; private set; }

    /// <summary>The checksum of all those states.</summary>
    public uint Sum { get; private set; }

    public long Bytes => RandomAccess.GetLength(handle);

    /// <summary>How many states to read or write at once: few enough to stay in a processor's cache.</summary>
    public int Piece { get; } = PieceFor(session);

    /// <summary>Makes a file that is gone when its process is, however that ends.</summary>
    public static StateFile Scratch(string directory, SearchSession session) => Disk.Prepare(directory, "spilling", () =>
    {
        Directory.CreateDirectory(directory);
        string path = Path.Combine(directory, $"cpagents-{Guid.NewGuid():N}.spill");
        SafeFileHandle handle = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None,
            OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None);
        if (!OperatingSystem.IsWindows()) File.Delete(path);
        return new StateFile(handle, directory, session);
    });

    /// <summary>Takes the first states of the file as they are, if they have the checksum.</summary>
    public bool TryAdopt(long count, uint expected, Action<long> report)
    {
        if (Bytes / sizeof(ulong) / words < count) return false;
        uint sum = 0;
        for (long start = 0; start < count; start += Piece)
        {
            report(start);
            sum = Checksum.Append(sum, MemoryMarshal.AsBytes(ReadPiece(start, count)));
        }

        if (sum != expected) return false;
        Count = count;
        Sum = sum;
        return true;
    }

    /// <summary>Reads whole states. Threads may do so together.</summary>
    public void Read(long start, Span<ulong> states)
    {
        try
        {
            long offset = start * words * sizeof(ulong);
            for (Span<byte> left = MemoryMarshal.AsBytes(states); !left.IsEmpty;)
            {
                int read = RandomAccess.Read(handle, left, offset);
                if (read == 0) throw new EndOfStreamException("the file of states has become shorter");
                left = left[read..];
                offset += read;
            }
        }
        catch (Exception thrown) when (Disk.IsFailure(thrown))
        {
            throw Disk.ReadFailed(directory, thrown);
        }
    }

    /// <summary>Adds the states from <paramref name="start"/> up to <paramref name="end"/> to a list.</summary>
    public void Load(StateList list, long start, long end, StopSignal stop)
    {
        for (; start < end; start += Piece)
        {
            stop.ThrowIfRequested();
            ReadOnlySpan<ulong> piece = ReadPiece(start, end);
            for (int at = 0; at < piece.Length; at += words) list.Add(piece.Slice(at, words));
        }
    }

    /// <summary>
    /// Appends <paramref name="count"/> states of a list from <paramref name="start"/> on, passing over those that are known.
    /// </summary>
    public void Append(StateList list, long start, long count, Repeats? known = null)
    {
        uint sum = Sum;
        for (long done = 0; done < count;)
        {
            int size = (int)Math.Min(Piece, count - done);
            for (int filled = 0; filled < size; start++)
            {
                Span<ulong> place = buffer.AsSpan(filled * words, words);
                list.Read<ManyWords>(start, place).CopyTo<ManyWords>(new(place), words);
                filled += known?.Has(start) == true ? 0 : 1;
            }

            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(buffer.AsSpan(0, size * words));
            Write(bytes, (Count + done) * words * sizeof(ulong));
            sum = Checksum.Append(sum, bytes);
            done += size;
        }

        Count += count;
        Sum = sum;
    }

    /// <summary>Appends the whole states that a source gives, piece by piece. If the source throws, none of them counts.</summary>
    public void Append(IEnumerable<ReadOnlyMemory<byte>> pieces)
    {
        uint sum = Sum;
        long offset = Count * words * sizeof(ulong);
        foreach (ReadOnlyMemory<byte> piece in pieces)
        {
            Write(piece.Span, offset);
            sum = Checksum.Append(sum, piece.Span);
            offset += piece.Length;
        }

        Count = offset / sizeof(ulong) / words;
        Sum = sum;
    }

    /// <summary>Returns when all that was appended would survive a power cut.</summary>
    public void Flush() => RandomAccess.FlushToDisk(handle);

    public void Dispose() => handle.Dispose();

    static int PieceFor(SearchSession session) =>
        (int)Math.Max(1, Math.Min(1 << 15, (session.Budget.Limit >> 8) / session.Workers.Length) / session.System.Words);

    Span<ulong> ReadPiece(long start, long end)
    {
        Span<ulong> piece = buffer.AsSpan(0, (int)Math.Min(Piece, end - start) * words);
        Read(start, piece);
        return piece;
    }

    void Write(ReadOnlySpan<byte> bytes, long offset)
    {
        try
        {
            session.Options.BeforeDiskWrite?.Invoke();
            RandomAccess.Write(handle, bytes, offset);
        }
        catch (Exception thrown) when (Disk.IsFailure(thrown))
        {
            throw Disk.WriteFailed(directory, thrown);
        }
    }
}
