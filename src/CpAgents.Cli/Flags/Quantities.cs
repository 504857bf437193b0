using System.Globalization;

namespace CpAgents.Cli;

/// <summary>Reads counts, sizes and times as people and other tools write them. What could mean two things is refused.</summary>
static class Quantities
{
    /// <summary>A whole number such as <c>1_000_000</c>, <c>1,000,000</c>, <c>1e6</c> or <c>2.5M</c>, or null.</summary>
    public static long? Count(string text)
    {
        string[] groups = text.Trim().Split(',', '_', '\'', ' ', '\u00A0', '\u202F');
        if (Array.TrueForAll(groups[1..], group => group.Length == 3)
            && long.TryParse(string.Concat(groups), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long plain))
        {
            return plain;
        }

        // A point alone is refused, since 1.000 is a thousand to many.
        if (Terms(text) is not [(var number, var unit)] || (unit.Length == 0 && !text.AsSpan().ContainsAny('e', 'E'))) return null;
        long factor = unit switch
        {
            "" => 1,
            "K" or "THOUSAND" => 1_000,
            "M" or "MILLION" => 1_000_000,
            "G" or "B" or "BILLION" => 1_000_000_000,
            "T" => 1_000_000_000_000,
            _ => 0,
        };
        if (factor == 0 || number == 0 || number > (decimal)long.MaxValue / factor) return null;
        return decimal.IsInteger(number * factor) ? (long)(number * factor) : null;
    }

    /// <summary>The bytes in a size such as <c>64MB</c>, <c>1.5G</c> or <c>2Gi</c>, all in powers of 1,024, or null.</summary>
    public static double? Bytes(string text)
    {
        if (Terms(text) is not [(var number, var unit)]) return null;
        int? power = unit switch
        {
            "B" or "BYTE" or "BYTES" => 0,
            "K" or "KB" or "KI" or "KIB" => 1,
            "M" or "MB" or "MI" or "MIB" => 2,
            "G" or "GB" or "GI" or "GIB" => 3,
            "T" or "TB" or "TI" or "TIB" => 4,
            _ => null,
        };
        return (double)number * (1L << (10 * power));
    }

    /// <summary>The seconds in a time such as <c>90</c>, <c>1.5h</c>, <c>1h30m</c>, <c>01:30:00</c> or <c>PT1H30M</c>, or null.</summary>
    public static double? Seconds(string text)
    {
        text = text.Trim();
        if (text.Contains(':'))
        {
            // With one colon, it could be hours and minutes or minutes and seconds.
            if (text.Split(':') is not [var hours, { Length: >= 2 } minutes, { Length: >= 2 } seconds] || hours.Contains('.')) return null;
            text = $"{hours}h{minutes}m{seconds}s";
        }

        List<(decimal Number, string Unit)>? terms = Terms(text.StartsWith("PT", StringComparison.OrdinalIgnoreCase) ? text[2..] : text);
        if (terms is null or []) return null;
        if (terms is [(var bare, "")]) return (double)bare;
        double total = 0, lastUnit = double.PositiveInfinity;
        foreach ((decimal number, string unit) in terms)
        {
            if (SecondsIn(unit) is not { } length || length >= lastUnit) return null;
            total += (double)number * length;
            lastUnit = length;
        }

        return total;
    }

    static double? SecondsIn(string unit) => unit switch
    {
        "MS" or "MSEC" or "MILLISECOND" or "MILLISECONDS" => 0.001,
        "S" or "SEC" or "SECS" or "SECOND" or "SECONDS" => 1,
        "M" or "MIN" or "MINS" or "MINUTE" or "MINUTES" => 60,
        "H" or "HR" or "HRS" or "HOUR" or "HOURS" => 3600,
        "D" or "DAY" or "DAYS" => 86400,
        _ => null,
    };

    /// <summary>Reads numbers of 0 or more, each with the letters after it in upper case. Null if the text has anything else.</summary>
    static List<(decimal Number, string Unit)>? Terms(string text)
    {
        List<(decimal, string)> terms = [];
        ReadOnlySpan<char> rest = text.AsSpan().Trim().TrimStart('+');
        while (!rest.IsEmpty)
        {
            int digits = LengthOfNumber(rest);
            if (!decimal.TryParse(rest[..digits], NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)) return null;
            rest = rest[digits..].TrimStart();
            int letters = 0;
            while (letters < rest.Length && char.IsAsciiLetter(rest[letters])) letters++;
            terms.Add((number, rest[..letters].ToString().ToUpperInvariant()));
            rest = rest[letters..].TrimStart();
        }

        return terms;
    }

    static int LengthOfNumber(ReadOnlySpan<char> text)
    {
        int end = 0;
        while (end < text.Length && (char.IsAsciiDigit(text[end]) || text[end] == '.')) end++;
        if (text[end..] is not (['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', _, ..])) return end;
        end += 2;
        while (end < text.Length && char.IsAsciiDigit(text[end])) end++;
        return end;
    }
}
