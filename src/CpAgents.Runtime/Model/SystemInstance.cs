using System.Numerics;
using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>
/// One worker's copy of a system. The packed state is the truth; the agents' objects are loaded from it only when their code is
/// about to run, and only if they differ from what they hold.
/// </summary>
sealed class SystemInstance
{
    readonly ulong[] loaded;
    readonly ulong[] stale;
    readonly ulong[] local;
    readonly AgentSlot?[] owners;
    readonly ClosedWorld world;
    readonly HashSet<object> storage = new(ReferenceEqualityComparer.Instance);

    /// <summary>Starts a system.</summary>
    /// <param name="description">What it declares.</param>
    /// <param name="sharedStorage">The arrays of the workers' copies so far, to which this one's are added.</param>
    /// <exception cref="FaultException">Its wiring or its first state is faulty.</exception>
    public SystemInstance(SystemDescription description, HashSet<object>? sharedStorage = null)
    {
        Description = description;
        Agents = Wiring.Bind(description);
        world = ClosedWorld.Of(description, Agents, findsTables: true);
        if (world.Tables is { } tables)
        {
            Agents = Wiring.Bind(description, tables);
            world = ClosedWorld.Of(description, Agents, findsTables: false);
        }

        Layout = new(Agents);
        Words = Layout.Words;
        Sites = new(description, Agents) { Guards = world.Guards };
        loaded = new ulong[Words];
        stale = new ulong[Words];
        local = new ulong[Words];
        Start = new ulong[Words];
        owners = new AgentSlot?[Words * 64];
        foreach (AgentSlot agent in Agents)
        {
            Array.Fill(owners, agent, agent.Position, agent.Bits);
            Touch(agent);
            if (Pack(agent, Start, sharedStorage ?? storage, null) is { } failure) throw Unpackable(agent, failure, "at the start");
        }
    }

    public SystemDescription Description { get; }

    /// <summary>The agents in declared order.</summary>
    public AgentSlot[] Agents { get; }

    public StateLayout Layout { get; }

    public int Words { get; }

    public CodeSites Sites { get; }

    /// <summary>What could not be shown of the model's code and of the objects that it can reach.</summary>
    public IReadOnlyList<VerdictAssumption> Assumptions => world.Assumptions;

    /// <summary>Whether a property, a measure or a rule may change an agent, so that the state must be compared after each call.</summary>
    public bool ReadersMayWrite => world.ReadersMayWrite;

    /// <summary>Whether some configuration leads to an array, a collection or a helper object of the state.</summary>
    public bool SharesState => world.SharesState;

    /// <summary>The types whose code the model may run, such as those of its policies and helper objects.</summary>
    public IEnumerable<Type> Code => world.Code;

    /// <summary>The state that the constructors left, before any <see cref="InitialAttribute"/> method.</summary>
    public ulong[] Start { get; }

    public static FaultException Unpackable(AgentSlot agent, PackFailure failure, string during) =>
        new(agent.Name, NamedCodec.Locate(agent.Fields, failure.Position, failure.Codec), failure.Message)
        {
            During = during,
            Value = failure.Codec.Show(failure.Value),
        };

    /// <summary>Faults if the call of a site that has just returned changed an object outside the packed state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Guard(int site) => Sites.Guard(site);

    /// <summary>Brings what a site's formula has captured under the guards.</summary>
    public void Admit(int site, Formula formula)
    {
        world.Admit(Sites[site].Member, formula);
        Sites.Guards = world.Guards;
    }

    /// <summary>Whether the model's code may read a setting of an agent, or else of the systems.</summary>
    public bool MayRead(AgentSlot? agent, string setting)
    {
        if (agent is not null) return world.MayRead(agent.Agent, setting);
        (string prefix, SystemBase owner) = Description.Systems.FindLast(part => setting.StartsWith(part.Prefix, StringComparison.Ordinal));
        return world.MayRead(owner, setting[prefix.Length..]);
    }

    /// <summary>The bits of a state on which a property's predicate can depend, or null if that is not known.</summary>
    public ulong[]? BitsReadBy(int property) =>
        Description.Question is null ? world.BitsReadBy(Description.Properties[property].Predicate!, Words) : null;

