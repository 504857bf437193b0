using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>All that one agent proposes in some local state, in its own order, with equal proposals merged.</summary>
sealed class Menu(BoundAction[] acts, int[] preferences)
{
    public BoundAction[] Acts { get; } = acts;

    /// <summary>The first part of each act.</summary>
    public Part[] Parts { get; } = Array.ConvertAll(acts, act => act.First);

    /// <summary>The number of each act's preference in the book.</summary>
    public int[] Preferences { get; } = preferences;
}

/// <summary>Asks agents for their proposals, and keeps each distinct action and each distinct list of them once.</summary>
abstract class ProposalBook : ProposalSink
{
    /// <summary>The number of the menu with nothing on it.</summary>
    public const int Nothing = 0;

    const int MostActs = 1 << 15, MostListed = 1 << 20;

    readonly SystemInstance system;
    readonly Observer observer;
    readonly HandlerCall call;
    readonly WordMap<BoundAction> acts = new();
    readonly WordMap<int> menuNumbers = new();
    readonly List<BoundAction> proposed = [];
    readonly List<int> preferences = [];
    readonly List<ulong> key = [];
    Menu[] menus = [new([], [])];
    AgentSlot? proposer;
    long listed;

    protected ProposalBook(SystemInstance system, Observer observer)
    {
        this.system = system;
        this.observer = observer;
        call = new(this);
    }

    /// <summary>The menus by number.</summary>
    public Menu[] Menus => menus;

    /// <summary>Whether so many actions or menus have been seen that it is time to <see cref="Forget"/>.</summary>
    public bool IsCrowded { get; private set; }

    /// <summary>The number of the preference that the next proposal has.</summary>
    protected int Preference { get; set; }

    /// <summary>Runs an agent's <see cref="ProposesAttribute"/> method, and returns the number of its menu.</summary>
    public int Ask(AgentSlot agent, ReadOnlySpan<ulong> state)
    {
        int site = agent.FirstSite + agent.Proposes!.Number;
        proposer = agent;
        system.Load(agent, state);
        try
        {
            int repeats = system.Sites.Enter(site);
            int menu = Collect(agent);
            observer.RequireUnchanged(site, [agent], state);
            for (; repeats > 0; repeats--)
            {
                int again = Collect(agent);
                observer.RequireUnchanged(site, [agent], state);
                if (again != menu) throw system.Sites.NotDeterministic(site);
            }

            system.Guard(site);
            system.Sites.Leave();
            return menu;
        }
        catch (Exception thrown)
        {
            system.Touch(agent);
            throw system.Sites.Threw(site, thrown);
        }
    }

    public virtual void Forget()
    {
        acts.Clear();
        menuNumbers.Clear();
        menus = [menus[Nothing]];
        (listed, IsCrowded) = (0, false);
    }

    /// <summary>The preference with a number, for showing.</summary>
    public abstract object PreferenceAt(int number);

    /// <summary>The value of a clique whose preferences have these numbers, for showing.</summary>
    public abstract object ProductOf(ReadOnlySpan<int> numbers);

    /// <summary>Makes the step that narrows the composable cliques, for this book's type of preferences.</summary>
    public abstract Selection CreateSelection(Tick tick, Arrangement arrangement);

    protected abstract int Sum(int first, int second);

    private protected sealed override Handler HandlerAt(int number) => proposer!.Handlers[number];

