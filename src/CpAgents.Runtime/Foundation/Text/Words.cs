using System.Globalization;
using System.Text;

namespace CpAgents.Engine.Foundation;

/// <summary>Numbers, names and users' text as every output spells them, in any culture.</summary>
static class Words
{
    /// <summary>A whole number with commas.</summary>
    public static string Number(long number) => number.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A whole number without them.</summary>
    public static string Digits(long number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>A real number to six significant digits.</summary>
    public static string Real(double number) => number.ToString("G6", CultureInfo.InvariantCulture);

    /// <summary>A form such as "1 tick" or "1,024 ticks".</summary>
    public static string Count(long number, string noun) => $"{Number(number)} {noun}{(number == 1 ? "" : "s")}";

    /// <summary>A list such as "a, b and 7 more".</summary>
    public static string Some(IReadOnlyList<string> items, int most) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {Number(items.Count - most)} more" : "");

    public static string Bytes(long bytes) => bytes switch
    {
        < 1 << 20 => $"{Number((bytes + 1023) >> 10)} KiB",
        < 1 << 30 => $"{Number(bytes >> 20)} MiB",
        _ => (bytes / (double)(1 << 30)).ToString("0.0 GiB", CultureInfo.InvariantCulture),
    };

    public static string Duration(TimeSpan time) => time.TotalSeconds switch
    {
        < 60 => time.TotalSeconds.ToString("0.00 s", CultureInfo.InvariantCulture),
        < 3600 => $"{Digits(time.Minutes)} min {Digits(time.Seconds)} s",
        _ => $"{Digits((long)time.TotalHours)} h {Digits(time.Minutes)} min",
    };

    /// <summary>An enum member as options and JSON spell it, such as <c>alwaysReachable</c>.</summary>
    public static string Name(Enum member)
    {
        string name = member.ToString();
        return char.ToLowerInvariant(name[0]) + name[1..];
    }

    /// <summary>Spells out the characters that would end a line, steer a terminal or reorder what is around them.</summary>
    public static string Plain(string text)
    {
        StringBuilder? plain = null;
        for (int i = 0; i < text.Length; i++)
        {
            char letter = text[i];
            if (!char.IsControl(letter) && letter is not ((>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069')))
            {
                plain?.Append(letter);
                continue;
            }

            plain ??= new(text, 0, i, text.Length + 8);
            plain.Append(letter switch
            {
                '\n' => @"\n",
                '\r' => @"\r",
                '\t' => @"\t",
                _ => @"\u" + ((int)letter).ToString("X4", CultureInfo.InvariantCulture),
            });
        }

        return plain?.ToString() ?? text;
    }
}
