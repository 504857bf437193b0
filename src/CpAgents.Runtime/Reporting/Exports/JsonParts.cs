using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>What results and saved traces have in common in JSON.</summary>
static class JsonParts
{
    public static void WriteParameters(Utf8JsonWriter json, IReadOnlyList<BoundParameter> parameters)
    {
        json.WriteStartObject("parameters");
        foreach (BoundParameter parameter in parameters) WriteValue(json, parameter.Name, parameter.Value, parameter.Text);
        json.WriteEndObject();
    }

    public static void WriteOptions(Utf8JsonWriter json, TickSettings settings, bool? isFromModel = null)
    {
        json.WriteStartObject("options");
        json.WriteString("strategy", Words.Name(settings.Strategy));
        json.WriteNumber("best", settings.Best);
        json.WriteString("order", Words.Name(settings.Order));
        if (isFromModel is { } isSo) json.WriteBoolean("fromModel", isSo);
        json.WriteEndObject();
    }

    /// <summary>A parameter's value: a number or a truth value if it is one, or else its text, or null if it has none.</summary>
    public static void WriteValue(Utf8JsonWriter json, string name, object? value, string? text)
    {
        json.WritePropertyName(name);
        bool isNumber = value is sbyte or byte or short or ushort or int or uint or long or ulong or decimal or Fixed
            || (value is double real && double.IsFinite(real)) || (value is float single && float.IsFinite(single));
        if (text is not null && (isNumber || value is bool)) json.WriteRawValue(text, skipInputValidation: true);
        else json.WriteStringValue(text);
    }

    /// <summary>A number, or null if there is none or JSON cannot spell it.</summary>
    public static void WriteNumber(Utf8JsonWriter json, string name, double? number)
    {
        if (number is { } value && double.IsFinite(value)) json.WriteNumber(name, value);
        else json.WriteNull(name);
    }

    public static void WriteStrings(Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (string item in items) json.WriteStringValue(item);
        json.WriteEndArray();
    }
}
