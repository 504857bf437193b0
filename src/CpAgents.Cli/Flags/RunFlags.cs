using System.CommandLine;

namespace CpAgents.Cli;

/// <summary>The options that decide what a tick means.</summary>
sealed class TickFlags(Command command)
{
    readonly Flag strategy = new(command, "--strategy", "S", "Which cliques a tick keeps: all, interleaved, maximal or largest. "
        + "Replaces the model's own strategy and its best K.");
    readonly Flag best = new(command, "--best", "K", "Keep only the cliques of the K best values. 0 keeps all.");
    readonly Flag order = new(command, "--order", "O", "The orders tried within a clique: any (default) or declared.");

    /// <summary>The options with those replaced that the command line names.</summary>
    public TOptions Read<TOptions>(ParseResult parsed, TOptions options) where TOptions : RunOptions
    {
        var named = (Strategy?)strategy.OneOf(parsed, SettingNames.Strategies);
        return options with
        {
            Strategy = named ?? options.Strategy,
            Best = best.Small(parsed, 0) ?? (named is null ? options.Best : null),
            Order = (ActionOrder?)order.OneOf(parsed, SettingNames.Orders) ?? options.Order,
        };
    }
}

/// <summary>The options that searches and simulations share.</summary>
sealed class RunFlags(Command command)
{
    readonly TickFlags tick = new(command);
    readonly Flag threads = new(command, "--threads", "N", "How many threads work. The default is one for each core.");
    readonly Flag timeout = Timeout(command), memory = Memory(command);
    readonly Flag noDeadlock = new(command, "--no-deadlock", null, "Leave out the built-in Deadlock property.");
    readonly Flag recheck =
        new(command, "--recheck", null, "Run the model's code twice at every step, to find code that is not deterministic. Slow.");

    public static Flag Timeout(Command command) => new(command, "--timeout", "TIME", "Stop after this long, such as 30s, 10m or 2h.");

    public static Flag Memory(Command command) =>
        new(command, "--memory", "SIZE", "Use at most this much memory for states, such as 2GB. The default is 70% of what there is.");

    public TOptions Read<TOptions>(ParseResult parsed, TOptions options) where TOptions : RunOptions => tick.Read(parsed, options) with
    {
        Threads = threads.Small(parsed, 1, 255),
        Timeout = timeout.Duration(parsed),
        MemoryLimit = memory.Size(parsed),
        CheckDeadlock = noDeadlock.IsIn(parsed) ? false : null,
        RecheckEveryStep = recheck.IsIn(parsed),
    };
}

/// <summary>The options of a search.</summary>
sealed class CheckFlags(Command command)
{
    readonly RunFlags run = new(command);
    readonly Flag failFast = new(command, "--fail-fast", null, "Stop soon after the first violation.");
    readonly Flag maxStates = new(command, "--max-states", "N", "Examine at most N states.");
    readonly Flag maxDepth = new(command, "--max-depth", "N", "Examine only the states within N ticks of the start.");
    readonly Flag strict = new(command, "--strict", null, "Make a verdict that rests on an assumption inconclusive.");

    public CheckOptions Read(ParseResult parsed) => run.Read(parsed, new CheckOptions
    {
        FailFast = failFast.IsIn(parsed),
        MaxStates = maxStates.Whole(parsed, 1),
        MaxDepth = maxDepth.Small(parsed, 0),
        Strict = strict.IsIn(parsed),
    });
}

/// <summary>Further options of <c>check</c>.</summary>
interface ICheckFlags
{
    void AddTo(Command command);

    /// <summary>Changes the options as the command line asks.</summary>
    /// <exception cref="ArgumentException">The command line asks for something that cannot be done.</exception>
    CheckOptions Apply(ParseResult parsed, ModelBinding model, CheckOptions options) => options;

    /// <summary>Runs the check in place of <see cref="Checker.Check"/>, or gives null to leave it to that.</summary>
    CheckResult? Check(ParseResult parsed, ModelBinding model, CheckOptions options) => null;
}
