namespace CpAgents.Engine.Analyses;

/// <summary>
/// Unfolds a term one point at a time into <em>branches</em>, the ways in which it can hold. A branch is a sorted set of
/// <em>obligations</em> for the rest of the run.
/// </summary>
/// <remarks>
/// An obligation is a word with a subformula's number above a strength. Of two obligations for one subformula the stronger implies the
/// other. So the strength of a bounded release is the ticks for which it must still hold, that of a bounded until is the complement of
/// the ticks that it may still wait, and that of an until without a bound says whether it has just been postponed. A condition on
/// cycles is carried along for good, and its strength says whether the run has passed the point at which it was asked for.
/// </remarks>
sealed class Tableau
{
    const uint Postponed = 1, Begun = 1;

    readonly Action<int> spend;
    readonly List<Node> nodes = [];

    // By term: its node for each combination of being negated and of recurring.
    readonly Dictionary<Term, Node?[]> variants = [];
    readonly Dictionary<ulong, List<ulong[]>> unfolded = [];

    /// <summary>Prepares a term.</summary>
    /// <param name="term">The term.</param>
    /// <param name="spend">Is told of the steps of work as they are done. It may throw to stop the work.</param>
    public Tableau(Term term, Action<int> spend)
    {
        this.spend = spend;
        Start = Obligation(Normalize(term, isNegated: false, recurs: false));
    }

    public ulong Start { get; }

    /// <summary>The predicates that the term reads.</summary>
    public List<int> Predicates { get; } = [];

    /// <summary>The action tests that the term reads.</summary>
    public List<int> Tests { get; } = [];

    /// <summary>There is one for each until that can be postponed again and again. A run must not postpone any forever.</summary>
    public int AcceptanceSets { get; private set; }

    /// <summary>The branches that meet some obligations at a point, without those that only ask more than another.</summary>
    public List<ulong[]> Unfold(ReadOnlySpan<ulong> obligations, ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label)
    {
        unfolded.Clear();
        List<ulong[]> branches = [[]];
        foreach (ulong obligation in obligations) branches = Both(branches, Unfold(obligation, values, label));
        return branches;
    }

    /// <summary>The acceptance sets of the untils that a branch postpones.</summary>
    public int[] PostponedBy(ulong[] branch)
    {
        List<int> sets = [];
        foreach (ulong obligation in branch)
        {
            int set = NodeOf(obligation).AcceptanceSet;
            if (set >= 0 && StrengthOf(obligation) == Postponed) sets.Add(set);
        }

        return [.. sets];
    }

    /// <summary>The obligations that a branch leaves, with or without those that a release among them will bring up anyway.</summary>
    public ReadOnlySpan<ulong> LeftBy(ulong[] branch, bool keepsImplied)
    {
        var left = new ulong[branch.Length];
        int count = 0;
        foreach (ulong obligation in branch)
        {
            Node node = NodeOf(obligation);
            if (!keepsImplied && IsImplied(node, branch)) continue;
            left[count++] = node.IsEndlessUntil ? obligation & ~(ulong)Postponed : obligation;
        }

        return left.AsSpan(0, count);
    }

    /// <summary>Whether an obligation can come up forever on an accepting run: a condition, or in or under an endless release.</summary>
    public bool Recurs(ulong obligation) => NodeOf(obligation).Recurs;

    /// <summary>The condition on cycles that an obligation carries along from an earlier point, or null.</summary>
    public Acceptance? ConditionOf(ulong obligation) => StrengthOf(obligation) == Begun ? NodeOf(obligation).Term.Condition : null;

    /// <summary>
    /// Whether a run that is cut off may leave an obligation open: one that only forbids, or a recurring one whose time has not come.
    /// </summary>
    public bool IsExcused(ulong obligation) => NodeOf(obligation) is { IsRelease: true } or { Recurs: true, IsEndlessUntil: false };

    /// <summary>Whether an obligation is met by a run that repeats one point forever.</summary>
    public bool IsMetAtRest(ulong obligation, ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label) =>
        NodeOf(obligation).Term.HoldsAt(values, label) != NodeOf(obligation).IsNegated;

    static int SubformulaOf(ulong obligation) => (int)(obligation >> 32);

    static uint StrengthOf(ulong obligation) => (uint)obligation;

    static ulong Obligation(Node node)
    {
        uint strength = 0;
        if (node.Bound >= 0) strength = node.IsRelease ? (uint)node.Bound : ~(uint)node.Bound;
        return ((ulong)node.Number << 32) | strength;
    }

    static bool AsksNoMore(ulong[] branch, ulong[] than)
    {
        int at = 0;
        foreach (ulong obligation in branch)
        {
            while (at < than.Length && than[at] < obligation) at++;
            if (at == than.Length || SubformulaOf(than[at]) != SubformulaOf(obligation)) return false;
        }

        return true;
    }

