using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Exploration;

/// <summary>What one thread needs to examine states: its own copy of the system, its tick, and what it has found.</summary>
sealed class Worker
{
    const long AuditEvery = 1 << 12;

    /// <summary>Finding out what a property reads costs as much as judging thousands of states, so a small search does not.</summary>
    const long TablesAfter = 1 << 12;

    readonly Query? query;
    readonly DeadlockJudge deadlocks;
    readonly StepExaminer? steps;
    readonly Func<bool>?[] predicates;
    readonly bool[] decisiveValues, values;
    Canonizer? canonizer;
    ClaimProver? prover;
    ConstantFields? constantFields;

    // The numbers of the properties that are not decided yet.
    int[] open = [];
    bool seeksDeadlock;
    bool followsLongWaits = true;
    long examined, nextAudit = 1;

    public Worker(Tick tick, CheckOptions options, Query? query, SimplerSystem?[] simpler)
    {
        Tick = tick;
        this.query = query;
        List<SystemProperty> properties = System.Description.Properties;
        Findings = Findings.For(System.Description);
        steps = StepExaminer.For(tick, Findings, simpler, isQuery: query is not null);
        predicates = new Func<bool>?[properties.Count];
        decisiveValues = new bool[properties.Count];
        values = new bool[properties.Count];
        for (int i = 0; i < predicates.Length; i++)
        {
            if (Judges(properties[i])) predicates[i] = properties[i].Predicate;
            decisiveValues[i] = DecisiveValueOf(properties[i]);
        }

        seeksDeadlock = options.CheckDeadlock ?? System.Description.CheckDeadlock;

        // A search that is meant to end early must not follow an endless wait to the end of memory.
        bool endsEarly = options.FailFast || options.MaxDepth is not null;
        deadlocks = new(tick, options.MaxStates ?? (endsEarly ? DeadlockJudge.DefaultLimit : long.MaxValue), steps?.Constraints);
        Learn(Findings);
    }

    public Tick Tick { get; }

    public SystemInstance System => Tick.System;

    public Findings Findings { get; }

    /// <summary>What is added to the numbers that come with states, where those are only places in a part of the list.</summary>
    public long NumberOffset { get; set; }

    /// <summary>Whether a property is judged state by state, and not on the whole graph.</summary>
    public static bool Judges(SystemProperty property) =>
        property.Kind is PropertyKind.Always or PropertyKind.Never or PropertyKind.Reachable;

    /// <summary>The value that decides such a property in a single state, by violating it or by reaching it.</summary>
    public static bool DecisiveValueOf(SystemProperty property) => property.Kind != PropertyKind.Always;

    /// <summary>From now on, gives representatives in place of states, and proves the claim of symmetry.</summary>
    public void Reduce(Reduction reduction)
    {
        canonizer = Canonizer.For(reduction.Cells, Tick.Stop);
        prover = new(Tick, reduction.Cells, reduction.Ledger);
        constantFields = reduction.ConstantFields;
        steps?.Prover = prover;
    }

    /// <inheritdoc cref="StepExaminer.JudgeStart"/>
    public void JudgeStart(Findings known) => steps?.JudgeStart(known);

    /// <summary>Leaves the initial states in the tick's list. A state may stand several times.</summary>
    public void Initialize()
    {
        Tick.Initialize();
        steps?.CutInitialStates();
        constantFields?.Watch(System.Start, Tick.Successors);
        for (int result = 0; result < Tick.Successors.Count; result++) canonizer?.Reduce(Tick.Successors[result]);
    }

    /// <summary>Stops judging the properties that are decided already.</summary>
    public void Learn(Findings known)
    {
        int count = 0;
        Span<int> undecided = predicates.Length <= 256 ? stackalloc int[predicates.Length] : new int[predicates.Length];
        for (int i = 0; i < predicates.Length; i++)
        {
            if (predicates[i] is not null && known.Witnesses[i] is null) undecided[count++] = i;
        }

        if (count != open.Length) open = undecided[..count].ToArray();
        steps?.Learn(known);
        seeksDeadlock &= known.Deadlock is null;
        followsLongWaits &= !known.HasWaitedTooLong;
    }

    /// <summary>For states that do not come in rising order: says whether the next comes before the deadlock found so far.</summary>
    public void SeekDeadlock(bool isEarlier) => seeksDeadlock = isEarlier;

    /// <summary>For states that do not come in rising order: says whether the next comes before the long wait found so far.</summary>
    public void FollowLongWaits(bool isEarlier) => followsLongWaits = isEarlier;

    /// <summary>Judges a state and leaves its successors in the tick's list. A worker must get its states in rising order.</summary>
    /// <exception cref="FaultException">The model is faulty here. Pass that to <see cref="Faulted"/>.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Examine<TWidth>(StateRef state, long number) where TWidth : struct, IWidth
    {
        ReadOnlySpan<ulong> words = state.AsSpan(TWidth.Of(System.Words));
        if (open.Length > 0) Judge(words, number);
        bool isPlain = canonizer is null && steps is null;
        TickOutcome outcome = isPlain ? Tick.ExpandChanges<TWidth>(state) : Tick.Expand<TWidth>(state);
        if (!outcome.Moved && seeksDeadlock) JudgeDeadlock(words, number, outcome);
        examined++;
        if (examined == nextAudit) Audit(words);
        if (isPlain) return;
        prover?.Prove(words, number + NumberOffset, outcome, open, values);
        constantFields?.Watch(words, Tick.Successors);
        steps?.Examine(words, number + NumberOffset);
        canonizer?.Reduce(words, Tick.Successors);
    }

    public void Faulted(FaultException fault, ReadOnlySpan<ulong> state, long number) => Findings.AddFault(fault, At(number, state));

    void Judge(ReadOnlySpan<ulong> state, long number)
    {
        PropertyJudge? tabled = examined >= TablesAfter ? Tick.Properties : null;
        if (tabled is null) System.LoadAll(state);
        foreach (int property in open)
        {
            bool value = tabled?.Test(property, state)
                ?? Tick.Observer.Test(System.Sites.FirstProperty + property, predicates[property]!, state);
            values[property] = value;
            if (value == decisiveValues[property]) Decide(property, state, number);
        }
    }

    void Decide(int property, ReadOnlySpan<ulong> state, long number)
    {
        if (query is null) Findings.Witnesses[property] ??= At(number, state);
        else if (Findings.Matches.Count < query.Count) Findings.Matches.Add(At(number, state));
    }

    void JudgeDeadlock(ReadOnlySpan<ulong> state, long number, TickOutcome outcome)
    {
        DeadlockAnswer answer = deadlocks.Judge(state, outcome, followsLongWaits);
        switch (answer)
        {
            case DeadlockAnswer.Yes:
                Findings.Deadlock = At(number, state);
                seeksDeadlock = false;
                break;
            case DeadlockAnswer.YesAfterLongWait or DeadlockAnswer.WaitsTooLong:
                Findings.LongWait = new(At(number, state), answer == DeadlockAnswer.YesAfterLongWait);
                followsLongWaits = false;
                break;
            case DeadlockAnswer.MeetsFault:
                Findings.IsDeadlockUndecided = true;
                break;
        }
    }

    Witness At(long number, ReadOnlySpan<ulong> state) => new(number + NumberOffset, state.ToArray());

    // The first states are audited often, since code that is not deterministic usually shows it at once.
    void Audit(ReadOnlySpan<ulong> state)
    {
        nextAudit += Math.Min(nextAudit, AuditEvery);
        Tick.Audit(state);
    }
}
