using System.Text;
using System.Text.Unicode;

namespace CpAgents.Engine.Reporting;

/// <summary>Reads a text file in any Unicode encoding, with any line ends, as UTF-8 with line feeds.</summary>
static class TextFile
{
    public const int MostBytes = 256 << 20;

    /// <exception cref="InvalidDataException">The file is missing, too large or not Unicode text.</exception>
    public static byte[] Read(string path)
    {
        if (path.Length == 0) throw new InvalidDataException("The file's name is empty. Name a saved trace or a log.");
        if (Directory.Exists(path))
            throw SavedRun.Unusable(path, null, "this is a folder. Name a file in it, such as Deadlock.trace.json.");
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return Normalise(path, ReadAll(path, file));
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

    // A pipe has no length, so the limit is kept while reading too.
    static byte[] ReadAll(string path, FileStream file)
    {
        using var all = new MemoryStream();
        var block = new byte[1 << 16];
        for (int count; (count = file.Read(block)) > 0; all.Write(block, 0, count))
        {
            if (all.Length + count > MostBytes || (file.CanSeek && file.Length > MostBytes))
                throw SavedRun.Unusable(path, null, $"it is larger than the limit of {Words.Bytes(MostBytes)}.");
        }

        return all.ToArray();
    }

    static byte[] Normalise(string path, byte[] bytes)
    {
        // JSON starts with an ASCII character, so zeros give away UTF-16 and UTF-32 even without a byte-order mark.
        Encoding? wide = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] =>
                new UTF32Encoding(bigEndian: false, byteOrderMark: false, throwOnInvalidCharacters: true),
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] =>
                new UTF32Encoding(bigEndian: true, byteOrderMark: false, throwOnInvalidCharacters: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(bigEndian: false, byteOrderMark: false, throwOnInvalidBytes: true),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(bigEndian: true, byteOrderMark: false, throwOnInvalidBytes: true),
            _ => null,
        };
        try
        {
            if (wide is not null) bytes = Encoding.UTF8.GetBytes(wide.GetString(bytes));
        }
        catch (DecoderFallbackException broken)
        {
            throw SavedRun.Unusable(path, $"byte {Words.Number(Math.Max(0, broken.Index))}",
                $"it starts as {wide!.WebName.ToUpperInvariant()} text, but is cut short or damaged.");
        }

        bytes = WithLineFeeds(bytes);
        if (Utf8.IsValid(bytes)) return bytes;
        int valid = 0;
        while (Rune.DecodeFromUtf8(bytes.AsSpan(valid), out _, out int length) == System.Buffers.OperationStatus.Done) valid += length;
        throw SavedRun.Unusable(path, $"line {Words.Digits(bytes.AsSpan(0, valid).Count((byte)'\n') + 1)}",
            bytes is [0x1F, 0x8B, ..] or [0x50, 0x4B, 3, 4, ..]
            ? "it is compressed. Unpack it first."
            : "it is not UTF-8 or UTF-16 text. Save it as UTF-8.");
    }

    /// <summary>Also drops a byte-order mark at the start of any line, which joining files leaves there.</summary>
    static byte[] WithLineFeeds(byte[] bytes)
    {
        int length = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            if (bytes[i] == 0xEF && (length == 0 || bytes[length - 1] == '\n') && bytes.AsSpan(i).StartsWith(Encoding.UTF8.Preamble))
                i += 2;
            else if (bytes[i] != '\r') bytes[length++] = bytes[i];
            else if (!bytes.AsSpan(i).StartsWith("\r\n"u8) && !bytes.AsSpan(i).StartsWith("\r\r\n"u8)) bytes[length++] = (byte)'\n';
        }

        return length == bytes.Length ? bytes : bytes[..length];
    }
}
