namespace CpAgents.Engine.Analyses;

/// <summary>
/// Unfolds a term one point at a time, into the ways in which it can hold: each a set of <em>duties</em> for the rest of the run.
/// A duty is a word with a subformula's number above a strength. Of two duties for one subformula the stronger implies the other.
/// </summary>
sealed class Tableau
{
    const uint Postponed = 1;

    readonly StopSignal stop;
    readonly List<Node> nodes = [];
    readonly Dictionary<Term, Node?[]> variants = [];
    readonly Dictionary<ulong, List<ulong[]>> unfolded = [];

    public Tableau(Term term, bool isNegated, StopSignal stop)
    {
        this.stop = stop;
        Start = Duty(Normalize(term, isNegated, recurs: false));
    }

    public ulong Start { get; }

    /// <summary>The predicates that the term reads.</summary>
    public List<int> Predicates { get; } = [];

    /// <summary>The action tests that the term reads.</summary>
    public List<int> Tests { get; } = [];

    /// <summary>How many untils can be postponed again and again. A run must not postpone any of them forever.</summary>
    public int Promises { get; private set; }

    /// <summary>The ways to meet some duties at a point, without those that only ask more than another.</summary>
    public List<ulong[]> Unfold(ReadOnlySpan<ulong> duties, ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label)
    {
        unfolded.Clear();
        List<ulong[]> ways = [[]];
        foreach (ulong duty in duties) ways = Both(ways, Unfold(duty, values, label));
        return ways;
    }

    /// <summary>The promises that a way postpones.</summary>
    public int[] PostponedBy(ulong[] way)
    {
        List<int> promises = [];
        foreach (ulong duty in way)
        {
            if (NodeOf(duty).Promise >= 0 && (uint)duty == Postponed) promises.Add(NodeOf(duty).Promise);
        }

        return [.. promises];
    }

    /// <summary>The duties that a way leaves, with or without those that a release among them will bring up again anyway.</summary>
    public ReadOnlySpan<ulong> LeftBy(ulong[] way, bool keepsImplied)
    {
        var left = new ulong[way.Length];
        int count = 0;
        foreach (ulong duty in way)
        {
            bool isImplied = false;
            foreach (ulong other in way)
                isImplied |= NodeOf(other) is { IsRelease: true, Right: { Bound: < 0 } held } && held == NodeOf(duty);
            if (keepsImplied || !isImplied) left[count++] = NodeOf(duty).IsEndlessUntil ? duty & ~(ulong)Postponed : duty;
        }

        return left.AsSpan(0, count);
    }

    /// <summary>Whether a duty can come up forever on a run that keeps its promises: only in or under a release without a bound.</summary>
    public bool Recurs(ulong duty) => NodeOf(duty).Recurs;

    /// <summary>
    /// Whether a run that is cut off may leave a duty open: one that only forbids, or a recurring one whose time has not come.
    /// </summary>
    public bool IsExcused(ulong duty) => NodeOf(duty) is { IsRelease: true } or { Recurs: true, IsEndlessUntil: false };

    /// <summary>Whether a duty is met by a run that repeats one point forever.</summary>
    public bool IsMetAtRest(ulong duty, ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label) =>
        NodeOf(duty).Term.HoldsAt(values, label) != NodeOf(duty).IsNegated;

    static ulong Duty(Node node) =>
        ((ulong)node.Number << 32) | (node.Bound < 0 ? 0 : node.IsRelease ? (uint)node.Bound : ~(uint)node.Bound);

    static bool AsksNoMore(ulong[] way, ulong[] than)
    {
        int at = 0;
        foreach (ulong duty in way)
        {
            while (at < than.Length && than[at] < duty) at++;
            if (at == than.Length || than[at] >> 32 != duty >> 32) return false;
        }

        return true;
    }

