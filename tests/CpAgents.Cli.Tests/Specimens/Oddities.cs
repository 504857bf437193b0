namespace CpAgents.Cli.Tests.Specimens;

public readonly record struct Say(string Text);

public readonly record struct Push;

public readonly record struct Pull(int Strength);

/// <summary>Says things that would be markup in some output, and holds a value of every shape.</summary>
[Agent]
public sealed partial class Talker
{
    public const string Markup = "=1+\"a\\\", b\"; <i>&amp; #x \e[31m\n%% é", Reason = "no\e[2J\nmore";

    readonly BoundedSet<byte> set = new(2);
    readonly BoundedBag<bool> bag = new(2);
    readonly long[] wide = new long[1];
    (bool Said, double Mood) pair;
    byte? maybe;

    [Proposes]
    void Decide(Proposals propose) => propose.Add(new Say(Markup));

    [Action]
    Reaction Speak(Say say)
    {
        if (pair.Said || maybe is not null) return Reaction.Refuse(Reason);
        (pair, maybe, wide[0]) = ((true, -1.5), 7, long.MinValue);
        set.Add(3);
        bag.Add(true);
        bag.Add(true);
        return Reaction.Accept;
    }
}

[AgentSystem]
public sealed partial class Talk
{
    readonly Talker talker = new();
}

[Agent]
public sealed partial class Pusher
{
    [Proposes]
    void Decide(Proposals propose) => propose.Add(new Push());

    [Action]
    void Shove(Push push) { }
}

[Agent]
public sealed partial class Puller(int strength, bool isTired)
{
    [Proposes]
    void Decide(Proposals propose) => propose.Add(new Pull(strength));

    [Action]
    Reaction Tug(Pull pull) => isTired ? Reaction.Refuse("too tired") : Reaction.Accept;
}

/// <summary>A push needs a strong pull beside it.</summary>
[AgentSystem]
public sealed partial class Team(int strength = 1, bool isTired = false)
{
    readonly Pusher pusher = new();
    readonly Puller puller = new(strength, isTired);

    [Composable(Required = true)]
    static bool Together(Push push, Pull pull) => pull.Strength > 1;
}
