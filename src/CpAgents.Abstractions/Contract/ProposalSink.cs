using System.ComponentModel;
using System.Runtime.InteropServices;

namespace CpAgents.Contract;

/// <summary>Takes one agent's proposals. The generated <c>Proposals</c> type forwards to it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ProposalSink
{
    ulong[] scratch = new ulong[1];

    private protected ProposalSink() { }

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

    private protected abstract void Propose(Handler handler, ReadOnlySpan<ulong> action, ReadOnlySpan<AgentRef> to);

    void Add<TAction>(int number, in TAction action, ReadOnlySpan<AgentRef> to)
    {
        Handler handler = HandlerAt(number);
        var codec = (ActionCodec<TAction>)handler.Codec!;
        int words = BitWriter.WordsFor(codec.Codec.Bits);
        if (scratch.Length < words) scratch = new ulong[words];
        var writer = new BitWriter(scratch.AsSpan(0, words));
        codec.Write(ref writer, in action);
        if (writer.Failure is { } failure)
            throw new ContractException(handler.Member, $"the proposed {TypeFields.DisplayName(typeof(TAction))} {failure.Message}");
        Propose(handler, scratch.AsSpan(0, words), to);
    }
}

interface IPreferenceSink<in TPreference>
{
    void Prefer(TPreference preference);
}
