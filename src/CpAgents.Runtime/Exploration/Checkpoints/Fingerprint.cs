namespace CpAgents.Engine.Exploration;

/// <summary>What a difference between two searches is about.</summary>
enum FingerprintKind
{
    Model,
    Parameters,
    Options,
    Code,

    /// <summary>Parameters as the caller gave them, which only some callers know.</summary>
    Arguments,
}

/// <summary>One named fact about a search. Checkpoints hold these texts, so a later release must word them the same.</summary>
/// <param name="Kind">What it is about.</param>
/// <param name="Name">What messages call it.</param>
/// <param name="Text">The fact in words.</param>
/// <param name="Digest">For a user's value: the hash of its contents, which is then compared in place of the text.</param>
readonly record struct FingerprintPart(FingerprintKind Kind, string Name, string Text, string Digest = "")
{
    /// <summary>Whether different values may give this same part. It is known only of a part that was taken in this process.</summary>
    public bool IsInexact { get; init; }

    public bool Matches(FingerprintPart other) => Digest == other.Digest && (Digest.Length > 0 || Text == other.Text);
}

/// <summary>
/// All that two searches must agree on for the packed states of one to mean the same to the other. Limits, threads and the build
/// of CpAgents itself are no part of it.
/// </summary>
sealed class Fingerprint(IReadOnlyList<FingerprintPart> parts, int format = Checkpoint.Version)
{
    const int MostShown = 60;

    public IReadOnlyList<FingerprintPart> Parts { get; } = parts;

    /// <summary>The format of checkpoints in whose way the parts are worded.</summary>
    public int Format { get; } = format;

    public static Fingerprint Of(SearchSession session) => Of(session, session.Options);

    public static Fingerprint Of(SearchSession session, CheckOptions options)
    {
        List<FingerprintPart> parts = new FingerprintBuilder(session.System, options, Checkpoint.Version).Build();
        parts.AddRange(FingerprintBuilder.PartsOf(session.Simpler));
        return new(parts, Checkpoint.Version);
    }

    public static Fingerprint Of(SystemInstance system, CheckOptions options, int format = Checkpoint.Version) =>
        new(new FingerprintBuilder(system, options, format).Build(), format);

    /// <inheritdoc cref="FingerprintBuilder.BuildOf"/>
    public static FingerprintPart BuildOf(Type type) => FingerprintBuilder.BuildOf(type);

    public static Fingerprint Read(BinaryReader reader, int format = Checkpoint.Version)
    {
        List<FingerprintPart> parts = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            var kind = (FingerprintKind)reader.ReadByte();
            string name = reader.ReadString();
            string text = reader.ReadString();
            parts.Add(new(kind, name, text, format == 1 ? "" : reader.ReadString()));
        }

        return new(parts, format);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Parts.Count);
        foreach (FingerprintPart part in Parts)
        {
            writer.Write((byte)part.Kind);
            writer.Write(part.Name);
            writer.Write(part.Text);
            writer.Write(part.Digest);
        }
    }

    public bool Has(FingerprintKind kind) => Parts.Any(part => part.Kind == kind);

    public Fingerprint With(FingerprintPart part) => new([.. Parts, part], Format);

    public Fingerprint Without(FingerprintKind kind) => new([.. Parts.Where(part => part.Kind != kind)], Format);

    /// <summary>
    /// The first difference, as in "other options: the strategy is All there and Interleaved here", or null if there is none.
    /// </summary>
    public string? DifferenceFrom(Fingerprint there)
    {
        if (there.FirstUnmatchedIn(this) is var (old, present)) return Describe(old, there: old, here: present);
        return FirstUnmatchedIn(there) is var (added, absent) ? Describe(added, there: absent, here: added) : null;
    }

    static string Describe(FingerprintPart part, FingerprintPart? there, FingerprintPart? here)
    {
        string subject = part.Kind switch
        {
            FingerprintKind.Model => "another model",
            FingerprintKind.Parameters or FingerprintKind.Arguments => "other parameters",
            FingerprintKind.Options => "other options",
            _ => "other code",
        };
        string thereText = there?.Text ?? "absent";
        string hereText = here?.Text ?? "absent";
        if (thereText == hereText) return $"{subject}: {part.Name} differs in its type, or in a part that is too deep to show";

        // A long text is shown from shortly before the place where the two differ.
        bool isLong = Math.Max(thereText.Length, hereText.Length) > MostShown;
        int start = isLong ? Math.Max(0, thereText.AsSpan().CommonPrefixLength(hereText) - (MostShown / 3)) : 0;
        return $"{subject}: {part.Name} is {Excerpt(thereText, start)} there and {Excerpt(hereText, start)} here".ReplaceLineEndings(" ");
    }

    static string Excerpt(string text, int start)
    {
        if (text.Length == 0) return "empty";
        string shown = text.Length - start > MostShown ? $"{text.AsSpan(start, MostShown)}..." : text[start..];
        return start > 0 ? "..." + shown : shown;
    }

    /// <summary>The first of these parts that the other lacks, and what the other has under its name.</summary>
    (FingerprintPart Part, FingerprintPart? Counterpart)? FirstUnmatchedIn(Fingerprint other)
    {
        ILookup<(FingerprintKind, string), FingerprintPart> byName = other.Parts.ToLookup(part => (part.Kind, part.Name));
        foreach (FingerprintPart part in Parts)
        {
            FingerprintPart[] namesakes = [.. byName[(part.Kind, part.Name)]];
            if (!Array.Exists(namesakes, part.Matches)) return (part, namesakes.Length > 0 ? namesakes[0] : null);
        }

        return null;
    }
}