    static ulong[] Merge(ulong[] first, ulong[] second)
    {
        var merged = new ulong[first.Length + second.Length];
        int count = 0;
        for (int i = 0, j = 0; i + j < merged.Length; count++)
        {
            ulong duty = j == second.Length || (i < first.Length && first[i] < second[j]) ? first[i++] : second[j++];
            if (count > 0 && merged[count - 1] >> 32 == duty >> 32) count--;
            merged[count] = duty;
        }

        return merged[..count];
    }

    Node NodeOf(ulong duty) => nodes[(int)(duty >> 32)];

    // Pushes negations down to the predicates and action tests. A negated until is a release.
    Node Normalize(Term term, bool isNegated, bool recurs)
    {
        if (term.Connective == Connective.Not) return Normalize(term.Left!, !isNegated, recurs);
        recurs |= term is { Connective: Connective.Until, Number: < 0 } && isNegated;
        if (!variants.TryGetValue(term, out Node?[]? known)) known = variants[term] = new Node?[4];
        int variant = (isNegated ? 2 : 0) + (recurs ? 1 : 0);
        if (known[variant] is { } same) return same;
        Node? left = term.Left is null ? null : Normalize(term.Left, isNegated, recurs);
        Node? right = term.Right is null ? null : Normalize(term.Right, isNegated, recurs);
        var node = new Node(nodes.Count, term, isNegated, recurs, left, right);
        if (node.IsEndlessUntil && recurs) node.Promise = Promises++;
        if (term.Connective is Connective.State or Connective.Action)
            (term.Connective == Connective.State ? Predicates : Tests).Add(term.Number);
        nodes.Add(node);
        return known[variant] = node;
    }

    List<ulong[]> Unfold(ulong duty, ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label)
    {
        Node node = NodeOf(duty);
        if (node.Left is null) return IsMetAtRest(duty, values, label) ? [[]] : [];
        if (node.Term.Connective == Connective.Next) return [[Duty(node.Left)]];
        if (unfolded.TryGetValue(duty, out List<ulong[]>? known)) return known;

        List<ulong[]> left = Unfold(Duty(node.Left), values, label), right = Unfold(Duty(node.Right!), values, label);
        bool isDue = node.Bound >= 0 && (uint)duty == (node.IsRelease ? 0 : uint.MaxValue);
        return unfolded[duty] = node.Term.Connective switch
        {
            Connective.And or Connective.Or =>
                node.Term.Connective == Connective.And != node.IsNegated ? Both(left, right) : Either(left, right),
            _ when isDue => right,
            _ when node.IsRelease => Both(right, Either(left, [[node.Bound < 0 ? duty : duty - 1]])),
            _ => Either(right, Both(left, [[node.Bound < 0 ? duty | Postponed : duty + 1]])),
        };
    }

    List<ulong[]> Both(List<ulong[]> first, List<ulong[]> second) => Either([], first.SelectMany(_ => second, Merge));

    List<ulong[]> Either(List<ulong[]> first, IEnumerable<ulong[]> second)
    {
        List<ulong[]> ways = [.. first];
        foreach (ulong[] way in second)
        {
            stop.ThrowIfRequested();
            if (ways.Exists(other => AsksNoMore(other, way))) continue;
            ways.RemoveAll(other => AsksNoMore(way, other));
            ways.Add(way);
        }

        return ways;
    }

    sealed class Node(int number, Term term, bool isNegated, bool recurs, Node? left, Node? right)
    {
        public int Number { get; } = number;

        public Term Term { get; } = term;

        public bool IsNegated { get; } = isNegated;

        public bool Recurs { get; } = recurs;

        public Node? Left { get; } = left;

        public Node? Right { get; } = right;

        public int Promise { get; set; } = -1;

        public int Bound => Term.Connective == Connective.Until ? Term.Number : -1;

        public bool IsRelease => Term.Connective == Connective.Until && IsNegated;

        public bool IsEndlessUntil => Term is { Connective: Connective.Until, Number: < 0 } && !IsNegated;
    }
}