    private protected sealed override void Propose(Handler handler, ReadOnlySpan<ulong> action, ReadOnlySpan<AgentRef> to)
    {
        key.Clear();
        key.Add((ulong)(proposer!.FirstSite + handler.Number));
        key.AddRange(action);
        foreach (AgentRef target in to) key.Add((ulong)Target(handler, target).Index);
        if (!acts.TryGet(CollectionsMarshal.AsSpan(key), out BoundAction? act)) act = NewAct(handler, action, to);

        int earlier = IndexOf(act);
        if (earlier >= 0)
        {
            preferences[earlier] = Sum(preferences[earlier], Preference);
            return;
        }

        const int MostProposals = 1 << 16;
        if (proposed.Count == MostProposals)
            throw new FaultException(proposer.Name, proposer.Proposes!.Member,
                $"made more than {MostProposals} proposals in one state. Check its loops");
        act.PlaceInMenu = proposed.Count;
        proposed.Add(act);
        preferences.Add(Preference);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int IndexOf(BoundAction act) => act.PlaceInMenu < proposed.Count && proposed[act.PlaceInMenu] == act ? act.PlaceInMenu : -1;

    AgentSlot Target(Handler handler, AgentRef target) =>
        Wiring.Held(system.Agents, target.Identity) ?? throw BoundAction.BadTarget(proposer!, handler, target.IsNone
            ? "an AgentRef that refers to nobody. Set it in the system's constructor"
            : "an agent outside the system. Keep that agent in a field of the system");

    BoundAction NewAct(Handler handler, ReadOnlySpan<ulong> action, ReadOnlySpan<AgentRef> to)
    {
        var targets = new AgentSlot[to.Length];
        for (int i = 0; i < targets.Length; i++) targets[i] = Target(handler, to[i]);
        return acts.Add(CollectionsMarshal.AsSpan(key), BoundAction.Create(acts.Count, proposer!, handler, action, targets));
    }

    int Collect(AgentSlot agent)
    {
        proposed.Clear();
        preferences.Clear();
        agent.Driver.Run(agent.Proposes!.Number, call);
        if (proposed.Count == 0) return Nothing;

        key.Clear();
        for (int i = 0; i < proposed.Count; i++) key.Add(((ulong)proposed[i].Number << 32) | (uint)preferences[i]);
        if (menuNumbers.TryGet(CollectionsMarshal.AsSpan(key), out int number)) return number;
        number = menuNumbers.Add(CollectionsMarshal.AsSpan(key), menuNumbers.Count + 1);
        if (number == menus.Length) Array.Resize(ref menus, number * 2);
        menus[number] = new([.. proposed], [.. preferences]);
        listed += proposed.Count;
        int spare = 16 * system.Agents.Length;
        IsCrowded = Math.Max(acts.Count, number) > MostActs + spare || listed > MostListed + (16L * spare);
        return number;
    }
}

sealed class ProposalBook<TPreference>(SystemInstance system, Observer observer)
    : ProposalBook(system, observer), IPreferenceSink<TPreference>
    where TPreference : struct, ISemiring<TPreference>
{
    readonly Dictionary<TPreference, int> numbers = [];

    public List<TPreference> Values { get; } = [];

    public void Prefer(TPreference preference) => Preference = NumberOf(preference);

    public override object PreferenceAt(int number) => Values[number];

    public override object ProductOf(ReadOnlySpan<int> numbers)
    {
        TPreference product = TPreference.One;
        foreach (int number in numbers) product = TPreference.Product(product, Values[number]);
        return product;
    }

    public override void Forget()
    {
        base.Forget();
        numbers.Clear();
        Values.Clear();
    }

    public override Selection CreateSelection(Tick tick, Arrangement arrangement) => new Selection<TPreference>(tick, arrangement, Values);

    protected override int Sum(int first, int second) => NumberOf(TPreference.Sum(Values[first], Values[second]));

    private protected override void Prefer(int? preference)
    {
        if (this is ProposalBook<Natural> naturals) naturals.Prefer(new Natural(preference ?? 1));
        else Prefer(preference is null ? TPreference.One : throw WrongSemiring(typeof(Natural)));
    }

    private protected override Exception WrongSemiring(Type given) => new ArgumentException(
        $"The preference is a {given.Name}, but the system's semiring is {typeof(TPreference).Name}. "
        + "Use that type, or change Semiring in [AgentSystem].");

    int NumberOf(TPreference value)
    {
        if (Preference < Values.Count && Values[Preference].Equals(value)) return Preference;
        if (numbers.TryGetValue(value, out int number)) return number;
        numbers.Add(value, Values.Count);
        Values.Add(value);
        return Values.Count - 1;
    }
}

/// <summary>Carries a system's type of preferences to where a worker is made.</summary>
abstract class SemiringSupport
{
    public abstract ProposalBook CreateBook(SystemInstance system, Observer observer);
}

sealed class SemiringSupport<TPreference> : SemiringSupport where TPreference : struct, ISemiring<TPreference>
{
    public override ProposalBook CreateBook(SystemInstance system, Observer observer) => new ProposalBook<TPreference>(system, observer);
}
