using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpAgents.Contract;

/// <summary>Takes one agent's proposals. The generated <c>Proposals</c> type forwards to it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ProposalSink
{
    /// <summary>The code of most agents hardly runs, so an action type gets a cache only after so many proposals.</summary>
    const int CacheAfter = 256;

    const int MostProposals = 1 << 16;

    ulong[] scratch = new ulong[1];

    // By the site of an action: how often it was proposed, and then its cache.
    (int Proposals, ProposalCache? Cache)[] sites = [];
    ulong[] proposed = new ulong[4];
    int count;
    int epoch;
    bool hasCaches;
    bool avoidsCaches;

    // By the number of an action: where it last stood among an agent's proposals, so that a repeat is found at once.
    int[] lastPositions = [];

    private protected ProposalSink() { }

    /// <summary>The site of the proposing agent's first method. With a method's number it names one method of the system.</summary>
    private protected int FirstSite { get; set; }

    /// <summary>The number of the preference that the next proposal has.</summary>
    private protected int Preference { get; set; }

    /// <summary>Whether that is the preference of a proposal which names none.</summary>
    private protected bool PrefersDefault { get; set; }

    /// <summary>Whether the proposals so far can be trusted. If not, objects have moved while their addresses were compared.</summary>
    private protected bool AreProposalsSure => !hasCaches || avoidsCaches || RawValues.Epoch == epoch;

    /// <summary>The proposals so far. Each is the number of an action, shifted by 32, above that of its preference.</summary>
    private protected ReadOnlySpan<ulong> Proposed => proposed.AsSpan(0, count);

    /// <summary>Proposes the action of a handler, with a preference of the default semiring or none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<TAction>(int handler, in TAction action, int? preference, ReadOnlySpan<AgentRef> to)
    {
        if (preference is not null || !PrefersDefault) Prefer(preference);
        Add(handler, in action, to);
    }

    /// <summary>Proposes the action of a handler, with a preference of the system's semiring.</summary>
    public void AddValued<TAction, TPreference>(int handler, in TAction action, TPreference preference, ReadOnlySpan<AgentRef> to)
        where TPreference : struct, ISemiring<TPreference>
    {
        if (this is not IPreferenceSink<TPreference> typed) throw WrongSemiring(typeof(TPreference));
        typed.Prefer(preference);
        Add(handler, in action, to);
    }

    /// <summary>Proposes the action of a handler to one explicit target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<TAction>(int handler, in TAction action, int? preference, AgentRef to)
    {
        // In a generic agent, each further generic method on the way would cost a look-up of its type arguments.
        if (preference is not null || !PrefersDefault) Prefer(preference);
        ref readonly byte bytes = ref Unsafe.As<TAction, byte>(ref Unsafe.AsRef(in action));
        if (!hasCaches || to.IsNone || !TryAddKnown(handler, in bytes, Unsafe.SizeOf<TAction>(), to)) AddNew(handler, in action, [to]);
    }

    /// <summary>Proposes the action of a handler to one explicit target.</summary>
    public void AddValued<TAction, TPreference>(int handler, in TAction action, TPreference preference, AgentRef to)
        where TPreference : struct, ISemiring<TPreference> =>
        AddValued(handler, in action, preference, MemoryMarshal.CreateReadOnlySpan(ref to, 1));

    private protected abstract Handler HandlerAt(int number);

    private protected abstract void Prefer(int? preference);

    private protected abstract Exception WrongSemiring(Type given);

    /// <summary>The number of a packed action with its targets.</summary>
    private protected abstract int NumberOf(Handler handler, ReadOnlySpan<ulong> action, ReadOnlySpan<AgentRef> to);

    /// <summary>The number of the sum of two preferences.</summary>
    private protected abstract int Sum(int first, int second);

    private protected abstract Exception TooManyProposals(int most);

    /// <summary>Comes before an agent proposes.</summary>
    /// <param name="avoidsCaches">Whether to pack every action, so that the proposals are sure.</param>
    private protected void BeginProposals(bool avoidsCaches)
    {
        count = 0;
        this.avoidsCaches = avoidsCaches;
        if (hasCaches && RawValues.Epoch != epoch) EmptyCaches();
    }

    /// <summary>Drops the numbers of actions that are remembered here.</summary>
    private protected void ForgetNumbers()
    {
        Array.Clear(sites);
        hasCaches = false;
    }

    static ulong Entry(int action, int preference) => ((ulong)action << 32) | (uint)preference;

    /// <summary>Only the address of a target is kept, since a cache lasts no longer than that does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static long AddressOf(AgentRef target) => Unsafe.As<AgentRef, nint>(ref target);

    static bool SuitsCache(ReadOnlySpan<AgentRef> to) => to is [] or [{ IsNone: false }];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Add<TAction>(int number, in TAction action, ReadOnlySpan<AgentRef> to)
    {
        ref readonly byte bytes = ref RawValues.FirstByteOf(in action);
        bool isKnown = hasCaches && SuitsCache(to) && TryAddKnown(number, in bytes, Unsafe.SizeOf<TAction>(), to.IsEmpty ? default : to[0]);
        if (!isKnown) AddNew(number, in action, to);
    }

    [MethodImpl(LongRun.Path)]
    bool TryAddKnown(int number, in byte action, int bytes, AgentRef target)
    {
        int site = FirstSite + number;
        if (avoidsCaches || site >= sites.Length || sites[site].Cache is not { } cache || cache.Bytes != bytes) return false;
        int known = cache.Find(in action, AddressOf(target));
        if (known == ProposalCache.Unknown) return false;
        Propose(known);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Propose(int action)
    {
        // Repeats are rare, and each half of this test alone is hard to predict, so there is only one branch.
        int last = lastPositions[action];
        if ((proposed[last] >> 32 == (ulong)action) & (last < count))
        {
            proposed[last] = Entry(action, Sum((int)proposed[last], Preference));
            return;
        }

        if (count == proposed.Length) Grow();
        lastPositions[action] = count;
        proposed[count] = Entry(action, Preference);
        count++;
    }

    void Grow()
    {
        if (count == MostProposals) throw TooManyProposals(MostProposals);
        Array.Resize(ref proposed, 2 * count);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void AddNew<TAction>(int number, in TAction action, ReadOnlySpan<AgentRef> to)
    {
        int found = NumberByBits(number, in action, to);
        ReadOnlySpan<byte> bytes = MemoryMarshal.CreateReadOnlySpan(in RawValues.FirstByteOf(in action), Unsafe.SizeOf<TAction>());
        if (!avoidsCaches && SuitsCache(to)) Remember(FirstSite + number, bytes, to.IsEmpty ? default : to[0], found);
        if (found >= lastPositions.Length) Array.Resize(ref lastPositions, 2 * (found + 1));
        Propose(found);
    }

    void Remember(int site, ReadOnlySpan<byte> action, AgentRef target, int number)
    {
        if (site >= sites.Length) Array.Resize(ref sites, 2 * (site + 1));
        if (sites[site].Proposals < CacheAfter)
        {
            sites[site].Proposals++;
            return;
        }

        if (!hasCaches) epoch = RawValues.Epoch;
        hasCaches = true;
        ProposalCache cache = sites[site].Cache ??= new(action.Length);
        cache.Add(action, AddressOf(target), number);
    }

    void EmptyCaches()
    {
        epoch = RawValues.Epoch;
        foreach ((_, ProposalCache? cache) in sites) cache?.Clear();
    }

    int NumberByBits<TAction>(int number, in TAction action, ReadOnlySpan<AgentRef> to)
    {
        Handler handler = HandlerAt(number);
        var codec = (ActionCodec<TAction>)handler.Codec!;
        int words = BitWriter.WordsFor(codec.Codec.Bits);
        if (scratch.Length < words) scratch = new ulong[words];
        var writer = new BitWriter(scratch.AsSpan(0, words));
        codec.Write(ref writer, in action);
        if (writer.Failure is { } failure)
            throw new ContractException(handler.Member, $"the proposed {TypeFields.DisplayName(typeof(TAction))} {failure.Message}");
        return NumberOf(handler, scratch.AsSpan(0, words), to);
    }
}

interface IPreferenceSink<in TPreference>
{
    void Prefer(TPreference preference);
}
