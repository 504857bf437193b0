using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>Asks agents for their proposals, and interns each distinct action, preference and set of proposals.</summary>
abstract class ProposalTable : ProposalSink
{
    /// <summary>The number of the empty set.</summary>
    public const int Nothing = 0;

    const int MostActions = 1 << 15;
    const int MostListed = 1 << 20;

    readonly SystemInstance system;
    readonly Observer observer;
    readonly HandlerCall call;
    readonly List<BoundAction> actions = [];
    readonly WordMap<int> actionNumbers = new();
    readonly WordMap<int> setNumbers = new();
    readonly List<ulong> firstProposed = [];
    ulong[] key = [];
    ProposalSet[] sets = [new(0)];
    int setCount = 1;
    AgentSlot? proposer;
    long listed;

    protected ProposalTable(SystemInstance system, Observer observer)
    {
        this.system = system;
        this.observer = observer;
        call = new(this);
    }

    /// <summary>The sets by number.</summary>
    public ProposalSet[] Sets => sets;

    /// <summary>Whether so many actions or sets have been seen that it is time to <see cref="Forget"/>.</summary>
    public bool IsCrowded { get; private set; }

    /// <summary>Whether <see cref="Rewrite"/> has changed a set since this was last cleared.</summary>
    public bool HasRewritten { get; set; }

    /// <summary>Hears of each call of the model's code before it is made.</summary>
    public ICallListener? Listener { get; set; }

    /// <summary>Makes the table for a system's type of preferences.</summary>
    public static ProposalTable For(SystemInstance system, Observer observer)
    {
        // The default is named here so that it can be precompiled, which a generic virtual call would prevent.
        if (system.Description.Preferences is SemiringSupport<Natural>) return new ProposalTable<Natural>(system, observer);
        return (ProposalTable)system.Description.Preferences.Accept(new Factory(system, observer));
    }

    /// <summary>Runs an agent's <see cref="ProposesAttribute"/> method, and returns the number of its set.</summary>
    /// <exception cref="FaultException">The method threw, changed the agent, or proposed something else when it was run again.</exception>
    public int Ask(AgentSlot agent, ReadOnlySpan<ulong> state)
    {
        ReadOnlySpan<ulong> list = List(agent, state);
        if (list.IsEmpty) return Nothing;
        return setNumbers.TryGet(list, out int number) ? number : setNumbers.Add(list, AddSet(list));
    }

    /// <summary>
    /// Runs an agent's <see cref="ProposesAttribute"/> method, and makes no set. Each word of the list is the number of an action,
    /// shifted by 32, above that of its preference. The list lasts until the next call.
    /// </summary>
    /// <exception cref="FaultException">The method threw, changed the agent, or proposed something else when it was run again.</exception>
    public ReadOnlySpan<ulong> List(AgentSlot agent, ReadOnlySpan<ulong> state)
    {
        int site = agent.FirstSite + agent.Proposes!.Number;
        Listener?.Proposing(agent, state);
        if (proposer != agent) proposer = agent;
        FirstSite = agent.FirstSite;
        system.Load(agent, state);
        try
        {
            int repeats = system.Sites.Enter(site);
            Collect(agent, site, state);
            if (repeats > 0) CollectAgain(agent, site, state, repeats);
            system.Sites.Leave();
            return Proposed;
        }
        catch (Exception thrown)
        {
            system.Touch(agent);
            throw system.Sites.Threw(site, thrown);
        }
    }

    /// <summary>Makes a set of a list, and returns its number. It is not interned, so its maker may <see cref="Rewrite"/> it.</summary>
    public int AddSet(ReadOnlySpan<ulong> list)
    {
        if (setCount == sets.Length) Array.Resize(ref sets, setCount * 2);
        sets[setCount] = new(list.Length);
        sets[setCount].Fill(list, CollectionsMarshal.AsSpan(actions));
        listed += list.Length;
        NoteGrowth();
        return setCount++;
    }

    /// <summary>Gives a set other proposals, as many as it has.</summary>
    public void Rewrite(int set, ReadOnlySpan<ulong> list) => HasRewritten |= sets[set].Fill(list, CollectionsMarshal.AsSpan(actions));

    public virtual void Forget()
    {
        actions.Clear();
        actionNumbers.Clear();
        ForgetNumbers();
        setCount = 1;
        setNumbers.Clear();
        sets = [sets[Nothing]];
        listed = 0;
        IsCrowded = false;
    }

    /// <summary>The preference with a number, for showing.</summary>
    public abstract object PreferenceAt(int number);

    /// <summary>The value of a clique whose preferences have these numbers, for showing.</summary>
    public abstract object ProductOf(ReadOnlySpan<int> numbers);

    /// <summary>Makes the step that narrows the composable cliques, for this table's type of preferences.</summary>
    public abstract CliqueSelector CreateSelector(TickContext context, CompatibilityGraph graph);

    private protected sealed override Handler HandlerAt(int number) => proposer!.Handlers[number];

