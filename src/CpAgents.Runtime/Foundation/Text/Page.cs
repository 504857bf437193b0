using System.Globalization;

namespace CpAgents.Engine.Foundation;

/// <summary>How a line stands out. The values are those of ANSI's select-graphic-rendition code.</summary>
enum Tone
{
    Plain = 0,
    Strong = 1,
    Faint = 2,
    Bad = 31,
    Good = 32,
    Warning = 33,
}

/// <summary>Text for people: lines that fit 80 columns, in which users' text cannot steer the terminal.</summary>
sealed class Page(TextWriter writer, bool hasColours = false)
{
    public const int Width = 80;

    const int LongestLead = 48;

    bool isBlank = true;

    /// <summary>What is written to a page, without the last line's end.</summary>
    public static string Render(Action<Page> write)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        write(new(text));
        return text.ToString().TrimEnd();
    }

    /// <summary>One empty line, unless the last was one.</summary>
    public void Gap()
    {
        if (!isBlank) writer.WriteLine();
        isBlank = true;
    }

    public void Line(string text, Tone tone = Tone.Plain) => Line("", text, tone);

    /// <summary>Writes the lead and then the text, whose further lines are indented as far as the lead reaches, plus the hang.</summary>
    public void Line(string lead, string text, Tone tone = Tone.Plain, int hang = 0)
    {
        isBlank = false;
        lead = Words.Plain(lead);
        text = Words.Plain(text);

        // A long lead would leave the further lines too little room, so it is wrapped with the text.
        if (Columns(lead) > LongestLead)
        {
            text = lead + text;
            lead = "";
            hang = 4;
        }

        int indent = Columns(lead);
        int room = Width - indent;
        int start = 0;
        do
        {
            int end = EndOfLine(text, start, room, isList: hang > 0);
            Write(lead, text[start..end].TrimEnd(' '), tone);
            start = end;
            while (start < text.Length && text[start] == ' ') start++;
            lead = new(' ', indent + hang);
            room = Width - indent - hang;
        }
        while (start < text.Length);
    }

    static int Columns(string text)
    {
        int columns = 0;
        foreach (char letter in text) columns += Columns(letter);
        return columns;
    }

    // East Asian letters take two columns. So do most characters that need two chars.
    static int Columns(char letter) =>
        (int)letter is (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xD7A3) or (>= 0xF900 and <= 0xFAFF) or (>= 0xFF00 and <= 0xFF60)
            ? 2 : 1;

    /// <summary>Breaks between the items of a list if that fills a third of the line, or else at a space, or else anywhere.</summary>
    static int EndOfLine(string text, int start, int room, bool isList)
    {
        int lastSpace = -1, lastItemEnd = -1, depth = 0, used = 0;
        for (int i = start; i < text.Length; i++)
        {
            depth += text[i] switch { '(' or '[' or '{' => 1, ')' or ']' or '}' => -1, _ => 0 };
            if (text[i] == ' ' && i > start)
            {
                // Short arguments in brackets stay together, as do a field's name and its value.
                bool splitsArguments = depth > 0 && text[i - 1] == ',' && lastSpace >= 0 && i - lastSpace <= 12;
                bool splitsField = depth > 0 && text[i - 1] == ':' && lastSpace >= 0;
                if (!splitsArguments && !splitsField) lastSpace = i;
                if (isList && text[i - 1] is ',' or ';' && depth <= 0 && used > room / 3) lastItemEnd = i;
            }

            used += Columns(text[i]);
            if (used <= room) continue;
            if (lastItemEnd >= 0) return lastItemEnd;
            if (lastSpace >= 0) return lastSpace;
            return char.IsLowSurrogate(text[i]) ? i - 1 : i;
        }

        return text.Length;
    }

    void Write(string lead, string line, Tone tone)
    {
        if (line.Length == 0) writer.WriteLine(lead.TrimEnd(' '));
        else if (hasColours && tone != Tone.Plain) writer.WriteLine($"{lead}\e[{Words.Digits((int)tone)}m{line}\e[0m");
        else writer.WriteLine(lead + line);
    }
}
