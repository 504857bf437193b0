using System.Diagnostics.CodeAnalysis;

namespace CpAgents.Engine.Model;

/// <summary>
/// What is known, when a system starts, of all that its code can reach. A search is right only if the packed state is all that can
/// change, so each other object is shown to stay as it is, or is guarded while the search runs, or is named in an assumption.
/// </summary>
sealed class ClosedWorld
{
    public const string NeedsReflection = "It reads the IL and the fields of a model. Only ClosedWorld.Of may start that.";

    readonly List<VerdictAssumption> assumptions = [];
    readonly Dictionary<Delegate, ulong[]?> readBits = [];
    Inspector? inspector;

    /// <summary>What could not be shown, in the order of the messages and with each thing once.</summary>
    public IReadOnlyList<VerdictAssumption> Assumptions => assumptions;

    /// <summary>Whether code that may only read could not be shown to leave the agents as they are.</summary>
    public bool ReadersMayWrite { get; set; }

    /// <summary>For some agents, the methods through which code that may only read can change them.</summary>
    public Dictionary<AgentSlot, string> Writers { get; set; } = [];

    /// <summary>The objects outside the packed state that some code may change, or null if there are none.</summary>
    public Guards? Guards { get; private set; }

    /// <summary>
    /// The arrays and collections outside the state that a field of the state must never hold. Unpacking gives the field a copy, which
    /// the code could tell from them.
    /// </summary>
    public List<object> Constants { get; } = [];

    /// <summary>Whether some configuration leads to an array, a collection or a helper object of the state.</summary>
    public bool SharesState { get; set; }

    /// <summary>What <see cref="TableSearch"/> found. If there is any, nothing was judged, and the agents must be bound again.</summary>
    public HashSet<object>? Tables { get; set; }

    /// <summary>The types whose code the model may run, as far as that could be seen.</summary>
    public IEnumerable<Type> Code => inspector?.Code.Methods.Select(effects => effects.Method.DeclaringType!) ?? [];

    /// <summary>Inspects a system whose agents are bound, before its first state is packed.</summary>
    /// <exception cref="FaultException">The system has state that a search would miss.</exception>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Code that is trimmed away cannot run.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Under native AOT there is no IL, so nothing is inspected.")]
    public static ClosedWorld Of(SystemDescription system, AgentSlot[] agents, bool findsTables)
    {
        var world = new ClosedWorld();
        if (TypeFields.AreVisible)
        {
            world.inspector = new(system, agents, world);
            world.inspector.Run(findsTables);
            return world;
        }

        foreach (AgentSlot agent in agents) agent.Codecs.KeepsSigns = true;
        const string Message = "The program is compiled to native code, so its objects and its libraries' code could not be inspected. "
            + "They are assumed to hold no state outside the agents' fields. Run the same check once with dotnet run.";
        world.Assume(new(AssumptionKind.UnseenCode, system.Name, Message));
        world.ReadersMayWrite = true;
        return world;
    }

    /// <summary>Makes the codec of a helper object whose fields the generator could not see.</summary>
    /// <exception cref="Contract.ContractException">Nor can they be seen now, and the object may well change.</exception>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "A trimmer removes only fields that no code reads.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Under native AOT no field is looked at.")]
    public static Contract.Codec? Reflect(Contract.CodecFactory codecs, Type place, object helper, Contract.Codec[] arguments)
    {
        if (TypeFields.AreVisible) return new ReflectingPacker(codecs, arguments).Contents(place, helper);
        if (place.IsAbstract) return null;
        throw new Contract.ContractException(null, $"has a {TypeFields.ShortName(helper.GetType())}, whose fields cannot be seen in "
            + "native code. Declare that class in the agent's project, make it a struct, or hold it by an interface if it never changes");
    }

    /// <summary>Inspects a formula that a temporal property has just built.</summary>
    public void Admit(string property, Formula formula) => inspector?.Admit(property, formula);

    /// <summary>Whether the model's code may read a member of an agent or a system.</summary>
    public bool MayRead(object owner, string member) => inspector?.MayRead(owner, member) ?? true;

    /// <summary>The bits of a state on which some code that only reads can depend, or null if that is not known.</summary>
    public ulong[]? BitsReadBy(Delegate code, int words)
    {
        if (ReadersMayWrite || assumptions.Count > 0) return null;
        if (!readBits.TryGetValue(code, out ulong[]? bits)) readBits[code] = bits = inspector?.BitsReadBy(code, words);
        return bits;
    }

    public void Assume(VerdictAssumption assumption)
    {
        int place = assumptions.FindLastIndex(known => string.CompareOrdinal(known.Message, assumption.Message) <= 0);
        if (place < 0 || assumptions[place] != assumption) assumptions.Insert(place + 1, assumption);
    }

    public void Guard(List<Snapshot> snapshots)
    {
        if (snapshots.Count == 0) return;
        Guards ??= new();
        Guards.Snapshots.AddRange(snapshots);
    }
}
