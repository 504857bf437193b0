using System.Text.Json;

namespace CpAgents.Cli;

/// <summary>Lets a system, or else its parts, draw each state of a trace. The n-th shape of a picture has one history.</summary>
sealed class PictureData(SystemInstance system)
{
    const int NoShape = -1;

    readonly OrderedDictionary<SketchShape, int> shapes = [];

    public void Write(Utf8JsonWriter json, ulong[][] states) => json.Objects("pictures", Artists(), artist =>
    {
        List<History> slots = [];
        string? problem = null;
        var sketch = new Sketch();
        for (int position = 0; position < states.Length; position++)
        {
            if (Draw(artist.Part, sketch, states[position]) is { } thrown)
                problem ??= $"{artist.Name}.Draw threw {thrown.GetType().Name}: {thrown.Message}";
            while (slots.Count < sketch.Shapes.Count) slots.Add(new(NoShape));
            for (int slot = 0; slot < slots.Count; slot++)
                slots[slot].Set(position, slot < sketch.Shapes.Count ? NumberOf(sketch.Shapes[slot]) : NoShape);
        }

        json.Text("name", artist.Name);
        json.Text("problem", problem ?? "");
        json.WriteStartArray("slots");
        foreach (History slot in slots) slot.Write(json, name: null);
        json.WriteEndArray();
    });

    public void WriteShared(Utf8JsonWriter json) => json.Objects("shapes", shapes.Keys, shape =>
    {
        json.Text("kind", Words.Name(shape.Kind));
        json.WriteNumber("x", shape.X);
        json.WriteNumber("y", shape.Y);
        json.WriteNumber("width", shape.Width);
        json.WriteNumber("height", shape.Height);
        json.Text("color", Words.Name(shape.Color));
        if (shape.Filled) json.WriteBoolean("filled", true);
        if (shape.Kind == SketchShapeKind.Text) json.Text("text", shape.Text);
    });

    int NumberOf(SketchShape shape)
    {
        shapes.TryAdd(shape, shapes.Count);
        return shapes[shape];
    }

    // A faulty drawing must not cost the user the report, nor change what the report shows of later states.
    Exception? Draw(ISketchable artist, Sketch sketch, ulong[] state)
    {
        sketch.Shapes.Clear();
        system.LoadAll(state);
        try
        {
            artist.Draw(sketch);
            return null;
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException)
        {
            return thrown;
        }
        finally
        {
            foreach (AgentSlot agent in system.Agents) system.Touch(agent);
        }
    }

    IEnumerable<(string Name, ISketchable Part)> Artists()
    {
        List<string> drawn = [];
        foreach ((string prefix, SystemBase part) in system.Description.Systems)
        {
            if (part is not ISketchable artist || IsDrawn(prefix)) continue;
            drawn.Add(prefix);
            yield return (prefix.Length == 0 ? system.Description.Name : prefix[..^1], artist);
        }

        foreach (AgentSlot agent in system.Agents)
        {
            if (agent.Agent is ISketchable artist && !IsDrawn(agent.Name)) yield return (agent.Name, artist);
        }

        bool IsDrawn(string path) => drawn.Exists(prefix => path.StartsWith(prefix, StringComparison.Ordinal));
    }
}
