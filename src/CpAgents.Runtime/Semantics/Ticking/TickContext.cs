using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>What the parts of one <see cref="Tick"/> share, and the tick end with which each of them finishes an attempt.</summary>
sealed class TickContext
{
    readonly int words;

    public TickContext(LocalSteps steps, TickSettings settings, long tableBytes, MemoryBudget budget, StopSignal stop)
    {
        Steps = steps;
        System = steps.System;
        Settings = settings;
        Budget = budget;
        Stop = stop;
        words = System.Words;
        Rules = new(System, steps.Observer);
        Tables = new(steps.Executor, new(tableBytes, budget), System);
        Results = new(words, budget);
        Branches = new(Tables, Results, words, budget, stop);
    }

    public SystemInstance System { get; }

    public LocalSteps Steps { get; }

    public TickSettings Settings { get; }

    public CompTable Rules { get; }

    public MemoryBudget Budget { get; }

    public StopSignal Stop { get; }

    public MemoTables Tables { get; }

    public SuccessorBuffer Results { get; }

    public BranchStack Branches { get; }

    /// <summary>Runs tick end after a clique's actions, and adds the results that everyone accepts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndTick<TWidth>(StateRef state, ReadOnlySpan<BoundAction> clique) where TWidth : struct, IWidth
    {
        JointStep? tickEnd = Steps.TickEnd;
        if (tickEnd is { Chooses: true } || Results.IsLabelled)
        {
            AddResults(tickEnd, state, clique);
            return;
        }

        Results.Reserve<TWidth>(1);
        StateRef result = Results.At<TWidth>(Results.Count);
        state.CopyTo<TWidth>(result, words);
        if (tickEnd is null || tickEnd.First.Apply(result, Tables)) Results.Count++;
    }

    /// <summary>Adds every result of a last step, which may choose or be absent, with its label.</summary>
    public void AddResults(JointStep? last, StateRef state, ReadOnlySpan<BoundAction> clique)
    {
        if (last is not { Chooses: true })
        {
            Results.Reserve<ManyWords>(1);
            Span<ulong> result = Results[Results.Count];
            state.AsSpan(words).CopyTo(result);
            if (last is null || last.First.Apply(new(result), Tables)) Keep(clique);
            return;
        }

        int first = Branches.Push(last, state.AsSpan(words));
        Results.Reserve<ManyWords>(Branches.Count - first);
        for (int branch = first; branch < Branches.Count; branch++)
        {
            int mark = Branches.Enter(branch, Results[Results.Count]);
            Keep(clique);
            Branches.Leave(mark);
        }

        Branches.Pop(first);
    }

    /// <summary>Adds the state of every branch of a system's start that is accepted, with its label.</summary>
    /// <exception cref="FaultException">There is none.</exception>
    public void AddInitialStates(SystemStart start)
    {
        Steps.Executor.FirstBranch();
        do
        {
            Stop.ThrowIfRequested();
            Results.Reserve<ManyWords>(1);
            if (!start.Run(Results[Results.Count])) continue;
            Results.PendingChoices.AddRange(Steps.Executor.Choices);
            Keep([]);
            Results.PendingChoices.Clear();
        }
        while (Steps.Executor.NextBranch());

        if (Results.Count == 0) throw start.NoState();
    }

    void Keep(ReadOnlySpan<BoundAction> clique)
    {
        if (Results.IsLabelled) Results.SetLabel(Results.Count, clique);
        Results.Count++;
    }
}
