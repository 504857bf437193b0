namespace CpAgents.Engine.Semantics;

/// <summary>Finds whom to blame for a state that no tick leads to any more: the agents that differ from the nearest result.</summary>
sealed class Mismatch(AgentSlot[] agents, ulong[] wanted)
{
    AgentSlot? suspect;
    int fewestBits = int.MaxValue;

    /// <summary>Compares the results of a tick that might have led to the state.</summary>
    public void Consider(Successors results)
    {
        for (int result = 0; result < results.Count; result++)
        {
            ReadOnlySpan<ulong> got = results[result];
            int bits = 0;
            for (int word = 0; word < got.Length; word++) bits += (int)ulong.PopCount(got[word] ^ wanted[word]);
            for (int i = 0; i < agents.Length && bits < fewestBits; i++)
            {
                if (agents[i].IsSameIn(wanted, got)) continue;
                suspect = agents[i];
                fewestBits = bits;
            }
        }
    }

    /// <param name="when">What did not replay, such as "tick 3".</param>
    public FaultException ToFault(string when) => new(suspect?.Name, suspect is null ? "Some agent" : null,
        $"is not deterministic{(suspect is null ? "" : ", or an agent that it meets is not")}: {when} of a trace came out otherwise "
        + "when it was replayed. Recheck every step to find the method");
}
