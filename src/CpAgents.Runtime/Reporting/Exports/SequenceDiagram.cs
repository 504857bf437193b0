using System.Text;

namespace CpAgents.Engine.Reporting;

/// <summary>
/// Writes a trace as a Mermaid sequence diagram: a lane for each agent, an arrow from each actor to each resource, and one from the
/// sender of each message to its receiver.
/// </summary>
sealed class SequenceDiagram
{
    /// <summary>Mermaid's default <c>maxTextSize</c>. It draws no diagram with more characters.</summary>
    public const int MostCharacters = 50_000;

    // A part leaves room for its heading and its loop, and for line ends that an editor or a checkout doubles.
    const int PartCharacters = 45_000, LongestLabel = 1000;
    const string EveryLane = "*";

    readonly RunTrace trace;
    readonly string[] names;
    readonly Dictionary<string, int> lanes = [];

    SequenceDiagram(RunTrace trace)
    {
        this.trace = trace;
        names = trace.Source.Agents.Length == 0 ? [trace.Source.Model] : Array.ConvertAll(trace.Source.Agents, agent => agent.Name);
        foreach ((int lane, string name) in names.Index()) lanes[name] = lane;
    }

    /// <summary>The diagram. If Mermaid would refuse it, several that follow one another, each with only the lanes that it needs.</summary>
    public static List<string> Parts(RunTrace trace)
    {
        var diagram = new SequenceDiagram(trace);
        List<List<Line>> ticks = diagram.LinesByTick();
        string whole = diagram.Render([.. ticks.SelectMany(lines => lines)], Enumerable.Range(0, diagram.names.Length), heading: null);
        if (whole.Length + whole.AsSpan().Count('\n') <= MostCharacters) return [whole];

        List<List<Line>> parts = diagram.Split(ticks);
        return
        [
            .. parts.Select((lines, index) => diagram.Render(
                lines,
                lines.SelectMany(line => line.Lanes).Distinct().Order().DefaultIfEmpty(0),
                $"part {Words.Digits(index + 1)} of {Words.Digits(parts.Count)}")),
        ];
    }

    static string Id(int lane) => "a" + Words.Digits(lane);

    /// <summary>Whatever Mermaid or HTML could take for syntax becomes an entity code.</summary>
    static string Label(string text)
    {
        string plain = Words.Plain(text);
        if (plain.Length > LongestLabel)
            plain = plain[..(char.IsLowSurrogate(plain[LongestLabel]) ? LongestLabel - 1 : LongestLabel)] + "...";
        return string.Concat(plain.Select(letter => IsSafe(letter) ? letter.ToString() : $"#{Words.Digits(letter)};"));

        static bool IsSafe(char letter) => !char.IsAscii(letter) || char.IsAsciiLetterOrDigit(letter) || " ()[],._-".Contains(letter);
    }

    List<List<Line>> LinesByTick()
    {
        List<List<Line>> ticks = [[.. trace.InitialChoices.Select(choice => ChoiceLine(choice, isInLoop: false))]];
        foreach (TraceStep step in trace.Steps)
        {
            bool isInLoop = step.Tick >= trace.LoopStart;
            string title = $"tick {Words.Digits(step.Tick)}{(step.Actions.Count == 0 ? ", idle" : "")}";
            List<Line> lines = [new(EveryLane, title, [], isInLoop)];
            foreach (TakenAction action in step.Actions)
            {
                if (action.Message is { } message)
                {
                    lines.Add(MessageLine(message, isInLoop));
                    continue;
                }

                int actor = lanes[action.Actor];
                string label = Label(action.Description.ToActionString());
                foreach (int resource in action.Resources.Select(name => lanes[name]).DefaultIfEmpty(actor))
                    lines.Add(new($"{Id(actor)}->>{Id(resource)}", label, [actor, resource], isInLoop));
            }

            lines.AddRange(step.Choices.Select(choice => ChoiceLine(choice, isInLoop)));
            ticks.Add(lines);
        }

        if (trace.LoopStart == trace.Steps.Count) ticks.Add([new(EveryLane, "no successor", [], IsInLoop: false)]);
        return ticks;
    }

    Line MessageLine(TakenMessage message, bool isInLoop)
    {
        int from = lanes[message.From];
        int to = lanes[message.To];
        string arrow = message.IsLost ? "--x" : "-)";
        return new($"{Id(from)}{arrow}{Id(to)}", Label(message.IsLost ? $"{message.Text} is lost" : message.Text), [from, to], isInLoop);
    }

    Line ChoiceLine(TakenChoice choice, bool isInLoop)
    {
        string label = Label($"{choice.Member} chose {choice.Value}");
        if (choice.Agent.Length == 0) return new(EveryLane, label, [], isInLoop);
        return new($"Note over {Id(lanes[choice.Agent])}", label, [lanes[choice.Agent]], isInLoop);
    }

    /// <summary>Breaks between ticks, and within one only if it is too long for a part of its own.</summary>
    List<List<Line>> Split(List<List<Line>> ticks)
    {
        List<List<Line>> parts = [[]];
        HashSet<int> used = [];
        long size = 0;
        foreach (List<Line> tick in ticks)
        {
            MakeRoomFor(tick);
            foreach (Line line in tick)
            {
                MakeRoomFor([line]);
                size += SizeOf([line]);
                used.UnionWith(line.Lanes);
                parts[^1].Add(line);
            }
        }

        return parts;

        long SizeOf(List<Line> lines) => lines.Sum(line => (long)Text(line, $"{Id(names.Length)},{Id(names.Length)}").Length)
            + lines.SelectMany(line => line.Lanes).Distinct().Where(lane => !used.Contains(lane)).Sum(lane => Participant(lane).Length);

        void MakeRoomFor(List<Line> lines)
        {
            if (size == 0 || size + SizeOf(lines) <= PartCharacters) return;
            parts.Add([]);
            used.Clear();
            size = 0;
        }
    }

    string Participant(int lane) => $"    participant {Id(lane)} as {Label(names[lane])}\n";

    static string Text(Line line, string everyLane) =>
        $"    {(line.Lead == EveryLane ? $"Note over {everyLane}" : line.Lead)}: {line.Label}\n";

    string Render(List<Line> lines, IEnumerable<int> shownLanes, string? heading)
    {
        int[] shown = [.. shownLanes];
        string everyLane = shown.Length == 1 ? Id(shown[0]) : $"{Id(shown[0])},{Id(shown[^1])}";
        var text = new StringBuilder("sequenceDiagram\n");
        foreach (int lane in shown) text.Append(Participant(lane));
        if (heading is not null) text.Append(Text(new(EveryLane, heading, [], IsInLoop: false), everyLane));
        bool isInLoop = false;
        foreach (Line line in lines)
        {
            if (line.IsInLoop && !isInLoop)
                text.Append(heading is null ? "    loop forever\n" : $"    loop forever, from tick {Words.Digits(trace.LoopStart ?? 0)}\n");
            isInLoop = line.IsInLoop;
            text.Append(Text(line, everyLane));
        }

        if (isInLoop) text.Append("    end\n");
        return text.ToString();
    }

    /// <summary>An arrow or a note.</summary>
    /// <param name="Lead">What stands before the colon, or <see cref="EveryLane"/> for a note across the diagram.</param>
    /// <param name="Label">What stands after it.</param>
    /// <param name="Lanes">The lanes that it needs.</param>
    /// <param name="IsInLoop">Whether it is in the loop of a lasso.</param>
    sealed record Line(string Lead, string Label, int[] Lanes, bool IsInLoop);
}
