using System.Text;

namespace CpAgents.Engine.Foundation;

/// <summary>Writes a file beside its place and then moves it there, so that a failure never spoils the file that was there.</summary>
static class AtomicFile
{
    public static void Write(string path, Action<Stream> write)
    {
        string scratch = $"{path}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (var stream = new FileStream(scratch, FileMode.CreateNew)) write(stream);
            File.Move(scratch, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = failure.Message.Replace(Path.GetFileName(scratch), Path.GetFileName(path), StringComparison.Ordinal);
            throw new IOException($"Cannot write {path}. {cause}", failure);
        }
        finally
        {
            if (File.Exists(scratch)) File.Delete(scratch);
        }
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer =
            new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });
}
