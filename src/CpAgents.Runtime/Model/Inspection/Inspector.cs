using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>Finds all the code and all the objects that a system can reach, and has each check judge them.</summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
sealed class Inspector
{
    readonly List<VerdictAssumption> assumptions = [];
    readonly List<MethodBase> steps = [], readers = [];

    public Inspector(SystemDescription system, AgentSlot[] agents)
    {
        System = system;
        Agents = agents;
        State = new(agents);
        Objects = new(State);
    }

    public SystemDescription System { get; }

    public AgentSlot[] Agents { get; }

    public PackedFields State { get; }

    public ObjectGraph Objects { get; }

    /// <summary>All the model's code.</summary>
    public ReachableCode Code { get; } = new();

    /// <summary>The getters of the temporal properties.</summary>
    public List<MethodBase> FormulaGetters { get; } = [];

    /// <summary>The agents and systems whose fields the generator has sorted into state and configuration.</summary>
    public List<LiveObject> Parts { get; } = [];

    /// <summary>The generated method through which the engine calls every method of an agent.</summary>
    public static MethodBase StepsOf(AgentSlot agent) => agent.Driver.GetType().GetMethod(nameof(AgentDriver.Run))!;

    /// <exception cref="FaultException">The system has state that a search would miss.</exception>
    public ClosedWorld Run()
    {
        AddAgents();
        AddSystems();
        Explore();
        assumptions.AddRange(Code.Assumptions);
        assumptions.AddRange(Objects.Assumptions);

        PackingCheck.Run(this);
        var sharing = new SharingCheck(this);
        sharing.Run();
        FormulaCheck.Run(this);
        var configuration = new ConfigurationCheck(this);
        configuration.Run();

        bool keepsSigns = Code.Traits.HasFlag(Traits.SeesSigns) || Code.Assumptions.Count > 0;
        foreach (AgentSlot agent in Agents) agent.Codecs.KeepsSigns = keepsSigns;
        if (Code.Traits.HasFlag(Traits.Asserts)) AssertionTrap.Install();

        ReachableCode reading = Reach(Readers());
        Dictionary<AgentSlot, string> writers = State.WritersIn(reading.Uses);
        return new()
        {
            Assumptions = Ordered(assumptions),
            ReadersMayWrite = writers.Count > 0 || assumptions.Count > 0 || sharing.SharesState,
            Writers = writers,
            Guards = configuration.Snapshots.Count > 0 ? new(configuration.Snapshots) : null,
            Constants = configuration.Constants,
        };
    }

    /// <summary>A part of the model's code: what some methods may run, among the objects that are there.</summary>
    public ReachableCode Reach(IEnumerable<MethodBase> roots, bool defersPredicates = false) =>
        new ReachableCode(defersPredicates).Extend(roots, Objects.Types, Objects.Delegates);

    public void Assume(VerdictAssumption assumption) => assumptions.Add(assumption);

    public void Assume(AssumptionKind kind, string subject, string rest) => Assume(new(kind, subject, $"{subject} {rest}"));

    static List<VerdictAssumption> Ordered(List<VerdictAssumption> assumptions)
    {
        if (assumptions.Count == 0) return assumptions;
        return [.. assumptions.Distinct().OrderBy(assumption => assumption.Message, StringComparer.Ordinal)];
    }

    /// <summary>The code that may only read, apart from the agents' proposing, which the tick always checks.</summary>
    MethodBase[] Readers() => [.. readers, .. FormulaGetters, .. Objects.Predicates, .. Objects.Filters];

    void AddAgents()
    {
        foreach (AgentSlot agent in Agents)
        {
            Type type = agent.Agent.GetType();
            bool isKnown = State.IsKnown(agent);
            LiveObject part = Objects.AddRoot(agent.Agent, agent.Name, isOpaque: !isKnown);
            if (isKnown)
            {
                Parts.Add(part);
                steps.Add(StepsOf(agent));
            }
            else if (type.IsCpAgents())
            {
                Parts.Add(part);
                Objects.AddStatesOfProtocol(part);
            }
            else
            {
                AssumeHandWritten(type, "Agent");
            }
        }
    }

    void AddSystems()
    {
        foreach ((string prefix, SystemBase system) in System.Systems)
        {
            LiveObject part = Objects.AddRoot(system, prefix.TrimEnd('.'));
            if (system.GetType().IsGenerated()) Parts.Add(part);
            else AssumeHandWritten(system.GetType(), "AgentSystem");
            foreach (Fairness fairness in system.Assumptions) Objects.AddFairness(part, fairness);
        }

        foreach (Delegate rule in System.RuleCode) AddCode(rule, readers);
        foreach (SystemMeasure measure in System.Measures) AddCode(measure.Value, readers);
        foreach (SystemProperty property in System.Properties)
        {
            AddCode(System.Question ?? property.Predicate, readers);
            AddCode(property.Formula, FormulaGetters);
        }

        AddSemiring(System.SemiringType);
    }

    void AssumeHandWritten(Type type, string attribute) => Assume(AssumptionKind.UnseenCode, type.SourceName(),
        $"was not declared by the generator. It is assumed to have no state but what it packs. Mark it [{attribute}].");

    void AddCode(Delegate? code, List<MethodBase> group)
    {
        if (code is null) return;
        foreach (Delegate single in code.GetInvocationList()) group.Add(single.Method);
        Objects.AddTargets(code);
    }

    void AddSemiring(Type semiring)
    {
        if (semiring.IsApi())
        {
            // A product of semirings runs the code of its parts.
            foreach (Type part in semiring.GetGenericArguments()) AddSemiring(part);
            return;
        }

        Objects.Types.Add(semiring);
        foreach (Type contract in semiring.GetInterfaces())
        {
            if (contract.IsCpAgents()) readers.AddRange(semiring.GetInterfaceMap(contract).TargetMethods);
        }
    }

    /// <summary>Code leads to fields, and the objects in those lead to more code, so both grow in turn until neither does.</summary>
    void Explore()
    {
        do
        {
            Code.Extend([.. steps, .. Readers()], Objects.Types, Objects.Delegates);
        }
        while (Objects.Expand(Code));
    }
}
