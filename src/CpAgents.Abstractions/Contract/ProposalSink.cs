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

    ulong[] scratch = new ulong[1];

    // By the site of an action: how often it was proposed, and then its cache.
    (int Proposals, object? Cache)[] sites = [];

    private protected ProposalSink() { }

    /// <summary>The site of the proposing agent's first method. With a method's number it tells that from those of all other agents.</summary>
    private protected int FirstSite { get; set; }

    /// <summary>Proposes the action of a handler, with a preference of the default semiring or none.</summary>
    public void Add<TAction>(int handler, in TAction action, int? preference, ReadOnlySpan<AgentRef> to)
    {
        Prefer(preference);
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
    public void Add<TAction>(int handler, in TAction action, int? preference, AgentRef to) =>
        Add(handler, in action, preference, MemoryMarshal.CreateReadOnlySpan(ref to, 1));

    /// <summary>Proposes the action of a handler to one explicit target.</summary>
    public void AddValued<TAction, TPreference>(int handler, in TAction action, TPreference preference, AgentRef to)
        where TPreference : struct, ISemiring<TPreference> =>
        AddValued(handler, in action, preference, MemoryMarshal.CreateReadOnlySpan(ref to, 1));

    private protected abstract Handler HandlerAt(int number);

    private protected abstract void Prefer(int? preference);

    private protected abstract Exception WrongSemiring(Type given);

    /// <summary>The number of a packed action with its targets.</summary>
    private protected abstract int NumberOf(Handler handler, ReadOnlySpan<ulong> action, ReadOnlySpan<AgentRef> to);

    private protected abstract void Propose(int action);

    /// <summary>Drops the numbers of actions that are remembered here.</summary>
    private protected void ForgetNumbers() => Array.Clear(sites);

    void Add<TAction>(int number, in TAction action, ReadOnlySpan<AgentRef> to)
    {
        int site = FirstSite + number;
        if (site >= sites.Length) Array.Resize(ref sites, 2 * (site + 1));
        bool suitsCache = to is [] or [{ IsNone: false }];
        if (suitsCache && sites[site].Proposals == CacheAfter)
        {
            Propose(NumberByCache(number, in action, to));
            return;
        }

        if (suitsCache) sites[site].Proposals++;
        Propose(NumberByBits(number, in action, to));
    }

    int NumberByCache<TAction>(int number, in TAction action, ReadOnlySpan<AgentRef> to)
    {
        var cache = (ProposalCache<TAction>)(sites[FirstSite + number].Cache ??= new ProposalCache<TAction>());
        AgentIdentity? target = to.IsEmpty ? null : to[0].Identity;
        int known = cache.Find(in action, target);
        if (known != ProposalCache<TAction>.Unknown) return known;
        known = NumberByBits(number, in action, to);
        cache.Add(in action, target, known);
        return known;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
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
