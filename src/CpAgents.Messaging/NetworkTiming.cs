namespace CpAgents.Messaging;

/// <summary>The delays and the probabilities of a <see cref="TimedNetwork{TMessage}"/>.</summary>
public sealed record NetworkTiming
{
    /// <summary>The fewest ticks that a message takes. With 1, the default, it can arrive in the tick after it was sent.</summary>
    public int MinDelay { get; init; } = 1;

    /// <summary>The most ticks that a message takes, up to 255. By default there is no limit.</summary>
    public int? MaxDelay { get; init; }

    /// <summary>The most ticks for which a timer is ever set.</summary>
    public int LongestTimer { get; init; }

    /// <summary>The probability that a message is lost, drawn once for each receiver.</summary>
    public double LossProbability { get; init; }

    /// <summary>The probability that a node crashes in a tick. If it is above 0, nodes crash only by chance.</summary>
    public double CrashProbability { get; init; }

    /// <summary>The probability that a node that is down restarts in a tick. If it is above 0, nodes restart only by chance.</summary>
    public double RestartProbability { get; init; }

    internal void Validate(NetworkOptions options)
    {
        Settings.RequireAtLeast(MinDelay, 1, nameof(MinDelay));
        Settings.RequireAtLeast(MaxDelay ?? MinDelay, MinDelay, nameof(MaxDelay));
        Settings.RequireAtLeast(LongestTimer, options.Timers > 0 ? 1 : 0, nameof(LongestTimer));
        Settings.RequireProbability(LossProbability, nameof(LossProbability));
        Settings.RequireProbability(CrashProbability, nameof(CrashProbability));
        Settings.RequireProbability(RestartProbability, nameof(RestartProbability));
        if ((MaxDelay ?? MinDelay) > byte.MaxValue)
            throw new ArgumentException("A network's delays can be 255 ticks at most. Let a tick stand for a longer time.");
        if (options.Duplicating && MaxDelay == MinDelay)
            throw new ArgumentException("A Duplicating network has no time to deliver a copy while its delays are equal. Raise MaxDelay.");
        if (CrashProbability > 0 && options.MaxCrashed == 0)
            throw new ArgumentException("A network's CrashProbability has no effect while its MaxCrashed is 0. Raise MaxCrashed.");
        if (RestartProbability > 0 && !options.Restarts)
            throw new ArgumentException("A network's RestartProbability has no effect unless it has Restarts = true. Set that too.");
    }
}
