using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// What a search owes to its claim of symmetry, and how much work it may spend on that. All threads share the ledger, so the limits
/// are on totals that do not depend on which thread met which case.
/// </summary>
sealed class ProofLedger
{
    /// <summary>The most calls that are tried of one method or rule, and the most images that are tried of one state.</summary>
    public const int MostCases = 1 << 19;

    /// <summary>The most work that goes into the images of whole states, in words: once for properties, and once for ticks.</summary>
    const long MostWork = 1 << 24;

    /// <summary>With no more permutations than these, which are those of four and of six agents, no limit applies.</summary>
    const int SmallGroup = 24, SmallGroupWhenRechecking = 720;

    const long LeastMemory = 8 << 20;

    readonly Dictionary<string, Obligation> bySubject = [];
    readonly Obligation?[] bySite;
    readonly Dictionary<string, int> actionNumbers = [];
    readonly Lock actionsGate = new();
    long propertyWork;
    long tickWork;
    volatile bool needsWholeTicks;

    public ProofLedger(SystemInstance system, Premises premises, TickSettings settings, bool rechecks, long memoryLimit)
    {
        IsUnlimited = premises.Members.Order <= (rechecks ? SmallGroupWhenRechecking : SmallGroup);
        Memory = new(Math.Max(LeastMemory, memoryLimit / 8));
        bySite = new Obligation?[system.Sites.FirstMeasure];

        // A recheck that can afford it takes nothing on trust, not even from the compiler.
        bool triesEverything = rechecks && IsUnlimited;
        AddObligations(system, premises, trustsCompiler: !triesEverything);

        // The order of the factors of a product follows that of the agents. Only our own semirings are known not to mind.
        bool ranksByUserCode = settings.Best > 0 && !IsBuiltIn(system.Description.SemiringType);
        needsWholeTicks = ranksByUserCode || triesEverything || !FeedingOrder.IsKept(system.Agents, premises.Members);
        Ticks = Owe("The tick", ranksByUserCode
            ? "It ranks cliques by a semiring of the model's own, whose results may depend on the order of the agents."
            : "Some step depends on the order of the agents, so whole ticks had to be compared.");
        WatchesCalls = settings.Best > 0 || FeedingOrder.Matters(system.Agents)
            || Array.Exists(bySite[..system.Sites.FirstProperty], obligation => obligation is not null);
        RefusalsMayHideFaults = system.Agents.Any(agent => premises.Members.MemberOf(agent.Index) < premises.Members.Count
            && Array.Exists(agent.Handlers, handler => handler.Role is HandlerRole.Reacts or HandlerRole.TickEnd));
    }

    /// <summary>Whether the group is so small that every case is tried, however many there are.</summary>
    public bool IsUnlimited { get; }

    /// <summary>The proof's memory is apart from the search's, which a search that spills to disk uses up on purpose.</summary>
    public MemoryBudget Memory { get; }

    /// <summary>Stands for whole ticks, which are compared where the steps alone prove nothing.</summary>
    public Obligation Ticks { get; }

    /// <summary>Whether the proof needs to hear of the calls that a tick makes.</summary>
    public bool WatchesCalls { get; }

    /// <summary>
    /// Whether members answer one after another, so that one's refusal may spare another its exception. The attempt fails in any
    /// order, so no verdict depends on that and the proof leaves it out. A sample of ticks looks for such a fault.
    /// </summary>
    public bool RefusalsMayHideFaults { get; }

    /// <summary>Whether each state from here on needs its whole tick compared with those of its images.</summary>
    public bool NeedsWholeTicks => needsWholeTicks;

    public IEnumerable<Obligation> GivenUp =>
        bySubject.Values.Where(obligation => obligation.IsGivenUp).OrderBy(obligation => obligation.Subject, StringComparer.Ordinal);

    /// <summary>The obligation of a method, rule or property, or null if it has none.</summary>
    public Obligation? this[int site] => bySite[site];

    public void RequireWholeTicks() => needsWholeTicks = true;

    /// <summary>Takes over what another process, or the search before a checkpoint, could not prove.</summary>
    public void GiveUp(string subject) => Owe(subject, "An earlier part of the search could not prove it.").GiveUp();

    /// <summary>Pays for judging the properties of one image, or returns false if the limit is reached.</summary>
    public bool TrySpendOnProperties(int words) => TrySpend(ref propertyWork, words, states: 1);

    /// <summary>Pays for the tick of one image, or returns false if the limit is reached.</summary>
    public bool TrySpendOnTick(int words, int successors) => TrySpend(ref tickWork, words, states: 1 + successors);

    /// <summary>Gives an action a number, from 1, that is the same on all threads.</summary>
    public int NumberOf(string action)
    {
        lock (actionsGate)
        {
            if (!actionNumbers.TryGetValue(action, out int number)) actionNumbers[action] = number = actionNumbers.Count + 1;
            return number;
        }
    }

    static bool IsBuiltIn(Type semiring) =>
        semiring.Assembly == typeof(Natural).Assembly && Array.TrueForAll(semiring.GenericTypeArguments, IsBuiltIn);

    bool TrySpend(ref long spent, int words, int states)
    {
        // Hashing and loading cost about as much as three more words would.
        const int Overhead = 3;
        return IsUnlimited || Interlocked.Add(ref spent, (long)states * (words + Overhead)) <= MostWork;
    }

    void AddObligations(SystemInstance system, Premises premises, bool trustsCompiler)
    {
        var certificates = new Certificates();
        foreach (AgentSlot agent in system.Agents)
        {
            // Every initial state is searched, so the initial states need not be images of each other.
            foreach (Handler handler in agent.Handlers.Where(handler => handler.Role != HandlerRole.Initial))
            {
                string? obstacle = certificates.ObstacleTo(agent.Agent.GetType(), handler.Member) ?? premises.DoubtAbout(agent);
                Add(agent.FirstSite + handler.Number, $"{agent.TypeName}.{handler.Member}", obstacle);
            }
        }

        for (int site = system.Sites.FirstRule; site < bySite.Length; site++)
        {
            string path = system.Sites[site].Member;
            Add(site, path, certificates.ObstacleTo(system.Description, path) ?? premises.DoubtAboutSystem);
        }

        void Add(int site, string subject, string? obstacle)
        {
            if (obstacle is not null) bySite[site] = Owe(subject, $"The compiler cannot show it, because {obstacle}.");
            else if (!trustsCompiler) bySite[site] = Owe(subject, "Rechecking every step does not rely on the compiler.");
        }
    }

    Obligation Owe(string subject, string obstacle)
    {
        if (!bySubject.TryGetValue(subject, out Obligation? obligation)) bySubject[subject] = obligation = new(subject, obstacle, Memory);
        return obligation;
    }
}
