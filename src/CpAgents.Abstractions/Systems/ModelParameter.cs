using System.ComponentModel;
using System.Globalization;

namespace CpAgents;

/// <summary>A parameter of a system's constructor.</summary>
public sealed class ModelParameter
{
    readonly Func<string, object?> parse;

    ModelParameter(string name, Type type, string accepts, bool isOptional, object? defaultValue, Func<string, object?> parse)
    {
        Name = name;
        Type = type;
        Accepts = accepts;
        IsOptional = isOptional;
        DefaultValue = defaultValue;
        this.parse = parse;
    }

    /// <summary>The parameter's name.</summary>
    public string Name { get; }

    /// <summary>The parameter's type, or the underlying type of a nullable value type.</summary>
    public Type Type { get; }

    /// <summary>Whether the constructor gives it a default.</summary>
    public bool IsOptional { get; }

    /// <summary>The default, if <see cref="IsOptional"/>.</summary>
    public object? DefaultValue { get; }

    /// <summary>The valid values in words, to follow "must be".</summary>
    internal string Accepts { get; }

    /// <summary>Called by generated code, for a parameter whose type can be parsed.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static ModelParameter Parsable<T>(string name, bool isOptional, object? defaultValue) where T : IParsable<T> =>
        new(name, typeof(T), Describe(typeof(T)), isOptional, defaultValue, static text =>
        {
            // The invariant culture would read "1,5" as fifteen.
            if (typeof(T) != typeof(string) && typeof(T) != typeof(char) && text.Contains(',')) return null;
            return T.TryParse(text, CultureInfo.InvariantCulture, out T? value) ? value : null;
        });

    /// <summary>Called by generated code, for a parameter of an enum type.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static ModelParameter Named<T>(string name, bool isOptional, object? defaultValue) where T : struct, Enum =>
        new(name, typeof(T), "one of " + string.Join(", ", Enum.GetNames<T>()), isOptional, defaultValue, static text =>
        {
            bool isList = text.Contains(',') && typeof(T).IsDefined(typeof(FlagsAttribute), inherit: false);
            bool isName = Array.Exists(Enum.GetNames<T>(), known => known.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));
            return (isList || isName) && Enum.TryParse(text, ignoreCase: true, out T value) ? value : null;
        });

    /// <summary>Called by generated code, for a parameter that cannot be given as text.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static ModelParameter Opaque<T>(string name, bool isOptional, object? defaultValue) =>
        new(name, typeof(T), $"given in code, since a {typeof(T).Name} cannot be read from text",
            isOptional, defaultValue, static _ => null);

    /// <summary>The value that the text stands for in any culture, or null if it stands for none.</summary>
    internal object? Parse(string text) => parse(text);

    static string Describe(Type type) => Type.GetTypeCode(type) switch
    {
        TypeCode.Boolean => "true or false",
        TypeCode.Int32 or TypeCode.Int64 => "a whole number",
        >= TypeCode.SByte and <= TypeCode.UInt64 => $"a whole number that fits {type.Name}",
        TypeCode.String => "text",
        _ when type == typeof(Fixed) || type == typeof(double) || type == typeof(float) || type == typeof(decimal) =>
            "a number such as 1.5",
        _ => $"a {type.Name}",
    };
}
