using System.Text.Json;

namespace CpAgents.Cli;

/// <summary>What becomes of each proposal in the states of a trace, from its end backwards for as long as that stays quick.</summary>
sealed class ExplanationData
{
    const int MostStates = 20_000;

    static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(20);

    readonly Pool<ProposalOutcome> proposals = new();
    readonly Pool<(string Summary, int[] Proposals)> explanations = new();

    /// <summary>Writes a number for each state, or -1. The model's code runs only in the first <paramref name="soundStates"/>.</summary>
    public void Write(Utf8JsonWriter json, TraceSource source, ulong[][] states, int soundStates)
    {
        json.Numbers("explanations", Explain(source, states, soundStates).Select(found => found is null ? -1 : NumberOf(found)));
        json.Text("unexplained", soundStates < states.Length
            ? "The fault shows here, so this state is not explained."
            : "This state is not explained, to keep the report quick. RunTrace.Explain and the explore command explain any state.");
    }

    public void WriteShared(Utf8JsonWriter json, Dictionary<string, int> agentNumbers)
    {
        json.Objects("proposals", proposals.Items, proposal =>
        {
            json.WriteNumber("agent", agentNumbers[proposal.Action.Actor]);
            json.Text("action", TraceData.KeyOf(proposal.Action));
            json.Text("preference", proposal.Preference);
            json.Text("fate", proposal.Fate == ProposalFate.Kept ? "possible" : Words.Name(proposal.Fate));
            json.Text("tone", Words.Name(ToneOf(proposal.Fate)));
            json.Text("reason", proposal.Reason);
        });
        json.Objects("explanations", explanations.Items, explanation =>
        {
            json.Text("summary", explanation.Summary);
            json.Numbers("proposals", explanation.Proposals);
        });
    }

    static ReportTone ToneOf(ProposalFate fate) => fate switch
    {
        ProposalFate.Refused or ProposalFate.Forbidden => ReportTone.Bad,
        ProposalFate.Outranked => ReportTone.Open,
        _ => ReportTone.Plain,
    };

    // This runs on a thread of its own, since the search may have stopped before a state in which the model's code never returns.
    static TickExplanation?[] Explain(TraceSource source, ulong[][] states, int soundStates)
    {
        var found = new TickExplanation?[states.Length];
        bool isLate = false;
        Task work = Task.Factory.StartNew(() =>
        {
            var explainer = new Explainer(source);
            var known = new Dictionary<ulong[], TickExplanation>(ElementComparer<ulong>.Instance);
            for (int position = soundStates - 1; position >= 0 && !Volatile.Read(ref isLate); position--)
            {
                ulong[] state = states[position];
                if (known.Count < MostStates && !known.ContainsKey(state)) known.Add(state, explainer.Explain(state));
                found[position] = known.GetValueOrDefault(state);
            }
        }, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (Task.WaitAny([work], TimeLimit) == 0) work.GetAwaiter().GetResult();
        Volatile.Write(ref isLate, true);
        return found;
    }

    int NumberOf(ProposalOutcome proposal) => proposals.Add($"{proposal.Preference} {proposal.Fate} {proposal}", proposal);

    int NumberOf(TickExplanation explanation)
    {
        int[] numbers = [.. explanation.Proposals.Select(NumberOf)];
        return explanations.Add($"{string.Join(' ', numbers)}\n{explanation.Summary}", (explanation.Summary, numbers));
    }
}
