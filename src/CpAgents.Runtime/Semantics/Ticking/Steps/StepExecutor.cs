using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

enum StepResult
{
    Accepted,
    Refused,

    /// <summary>Every step accepted, but one left a value that cannot be packed.</summary>
    Unpackable,
}

/// <summary>
/// Runs agents' real code on a packed state, with no tables. A sample of calls is repeated and compared. Code that chooses takes one
/// branch in each run: <see cref="FirstBranch"/> and <see cref="NextBranch"/> go through them all.
/// </summary>
sealed class StepExecutor
{
    readonly SystemInstance system;
    readonly CodeSites sites;
    readonly ChoiceScript script;
    readonly bool keepsRefusals;
    readonly ulong[] firstResult;
    readonly ulong[] laterResult;
    int[] outputsBefore = [];
    int[] outputsAfter = [];
    PackFailure failure;
    AgentSlot? unpackable;

    public StepExecutor(SystemInstance system, ProposalSink proposals, bool isVerbose)
    {
        this.system = system;
        sites = system.Sites;
        Call = new(proposals);
        script = Call.Script;
        script.KeepsText = isVerbose;
        keepsRefusals = isVerbose;
        firstResult = new ulong[system.Words];
        laterResult = new ulong[system.Words];
    }

    /// <summary>The arguments of the calls. After a run it holds the outputs that were given.</summary>
    public HandlerCall Call { get; }

    /// <summary>Hears of each call of the model's code before it is made.</summary>
    public ICallListener? Listener { get; set; }

    /// <summary>The choices made on the current branch so far.</summary>
    public ReadOnlySpan<ChoicePoint> Choices => script.Made;

    /// <summary>The step that last refused and its answer. Only a verbose executor keeps it.</summary>
    public (Step Step, Reaction Reaction) Refusal { get; private set; }

    /// <summary>Makes the next run take the first branch of every choice.</summary>
    public void FirstBranch() => script.Reset();

    /// <summary>Makes the next run take the branch after that of the last run, or returns false if there is none.</summary>
    public bool NextBranch() => script.Advance();

    /// <summary>Makes the next runs repeat these choices.</summary>
    public void Follow(ReadOnlySpan<ChoicePoint> choices) => script.Follow(choices);

    /// <summary>Runs a whole joint step in place, and says whether everyone accepted. After a refusal the state is garbage.</summary>
    public bool Run(JointStep joint, Span<ulong> state) => IsAccepted(Run(joint, 0, joint.Steps.Length, state), joint);

    /// <summary>Runs the steps from <paramref name="start"/> up to <paramref name="end"/> in place.</summary>
    public StepResult Run(JointStep joint, int start, int end, Span<ulong> state)
    {
        Call.ClearOutputs();
        return Continue(joint, start, end, state);
    }

    /// <summary>Runs some steps in place, given that <see cref="Call"/> holds the outputs of those before them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StepResult Continue(JointStep joint, int start, int end, Span<ulong> state)
    {
        StepResult result = StepResult.Accepted;
        Call.CurrentAction = joint.Argument;
        foreach (ref readonly Step step in joint.Steps.AsSpan(start, end - start))
        {
            if (!Invoke(joint, step, state)) return StepResult.Refused;
            if (result == StepResult.Unpackable || system.TryStore(step.Agent, state, ref failure)) continue;
            result = StepResult.Unpackable;
            unpackable = step.Agent;
        }

        return result;
    }

    /// <summary>Runs some steps in place on the branch that a function picks, given each choice's count and first weight.</summary>
    public StepResult RunPicking(JointStep joint, int start, int end, Span<ulong> state, Func<int, double, int> pick)
    {
        script.Reset();
        script.Draw = pick;
        try
        {
            return Run(joint, start, end, state);
        }
        finally
        {
            script.Draw = null;
        }
    }

    /// <summary>
    /// Runs one agent's step in place, apart from the others of its action or hook. It reads and writes only that agent's bits. It
    /// takes its outputs from <see cref="Call"/>, and a resource adds its own there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StepResult RunAlone(in Step step, JointStep? joint, Span<ulong> state)
    {
        Call.CurrentAction = joint?.Argument;
        if (!Invoke(joint, step, state)) return StepResult.Refused;
        if (system.TryStore(step.Agent, state, ref failure)) return StepResult.Accepted;
        unpackable = step.Agent;
        return StepResult.Unpackable;
    }

