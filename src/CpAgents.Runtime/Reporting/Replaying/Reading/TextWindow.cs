using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace CpAgents.Engine.Reporting;

/// <summary>The part of a text that is read but not used yet, with its line and column. It grows to hold one line or value.</summary>
sealed class TextWindow(TextSource source, MemoryBudget budget)
{
    /// <summary>The most bytes in one line or JSON value.</summary>
    const int MostBytes = 256 << 20;

    const int ShortLength = 1 << 16;

    byte[] buffer = new byte[4 * ShortLength];
    int start, end;

    public ReadOnlySpan<byte> Unread => buffer.AsSpan(start, end - start);

    /// <summary>Whether nothing follows <see cref="Unread"/>.</summary>
    public bool IsFinal { get; private set; }

    /// <summary>The line on which <see cref="Unread"/> starts, from 1.</summary>
    public long Line { get; private set; } = 1;

    /// <summary>How many bytes of that line have been used.</summary>
    public long Column { get; private set; }

    public static string PlaceOf(long line) => $"line {Words.Digits(line)}";

    /// <summary>Reads on. Returns false if there was no more.</summary>
    /// <exception cref="InvalidDataException">The unread part is too long.</exception>
    /// <exception cref="StopException">The unread part does not fit in memory, or a stop was requested.</exception>
    public bool Extend()
    {
        int before = end - start;
        if (before > MostBytes) throw TooLong();

        // A long value is parsed anew after each call, so doubling keeps the time linear.
        int wanted = before < ShortLength ? before + 1 : Math.Min(2 * before, MostBytes + 1);
        while (!IsFinal && end - start < wanted)
        {
            ReadOnlySpan<byte> block = source.Next();
            IsFinal = block.IsEmpty;
            MakeRoom(block.Length, wanted);
            block.CopyTo(buffer.AsSpan(end));
            end += block.Length;
        }

        return end - start > before;
    }

    public bool StartsWith(ReadOnlySpan<byte> prefix)
    {
        while (end - start < prefix.Length && prefix.StartsWith(Unread))
        {
            if (!Extend()) return false;
        }

        return Unread.StartsWith(prefix);
    }

    /// <summary>The length of the unread text before a mark, or else of all the rest. It reads on as far as that takes.</summary>
    public int LengthBefore(ReadOnlySpan<byte> mark)
    {
        while (true)
        {
            int found = Unread.IndexOf(mark);
            if (found >= 0) return found;
            if (!Extend()) return end - start;
        }
    }

    /// <summary>Passes over bytes that have been used.</summary>
    /// <exception cref="InvalidDataException">They are not UTF-8.</exception>
    public void Advance(int count)
    {
        ReadOnlySpan<byte> used = Unread[..count];
        if (!Utf8.IsValid(used)) throw NotText(used);
        int lastBreak = used.LastIndexOf((byte)'\n');
        if (lastBreak >= 0) Line += used.Count((byte)'\n');
        Column = lastBreak < 0 ? Column + count : count - lastBreak - 1;
        start += count;
    }

    /// <summary>Passes over a run of zero bytes without keeping it.</summary>
    public void SkipZeros()
    {
        long zeros = 0;
        while (StartsWith([0]))
        {
            int count = Unread.Length - Unread.TrimStart((byte)0).Length;
            zeros += count;
            if (zeros > MostBytes) throw TooLong();
            Advance(count);
        }
    }

    void MakeRoom(int more, int wanted)
    {
        if (end + more <= buffer.Length) return;
        int length = end - start;
        byte[] roomy = buffer;
        if (length + more > buffer.Length)
        {
            int size = Math.Max(wanted, length) + (2 * ShortLength);
            budget.Take(size);
            roomy = GC.AllocateUninitializedArray<byte>(size);
        }

        Unread.CopyTo(roomy);
        buffer = roomy;
        start = 0;
        end = length;
    }

    InvalidDataException TooLong() => SavedRun.Unusable(source.Name, PlaceOf(Line),
        $"what starts here is larger than the limit of {Words.Bytes(MostBytes)} for one line or one saved trace.");

    InvalidDataException NotText(ReadOnlySpan<byte> bytes)
    {
        int valid = 0;
        while (Rune.DecodeFromUtf8(bytes[valid..], out _, out int length) == OperationStatus.Done) valid += length;
        return SavedRun.Unusable(source.Name, PlaceOf(Line + bytes[..valid].Count((byte)'\n')),
            "it is not UTF-8 or UTF-16 text. Save it as UTF-8.");
    }
}
