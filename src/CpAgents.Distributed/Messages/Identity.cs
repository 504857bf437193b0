namespace CpAgents.Distributed;

/// <summary>What a worker and its caller must agree on: the model's fingerprint, and the build of the code that searches.</summary>
static class Identity
{
    public static byte[] Of(SearchSession session)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        Take(session).Write(writer);
        return bytes.ToArray();
    }

    /// <summary>How a worker's session differs from its caller's, in words for the caller, or null.</summary>
    public static string? Difference(SearchSession session, byte[] callers)
    {
        using var reader = new BinaryReader(new MemoryStream(callers));
        return Fingerprint.Read(reader).DifferenceFrom(Take(session));
    }

    // The arguments are left out, since the worker reads its own from the caller's.
    static Fingerprint Take(SearchSession session) => Fingerprint.Of(session, session.Options with { Arguments = [] })
        .With(Fingerprint.BuildOf(typeof(SystemBase))).With(Fingerprint.BuildOf(typeof(Checker)))
        .With(Fingerprint.BuildOf(typeof(Identity)));
}
