using System.Globalization;
using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>What a difference between two searches is about.</summary>
enum FingerprintKind
{
    Model,
    Parameters,
    Options,
    Code,

    /// <summary>Parameters as the caller gave them, which only some callers know.</summary>
    Arguments,
}

/// <summary>One named fact about a search. Checkpoints hold these texts, so a later release must word them the same.</summary>
readonly record struct FingerprintPart(FingerprintKind Kind, string Name, string Value);

/// <summary>
/// All that two searches must agree on for the packed states of one to mean the same to the other. Limits, threads and the build
/// of CpAgents itself are no part of it.
/// </summary>
sealed class Fingerprint(IReadOnlyList<FingerprintPart> parts)
{
    const int MostShown = 60;

    public IReadOnlyList<FingerprintPart> Parts { get; } = parts;

    public static Fingerprint Of(SearchSession session) => Of(session.System, session.Options);

    public static Fingerprint Of(SystemInstance system, CheckOptions options)
    {
        SystemDescription description = system.Description;
        var settings = TickSettings.For(description, options);
        List<FingerprintPart> parts =
        [
            new(FingerprintKind.Model, "the system", description.Name),
            new(FingerprintKind.Options, "the strategy", settings.Strategy.ToString()),
            new(FingerprintKind.Options, "best", SettingText.Of(settings.Best)),
            new(FingerprintKind.Options, "the order", settings.Order.ToString()),
            new(FingerprintKind.Options, "the deadlock check", (options.CheckDeadlock ?? description.CheckDeadlock) ? "on" : "off"),
            new(FingerprintKind.Options, "symmetry", options.Symmetry ? "on" : "off"),
            .. CodeOf(system),
            .. options.Arguments.Select(argument =>
                new FingerprintPart(FingerprintKind.Arguments, argument.Name, SettingText.Of(argument.Value))),
        ];
        parts.AddRange(Structure(system, options.Symmetry).Select(part =>
            new FingerprintPart(FingerprintKind.Parameters, part.Name, part.Value)));
        return new(parts);
    }

    /// <summary>Names the build of the assembly that holds a type. Equal sources give equal builds.</summary>
    public static FingerprintPart BuildOf(Type type)
    {
        Guid build = type.Module.ModuleVersionId;
        return new(FingerprintKind.Code, $"the build of {type.Assembly.GetName().Name}", build == Guid.Empty
            ? BuildOfProgram() : build.ToString("N"));
    }

