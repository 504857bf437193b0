using System.Globalization;

namespace CpAgents.Generators;

/// <summary>Writes values and names as C#, the same in every culture.</summary>
static class Literals
{
    public static string Text(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Truth(bool value) => value ? "true" : "false";

    public static string Number(IFormattable value) => value.ToString(value is double or float ? "R" : null, CultureInfo.InvariantCulture);

    public static string Name(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None && name != "field" ? name : "@" + name;

    public static string Decimal(decimal value)
    {
        bool fitsInt = value % 1 == 0 && Math.Abs(value) <= int.MaxValue;
        return fitsInt ? Number(value) : Number(value) + "m";
    }

    public static string Real(double value) => value switch
    {
        double.NaN => "double.NaN",
        double.PositiveInfinity => "double.PositiveInfinity",
        double.NegativeInfinity => "double.NegativeInfinity",
        _ => Number(value) + "d",
    };

    /// <summary>A constant whose boxed form has exactly the given type.</summary>
    public static string Of(object value, ITypeSymbol type) => value switch
    {
        string text => Text(text),
        bool truth => Truth(truth),
        char letter => SymbolDisplay.FormatLiteral(letter, quote: true),
        int number when type.SpecialType == SpecialType.System_Int32 => Number(number),
        double or float => $"({type.Code()})({Real(Convert.ToDouble(value, CultureInfo.InvariantCulture))})",
        decimal number => Number(number) + "m",
        _ => $"({type.Code()})({Number((IFormattable)value)})",
    };

    /// <summary>An identifier like <paramref name="name"/> that is not yet in <paramref name="taken"/>, to which it is added.</summary>
    public static string Fresh(string name, ISet<string> taken)
    {
        string stem = string.Concat(name.Where(SyntaxFacts.IsIdentifierPartCharacter));
        string fresh = stem;
        for (int number = 2; !taken.Add(fresh); number++) fresh = stem + Number(number);
        return fresh;
    }
}