    /// <summary>Whether the last run of a joint step was accepted.</summary>
    /// <exception cref="FaultException">It left a value that cannot be packed.</exception>
    public bool IsAccepted(StepResult result, JointStep joint) =>
        result == StepResult.Unpackable ? throw UnpackableFault(joint) : result == StepResult.Accepted;

    /// <summary>The fault behind the last <see cref="StepResult.Unpackable"/>.</summary>
    public FaultException UnpackableFault(JointStep joint) => SystemInstance.Unpackable(unpackable!, failure, joint.During);

    /// <summary>Given that steps up to <paramref name="start"/> left a value unpackable, faults unless a later one refuses.</summary>
    public void FaultUnlessRefused(JointStep joint, int start, Span<ulong> state)
    {
        AgentSlot agent = unpackable!;
        PackFailure firstFailure = failure;
        if (Run(joint, start, joint.Steps.Length, state) == StepResult.Refused) return;
        throw SystemInstance.Unpackable(agent, firstFailure, joint.During);
    }

    bool Invoke(JointStep? joint, in Step step, ReadOnlySpan<ulong> state)
    {
        Listener?.Stepping(joint, step, state);
        AgentSlot agent = step.Agent;
        Call.Actor = step.Actor;
        if (step.Handler.Chooses)
        {
            script.Agent = agent.Index;
            script.Member = step.Handler.Member;
        }

        system.Load(agent, state);
        system.Touch(agent);
        try
        {
            int repeats = sites.Enter(step.Site);
            Reaction reaction = repeats == 0 ? agent.Driver.Run(step.Handler.Number, Call) : InvokeRepeatedly(step, state, repeats);
            sites.Guard(step.Site);
            sites.Leave();
            if (keepsRefusals && !reaction.IsAccepted) Refusal = (step, reaction);
            return reaction.IsAccepted;
        }
        catch (Exception thrown)
        {
            FaultException fault = sites.Threw(step.Site, thrown);
            fault.During ??= joint?.During;
            throw fault;
        }
    }

    /// <summary>Calls a method several times from the same state, and faults unless each call does what the first did.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    Reaction InvokeRepeatedly(in Step step, ReadOnlySpan<ulong> state, int repeats)
    {
        AgentSlot agent = step.Agent;
        PackFailure ignored = default;
        int choicesBefore = script.Position;
        CountOutputs(ref outputsBefore);
        Reaction first = agent.Driver.Run(step.Handler.Number, Call);

        // A change outside the state is the cause, and a differing repeat would be only its effect.
        sites.Guard(step.Site);
        bool fits = first.IsAccepted && system.TryStore(agent, firstResult, ref ignored);
        int choicesAfter = script.Position;
        CountOutputs(ref outputsAfter);
        for (int type = 0; type < Call.Outputs.Length; type++)
            Call.Outputs[type].Hidden = outputsAfter[type] - (type < outputsBefore.Length ? outputsBefore[type] : 0);
        for (; repeats > 0; repeats--)
        {
            system.Load(agent, state);
            system.Touch(agent);
            script.Position = choicesBefore;
            Reaction again = agent.Driver.Run(step.Handler.Number, Call);
            sites.Guard(step.Site);
            bool fitsAgain = again.IsAccepted && system.TryStore(agent, laterResult, ref ignored);
            bool hasSameAnswer = again.IsAccepted == first.IsAccepted && fitsAgain == fits && script.Position == choicesAfter;
            bool hasSameState = !fits || agent.IsSameIn(firstResult, laterResult);
            if (!hasSameAnswer || !hasSameState || !DropRepeatedOutputs()) throw sites.NotDeterministic(step.Site);
        }

        foreach (OutputList list in Call.Outputs) list.Hidden = 0;
        return first;
    }

    void CountOutputs(ref int[] counts)
    {
        if (counts.Length < Call.Outputs.Length) counts = new int[Call.Outputs.Length];
        for (int type = 0; type < Call.Outputs.Length; type++) counts[type] = Call.Outputs[type].Count;
    }

    /// <summary>Drops the outputs of a repeated call, and says whether they equal those of the first.</summary>
    bool DropRepeatedOutputs()
    {
        for (int type = 0; type < outputsAfter.Length; type++)
        {
            OutputList list = Call.Outputs[type];
            int before = type < outputsBefore.Length ? outputsBefore[type] : 0;
            int after = outputsAfter[type];
            for (int i = 0; i < after - before; i++)
            {
                if (after + i >= list.Count || !list.AreEqual(before + i, after + i)) return false;
            }

            list.Truncate(after);
        }

        return true;
    }
}
