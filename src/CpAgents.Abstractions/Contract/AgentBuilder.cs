using System.ComponentModel;

namespace CpAgents.Contract;

/// <summary>Takes an agent's declaration of its state and its methods when a system starts.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AgentBuilder
{
    internal AgentBuilder(CodecFactory codecs)
    {
        Codecs = codecs;
        codecs.Owned.Clear();
    }

    /// <summary>Makes the codecs of fields and actions.</summary>
    public CodecFactory Codecs { get; }

    internal string TypeName { get; private set; } = "";

    internal List<NamedCodec> Fields { get; } = [];

    internal List<Handler> Handlers { get; } = [];

    /// <summary>What two agents of one class must agree on to be interchangeable.</summary>
    internal List<(string Name, object? Value)> Settings { get; } = [];

    /// <summary>Comes first: names the agent's class and the contract for which it was generated.</summary>
    public void Begin(string typeName, int contract)
    {
        ContractVersion.Require(typeName, contract);
        TypeName = typeName;
    }

    /// <summary>Declares the next field of the state.</summary>
    public TCodec Field<TCodec>(string name, TCodec codec) where TCodec : Codec
    {
        if (Codecs.TakeProblem() is { } problem)
            throw new ContractException(name, codec.IsHelper ? $"has a member that {problem}" : problem);
        if (Codecs.HasSettings) DeclareSettings(name, codec);
        if (!codec.IsSetting) Fields.Add(new(name, codec));
        return codec;
    }

    /// <summary>Makes the codec of a generic agent's type argument, for an action or else for the state.</summary>
    public Codec<T> Argument<T>(bool inAction) => Codecs.TypeArguments.Create<T>(this, inAction);

    /// <summary>Declares a value of the agent's configuration.</summary>
    public void Setting(string name, object? value) => Settings.Add((name, value));

    /// <summary>Declares a method that takes no action.</summary>
    public void Hook(int handler, HandlerRole role, string member, bool chooses) => Handlers.Add(new(handler, role, member, chooses));

    /// <summary>Declares an action, with the outputs that it needs once and those that it gathers in a span.</summary>
    public void Action<TAction>(int handler, string member, bool chooses, Codec<TAction> codec, Type[] needs, Type[] gathers) =>
        Handlers.Add(new(handler, HandlerRole.Action, member, chooses)
        {
            Action = typeof(TAction),
            Codec = new ActionCodec<TAction>(codec),
            Outputs = needs,
            Needs = needs,
            Gathered = gathers,
        });

    /// <summary>Declares a reaction, with the outputs that it gives.</summary>
    public void Reacts<TAction>(int handler, string member, bool chooses, Type[] gives) =>
        Handlers.Add(new(handler, HandlerRole.Reacts, member, chooses) { Action = typeof(TAction), Outputs = gives });

    /// <summary>Declares a reaction that also takes outputs of earlier resources: some once, and some in a span.</summary>
    public void Reacts<TAction>(int handler, string member, bool chooses, Type[] gives, Type[] needs, Type[] gathers) =>
        Handlers.Add(new(handler, HandlerRole.Reacts, member, chooses)
        {
            Action = typeof(TAction),
            Outputs = gives,
            Needs = needs,
            Gathered = gathers,
        });

    void DeclareSettings(string path, Codec codec)
    {
        if (codec is ISettingCodec setting) Settings.Add((path, setting.Value));
        if (codec.IsHelper)
        {
            foreach (NamedCodec member in codec.Members) DeclareSettings($"{path}.{member.Name}", member.Codec);
        }
        else if (codec.Struct is null && !codec.IsUnion)
        {
            foreach ((int i, Codec element) in codec.Parts.Index()) DeclareSettings(FormattableString.Invariant($"{path}[{i}]"), element);
        }
    }
}

/// <summary>A declaration that the runtime cannot use.</summary>
sealed class ContractException(string? member, string message) : Exception(message)
{
    public string? Member { get; } = member;
}

static class ContractVersion
{
    public const int Current = 1;

    public static void Require(string typeName, int contract)
    {
        if (contract > Current)
        {
            throw new ContractException(null,
                $"{typeName} was built for contract {contract} of CpAgents, and this runtime knows only up to {Current}. "
                + "Update the CpAgents package.");
        }
    }
}