    private protected sealed override int NumberOf(Handler handler, ReadOnlySpan<ulong> action, ReadOnlySpan<AgentRef> to)
    {
        int length = 1 + action.Length + to.Length;
        if (key.Length < length) key = new ulong[length];
        Span<ulong> words = key.AsSpan(0, length);
        words[0] = (ulong)(FirstSite + handler.Number);
        action.CopyTo(words[1..]);
        for (int i = 0; i < to.Length; i++) words[1 + action.Length + i] = (ulong)Target(handler, to[i]).Index;
        return actionNumbers.TryGet(words, out int number) ? number : actionNumbers.Add(words, Bind(handler, action, to));
    }

    private protected sealed override Exception TooManyProposals(int most) =>
        new FaultException(proposer!.Name, proposer.Proposes!.Member, $"made more than {most} proposals in one state. Check its loops");

    AgentSlot Target(Handler handler, AgentRef target)
    {
        if (Wiring.Held(system.Agents, target.Identity) is { } held) return held;
        throw BoundAction.BadTarget(proposer!, handler, target.IsNone
            ? "an AgentRef that refers to nobody. Set it in the system's constructor"
            : "an agent outside the system. Keep that agent in a field of the system");
    }

    int Bind(Handler handler, ReadOnlySpan<ulong> action, ReadOnlySpan<AgentRef> to)
    {
        var targets = new AgentSlot[to.Length];
        for (int i = 0; i < targets.Length; i++) targets[i] = Target(handler, to[i]);
        actions.Add(BoundAction.Create(actions.Count, proposer!, handler, action, targets));
        NoteGrowth();
        return actions.Count - 1;
    }

    void Collect(AgentSlot agent, int site, ReadOnlySpan<ulong> state)
    {
        Run(agent, site, state, avoidsCaches: false);
        if (!AreProposalsSure) Run(agent, site, state, avoidsCaches: true);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Run(AgentSlot agent, int site, ReadOnlySpan<ulong> state, bool avoidsCaches)
    {
        BeginProposals(avoidsCaches);
        agent.Driver.Run(agent.Proposes!.Number, call);
        observer.RequireUnchanged(site, agent, state);
        system.Guard(site);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void CollectAgain(AgentSlot agent, int site, ReadOnlySpan<ulong> state, int repeats)
    {
        firstProposed.Clear();
        firstProposed.AddRange(Proposed);
        for (; repeats > 0; repeats--)
        {
            Collect(agent, site, state);
            bool isSame = Proposed.SequenceEqual(CollectionsMarshal.AsSpan(firstProposed));
            if (!isSame) throw system.Sites.NotDeterministic(site);
        }
    }

    void NoteGrowth()
    {
        // A system of many agents gets more room, or it would forget in every tick.
        int spare = 16 * system.Agents.Length;
        IsCrowded = Math.Max(actions.Count, setCount) > MostActions + spare || listed > MostListed + (16L * spare);
    }

    sealed class Factory(SystemInstance system, Observer observer) : ISemiringVisitor
    {
        public object Visit<TPreference>() where TPreference : struct, ISemiring<TPreference> =>
            new ProposalTable<TPreference>(system, observer);
    }
}

sealed class ProposalTable<TPreference>(SystemInstance system, Observer observer)
    : ProposalTable(system, observer), IPreferenceSink<TPreference>
    where TPreference : struct, ISemiring<TPreference>
{
    readonly Dictionary<TPreference, int> numbers = [];
    readonly List<TPreference> values = [];

    public void Prefer(TPreference preference)
    {
        PrefersDefault = false;
        Preference = NumberOf(preference);
    }

    public override object PreferenceAt(int number) => values[number];

    public override object ProductOf(ReadOnlySpan<int> numbers)
    {
        TPreference product = TPreference.One;
        foreach (int number in numbers) product = TPreference.Product(product, values[number]);
        return product;
    }

    public override void Forget()
    {
        base.Forget();
        numbers.Clear();
        values.Clear();
        PrefersDefault = false;
    }

    public override CliqueSelector CreateSelector(TickContext context, CompatibilityGraph graph) =>
        new CliqueSelector<TPreference>(context, graph, values);

    private protected override int Sum(int first, int second) => NumberOf(TPreference.Sum(values[first], values[second]));

    private protected override void Prefer(int? preference)
    {
        if (this is ProposalTable<Natural> naturals) naturals.Prefer(new Natural(preference ?? 1));
        else if (preference is null) Prefer(TPreference.One);
        else throw WrongSemiring(typeof(Natural));
        PrefersDefault = preference is null;
    }

    private protected override Exception WrongSemiring(Type given) => new ArgumentException(
        $"The preference is a {given.Name}, but the system's semiring is {typeof(TPreference).Name}. "
        + "Use that type, or change Semiring in [AgentSystem].");

    int NumberOf(TPreference value)
    {
        // Most proposals have the preference of the one before them.
        if (Preference < values.Count && values[Preference].Equals(value)) return Preference;
        if (numbers.TryGetValue(value, out int number)) return number;
        numbers.Add(value, values.Count);
        values.Add(value);
        return values.Count - 1;
    }
}
