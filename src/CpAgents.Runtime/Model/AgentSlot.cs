using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>One agent of a started system: its driver, its methods, its wiring and its place in the packed state.</summary>
sealed class AgentSlot
{
    readonly Dictionary<AgentSlot, int> actorIndexes = [];

    public AgentSlot(IAgent agent, CodecFactory codecs, int firstSite)
    {
        Agent = agent;
        Identity = agent.Identity;
        FirstSite = firstSite;
        Codecs = codecs;
        var builder = new AgentBuilder(codecs);
        try
        {
            Driver = agent.CreateDriver(builder);
        }
        catch (Exception thrown)
        {
            throw FaultException.From(Name, null, thrown);
        }

        TypeName = builder.TypeName;
        Settings = builder.Settings;
        Fields = [.. builder.Fields];
        Handlers = [.. builder.Handlers];
        if (agent.GetType().IsGenericType) CollapsedHandlers.Refuse(Name, Handlers);
        foreach (NamedCodec member in Fields) Bits = checked(Bits + member.Codec.Bits);

        // Even a field with one possible value needs a bit, by which the agent is marked as due for loading.
        if (Fields.Length > 0) Bits = Math.Max(Bits, 1);
        Proposes = Find(HandlerRole.Proposes);
        EndsTicks = Find(HandlerRole.TickEnd) is not null;
    }

    public IAgent Agent { get; }

    public AgentIdentity Identity { get; }

    /// <summary>The position in declared order.</summary>
    public int Index => Identity.Index;

    /// <summary>The path from the system to the agent, such as <c>robots[0]</c>.</summary>
    public string Name => Identity.Name;

    public string TypeName { get; }

    public AgentDriver Driver { get; }

    /// <summary>What made the codecs of this agent, and of the system's others.</summary>
    public CodecFactory Codecs { get; }

    public IReadOnlyList<(string Name, object? Value)> Settings { get; }

    public NamedCodec[] Fields { get; }

    /// <summary>The methods, by their numbers.</summary>
    public Handler[] Handlers { get; }

    public Handler? Proposes { get; }

    public bool EndsTicks { get; }

    /// <summary>Sites number all the model's code. That of a method is this plus the method's number.</summary>
    public int FirstSite { get; }

    public int Period { get; set; } = 1;

    /// <summary>The agents connected to this one as an actor, in <c>Connect</c> order.</summary>
    public List<AgentSlot> Resources { get; } = [];

    public int Bits { get; }

    /// <summary>The first word of the packed state that holds this agent.</summary>
    public int Word { get; set; }

    /// <summary>The first bit in that word.</summary>
    public int Shift { get; set; }

    /// <summary>How many words hold this agent. An agent of several words shares none of them.</summary>
    public int Words => (Bits + 63) >> 6;

    /// <summary>The bits that this agent owns in each of its words.</summary>
    public ulong Mask { get; set; }

    public int Position => (Word * 64) + Shift;

    public Handler? Find(HandlerRole role, Type? action = null)
    {
        foreach (Handler handler in Handlers)
        {
            if (handler.Role == role && handler.Action == action) return handler;
        }

        return null;
    }

    public void ConnectTo(AgentSlot resource)
    {
        if (resource.actorIndexes.TryAdd(this, resource.actorIndexes.Count)) Resources.Add(resource);
    }

    /// <summary>How this agent, as a resource, sees an actor.</summary>
    public Actor See(AgentSlot actor) => new(new AgentRef(actor.Identity), actorIndexes.GetValueOrDefault(actor, -1));

    /// <summary>The value of each of <see cref="Fields"/> in a state.</summary>
    public StateValue[] Describe(ReadOnlySpan<ulong> state)
    {
        var reader = new BitReader(state, Position);
        var values = new StateValue[Fields.Length];
        for (int i = 0; i < values.Length; i++) values[i] = Fields[i].Codec.Describe(ref reader);
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSameIn(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second) =>
        Bits <= 64 ? ((first[Word] ^ second[Word]) & Mask) == 0 : WordsIn(first).Matches<ManyWords>(WordsIn(second), Words);

    /// <summary>The words of a state that hold this agent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef WordsIn(ReadOnlySpan<ulong> state) => new(state.Slice(Word, Words));

    /// <summary>Puts this agent's bits, which start at bit 0 of <paramref name="local"/>, in their place in a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(ReadOnlySpan<ulong> local, Span<ulong> state)
    {
        if (Bits <= 64) state[Word] = (state[Word] & ~Mask) | (local[0] << Shift);
        else new StateRef(local[..Words]).CopyTo<ManyWords>(WordsIn(state), Words);
    }
}
