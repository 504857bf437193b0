using System.Globalization;
using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>Lists the parts of a search's <see cref="Fingerprint"/>, as a format of checkpoints words them.</summary>
sealed class FingerprintBuilder(SystemInstance system, CheckOptions options, int format)
{
    /// <summary>How many parts of a value are kept as text, to show where it differs from another.</summary>
    const int MostShownParts = 1000;

    readonly SystemDescription description = system.Description;
    readonly ValueReader reader = new();
    readonly List<FingerprintPart> parts = [];

    /// <summary>Names the build of the assembly that holds a type. Equal sources give equal builds.</summary>
    public static FingerprintPart BuildOf(Type type)
    {
        Guid module = type.Module.ModuleVersionId;
        string build = module == Guid.Empty ? BuildOfProgram() : module.ToString("N");
        return new(FingerprintKind.Code, $"the build of {type.Assembly.GetName().Name}", build);
    }

    /// <summary>The graphs that steps are judged against, wherever their code and parameters come from.</summary>
    public static IEnumerable<FingerprintPart> PartsOf(SimplerSystem?[] simpler) =>
        simpler.OfType<SimplerSystem>().Select((one, index) => new FingerprintPart(
            FingerprintKind.Parameters, $"simpler system {Words.Digits(index + 1)}", $"{one.Name} with the graph {one.Digest()}"));

    /// <summary>The parts, with those first that say most clearly what differs.</summary>
    public List<FingerprintPart> Build()
    {
        parts.Add(new(FingerprintKind.Model, "the system", description.Name));
        AddOptions();
        AddBuilds();
        foreach ((string name, object? value) in options.Arguments) AddValue(FingerprintKind.Arguments, name, value);
        foreach ((string name, object? value) in description.Settings) AddValue(FingerprintKind.Parameters, name, value);
        Add("the number of agents", Words.Digits(system.Agents.Length));
        Add("the list of properties", List(description.Properties.Select(property => $"{property.Name}: {property.Kind}")));
        Add("the list of rules", List(description.Rules.Select(rule => rule.Name)));
        foreach (AgentSlot agent in system.Agents)
        {
            foreach ((string name, object? value) in agent.Settings) AddValue(FingerprintKind.Parameters, $"{agent.Name}.{name}", value);
        }

        foreach (AgentSlot agent in system.Agents) AddAgent(agent);
        Add("the packed first state", List(system.Start.Select(word => word.ToString(CultureInfo.InvariantCulture))));
        if (options.Symmetry) AddInterchangeables();
        return parts;
    }

    static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    static IEnumerable<Type> WithBases(Type type)
    {
        for (Type? next = type; next is not null; next = next.BaseType) yield return next;
    }

    static IEnumerable<string> DomainsOf(Codec codec) => codec.Parts.SelectMany(DomainsOf).Prepend(codec.Domain).OfType<string>();

    // A native program that keeps no module ids holds all its code in one file.
    static string BuildOfProgram()
    {
        using FileStream program = File.OpenRead(Environment.ProcessPath!);
        var buffer = new byte[1 << 16];
        uint sum = 0;
        for (int read; (read = program.Read(buffer)) > 0;) sum = Checksum.Append(sum, buffer.AsSpan(0, read));
        return string.Create(CultureInfo.InvariantCulture, $"{program.Length:x}-{sum:x8}");
    }

    void Add(string name, string text) => parts.Add(new(FingerprintKind.Parameters, name, text));

    void AddValue(FingerprintKind kind, string name, object? value)
    {
        ValueSnapshot snapshot = reader.Read(value);
        if (format == 1)
        {
            parts.Add(new(kind, name, FormatOneText.Of(value)) { IsInexact = !FormatOneText.IsExact(snapshot) });
            return;
        }

        string text = snapshot.Describe(MostShownParts).ToNamedString();
        parts.Add(new(kind, name, text, snapshot.Digest) { IsInexact = snapshot.UnreadType is not null });
    }

    void AddOptions()
    {
        var settings = TickSettings.For(description, options);
        bool checksDeadlock = options.CheckDeadlock ?? description.CheckDeadlock;
        parts.Add(new(FingerprintKind.Options, "the strategy", settings.Strategy.ToString()));
        parts.Add(new(FingerprintKind.Options, "best", Words.Digits(settings.Best)));
        parts.Add(new(FingerprintKind.Options, "the order", settings.Order.ToString()));
        parts.Add(new(FingerprintKind.Options, "the deadlock check", checksDeadlock ? "on" : "off"));
        parts.Add(new(FingerprintKind.Options, "symmetry", options.Symmetry ? "on" : "off"));
    }

    void AddBuilds()
    {
        IEnumerable<Type> systems = description.Systems.Select(part => part.System.GetType());
        IEnumerable<Type> agents = system.Agents.Select(agent => agent.Agent.GetType());
        IEnumerable<Type> messages = system.Agents.SelectMany(agent => agent.Handlers)
            .SelectMany(handler => handler.Outputs.Append(handler.Action)).OfType<Type>();
        IEnumerable<Type> cases = system.Agents is [var first, ..] ? first.Codecs.Cases : [];
        parts.AddRange(systems.Concat(agents).Concat(cases).SelectMany(WithBases).Concat(messages).Concat(system.Code)
            .Where(type => type.Assembly != typeof(SystemBase).Assembly && type.Assembly != typeof(object).Assembly)
            .DistinctBy(type => type.Assembly)
            .Select(BuildOf)
            .OrderBy(part => part.Name, StringComparer.Ordinal));
    }

    void AddAgent(AgentSlot agent)
    {
        Add($"the class of {agent.Name}", agent.TypeName);
        Add($"the period of {agent.Name}", Words.Digits(agent.Period));
        Add($"the wiring of {agent.Name}",
            List(agent.Resources.Select(resource => $"{resource.Name} as {Words.Digits(resource.See(agent).Index)}")));
        Add($"the list of methods of {agent.Name}", List(agent.Handlers.Select(handler => handler.Member)));
        Add($"the place of {agent.Name}", $"({Words.Digits(agent.Index)}, {Words.Digits(agent.Position)})");
        StateValue[] values = agent.Describe(system.Start);
        foreach ((int i, NamedCodec field) in agent.Fields.Index())
            Add($"{agent.Name}.{field.Name} at the start", $"{values[i].ToBareString()} in {Words.Digits(field.Codec.Bits)} bits");
        if (format == 1) return;

        // Other bounds or another capacity may take as many bits, and a generic class has one name for all its instances.
        Add($"the type of {agent.Name}", agent.Agent.GetType().ToString());
        foreach (NamedCodec field in agent.Fields)
            Add($"the range of {agent.Name}.{field.Name}", string.Join(", ", DomainsOf(field.Codec)));
    }

    void AddInterchangeables()
    {
        IEnumerable<string> claims = description.Systems.SelectMany(part => part.System.Interchangeables)
            .Select(groups => List(groups.Select(group => List(group.Select(agent => agent.Name)))));
        Add("the list of interchangeable agents", List(claims));
    }
}
