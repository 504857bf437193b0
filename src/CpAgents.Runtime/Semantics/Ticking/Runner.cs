using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

enum Answer
{
    Accepted,
    Refused,

    /// <summary>Every step accepted, but one left a value that cannot be packed.</summary>
    Unpackable,
}

/// <summary>Runs agents' real code on a packed state, with no tables. A sample of calls is repeated and compared.</summary>
sealed class Runner(SystemInstance system, HandlerCall call)
{
    readonly CodeSites sites = system.Sites;
    readonly ulong[] firstResult = new ulong[system.Words], laterResult = new ulong[system.Words];
    int[] outputsBefore = [], outputsAfter = [];
    PackFailure failure;
    AgentSlot? unpackable;

    public HandlerCall Call { get; } = call;

    public ChoiceScript Script => Call.Script;

    /// <summary>Whether to note who refused and why.</summary>
    public bool KeepsRefusals { get; set; }

    /// <summary>The step that last refused and its answer, if <see cref="KeepsRefusals"/>.</summary>
    public (Step Step, Reaction Reaction) Refusal { get; private set; }

    /// <summary>Runs a whole routine in place, and says whether everyone accepted. After a refusal the state is garbage.</summary>
    public bool Run(Routine routine, Span<ulong> state)
    {
        Answer answer = Run(routine, 0, routine.Steps.Length, state);
        return answer == Answer.Unpackable ? throw UnpackableFault(routine) : answer == Answer.Accepted;
    }

    /// <summary>Runs the steps from <paramref name="start"/> up to <paramref name="end"/> in place.</summary>
    public Answer Run(Routine routine, int start, int end, Span<ulong> state)
    {
        Answer answer = Answer.Accepted;
        Call.ClearOutputs();
        Call.CurrentAction = routine.Argument;
        foreach (ref readonly Step step in routine.Steps.AsSpan(start, end - start))
        {
            if (!Invoke(routine, step, state)) return Answer.Refused;
            if (answer == Answer.Accepted && !system.TryStore(step.Agent, state, ref failure))
                (answer, unpackable) = (Answer.Unpackable, step.Agent);
        }

        return answer;
    }

    /// <summary>The fault behind the last <see cref="Answer.Unpackable"/>.</summary>
    public FaultException UnpackableFault(Routine routine) => SystemInstance.Unpackable(unpackable!, failure, routine.During);

    /// <summary>Given that steps up to <paramref name="start"/> left a value unpackable, faults unless a later one refuses.</summary>
    public void FaultUnlessRefused(Routine routine, int start, Span<ulong> state)
    {
        (AgentSlot? agent, PackFailure first) = (unpackable, failure);
        if (Run(routine, start, routine.Steps.Length, state) == Answer.Refused) return;
        (unpackable, failure) = (agent, first);
        throw UnpackableFault(routine);
    }

    bool Invoke(Routine routine, in Step step, ReadOnlySpan<ulong> state)
    {
        AgentSlot agent = step.Agent;
        Call.Actor = step.Actor;
        if (step.Handler.Chooses) (Script.Agent, Script.Member) = (agent.Index, step.Handler.Member);
        system.Load(agent, state);
        system.Touch(agent);
        try
        {
            int repeats = sites.Enter(step.Site);
            Reaction reaction = repeats == 0 ? agent.Driver.Run(step.Handler.Number, Call) : InvokeRepeatedly(step, state, repeats);
            system.Guard(step.Site);
            sites.Leave();
            if (KeepsRefusals && !reaction.IsAccepted) Refusal = (step, reaction);
            return reaction.IsAccepted;
        }
        catch (Exception thrown)
        {
            FaultException fault = sites.Threw(step.Site, thrown);
            fault.During ??= routine.During;
            throw fault;
        }
    }

    Reaction InvokeRepeatedly(in Step step, ReadOnlySpan<ulong> state, int repeats)
    {
        AgentSlot agent = step.Agent;
        PackFailure ignored = default;
        int choicesBefore = Script.Position;
        CountOutputs(ref outputsBefore);
        Reaction first = agent.Driver.Run(step.Handler.Number, Call);
        bool fits = first.IsAccepted && system.TryStore(agent, firstResult, ref ignored);
        int choicesAfter = Script.Position;
        CountOutputs(ref outputsAfter);
        for (; repeats > 0; repeats--)
        {
            system.Load(agent, state);
            system.Touch(agent);
            Script.Position = choicesBefore;
            Reaction again = agent.Driver.Run(step.Handler.Number, Call);
            bool fitsAgain = again.IsAccepted && system.TryStore(agent, laterResult, ref ignored);
            if (again.IsAccepted != first.IsAccepted || fitsAgain != fits || (fits && !agent.IsSameIn(firstResult, laterResult))
                || Script.Position != choicesAfter || !DropRepeatedOutputs())
            {
                throw sites.NotDeterministic(step.Site);
            }
        }

        return first;
    }

    void CountOutputs(ref int[] counts)
    {
        if (counts.Length < Call.Outputs.Length) counts = new int[Call.Outputs.Length];
        for (int type = 0; type < Call.Outputs.Length; type++) counts[type] = Call.Outputs[type].Count;
    }

    bool DropRepeatedOutputs()
    {
        for (int type = 0; type < outputsAfter.Length; type++)
        {
            OutputList list = Call.Outputs[type];
            int before = type < outputsBefore.Length ? outputsBefore[type] : 0, after = outputsAfter[type];
            for (int i = 0; i < after - before; i++)
            {
                if (after + i >= list.Count || !list.AreEqual(before + i, after + i)) return false;
            }

            list.Truncate(after);
        }

        return true;
    }
}
