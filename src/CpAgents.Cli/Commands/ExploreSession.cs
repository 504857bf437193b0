using System.Globalization;

namespace CpAgents.Cli;

/// <summary>A walk through a model by hand, which obeys one typed line at a time.</summary>
sealed class ExploreSession(Page page, Stepper stepper, ModelBinding model)
{
    const int Listed = 20;

    static readonly (string Usage, string Meaning)[] Commands =
    [
        ("N", "take the clique with that number (or: take N)"),
        ("back [N]", "undo one tick, or N of them"),
        ("list", "list all the cliques"),
        ("why", "list the proposals, and what becomes of each"),
        ("why p1 p3", "say why those proposals do or do not compose"),
        ("state", "show every field, and the properties"),
        ("trace", "show the run so far"),
        ("save FILE", "save the run, for replay"),
        ("reset", "go back to the start"),
        ("quit", "leave"),
    ];

    readonly Explainer explainer = new(stepper);
    readonly List<TickResult> run = [];
    List<TickResult> starts = [], next = [];

    ulong[] State => run.Count > 0 ? run[^1].State : throw new ArgumentException("Pick a first state by its number.");

    int Ticks => run.Count - 1;

    public void Begin()
    {
        starts = stepper.Initial();
        page.Line("", model.ToString(), Tone.Strong, hang: 2);
        page.Line(ResultText.Describe(stepper.Tick.Settings), Tone.Faint);
        page.Line("Type a clique's number to take it, or why, back, help or quit.", Tone.Faint);
        Obey("reset");
    }

    /// <summary>Returns false when the user leaves. A mistake, the user's or the model's, is shown and ends nothing.</summary>
    public bool Obey(string line)
    {
        string[] parts = line.Trim().Trim('\uFEFF').Split((char[]?)null, 2, StringSplitOptions.TrimEntries);
        string verb = parts[0].ToLowerInvariant();
        string rest = parts.Length > 1 ? parts[1] : "";
        try
        {
            return Obey(verb, rest);
        }
        catch (FaultException fault)
        {
            ResultText.WriteFault(page, fault.ToFault(null));
        }
        catch (StopException)
        {
            page.Line("This state has too many cliques to list. Try --strategy interleaved, or a smaller model.", Tone.Warning);
        }
        catch (Exception mistake) when (mistake is ArgumentException or IOException)
        {
            page.Line(mistake.Message, Tone.Warning);
        }

        return true;
    }

    static int Number(string text, int most, string what)
    {
        if (most == 0) throw new ArgumentException($"There is no {what} here.");
        bool isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        if (isNumber && number >= 1 && number <= most) return number;
        throw new ArgumentException($"'{text}' is no {what}: type a number from 1 to {Words.Digits(most)}.");
    }

    bool Obey(string verb, string rest)
    {
        switch (verb)
        {
            case "quit" or "q" or "exit": return false;
            case "": break;
            case "take" or "t": Take(rest); break;
            case "back" or "b": Back(rest); break;
            case "list" or "l" or "cliques": List(int.MaxValue); break;
            case "why" or "w": Why(rest); break;
            case "state" or "s": ShowState(isAbridged: false); break;
            case "trace": TraceText.Write(page, Trace(), isAbridged: false); break;
            case "save": Save(rest); break;
            case "reset": GoTo(starts.Count == 1 ? 1 : 0); break;
            case "help" or "h" or "?": Help(); break;
            case [>= '0' and <= '9', ..]: Take($"{verb} {rest}".Trim()); break;
            default:
                string[] verbs = ["take", "back", "list", "why", "state", "trace", "save", "reset", "help", "quit"];
                throw new ArgumentException($"There is no command '{verb}'. {Spelling.Offer(verb, verbs, "The commands are")}");
        }

        return true;
    }

    void Help()
    {
        foreach ((string usage, string meaning) in Commands) page.Line($"  {usage}".PadRight(14), meaning);
    }

    void Take(string text)
    {
        run.Add(next[Number(text, next.Count, run.Count == 0 ? "first state" : "clique") - 1]);
        next = [];
        if (Ticks == 0)
        {
            ShowState(isAbridged: true);
        }
        else
        {
            TraceText.Write(page, $"  tick {Words.Digits(Ticks - 1)}  ", stepper.Describe(Ticks - 1, run[^2].State, run[^1]),
                isAbridged: true);
            int earlier = run.FindIndex(result => result.State.AsSpan().SequenceEqual(State));
            if (earlier < Ticks) page.Line("  ", $"This is the state before tick {Words.Digits(earlier)} again.", Tone.Faint);
            ShowProperties(all: false);
        }

        Arrive();
    }