    public static Fingerprint Read(BinaryReader reader)
    {
        List<FingerprintPart> parts = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
            parts.Add(new((FingerprintKind)reader.ReadByte(), reader.ReadString(), reader.ReadString()));
        return new(parts);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Parts.Count);
        foreach (FingerprintPart part in Parts)
        {
            writer.Write((byte)part.Kind);
            writer.Write(part.Name);
            writer.Write(part.Value);
        }
    }

    public Fingerprint With(FingerprintPart part) => new([.. Parts, part]);

    public Fingerprint Without(FingerprintKind kind) => new([.. Parts.Where(part => part.Kind != kind)]);

    /// <summary>
    /// The first difference, as in "other options: the strategy is All there and Interleaved here", or null if there is none.
    /// </summary>
    public string? DifferenceFrom(Fingerprint there) => FirstDifference(there, this, false) ?? FirstDifference(this, there, true);

    static string? FirstDifference(Fingerprint first, Fingerprint second, bool firstIsHere)
    {
        ILookup<(FingerprintKind, string), string> others = second.Parts.ToLookup(part => (part.Kind, part.Name), part => part.Value);
        foreach (FingerprintPart part in first.Parts)
        {
            IEnumerable<string> values = others[(part.Kind, part.Name)];
            if (values.Contains(part.Value)) continue;
            (string one, string other) = Shorten(part.Value, values.FirstOrDefault() ?? "absent");
            string subject = part.Kind switch
            {
                FingerprintKind.Model => "another model",
                FingerprintKind.Parameters or FingerprintKind.Arguments => "other parameters",
                FingerprintKind.Options => "other options",
                _ => "other code",
            };
            (string there, string here) = firstIsHere ? (other, one) : (one, other);
            return $"{subject}: {part.Name} is {there} there and {here} here".ReplaceLineEndings(" ");
        }

        return null;
    }

    static (string, string) Shorten(string first, string second)
    {
        int start = Math.Max(first.Length, second.Length) <= MostShown
            ? 0 : Math.Max(0, first.AsSpan().CommonPrefixLength(second) - (MostShown / 3));
        return (Cut(first), Cut(second));

        string Cut(string text) => text.Length == 0 ? "empty"
            : (start > 0 ? "..." : "") + (text.Length - start > MostShown ? $"{text.AsSpan(start, MostShown)}..." : text[start..]);
    }

    static IEnumerable<FingerprintPart> CodeOf(SystemInstance system) => system.Description.Systems.Select(part => part.System.GetType())
        .Concat(system.Agents.Select(agent => agent.Agent.GetType()))
        .SelectMany(WithBases)
        .Concat(system.Agents.SelectMany(agent => agent.Handlers).SelectMany(handler =>
            handler.Outputs.Append(handler.Action)).OfType<Type>())
        .Where(type => type.Assembly != typeof(SystemBase).Assembly && type.Assembly != typeof(object).Assembly)
        .DistinctBy(type => type.Assembly).Select(BuildOf).OrderBy(part => part.Name, StringComparer.Ordinal);

    static IEnumerable<Type> WithBases(Type type)
    {
        for (Type? next = type; next is not null; next = next.BaseType) yield return next;
    }

    // A native program that keeps no module ids holds all its code in one file.
    static string BuildOfProgram()
    {
        using FileStream program = File.OpenRead(Environment.ProcessPath!);
        var buffer = new byte[1 << 16];
        uint sum = 0;
        for (int read; (read = program.Read(buffer)) > 0;) sum = Checksum.Append(sum, buffer.AsSpan(0, read));
        return string.Create(CultureInfo.InvariantCulture, $"{program.Length:x}-{sum:x8}");
    }

    static IEnumerable<(string Name, string Value)> Structure(SystemInstance system, bool symmetry)
    {
        foreach ((string name, object? value) in system.Description.Settings) yield return (name, SettingText.Of(value));
        yield return ("the number of agents", SettingText.Of(system.Agents.Length));
        yield return ("the list of properties",
            SettingText.Of(system.Description.Properties.Select(property => $"{property.Name}: {property.Kind}")));
        yield return ("the list of rules", SettingText.Of(system.Description.Rules.Select(rule => rule.Name)));
        foreach (AgentSlot agent in system.Agents)
        {
            foreach ((string name, object? value) in agent.Settings) yield return ($"{agent.Name}.{name}", SettingText.Of(value));
        }

        foreach (AgentSlot agent in system.Agents)
        {
            yield return ($"the class of {agent.Name}", agent.TypeName);
            yield return ($"the period of {agent.Name}", SettingText.Of(agent.Period));
            yield return ($"the wiring of {agent.Name}",
                SettingText.Of(agent.Resources.Select(resource => $"{resource.Name} as {SettingText.Of(resource.See(agent).Index)}")));
            yield return ($"the list of methods of {agent.Name}", SettingText.Of(agent.Handlers.Select(handler => handler.Member)));
            yield return ($"the place of {agent.Name}", SettingText.Of((agent.Index, agent.Position)));
            StateValue[] values = agent.Describe(system.Start);
            foreach ((int i, NamedCodec field) in agent.Fields.Index())
                yield return ($"{agent.Name}.{field.Name} at the start", $"{values[i]} in {SettingText.Of(field.Codec.Bits)} bits");
        }

        yield return ("the packed first state", SettingText.Of(system.Start));
        if (symmetry)
        {
            yield return ("the list of interchangeable agents",
                SettingText.Of(system.Description.Systems.SelectMany(part => part.System.Interchangeables)
                .Select(groups => groups.Select(group => group.Select(agent => agent.Name)))));
        }
    }
}
