using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>Finds all the code and all the objects that a system can reach, and has each check judge them.</summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
sealed class Inspector
{
    readonly ClosedWorld world;
    readonly List<MethodBase> steps = [], readers = [];

    public Inspector(SystemDescription system, AgentSlot[] agents, ClosedWorld world)
    {
        this.world = world;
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

    /// <summary>The cases of the unions in the state and in actions. All agents have one factory of codecs.</summary>
    public HashSet<Type> Cases => Agents is [var first, ..] ? first.Codecs.Cases : [];

    /// <summary>The generated method through which the engine calls every method of an agent.</summary>
    public static MethodBase StepsOf(AgentSlot agent) => agent.Driver.GetType().GetMethod(nameof(AgentDriver.Run))!;

    /// <exception cref="FaultException">The system has state that a search would miss.</exception>
    public void Run(bool findsTables)
    {
        AddAgents();
        AddSystems();
        Objects.Types.UnionWith(Cases);
        Objects.AddHelpers();
        Explore();
        if (findsTables) world.Tables = new TableSearch(this).Run();
        if (world.Tables is not null) return;

        Code.Assumptions.ForEach(Assume);
        Objects.Assumptions.ForEach(Assume);

        PackingCheck.Run(this);
        UnionCheck.Run(this);
        var sharing = new SharingCheck(this);
        sharing.Run();
        FormulaCheck.Run(this);
        if (System.FirstOfSteps is not null) CheckSteps();
        var configuration = new ConfigurationCheck(this, Code.Uses);
        configuration.Judge(Objects.All, Parts);
        configuration.JudgeStatics();
        world.Guard(configuration.Snapshots);
        world.Constants.AddRange(configuration.Constants);
        if (Agents is [var first, ..] && State.Settings.Count > 0) first.Codecs.HasIdentity = new Identities(this, world.Constants).Include;

        bool keepsSigns = Code.Traits.HasFlag(Traits.SeesSigns) || Code.Assumptions.Count > 0;
        foreach (AgentSlot agent in Agents) agent.Codecs.KeepsSigns = keepsSigns;
        bool trustsEdits = !Code.Traits.HasFlag(Traits.Pins) && Code.Assumptions.Count == 0 && Array.TrueForAll(Agents, IsRead);
        foreach (AgentSlot agent in Agents) agent.Codecs.TrustsEdits = trustsEdits;
        if (Code.Traits.HasFlag(Traits.Asserts)) AssertionTrap.Install();

        FindRulesThatReadState();
        world.Writers = State.WritersIn(Reach(Readers()).Uses);
        world.SharesState = sharing.SharesState;
        world.ReadersMayWrite = world.Writers.Count > 0 || world.Assumptions.Count > 0 || sharing.SharesState;
    }

    /// <summary>Judges what the predicates and filters of a formula have captured, which did not exist before it was built.</summary>
    public void Admit(string name, Formula formula)
    {
        int known = Objects.All.Count;
        LiveObject root = Objects.AddFormula(name, formula);
        Objects.Expand(Code);
        var captured = new ConfigurationCheck(this, Reach([.. Objects.Predicates, .. Objects.Filters]).Uses);
        captured.Judge(Objects.All[known..], [root]);
        foreach (LiveObject found in Objects.All[known..])
        {
            if (found.Value is IAgent) AssumeIdle(found);
        }

        world.Guard(captured.Snapshots);
    }

    public bool MayRead(object owner, string member) => Objects[owner].IsOpaque || Code.Assumptions.Count > 0
        || !State.FieldsOf(owner.GetType()).TryGetValue(member, out FieldInfo? field) || Code.Uses[field].HasFlag(Use.Load);

    /// <summary>The bits of each field that some code uses in any way. The fields of an agent that was not generated all count.</summary>
    public ulong[]? BitsReadBy(Delegate code, int words)
    {
        // The code of the framework and of the engine is not read.
        if (!code.HasSingleTarget || code.Method.DeclaringType?.IsApi() != false) return null;
        UseGraph uses = Reach([code.Method]).Uses;
        HashSet<NamedCodec> unused = [.. State.All.Where(field => uses[field.Field] == Use.None).Select(field => field.Packing)];
        var bits = new ulong[words];
        foreach (AgentSlot agent in Agents)
        {
            int position = agent.Position;
            foreach (NamedCodec field in agent.Fields)
            {
                if (!unused.Contains(field)) BitSet.SetRange(bits, position, position + field.Codec.Bits);
                position += field.Codec.Bits;
            }
        }

        return bits;
    }

    /// <summary>A part of the model's code: what some methods may run, among the objects that are there.</summary>
    public ReachableCode Reach(IEnumerable<MethodBase> roots, bool defersPredicates = false) =>
        new ReachableCode(defersPredicates).Extend(roots, Objects.Types, Objects.Delegates);

    public void Assume(VerdictAssumption assumption) => world.Assume(assumption);

    public void Assume(AssumptionKind kind, string subject, string rest) => Assume(new(kind, subject, $"{subject} {rest}"));

    public void AssumeIdle(LiveObject agent) => Assume(AssumptionKind.ExcusedRule, agent.Type.SourceName(),
        "is used as an agent that the system does not hold, and which so never acts. It is assumed to be meant as a constant. "
        + "Keep every agent in a field of the system.");

    /// <summary>The code that may only read, apart from the agents' proposing, which the tick always checks.</summary>
    MethodBase[] Readers() => [.. readers, .. FormulaGetters, .. Objects.Predicates, .. Objects.Filters];

    /// <summary>Whether all of the model's code that an agent runs is in <see cref="Code"/>.</summary>
    bool IsRead(AgentSlot agent) => State.IsKnown(agent) || agent.Agent.GetType().IsCpAgents();

    void AddAgents()
    {
        HashSet<Type> classes = [];
        foreach (AgentSlot agent in Agents)
        {
            Type type = agent.Agent.GetType();
            bool isKnown = State.IsKnown(agent);
            LiveObject part = Objects.AddRoot(agent.Agent, agent.Name, isOpaque: !isKnown);
            if (isKnown)
            {
                Parts.Add(part);
                if (classes.Add(type)) steps.Add(StepsOf(agent));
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

        foreach (SystemSetup setup in System.Setups) AddCode(setup.Run, steps);
        foreach (Delegate rule in System.RuleCode) AddCode(rule, readers);
        foreach (SystemMeasure measure in System.Measures) AddCode(measure.Value, readers);
        foreach (SystemProperty property in System.Properties)
        {
            bool isQuestion = System.Question is not null && property.Kind != PropertyKind.Constraint;
            AddCode(isQuestion ? System.Question : property.Predicate, readers);
            foreach (Delegate code in property.Step?.Code ?? []) AddCode(code, readers);
            AddCode(property.Formula, FormulaGetters);
        }

        AddSemiring(System.SemiringType);
    }

    void CheckSteps()
    {
        ViewCheck.Run(System);
        FormulaCheck.RunOnSteps(this);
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

    /// <summary>The generator takes a rule that reads only configuration to ignore the state, but that may lead to agents.</summary>
    void FindRulesThatReadState()
    {
        for (int i = 0; i < System.Rules.Count; i++)
        {
            MethodInfo rule = System.RuleCode[i].Method;
            if (System.Rules[i].ReadsState) continue;
            ReachableCode code = Reach([rule], defersPredicates: true);
            System.Rules[i].ReadsState = code.Traits.HasFlag(Traits.ReadsProtocols) || State.All.Exists(field => field.IsReadIn(code.Uses))
                || State.Storage.Keys.Any(Objects.Contains);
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
