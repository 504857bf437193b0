namespace CpAgents.Examples;

/// <summary>The case study of the paper: two robots that must pass each other, without and with a protocol.</summary>
public static class PaperStudy
{
    public static void Run(TextWriter output)
    {
        // A few hundred states need no second thread, but the two scenarios can share the time that it takes to start.
        var options = new CheckOptions { Threads = 1 };
        CheckResult? agreed = null;
        var second = new Thread(() => agreed = Checker.Check(() => new Crossing(protocol: true), options));
        second.Start();
        output.WriteLine("""
            Two robots, A and B, stand on one row and head for each other's place. Each
            reads its sensors and moves, in turn. A move takes one unit of its battery. If
            the way ahead is blocked, a robot steps aside. Do they always get there?
            (Lion, Arbab and Talcott, "A Rewriting Framework for Interacting Cyber-Physical
            Agents", ISoLA 2022.)
            """);
        CheckResult alone = Checker.Check(() => new Crossing(), options);
        Show(output, "1. Each robot on its own", alone);
        if (alone["BothEmpty"].Trace is { } livelock)
        {
            output.WriteLine("""

                The livelock. The robots meet, and both step aside the same way, so they still
                block each other. They keep dodging together until the batteries are empty:
                """);
            FilmStrip.Write(output, livelock);
        }

        second.Join();
        Show(output, "2. The same robots, with a protocol agent that coordinates the swap", agreed!);
        if (agreed!["CanSwap"].Trace is { } swap)
        {
            output.WriteLine("""

                When they meet, the protocol refuses every move but those of its plan, in which
                B goes around A:
                """);
            FilmStrip.Write(output, swap);
        }

        output.WriteLine("""

            To go further, add arguments: `check crossing` prints each tick, `check crossing
            --out reports` writes a report that plays the runs, `demo` lists more examples,
            and `--help` lists the commands.
            """);
    }

    static void Show(TextWriter output, string title, CheckResult result)
    {
        output.WriteLine();
        output.WriteLine(title + FormattableString.Invariant($" ({result.States} states)"));
        output.WriteLine();
        Answer(output, "Can both batteries run out?", result["BothEmpty"], yes: Verdict.Violated);
        Answer(output, "Can both reach their goals?", result["CanSwap"], yes: Verdict.Holds);
        Answer(output, "Will they, whatever happens?", result["WillSwap"], yes: Verdict.Holds);
        Answer(output, "Can they deadlock?", result["Deadlock"], yes: Verdict.Violated);
    }

    static void Answer(TextWriter output, string question, PropertyResult property, Verdict yes)
    {
        string answer = property.Verdict == Verdict.Inconclusive ? "unknown" : property.Verdict == yes ? "yes" : "no";
        if (property.Trace is { LoopStart: null } trace) answer += FormattableString.Invariant($", in {trace.Steps.Count} ticks");
        string verdict = property.Verdict switch { Verdict.Holds => "holds", Verdict.Violated => "violated", _ => "inconclusive" };
        output.WriteLine("   " + question.PadRight(31) + answer.PadRight(20) + property.Name + ": " + verdict);
    }
}