    void Back(string text)
    {
        int least = starts.Count == 1 ? 1 : 0;
        if (run.Count == least) throw new ArgumentException("This is the start.");
        GoTo(run.Count - (text.Length == 0 ? 1 : Number(text, run.Count - least, "number of ticks to undo")));
    }

    void GoTo(int length)
    {
        if (run.Count < length) run.Add(starts[0]);
        run.RemoveRange(length, run.Count - length);
        next = [];
        if (length > 0) ShowState(isAbridged: true);
        Arrive();
    }

    void Arrive()
    {
        // Orders of one clique that end alike are one way to go on.
        HashSet<ulong[]> seen = new(WordComparer.Instance);
        List<TickResult> results = run.Count == 0 ? starts : stepper.ResultsFrom(State);
        next = results.FindAll(result => seen.Add([.. result.State, .. Stepper.KeyOf(result.Actions)]));
        List(Listed);
        if (run.Count == 0 || next.Exists(result => result.Actions.Length > 0)) return;
        page.Gap();
        if (stepper.IsDeadlock(State) == true) page.Line("This is a deadlock.", Tone.Bad);
        Why("");
    }

    void List(int most)
    {
        page.Gap();
        if (run.Count == 0) page.Line("The first state can be:", Tone.Strong);
        else page.Line(next.Count == 0 ? "There is no successor." : $"Tick {Words.Digits(Ticks)} can be:", Tone.Strong);
        for (int i = 0; i < Math.Min(next.Count, most); i++)
        {
            TraceStep step = stepper.Describe(0, next[i].State, next[i]);
            string actions = run.Count == 0 ? "" : step + (step.Choices.Count > 0 ? "; " : "");
            page.Line($"{Words.Digits(i + 1),5}  ", actions + string.Join(", ", step.Choices), hang: 2);
        }

        if (next.Count > most) page.Line("       ", $"and {Words.Number(next.Count - most)} more: type list", Tone.Faint);
    }

    void Why(string text)
    {
        string[] picks = [.. text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
            .SkipWhile(word => word.Equals("not", StringComparison.OrdinalIgnoreCase))];
        if (picks.Length == 0)
        {
            TraceText.Write(page, explainer.Explain(State), isNumbered: true);
            return;
        }

        TickSurvey survey = explainer.Survey(State);
        IEnumerable<int> numbers = picks.Select(pick => Number(pick.TrimStart('p', 'P'), survey.Proposals.Count, "proposal"));
        BoundAction[] clique = [.. numbers.Select(number => survey.Proposals[number - 1].Action).Distinct()];
        page.Line("  ", string.Join(", ", clique.Select(Stepper.Text)) + ":", Tone.Strong);
        page.Line("    ", survey.Why(clique));
    }

    void ShowState(bool isAbridged)
    {
        List<FieldValue> fields = StateFields.All(stepper.System.Agents, State);
        page.Gap();
        page.Line(Ticks == 0 ? "At the start:" : $"After {Words.Count(Ticks, "tick")}:", Tone.Strong);
        TraceText.WriteState(page, "  ", fields, isAbridged);
        ShowProperties(all: !isAbridged);
    }

    void ShowProperties(bool all)
    {
        List<SystemProperty> properties = stepper.System.Description.Properties;
        for (int i = 0; i < properties.Count; i++)
        {
            if (properties[i].Predicate is null) continue;
            string name = properties[i].Name;
            PropertyKind kind = properties[i].Kind;
            bool value = stepper.Test(i, State);
            if (kind == (value ? PropertyKind.Never : PropertyKind.Always)) page.Line("  ", $"{name} is violated here.", Tone.Bad);
            else if (!value && kind == PropertyKind.Constraint) page.Line("  ", $"{name} is false: a search stops here.", Tone.Warning);
            else if (value && kind is not (PropertyKind.Always or PropertyKind.Constraint))
                page.Line("  ", $"{name} is reached here.", Tone.Good);
            else if (all) page.Line("  ", $"{name} is {(value ? "true" : "false")} here.", Tone.Faint);
        }
    }

    RunTrace Trace() =>
        run.Count > 0 ? stepper.ToTrace(model.Factory, run) : throw new ArgumentException("Pick a first state by its number.");

    void Save(string path)
    {
        if (path.Length == 0) throw new ArgumentException("Name the file, as in: save run.trace.json");
        RunTrace trace = Trace();
        AtomicFile.Write(path, stream => TraceFile.Write(stream, new(trace, null, null), model));
        page.Line($"Saved {Words.Count(Ticks, "tick")} to {path}.");
    }
}
