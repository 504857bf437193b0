using System.Runtime.CompilerServices;

namespace CpAgents.Distributed;

/// <summary>
/// The states that one shard owns. All threads take in candidates together, in three phases: drop those that the table has, drop
/// repeats within each thread's share of the hashes, and append the rest.
/// </summary>
sealed class ShardStore : IDisposable
{
    const int PieceStates = 1024, Fetched = 32;

    readonly SearchSession session;
    readonly StateStore store;
    readonly List<ReadOnlyMemory<ulong>> pieces = [];
    readonly StateBuffer[][] unknown;
    readonly StateBuffer[] fresh;
    readonly WordSet[] distinct;
    readonly Action<int, int> filter;
    readonly Action<int> settle, append;
    readonly int words, threads;

    public ShardStore(SearchSession session)
    {
        (this.session, words, threads) = (session, session.System.Words, session.WorkerPool.Size);
        store = new(session);
        store.MakeRoom(0);
        unknown = Array.ConvertAll(session.Workers, _ => StateBuffer.Several(threads, session.Budget));
        fresh = StateBuffer.Several(threads, session.Budget);
        distinct = Array.ConvertAll(session.Workers, _ => new WordSet(session.Budget));
        if (words == 1) (filter, settle, append) = (Filter<OneWord>, Settle<OneWord>, Append<OneWord>);
        else (filter, settle, append) = (Filter<ManyWords>, Settle<ManyWords>, Append<ManyWords>);
    }

    public StateList States => store.List;

    /// <summary>Notes candidates for the next <see cref="Absorb"/>. They must stay as they are until then.</summary>
    public void Offer(ReadOnlyMemory<ulong> states)
    {
        int size = PieceStates * words;
        for (int at = 0; at < states.Length; at += size) pieces.Add(states.Slice(at, Math.Min(size, states.Length - at)));
    }

    /// <summary>Says how many of the candidates are new, and stores them if asked to.</summary>
    public long Absorb(bool stores)
    {
        if (pieces.Count == 0) return 0;
        session.WorkerPool.ForEach(pieces.Count, filter);
        pieces.Clear();
        session.WorkerPool.Run(settle);
        long found = fresh.Sum(buffer => (long)buffer.Length) / words;
        if (found == 0 || !stores) return found;
        store.MakeRoom(States.Count + found);
        session.WorkerPool.Run(append);
        States.Commit(States.Count + found);
        return found;
    }

    public void Dispose() => store.Dispose();

    [MethodImpl(Hot.Loop)]
    void Filter<TWidth>(int member, int piece) where TWidth : struct, IWidth
    {
        (StateTable known, StateBuffer[] shares, int width) = (store.Table!, unknown[member], TWidth.Of(words));
        bool isDirect = typeof(TWidth) == typeof(OneWord) && known.IsDirect;
        Span<ulong> hashes = stackalloc ulong[Fetched];
        for (ReadOnlySpan<ulong> rest = pieces[piece].Span; !rest.IsEmpty;)
        {
            int count = Math.Min(Fetched, rest.Length / width);
            var first = new StateRef(rest);
            for (int i = 0; i < count; i++) known.Prefetch(hashes[i] = first.Skip(i * width).Hash<TWidth>(width));
            for (int i = 0; i < count && !isDirect; i++) known.PrefetchMatch<TWidth>(hashes[i]);
            for (int i = 0; i < count; i++)
            {
                StateRef state = first.Skip(i * width);
                if (isDirect ? known.Contains(state[0], hashes[i]) : known.Find<TWidth>(state, hashes[i]) >= 0) continue;
                shares[((uint)hashes[i] >> 16) * (uint)shares.Length >> 16].Add<TWidth>(state, width);
            }

            rest = rest[(count * width)..];
        }
    }

    [MethodImpl(Hot.Loop)]
    void Settle<TWidth>(int share) where TWidth : struct, IWidth
    {
        (WordSet seen, StateBuffer firsts, int width) = (distinct[share], fresh[share], TWidth.Of(words));
        seen.Clear(width);
        firsts.Clear();
        foreach (StateBuffer[] shares in unknown)
        {
            ReadOnlySpan<ulong> candidates = shares[share].Words.Span;
            for (int at = 0; at < candidates.Length; at += width)
            {
                StateRef state = new StateRef(candidates).Skip(at);
                if (seen.Add<TWidth>(state, state.Hash<TWidth>(width))) firsts.Add<TWidth>(state, width);
            }

            shares[share].Clear();
        }
    }

    [MethodImpl(Hot.Loop)]
    void Append<TWidth>(int share) where TWidth : struct, IWidth
    {
        long first = States.Count;
        for (int earlier = 0; earlier < share; earlier++) first += fresh[earlier].Length / words;
        long next = first;
        ReadOnlySpan<ulong> states = fresh[share].Words.Span;
        for (int at = 0; at < states.Length; at += words) new StateRef(states).Skip(at).CopyTo<TWidth>(States.At<TWidth>(next++), words);
        store.Table!.AddRange(first, next, threads > 1);
    }
}
