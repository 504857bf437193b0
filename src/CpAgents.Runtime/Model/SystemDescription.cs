using System.Collections;
using System.Globalization;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>A property of a system. It has a predicate, a formula, a claim about steps, or none if it is <c>Deadlock</c>.</summary>
/// <remarks>A constraint is listed as a property too, so that it is inspected, numbered and saved like one.</remarks>
sealed record SystemProperty(string Name, PropertyKind Kind, Func<bool>? Predicate = null, Func<Formula>? Formula = null)
{
    public StepProperty? Step { get; init; }

    /// <summary>The code that built <see cref="Step"/>.</summary>
    public Delegate? StepGetter { get; init; }

    /// <summary>Whether finding a state or a step that decides it is bad news.</summary>
    public bool IsViolatedByWitness => Kind is not (PropertyKind.Reachable or PropertyKind.Constraint);
}

sealed record SystemMeasure(string Name, Func<double> Value);

/// <summary>A system's own <see cref="InitialAttribute"/> method.</summary>
sealed record SystemSetup(string Name, Func<HandlerCall, Reaction> Run);

/// <summary>What a system and those nested in it declare, in declared order.</summary>
sealed class SystemDescription : SystemBuilder
{
    string prefix = "";

    SystemDescription(Func<SystemBase> factory)
    {
        Factory = factory;
        Root = factory() ?? throw new ContractException(null, "The factory returned null. Return a new system");
    }

    public Func<SystemBase> Factory { get; }

    public SystemBase Root { get; }

    public string Name { get; private set; } = "";

    public Strategy Strategy { get; private set; }

    public int Best { get; private set; }

    public bool CheckDeadlock { get; private set; }

    /// <summary>Makes what needs to know the type of preferences.</summary>
    public SemiringSupport Preferences { get; private set; } = new SemiringSupport<Natural>();

    /// <summary>The root first, each with the prefix of its members' names.</summary>
    public List<(string Prefix, SystemBase System)> Systems { get; } = [];

    public List<(string Name, IAgent Agent)> Agents { get; } = [];

    /// <summary>The systems' own configuration, which rules and properties may read.</summary>
    public List<(string Name, object? Value)> Settings { get; } = [];

    /// <summary>In the order in which they run: those of a nested system before those of its holder.</summary>
    public List<SystemSetup> Setups { get; } = [];

    public List<CompRule> Rules { get; } = [];

    public List<SystemProperty> Properties { get; } = [];

    public List<SystemMeasure> Measures { get; } = [];

    /// <summary>The code of <see cref="Rules"/>, in the same order.</summary>
    public List<Delegate> RuleCode { get; } = [];

    /// <summary>The type of preferences.</summary>
    public Type SemiringType { get; private set; } = typeof(Natural);

    /// <summary>The caller's predicate that stands in for the system's properties, if there is one.</summary>
    public Delegate? Question { get; private set; }

    /// <summary>The members that hold agents or systems, each with the prefix of its system.</summary>
    public HashSet<string> Holders { get; } = [];

    public bool HasConstraints { get; private set; }

    /// <summary>The first property of steps, or null if there is none.</summary>
    public SystemProperty? FirstOfSteps => Properties.Find(property => property.Step is not null);

    bool InRoot => prefix.Length == 0;

    /// <summary>Runs the factory and reads what the system declares.</summary>
    /// <exception cref="ModelException">The system could not be built.</exception>
    public static SystemDescription Of(Func<SystemBase> factory)
    {
        try
        {
            var description = new SystemDescription(factory);
            description.Enter("", description.Root);
            return description;
        }
        catch (ContractException problem)
        {
            throw new ModelException(new ModelFault(FaultException.From(null, null, problem)));
        }
        catch (Exception thrown) when (thrown is not ModelException)
        {
            throw new ModelException(new ModelFault(FaultException.From(null, "The system's constructor", thrown)));
        }
    }

    /// <summary>Replaces the system's properties by one that says that a caller's predicate can become true.</summary>
    public void AskOnly(Func<SystemBase, bool> predicate) => AskOnly("The predicate", predicate, () => predicate(Root));

