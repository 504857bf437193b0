namespace CpAgents.Messaging;

/// <summary>Checks the numbers with which a network is set up.</summary>
static class Settings
{
    public static void RequireAtLeast(int value, int least, string name)
    {
        if (value < least)
            throw new ArgumentException(FormattableString.Invariant($"A network's {name} must be {least} or more, not {value}."));
    }

    public static void RequireProbability(double value, string name)
    {
        if (value is not (>= 0 and <= 1))
            throw new ArgumentException(FormattableString.Invariant($"A network's {name} must be from 0 to 1, not {value}."));
    }
}
