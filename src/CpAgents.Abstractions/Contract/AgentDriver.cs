using System.ComponentModel;

namespace CpAgents.Contract;

/// <summary>The runtime's way into one agent: generated code that packs its state and calls its methods.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class AgentDriver
{
    /// <summary>Writes every field, in the order in which they were declared to the <see cref="AgentBuilder"/>.</summary>
    public abstract void Pack(ref BitWriter writer);

    /// <summary>Restores every field, in the same order.</summary>
    public abstract void Unpack(ref BitReader reader);

    /// <summary>Calls the method that was declared under the number <paramref name="handler"/>.</summary>
    public abstract Reaction Run(int handler, HandlerCall call);
}

/// <summary>What a method of an agent is for.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum HandlerRole
{
    /// <summary>See <see cref="ProposesAttribute"/>.</summary>
    Proposes,

    /// <summary>See <see cref="ActionAttribute"/>.</summary>
    Action,

    /// <summary>See <see cref="ReactsAttribute"/>.</summary>
    Reacts,

    /// <summary>See <see cref="TickStartAttribute"/>.</summary>
    TickStart,

    /// <summary>See <see cref="TickEndAttribute"/>.</summary>
    TickEnd,

    /// <summary>See <see cref="InitialAttribute"/>.</summary>
    Initial,
}

/// <summary>A method of an agent, as it was declared.</summary>
sealed record Handler(int Number, HandlerRole Role, string Member, bool Chooses)
{
    public Type? Action { get; init; }

    /// <summary>For an action: packs its values.</summary>
    public ActionCodec? Codec { get; init; }

    /// <summary>For an action: the names under which traces show it, which for a union are those of its cases.</summary>
    public IEnumerable<string> ActionNames => Codec?.Codec is { IsUnion: true } union
        ? union.Parts.Select(one => TypeFields.ShortName(one.Struct!))
        : [TypeFields.ShortName(Action!)];

    /// <summary>For a reaction, the outputs that it gives; for an action, those that exactly one resource must give.</summary>
    public Type[] Outputs { get; init; } = [];

    /// <summary>The outputs that an action or a reaction takes from exactly one earlier resource.</summary>
    public Type[] Needs { get; init; } = [];

    /// <summary>The outputs that an action or a reaction takes from any number of earlier resources.</summary>
    public Type[] Gathered { get; init; } = [];

    public bool TakesOutputs => Needs.Length + Gathered.Length > 0;

    public bool Takes(Type output) => Needs.Contains(output) || Gathered.Contains(output);

    /// <summary>Whether this is a reaction that gives an output which a later method of the same action would take.</summary>
    public bool Feeds(Handler later)
    {
        if (Role != HandlerRole.Reacts) return false;
        foreach (Type output in Outputs)
        {
            if (later.Takes(output)) return true;
        }

        return false;
    }
}
