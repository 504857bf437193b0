namespace CpAgents.Cli.Tests.Specimens;

[Flags]
public enum Lamps
{
    None = 0,
    Red = 1,
    Green = 2,
}

public readonly record struct Spot(int X, int Y);

public readonly record struct Set(double Level);

public readonly record struct Tune(float Gain, Fixed Offset);

public readonly record struct Light(Lamps Lamps, bool Blinks);

public readonly record struct Aim(Spot At, long? Range);

public readonly record struct Show(string? Text);

public readonly record struct Call(AgentRef Whom, char Key);

public static class Spare
{
    public readonly record struct Call(AgentRef Whom, char Key);
}

/// <summary>Always proposes the same actions, which hold a value of every kind.</summary>
[Agent]
public sealed partial class Knob
{
    [Proposes]
    void Decide(Proposals propose)
    {
        propose.Add(new Set(0.00001));
        propose.Add(new Set(1e21));
        propose.Add(new Set(0));
        propose.Add(new Tune(0.1f, 2.5m));
        propose.Add(new Light(Lamps.Red | Lamps.Green, true));
        propose.Add(new Aim(new(1, -2), null));
        propose.Add(new Aim(new(3, 4), 9007199254740993));
        propose.Add(new Show("Hello, you (all"));
        propose.Add(new Show("none"));
        propose.Add(new Show("a;b; =1+1;\"@x;-2"));
        propose.Add(new Call(this, 'k'));
        propose.Add(new Spare.Call(this, 's'));
    }

    [Action] void On(Set set) { }

    [Action] void On(Tune tune) { }

    [Action] void On(Light light) { }

    [Action] void On(Aim aim) { }

    [Action] void On(Show show) { }

    [Action] void On(Call call) { }

    [Action] void On(Spare.Call call) { }
}

[AgentSystem]
public sealed partial class Panel
{
    readonly Knob knob = new();
}

public readonly record struct Stamp(int Serial);

/// <summary>Never comes back to a state, and never proposes an action twice.</summary>
[Agent]
public sealed partial class Stamper
{
    int serial;

    [Proposes]
    void Decide(Proposals propose) => propose.Add(new Stamp(serial));

    [Action]
    void Press(Stamp stamp) => serial++;
}

[AgentSystem]
public sealed partial class Stamps
{
    readonly Stamper stamper = new();
}
