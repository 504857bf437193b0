using System.Text;

namespace CpAgents.Engine.Reporting;

/// <summary>Reads a file or a pipe block by block, in any Unicode encoding and with any line ends, as UTF-8 with line feeds.</summary>
sealed class TextSource : IDisposable
{
    const int BlockBytes = 1 << 16, SignatureBytes = 4, PollMilliseconds = 20;

    readonly FileStream file;
    readonly StopSignal stop;
    readonly byte[] raw = new byte[BlockBytes + SignatureBytes];

    // UTF-8 takes at most half as much again as UTF-16. The rest is for what the last block held back.
    readonly byte[] text = new byte[2 * BlockBytes];
    char[] letters = [];
    Encoding? wideEncoding;
    Decoder? decoder;
    long offset;
    int heldReturns;
    bool hasEnded;

    /// <exception cref="InvalidDataException">The file is missing or cannot be read.</exception>
    public TextSource(string path, StopSignal stop)
    {
        Name = path;
        this.stop = stop;
        file = Open(path);
    }

    /// <summary>The file's name, for messages.</summary>
    public string Name { get; }

    /// <summary>The next block, which stays valid until the next call. It is empty only at the end.</summary>
    /// <exception cref="InvalidDataException">The file cannot be read, or is not text.</exception>
    /// <exception cref="StopException">A stop was requested.</exception>
    public ReadOnlySpan<byte> Next()
    {
        while (!hasEnded)
        {
            int count = offset == 0 ? ReadStart() : Read(0);
            hasEnded = count == 0;
            text.AsSpan(0, heldReturns).Fill((byte)'\r');
            int length = heldReturns + Transcode(raw.AsSpan(0, count), text.AsSpan(heldReturns));
            offset += count;
            Span<byte> block = ReplaceReturns(text.AsSpan(0, length));
            if (!block.IsEmpty) return block;
        }

        return [];
    }

    public void Dispose() => file.Dispose();

    static FileStream Open(string path)
    {
        if (path.Length == 0) throw new InvalidDataException("The file's name is empty. Name a saved trace or a log.");
        if (Directory.Exists(path))
            throw SavedRun.Unusable(path, null, "this is a folder. Name a file in it, such as Deadlock.trace.json.");
        try
        {
            // The system that writes a log may still have it open, and may rotate it.
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            throw SavedRun.Unusable(Path.GetFullPath(path), null, "there is no such file.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw SavedRun.Unusable(path, null, $"it cannot be read. {failure.Message}");
        }
    }

    // JSON starts with an ASCII character, so zeros give away UTF-16 and UTF-32 even without a byte-order mark.
    static Encoding? WideEncodingOf(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] =>
            new UTF32Encoding(bigEndian: false, byteOrderMark: false, throwOnInvalidCharacters: true),
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] =>
            new UTF32Encoding(bigEndian: true, byteOrderMark: false, throwOnInvalidCharacters: true),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(bigEndian: false, byteOrderMark: false, throwOnInvalidBytes: true),
        [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(bigEndian: true, byteOrderMark: false, throwOnInvalidBytes: true),
        _ => null,
    };

    /// <summary>Reads the first block, and tells the encoding from it.</summary>
    int ReadStart()
    {
        int count = 0;
        while (count < SignatureBytes)
        {
            int more = Read(count);
            if (more == 0) break;
            count += more;
        }

        ReadOnlySpan<byte> start = raw.AsSpan(0, count);
        if (start is [0x1F, 0x8B, ..] or [0x50, 0x4B, 3, 4, ..]) throw SavedRun.Unusable(Name, null, "it is compressed. Unpack it first.");
        wideEncoding = WideEncodingOf(start);
        decoder = wideEncoding?.GetDecoder();
        if (decoder is not null) letters = new char[raw.Length];
        return count;
    }

    int Read(int start)
    {
        stop.ThrowIfRequested();
        try
        {
            if (file.CanSeek) return file.Read(raw, start, BlockBytes);

            // A pipe may stay silent for longer than the time limit.
            Task<int> reading = file.ReadAsync(raw, start, BlockBytes);
            while (Task.WaitAny([reading], PollMilliseconds) < 0) stop.ThrowIfRequested();
            return reading.GetAwaiter().GetResult();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw SavedRun.Unusable(Name, null, $"it cannot be read. {failure.Message}");
        }
    }

    int Transcode(ReadOnlySpan<byte> block, Span<byte> utf8)
    {
        if (decoder is null)
        {
            block.CopyTo(utf8);
            return block.Length;
        }

        try
        {
            int count = decoder.GetChars(block, letters, flush: hasEnded);
            return Encoding.UTF8.GetBytes(letters.AsSpan(0, count), utf8);
        }
        catch (DecoderFallbackException broken)
        {
            throw SavedRun.Unusable(Name, $"byte {Words.Number(Math.Max(0, offset + broken.Index))}",
                $"it starts as {wideEncoding!.WebName.ToUpperInvariant()} text, but is cut short or damaged.");
        }
    }

    /// <summary>
    /// Makes a lone carriage return a line feed, and up to two before a line feed spaces. Those at the end of a block wait for the next.
    /// </summary>
    Span<byte> ReplaceReturns(Span<byte> block)
    {
        int length = block.Length;
        heldReturns = hasEnded ? 0 : Math.Min(2, length - block.TrimEnd((byte)'\r').Length);
        Span<byte> rest = block;
        for (int next = rest.IndexOf((byte)'\r'); next >= 0; next = rest.IndexOf((byte)'\r'))
        {
            rest = rest[next..];
            rest[0] = rest.StartsWith("\r\n"u8) || rest.StartsWith("\r\r\n"u8) ? (byte)' ' : (byte)'\n';
        }

        return block[..(length - heldReturns)];
    }
}