    static ulong[] Merge(ulong[] first, ulong[] second)
    {
        var merged = new ulong[first.Length + second.Length];
        int count = 0, inFirst = 0, inSecond = 0;
        while (inFirst + inSecond < merged.Length)
        {
            bool takesFirst = inSecond == second.Length || (inFirst < first.Length && first[inFirst] < second[inSecond]);
            ulong obligation = takesFirst ? first[inFirst++] : second[inSecond++];

            // Of two obligations for one subformula the stronger comes later, and replaces the other.
            if (count > 0 && SubformulaOf(merged[count - 1]) == SubformulaOf(obligation)) count--;
            merged[count++] = obligation;
        }

        return merged[..count];
    }

    Node NodeOf(ulong obligation) => nodes[SubformulaOf(obligation)];

    bool IsImplied(Node node, ulong[] branch)
    {
        if (node.Bound >= 0 || node.Term.Condition is not null) return false;
        foreach (ulong other in branch)
        {
            if (NodeOf(other).IsRelease && NodeOf(other).Right == node) return true;
        }

        return false;
    }

    // Pushes negations down to the predicates and action tests. A negated until is a release.
    Node Normalize(Term term, bool isNegated, bool recurs)
    {
        if (term.Connective == Connective.Not) return Normalize(term.Left!, !isNegated, recurs);
        recurs |= term is { Connective: Connective.Until, Number: < 0 } && isNegated;
        recurs |= term.Condition is not null;
        if (!variants.TryGetValue(term, out Node?[]? known))
        {
            known = new Node?[4];
            variants.Add(term, known);
        }

        int variant = (isNegated ? 2 : 0) + (recurs ? 1 : 0);
        if (known[variant] is { } same) return same;
        Node? left = term.Left is null ? null : Normalize(term.Left, isNegated, recurs);
        Node? right = term.Right is null ? null : Normalize(term.Right, isNegated, recurs);
        var node = new Node(nodes.Count, term, isNegated, recurs, left, right);
        if (node.IsEndlessUntil && recurs) node.AcceptanceSet = AcceptanceSets++;
        if (term.Connective == Connective.State) Predicates.Add(term.Number);
        if (term.Connective == Connective.Action) Tests.Add(term.Number);
        nodes.Add(node);
        known[variant] = node;
        return node;
    }

    List<ulong[]> Unfold(ulong obligation, ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label)
    {
        Node node = NodeOf(obligation);
        if (node.Term.Condition is not null) return [[obligation | Begun]];
        if (node.Left is null) return IsMetAtRest(obligation, values, label) ? [[]] : [];
        if (node.Term.Connective == Connective.Next) return [[Obligation(node.Left)]];
        if (unfolded.TryGetValue(obligation, out List<ulong[]>? known)) return known;

        List<ulong[]> left = Unfold(Obligation(node.Left), values, label);
        List<ulong[]> right = Unfold(Obligation(node.Right!), values, label);
        List<ulong[]> branches = Combine(obligation, left, right);
        unfolded.Add(obligation, branches);
        return branches;
    }

    List<ulong[]> Combine(ulong obligation, List<ulong[]> left, List<ulong[]> right)
    {
        Node node = NodeOf(obligation);
        if (node.Term.Connective != Connective.Until) return node.IsConjunction ? Both(left, right) : Either(left, right);

        bool isBounded = node.Bound >= 0;
        bool isLastTick = isBounded && StrengthOf(obligation) == (node.IsRelease ? 0 : uint.MaxValue);
        if (isLastTick) return right;
        if (node.IsRelease)
        {
            ulong continued = isBounded ? obligation - 1 : obligation;
            return Both(right, Either(left, [[continued]]));
        }

        ulong postponed = isBounded ? obligation + 1 : obligation | Postponed;
        return Either(right, Both(left, [[postponed]]));
    }

    List<ulong[]> Both(List<ulong[]> first, List<ulong[]> second) => Either([], first.SelectMany(_ => second, Merge));

    List<ulong[]> Either(List<ulong[]> first, IEnumerable<ulong[]> second)
    {
        List<ulong[]> branches = [.. first];
        foreach (ulong[] branch in second)
        {
            spend(1 + branches.Count);
            if (branches.Exists(other => AsksNoMore(other, branch))) continue;
            branches.RemoveAll(other => AsksNoMore(branch, other));
            branches.Add(branch);
        }

        return branches;
    }

    /// <summary>A subformula in negation normal form.</summary>
    sealed class Node(int number, Term term, bool isNegated, bool recurs, Node? left, Node? right)
    {
        public int Number { get; } = number;

        public Term Term { get; } = term;

        public bool IsNegated { get; } = isNegated;

        public bool Recurs { get; } = recurs;

        public Node? Left { get; } = left;

        public Node? Right { get; } = right;

        public int AcceptanceSet { get; set; } = -1;

        public int Bound => Term.Connective == Connective.Until ? Term.Number : -1;

        public bool IsConjunction => Term.Connective == (IsNegated ? Connective.Or : Connective.And);

        public bool IsRelease => Term.Connective == Connective.Until && IsNegated;

        public bool IsEndlessUntil => Term is { Connective: Connective.Until, Number: < 0 } && !IsNegated;
    }
}
