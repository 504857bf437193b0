namespace CpAgents.Engine.Graphs;

/// <summary>
/// An Emerson-Lei condition: says which cycles count, by the <em>marks</em> that they pass. It joins <c>Inf(mark)</c>, which a cycle
/// meets if it passes the mark, and <c>Fin(mark)</c>, which it meets if it does not, by "all" and "any".
/// </summary>
sealed class Acceptance
{
    public static readonly Acceptance True = new(Kind.All, []);
    public static readonly Acceptance False = new(Kind.Any, []);

    readonly Kind kind;
    readonly Acceptance[] parts;
    readonly int mark;

    Acceptance(Kind kind, Acceptance[] parts, int mark = 0)
    {
        this.kind = kind;
        this.parts = parts;
        this.mark = mark;
        Size = 1 + parts.Sum(part => part.Size);
    }

    enum Kind { Inf, Fin, All, Any }

    /// <summary>What it costs to judge the condition. A part that stands in several places counts each time.</summary>
    public long Size { get; }

    /// <summary>The parts of a condition that <see cref="FindObstacles"/> has returned.</summary>
    public ReadOnlySpan<Acceptance> Alternatives => parts;

    public static Acceptance Inf(int mark) => new(Kind.Inf, [], mark);

    public static Acceptance Fin(int mark) => new(Kind.Fin, [], mark);

    public static Acceptance All(params IEnumerable<Acceptance> parts) => Join(Kind.All, parts, neutral: True, decisive: False);

    public static Acceptance Any(params IEnumerable<Acceptance> parts) => Join(Kind.Any, parts, neutral: False, decisive: True);

    /// <summary>Whether a cycle counts that passes just these marks.</summary>
    public bool Holds(ReadOnlySpan<ulong> marks) => Judge(marks, mayAvoid: false);

    /// <summary>False if no cycle counts that passes only some of these marks.</summary>
    public bool MayHold(ReadOnlySpan<ulong> marks) => Judge(marks, mayAvoid: true);

    /// <summary>
    /// For marks on which the condition may hold: adds those that every cycle which counts must avoid, and returns the first part that
    /// fails and can be mended in several ways, if there is one.
    /// </summary>
    public Acceptance? FindObstacles(ReadOnlySpan<ulong> marks, Span<ulong> avoided)
    {
        if (Holds(marks)) return null;
        if (kind == Kind.Fin) BitSet.Set(avoided, mark);
        Acceptance? choice = null;
        Acceptance? onlyWay = null;
        foreach (Acceptance part in parts)
        {
            if (kind == Kind.All)
            {
                Acceptance? found = part.FindObstacles(marks, avoided);
                choice ??= found;
            }
            else if (part.MayHold(marks))
            {
                if (onlyWay is not null) return this;
                onlyWay = part;
            }
        }

        return onlyWay?.FindObstacles(marks, avoided) ?? choice;
    }

    /// <summary>Adds marks that a cycle still lacks, from among those of a component on which the condition holds.</summary>
    public void AddLacking(ReadOnlySpan<ulong> passed, ReadOnlySpan<ulong> available, Span<ulong> lacking)
    {
        if (Holds(passed)) return;
        if (kind == Kind.Inf) BitSet.Set(lacking, mark);
        foreach (Acceptance part in parts)
        {
            if (!part.Holds(available)) continue;
            part.AddLacking(passed, available, lacking);
            if (kind == Kind.Any) return;
        }
    }

    /// <summary>Adds the marks that stand in an <c>Inf</c>, and those that stand in a <c>Fin</c>.</summary>
    public void AddMarks(Span<ulong> helpful, Span<ulong> harmful)
    {
        if (kind == Kind.Inf) BitSet.Set(helpful, mark);
        if (kind == Kind.Fin) BitSet.Set(harmful, mark);
        foreach (Acceptance part in parts) part.AddMarks(helpful, harmful);
    }

    static Acceptance Join(Kind kind, IEnumerable<Acceptance> parts, Acceptance neutral, Acceptance decisive)
    {
        Acceptance[] flat = [.. parts.SelectMany(part => part.kind == kind ? part.parts : [part]).Distinct()];
        if (flat.Contains(decisive)) return decisive;
        if (flat.Length == 0) return neutral;
        return flat.Length == 1 ? flat[0] : new(kind, flat);
    }

    bool Judge(ReadOnlySpan<ulong> marks, bool mayAvoid)
    {
        if (kind == Kind.Inf) return BitSet.Has(marks, mark);
        if (kind == Kind.Fin) return mayAvoid || !BitSet.Has(marks, mark);
        bool decisive = kind == Kind.Any;
        foreach (Acceptance part in parts)
        {
            if (part.Judge(marks, mayAvoid) == decisive) return decisive;
        }

        return !decisive;
    }
}
