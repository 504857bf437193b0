namespace CpAgents.Tests.Components;

readonly record struct Probe([property: Bounded(0, 1)] int Value);

readonly record struct Nudge([property: Bounded(0, 1)] int Value);

readonly record struct Echo(int Value);

/// <summary>An agent whose every answer is drawn from its seed: it acts, reacts, outputs, refuses, chooses and has both hooks.</summary>
[Agent]
sealed partial class Gadget(int seed, AgentRef target)
{
    [Bounded(0, 2)]
    int state;

    [Initial]
    void Begin(Choice choose) => state = Draw(0, 0, 4) == 0 ? choose.Below(2) : 0;

    [Proposes]
    void Decide(Proposals propose)
    {
        for (int value = 0; value < 2; value++)
        {
            if (Draw(1, value, 2) == 0) propose.Add(new Probe(value), preference: Draw(2, value, 3));
            if (!target.IsNone && Draw(3, value, 3) == 0) propose.Add(new Nudge(value), to: target);
        }
    }

    [TickStart]
    void Start(Choice choose) => state = Draw(4, 0, 6) switch { 0 => choose.Below(2), 1 => (state + 1) % 3, _ => state };

    [Action]
    Reaction Ask(Probe probe, ReadOnlySpan<Echo> echoes)
    {
        int heard = probe.Value;
        foreach (Echo echo in echoes) heard = (heard * 2) + echo.Value;
        return Step(5, heard);
    }

    [Action]
    Reaction Push(Nudge nudge) => Step(6, nudge.Value);

    [Reacts]
    Reaction Answer(Probe probe, Actor actor, out Echo echo)
    {
        echo = new(Draw(7, probe.Value, 2));
        return Step(8, probe.Value + (2 * actor.Index));
    }

    [Reacts]
    Reaction Yield(Nudge nudge, Choice choose) => Step(9, nudge.Value + (Draw(10, 0, 3) == 0 ? 2 * choose.Below(2) : 0));

    [TickEnd]
    Reaction End() => Draw(11, 0, 4) == 0 ? Step(12, 0) : Reaction.Accept;

    Reaction Step(int method, int argument)
    {
        int next = Draw(method, argument, 4);
        if (next == 3) return Reaction.Refuse("the seed says no");
        state = next;
        return Reaction.Accept;
    }

    int Draw(int method, int argument, int count) => Mix(seed, (((method * 64) + argument) * 3) + state, count);

    public static int Mix(int seed, int question, int count)
    {
        ulong bits = unchecked(((ulong)seed * 0x9E3779B97F4A7C15) + ((ulong)question * 0xD1B54A32D192ED03));
        bits = unchecked((bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9);
        return (int)((bits >> 33) % (ulong)count);
    }
}

/// <summary>Two to four gadgets, wired at random.</summary>
[AgentSystem]
sealed partial class Gadgets
{
    readonly Gadget[] gadgets;

    public Gadgets(int seed)
    {
        gadgets = new Gadget[(seed % 12) switch { 0 or 1 => 2, 2 => 4, _ => 3 }];
        for (int i = 0; i < gadgets.Length; i++)
            gadgets[i] = new Gadget((seed * 8) + i, i == 0 ? default : new AgentRef(gadgets[Gadget.Mix(seed, i, i)]));
        for (int i = 0; i < gadgets.Length; i++)
        {
            if (Gadget.Mix(seed, 10 + i, 5) == 0) SetPeriod(gadgets[i], 2);
            for (int j = 0; j < gadgets.Length; j++)
            {
                if (i != j && Gadget.Mix(seed, 20 + (i * 4) + j, 3) > 0) Connect(gadgets[i], gadgets[j]);
            }
        }
    }

    [Composable]
    static bool Differ(Nudge first, Nudge second) => first.Value != second.Value;

    [Composable(Required = true)]
    static bool Escort(Nudge nudge, Actor nudger, Probe probe, Actor prober) => nudge.Value == 0 || nudger.Index > prober.Index;
}
