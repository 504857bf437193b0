using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// Numbers actions, and finds the action that a generator of the group turns each into. The order of an action's explicit targets is
/// left out, because an agent that lists its peers lists them in the same order in every image. It belongs to one thread.
/// </summary>
sealed class ActionImages(AgentSlot[] agents, Members members, ProofLedger ledger)
{
    /// <summary>In place of an action's number, for a call that takes none.</summary>
    public const int None = -1;

    const int MostActions = 1 << 15;

    readonly WordMap<int> numbers = new();
    readonly List<Entry> entries = [];
    readonly List<ulong> key = [];

    /// <summary>The action with a number. Its targets are in the order of their indexes, unless one takes outputs of another.</summary>
    public BoundAction this[int number] => entries[number].Action;

    /// <summary>Starts afresh if a model keeps inventing actions. No number may be in use.</summary>
    public void ForgetIfCrowded()
    {
        if (entries.Count <= MostActions) return;
        numbers.Clear();
        entries.Clear();
    }

    public int NumberOf(BoundAction action) => NumberOf(action.Actor, action.Handler, action.Bits, action.Targets);

    public int ImageOf(int number, int generator)
    {
        if (number == None) return None;
        Entry entry = entries[number];
        return entry.Images[generator] ??= Rename(entry.Action, members.Generators[generator]);
    }

    /// <summary>A number for the action that means the same on every thread, or 0 for none.</summary>
    public int SharedNumberOf(int number)
    {
        if (number == None) return 0;
        Entry entry = entries[number];
        return entry.SharedNumber ??= ledger.NumberOf(Identify(entry.Action));
    }

    // The bits tell actions apart, except that each thread numbers strings for itself.
    static string Identify(BoundAction action) =>
        $"{action.Steps[^1].Site} {string.Join(',', action.Bits.ToArray())} "
        + $"{string.Join(',', action.Targets.Select(target => target.Index))} {action.Describe()}";

    int Rename(BoundAction action, int[] permutation)
    {
        int[] renaming = [.. agents.Select(agent => members.Rename(agent.Index, permutation))];
        var bits = new ulong[action.Bits.Length];
        var writer = new BitWriter(bits) { Renaming = renaming };
        action.Action.Write(ref writer);
        AgentSlot actor = agents[renaming[action.Actor.Index]];
        AgentSlot[] targets = Array.ConvertAll(action.Targets, target => agents[renaming[target.Index]]);
        return NumberOf(actor, actor.Handlers[action.Handler.Number], bits, targets);
    }

    int NumberOf(AgentSlot actor, Handler handler, ReadOnlySpan<ulong> bits, AgentSlot[] targets)
    {
        key.Clear();
        key.Add((ulong)(actor.FirstSite + handler.Number));
        key.AddRange(bits);
        foreach (AgentSlot target in targets) key.Add((ulong)target.Index);
        Span<ulong> words = CollectionsMarshal.AsSpan(key);
        bool keepsOrder = OutputWiring.MindsOrder(targets, handler.Action!);
        if (!keepsOrder) words[(1 + bits.Length)..].Sort();
        if (numbers.TryGet(words, out int known)) return known;

        AgentSlot[] sorted = keepsOrder ? targets : [.. targets.OrderBy(target => target.Index)];
        entries.Add(new(BoundAction.Create(entries.Count, actor, handler, bits, sorted), new int?[members.Generators.Length]));
        return numbers.Add(words, entries.Count - 1);
    }

    sealed record Entry(BoundAction Action, int?[] Images)
    {
        public int? SharedNumber { get; set; }
    }
}