    /// <summary>Replaces the system's properties by one, the first, that calls a caller's code. The constraints stay.</summary>
    public void AskOnly(string name, Delegate code, Func<bool> call)
    {
        Question = code;
        Properties.RemoveAll(property => property.Kind != PropertyKind.Constraint);
        Properties.Insert(0, new(name, PropertyKind.Reachable, call));
    }

    public override void Begin(string typeName, int contract, Strategy strategy, int best, bool checkDeadlock)
    {
        ContractVersion.Require(typeName, contract);
        if (!InRoot) return;
        Name = typeName;
        Strategy = strategy;
        Best = best;
        CheckDeadlock = checkDeadlock;
    }

    public override void Semiring<TPreference>()
    {
        if (!InRoot) return;
        Preferences = new SemiringSupport<TPreference>();
        SemiringType = typeof(TPreference);
    }

    public override void Hold(string name, object? value)
    {
        Holders.Add(prefix + name);
        switch (value)
        {
            case IAgent agent:
                Agents.Add((prefix + name, agent));
                break;
            case SystemBase system:
                Enter($"{prefix}{name}.", system);
                break;
            case IEnumerable items and not string:
                int index = 0;
                foreach (object? item in items) Hold($"{name}[{Indices(items, index++)}]", item);
                break;
        }
    }

    public override void Setting(string name, object? value) => Settings.Add((prefix + name, value));

    public override void Initial(string name, Func<HandlerCall, Reaction> run) => Setups.Add(new(prefix + name, run));

    public override void Rule<TFirst, TSecond>(
        string name, bool required, bool readsState, Func<TFirst, Actor, TSecond, Actor, bool> holds)
    {
        Rules.Add(new CompRule<TFirst, TSecond>(prefix + name, required, readsState, holds));
        RuleCode.Add(holds);
    }

    public override void Property(string name, PropertyKind kind, Func<bool> predicate)
    {
        Properties.Add(new(prefix + name, kind, predicate));
        HasConstraints |= kind == PropertyKind.Constraint;
    }

    public override void Steps(string name, Func<StepProperty> claim)
    {
        StepProperty? step;
        try
        {
            step = claim();
        }
        catch (Exception thrown)
        {
            throw new ModelException(new ModelFault(FaultException.From(null, prefix + name, thrown)));
        }

        if (step is null) throw new ContractException(prefix + name, "is null. Return StepProperty.Of or StepProperty.Refines");
        PropertyKind kind = step is RefinementMapping ? PropertyKind.Refinement : PropertyKind.Step;
        Properties.Add(new(prefix + name, kind) { Step = step, StepGetter = claim });
    }

    public override void Temporal(string name, Func<Formula> formula) =>
        Properties.Add(new(prefix + name, PropertyKind.Temporal, null, formula));

    public override void Measure(string name, Func<double> value) => Measures.Add(new(prefix + name, value));

    static string Indices(IEnumerable items, int flat)
    {
        if (items is not Array { Rank: > 1 } grid) return flat.ToString(CultureInfo.InvariantCulture);
        var indices = new int[grid.Rank];
        for (int dimension = grid.Rank - 1; dimension >= 0; dimension--)
        {
            indices[dimension] = flat % grid.GetLength(dimension);
            flat /= grid.GetLength(dimension);
        }

        return string.Join(",", indices);
    }

    void Enter(string systemPrefix, SystemBase system)
    {
        if (system is not IGeneratedSystem generated)
            throw new ContractException(null, $"{system.GetType().Name} is not a system. Make it a partial class with [AgentSystem]");
        foreach ((_, SystemBase known) in Systems)
        {
            if (known == system)
                throw new ContractException(systemPrefix.TrimEnd('.'), "holds a system that is held already. Hold each in one field");
        }

        Systems.Add((systemPrefix, system));
        string outer = prefix;
        prefix = systemPrefix;
        generated.Describe(this);
        prefix = outer;
    }
}
