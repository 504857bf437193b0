using System.Text.Json;

namespace CpAgents.Cli;

/// <summary>The history of every field, property and measure over one trace: as text, and as curves where it holds numbers.</summary>
sealed class FieldData(SystemInstance system, Pool<string> texts, Dictionary<string, int> agentNumbers)
{
    const int CurvesInAPlot = 7;

    readonly List<Row> rows = [];

    /// <summary>Writes the histories. The model's own code runs only in the first <paramref name="soundStates"/> states.</summary>
    public void Write(Utf8JsonWriter json, ulong[][] states, int soundStates)
    {
        ReadObservations(states, soundStates);
        foreach (AgentSlot agent in system.Agents) ReadFields(agent, states);
        json.Objects("fields", rows, row =>
        {
            json.WriteNumber("agent", row.Agent?.Index ?? -1);
            json.Text("name", row.Name);
            row.Text.Write(json);
            if (row.Changes.Varies) row.Changes.Write(json, "changes");
        });

        var plots = rows.SelectMany(row => row.Numbers.Select(number => CurveOf(row, number.Key, number.Value)))
            .GroupBy(curve => curve.Plot)
            .SelectMany(group => group.Chunk(CurvesInAPlot))
            .Where(curves => curves.Any(curve => curve.History.Varies));
        json.Objects("plots", plots, curves =>
        {
            json.Text("name", curves[0].Plot);
            json.Objects("series", curves, curve =>
            {
                json.Text("name", curve.Name);
                json.WriteNumber("agent", curve.Agent);
                curve.History.Write(json);
            });
        });
    }

    static IEnumerable<(string Member, double Number)> NumbersIn(StateValue value) => value switch
    {
        { Number: { } number } => [("", number)],
        { Kind: StateValueKind.Record } =>
            value.Items.SelectMany((item, i) => NumbersIn(item).Select(inner => ($".{value.Names[i]}{inner.Member}", inner.Number))),
        { Kind: StateValueKind.Sequence or StateValueKind.Set or StateValueKind.Bag } or { Keys: not null } =>
            [(".Count", value.Items.Count)],
        _ => [],
    };

    // The elements of an array share a plot, as do the agents of a class. An element that is named for an agent takes its color.
    Curve CurveOf(Row row, string member, History history)
    {
        if (row.Agent is not { } agent) return new(row.Name, row.Name, -1, history);
        if (row.Name.Split('[', 2) is not [string array, string index])
            return new($"{agent.TypeName}.{row.Name}{member}", agent.Name, agent.Index, history);
        string plot = $"{agent.Name}.{array}{member}";
        return agentNumbers.TryGetValue(index[..^1], out int owner)
            ? new(plot, index[..^1], owner, history)
            : new(plot, "[" + index, agent.Index, history);
    }

    void ReadFields(AgentSlot agent, ulong[][] states)
    {
        int first = rows.Count;
        List<FieldValue>? previous = null;
        for (int position = 0; position < states.Length; position++)
        {
            if (position > 0 && agent.IsSameIn(states[position - 1], states[position])) continue;
            List<FieldValue> fields = StateFields.All([agent], states[position]).FindAll(value => !value.IsUnused);
            if (position == 0) rows.AddRange(fields.Select(value => new Row(agent, value.Field)));
            for (int i = 0; i < fields.Count; i++) SetField(rows[first + i], position, previous?[i].Value, fields[i].Value);
            previous = fields;
        }
    }

    void SetField(Row row, int position, StateValue? before, StateValue value)
    {
        bool isCollection = ChangeText.IsCollection(value);
        Set(row, position, isCollection ? value.ToFieldsString() : value.ToString(), NumbersIn(value));
        if (!isCollection || before is null || before.IsSameAs(value)) return;
        string change = ChangeText.Of(before, value);
        row.Changes.Set(position, texts.Add(change, change));
    }

    void ReadObservations(ulong[][] states, int soundStates)
    {
        var observer = new Observer(system);
        foreach ((int index, SystemProperty property) in system.Description.Properties.Index())
        {
            int site = system.Sites.FirstProperty + index;
            if (property.Predicate is { } predicate)
                Observe(property.Name, state => new(observer.Test(site, predicate, state) ? "true" : "false"));
        }

        foreach ((int index, SystemMeasure measure) in system.Description.Measures.Index())
            Observe(measure.Name, state => Reading.Of(observer.Measure(index, state)));

        void Observe(string name, Func<ulong[], Reading> read)
        {
            var row = new Row(null, name);
            rows.Add(row);
            for (int position = 0; position < states.Length; position++)
            {
                Reading reading = position < soundStates ? Read(states[position], read) : new("unknown");
                Set(row, position, reading.Text, reading.Number is { } number ? [("", number)] : []);
            }
        }
    }

    Reading Read(ulong[] state, Func<ulong[], Reading> read)
    {
        try
        {
            system.LoadAll(state);
            return read(state);
        }
        catch (FaultException fault)
        {
            // A check takes no measures, so this may be the first time that the code runs.
            return new(fault.Message);
        }
    }

    void Set(Row row, int position, string text, IEnumerable<(string Member, double Number)> numbers)
    {
        row.Text.Set(position, texts.Add(text, text));
        Dictionary<string, double> present = [];
        foreach ((string member, double number) in numbers)
        {
            present[member] = number;
            if (!row.Numbers.ContainsKey(member)) row.Numbers.Add(member, new());
        }

        foreach ((string member, History history) in row.Numbers) history.Set(position, present.GetValueOrDefault(member, double.NaN));
    }

    sealed record Row(AgentSlot? Agent, string Name)
    {
        public History Text { get; } = new();

        /// <summary>For a collection: what left and entered it at each change.</summary>
        public History Changes { get; } = new();

        public OrderedDictionary<string, History> Numbers { get; } = [];
    }

    /// <summary>What a property or a measure gave in one state.</summary>
    readonly record struct Reading(string Text, double? Number = null)
    {
        public static Reading Of(double number) => new(Words.Real(number), number);
    }

    sealed record Curve(string Plot, string Name, int Agent, History History);
}
