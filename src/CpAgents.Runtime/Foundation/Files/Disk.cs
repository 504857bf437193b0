namespace CpAgents.Engine.Foundation;

/// <summary>The disk failed during a search. The message is for the user.</summary>
sealed class DiskException(string message, Exception cause) : Exception(message, cause);

/// <summary>Turns what the file system throws into one line that names the path, the cause and the cure.</summary>
static class Disk
{
    /// <summary>Runs what prepares a directory before a search.</summary>
    /// <exception cref="ArgumentException">The directory cannot be used.</exception>
    public static T Prepare<T>(string directory, string purpose, Func<T> prepare)
    {
        try
        {
            return prepare();
        }
        catch (Exception thrown) when (IsFailure(thrown))
        {
            throw new ArgumentException($"{directory} cannot be used for {purpose}: {Cause(thrown)}. "
                + "Name a directory that you may write to and that no other search is using.");
        }
    }

    /// <summary>.NET reports a file that outgrows the size allowed to it as an argument out of range.</summary>
    public static bool IsFailure(Exception thrown) => thrown is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static DiskException WriteFailed(string directory, Exception thrown) =>
        new($"Writing to {directory} failed: {Cause(thrown)}. Free some space there, or use another disk.", thrown);

    public static DiskException ReadFailed(string directory, Exception thrown) =>
        new($"Reading from {directory} failed: {Cause(thrown)}. Check that disk, or use another.", thrown);

    static string Cause(Exception thrown) =>
        thrown is ArgumentOutOfRangeException ? "the file is as large as it may be" : thrown.Message.ReplaceLineEndings(" ").TrimEnd('.');
}
