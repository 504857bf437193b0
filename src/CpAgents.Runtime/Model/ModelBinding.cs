using System.Globalization;

namespace CpAgents.Engine.Model;

/// <summary>A parameter with its value.</summary>
/// <param name="Name">The name as the constructor spells it.</param>
/// <param name="Value">The given value, or else the default.</param>
/// <param name="Text">Text that reads back as the value in any culture, or null if there is none.</param>
/// <param name="IsGiven">Whether the caller named it.</param>
sealed record BoundParameter(string Name, object? Value, string? Text, bool IsGiven);

/// <summary>A model with a value for each parameter, all found from text in any letter case.</summary>
sealed class ModelBinding
{
    readonly object?[] arguments;

    ModelBinding(ModelInfo model, string name, BoundParameter[] parameters)
    {
        Model = model;
        Name = name;
        Parameters = parameters;
        arguments = Array.ConvertAll(parameters, parameter => parameter.Value);
        Factory = () => model.Create(arguments);
    }

    public ModelInfo Model { get; }

    /// <summary>The name by which <see cref="Find"/> finds the model again.</summary>
    public string Name { get; }

    /// <summary>Every parameter, in the constructor's order.</summary>
    public IReadOnlyList<BoundParameter> Parameters { get; }

    public Func<SystemBase> Factory { get; }

    /// <summary>Finds a model by name and binds its parameters.</summary>
    /// <exception cref="ArgumentException">A name or a value is wrong. The message is one line.</exception>
    public static ModelBinding Bind(IReadOnlyList<ModelInfo> models, string name, IReadOnlyList<(string Name, string Text)> settings)
    {
        ModelInfo model = Find(models, name);
        return Bind(model, settings, NameOf(model, models));
    }

    /// <summary>Gives each parameter the value of its setting, or else its default.</summary>
    /// <exception cref="ArgumentException">A name or a value is wrong. The message is one line.</exception>
    public static ModelBinding Bind(ModelInfo model, IReadOnlyList<(string Name, string Text)> settings, string? name = null)
    {
        name ??= model.Name.ToLowerInvariant();
        var bound = new BoundParameter[model.Parameters.Count];
        for (int i = 0; i < settings.Count; i++)
        {
            int index = IndexOfParameter(model, settings[i].Name);
            ModelParameter parameter = model.Parameters[index];
            if (bound[index] is not null) throw new ArgumentException($"The parameter {parameter.Name} is set twice. Set it once.");
            object value = Parse(parameter, settings[i].Text);
            bound[index] = new(parameter.Name, value, TextOf(parameter, value) ?? settings[i].Text, IsGiven: true);
        }

        for (int i = 0; i < bound.Length; i++)
        {
            ModelParameter parameter = model.Parameters[i];
            bound[i] ??= parameter.IsOptional
                ? new(parameter.Name, parameter.DefaultValue, TextOf(parameter, parameter.DefaultValue), IsGiven: false)
                : throw new ArgumentException($"The parameter {parameter.Name} of {name} has no default. It must be {parameter.Accepts}"
                    + (parameter.Accepts.StartsWith("given", StringComparison.Ordinal) ? "." : $": add --set {parameter.Name}=VALUE."));
        }

        return new(model, name, bound);
    }

    /// <exception cref="ArgumentException">The text is no value of the parameter.</exception>
    public static object Parse(ModelParameter parameter, string text) =>
        parameter.Parse(text) ?? throw new ArgumentException($"The parameter {parameter.Name} must be {parameter.Accepts}, not '{text}'.");

    /// <summary>Splits <c>name=text</c> at its first equals sign.</summary>
    /// <exception cref="ArgumentException">It has none.</exception>
    public static (string Name, string Text) Split(string setting)
    {
        int at = setting.IndexOf('=');
        if (at <= 0) throw new ArgumentException($"'{setting}' is not of the form NAME=VALUE, as in --set n=3.");
        return (setting[..at].Trim(), setting[(at + 1)..]);
    }

    /// <summary>The model with a class's name or full name.</summary>
    /// <exception cref="ArgumentException">There is none, or there are several.</exception>
    public static ModelInfo Find(IReadOnlyList<ModelInfo> models, string name)
    {
        // Each round is looser than the last, so that names that differ only in namespace or case can all be reached.
        List<ModelInfo> found = [];
        for (int round = 0; round < 4 && found.Count == 0; round++)
        {
            foreach (ModelInfo model in models)
            {
                StringComparison comparison = round < 2 ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
                if (name.Equals(round is 0 or 3 ? FullName(model) : model.Name, comparison)) found.Add(model);
            }
        }

        return found.Count == 1 ? found[0] : throw NotFound(models, name, found);
    }

    /// <summary>The class's name in lower case, or its full name if another model is called the same.</summary>
    public static string NameOf(ModelInfo model, IReadOnlyList<ModelInfo> models)
    {
        foreach (ModelInfo other in models)
        {
            if (other.Type != model.Type && other.Name.Equals(model.Name, StringComparison.OrdinalIgnoreCase)) return FullName(model);
        }

        return model.Name.ToLowerInvariant();
    }

    /// <summary>The position of the parameter with a name.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static int IndexOfParameter(ModelInfo model, string name)
    {
        var names = new string[model.Parameters.Count];
        for (int i = 0; i < names.Length; i++) names[i] = model.Parameters[i].Name;
        int index = Spelling.IndexOf(names, name);
        if (index >= 0) return index;
        throw new ArgumentException($"{model.Name} has no parameter '{name}'. {Spelling.Offer(name, names, "Its parameters are")}");
    }

    /// <summary>Text that the parameter reads back as the value, or null.</summary>
    public static string? TextOf(ModelParameter parameter, object? value)
    {
        string? text = value is bool truth ? (truth ? "true" : "false") : Convert.ToString(value, CultureInfo.InvariantCulture);
        return value is not null && text is not null && value.Equals(parameter.Parse(text)) ? text : null;
    }

    /// <summary>A form such as <c>commit (n=3)</c>.</summary>
    public override string ToString()
    {
        List<string> values = [];
        foreach (BoundParameter parameter in Parameters)
        {
            if (parameter.Text is not null) values.Add($"{parameter.Name}={parameter.Text}");
        }

        return values.Count == 0 ? Name : $"{Name} ({string.Join(", ", values)})";
    }

    static string FullName(ModelInfo model) => model.Type.FullName?.Replace('+', '.') ?? model.Name;

    static ArgumentException NotFound(IReadOnlyList<ModelInfo> models, string name, List<ModelInfo> found) => new(
        found.Count > 1 ? $"Several models are called '{name}'. Name one in full: {string.Join(", ", found.Select(FullName))}."
        : models.Count == 0 ? $"There is no model '{name}', nor any other. Mark a partial class with [AgentSystem]."
        : $"There is no model '{name}'. {Spelling.Offer(name, [.. models.Select(model => NameOf(model, models))], "The models are")}");
}