    /// <summary>Names the methods through which code that may only read can change an agent, as the rest of a sentence.</summary>
    public string WritersOf(AgentSlot agent) => world.Writers.TryGetValue(agent, out string? methods) ? $" in {methods}" : "";

    /// <summary>Makes one agent's object hold its part of a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(AgentSlot agent, ReadOnlySpan<ulong> state)
    {
        if ((stale[agent.Word] & agent.Mask) != 0 || !agent.IsSameIn(state, loaded)) Unpack(agent, state);
    }

    /// <summary>Makes every agent's object hold its part of a state.</summary>
    public void LoadAll(ReadOnlySpan<ulong> state)
    {
        for (int word = 0; word < state.Length; word++)
        {
            for (ulong differs = (state[word] ^ loaded[word]) | stale[word]; differs != 0;)
            {
                AgentSlot? agent = owners[(word * 64) + BitOperations.TrailingZeroCount(differs)];
                differs &= ~(agent?.Mask ?? Layout.ClockMask);
                if (agent is not null) Unpack(agent, state);
            }
        }
    }

    /// <summary>Notes that an agent's object may have changed, so that it is loaded anew before its next use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Touch(AgentSlot agent) => stale[agent.Word] |= agent.Mask;

    /// <summary>Packs an agent's object into its part of a state, or says what does not fit and leaves the state alone.</summary>
    /// <param name="agent">The agent.</param>
    /// <param name="state">The state to change.</param>
    /// <param name="failure">What does not fit.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryStore(AgentSlot agent, Span<ulong> state, ref PackFailure failure)
    {
        if (agent.Fields.Length == 0) return true;
        var writer = new BitWriter(local.AsSpan(0, Math.Max(1, agent.Words)));
        agent.Driver.Pack(ref writer);
        if (writer.HasFailed || writer.SawReplacedStorage) return StoreWithCare(agent, state, ref failure);
        agent.Place(local, state);
        return true;
    }

    /// <summary>Packs every agent's object, after code that may have changed any of them or given one array to two.</summary>
    /// <exception cref="FaultException">Something does not fit.</exception>
    public void StoreAll(Span<ulong> state, string during)
    {
        storage.Clear();
        storage.UnionWith(world.Constants);
        foreach (AgentSlot agent in Agents)
        {
            if (Pack(agent, state, storage, null) is { } failure) throw Unpackable(agent, failure, during);
        }
    }

    /// <summary>Packs a loaded agent into the part of a state that belongs to <paramref name="place"/>, with its handles renamed.</summary>
    public void StoreRenamed(AgentSlot agent, AgentSlot place, Span<ulong> state, int[] renaming) =>
        Pack(agent, state, null, renaming, place);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Unpack(AgentSlot agent, ReadOnlySpan<ulong> state)
    {
        var reader = new BitReader(state, agent.Position);
        agent.Driver.Unpack(ref reader);
        int word = agent.Word;
        stale[word] &= ~agent.Mask;
        if (agent.Bits <= 64) loaded[word] ^= (loaded[word] ^ state[word]) & agent.Mask;
        else agent.WordsIn(state).CopyTo<ManyWords>(agent.WordsIn(loaded), agent.Words);
    }

    // A field that holds another array than at the start may share it with a second field, which unpacking would undo.
    [MethodImpl(MethodImplOptions.NoInlining)]
    bool StoreWithCare(AgentSlot agent, Span<ulong> state, ref PackFailure failure)
    {
        storage.Clear();
        foreach (object constant in world.Constants) storage.Add(constant);
        if (Pack(agent, state, storage, null) is not { } found) return true;
        failure = found;
        return false;
    }

    PackFailure? Pack(AgentSlot agent, Span<ulong> state, HashSet<object>? seen, int[]? renaming, AgentSlot? place = null)
    {
        var writer = new BitWriter(local.AsSpan(0, Math.Max(1, agent.Words))) { Storage = seen, Renaming = renaming };
        agent.Driver.Pack(ref writer);
        if (!writer.HasFailed) (place ?? agent).Place(local, state);
        return writer.Failure;
    }
}
