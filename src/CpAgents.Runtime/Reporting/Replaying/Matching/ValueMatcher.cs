using System.Globalization;

namespace CpAgents.Engine.Reporting;

/// <summary>How a written value compares with one of the model's. Of the parts of a value, the greatest counts.</summary>
enum Match
{
    Same,
    Different,

    /// <summary>What is written could be no value of that type.</summary>
    Unreadable,
}

/// <summary>Compares what a file has with a value of the model, by reading it as a value of that type.</summary>
sealed class ValueMatcher
{
    /// <summary>Tells apart all that the spelling can tell apart.</summary>
    public static readonly ValueMatcher Strict = new(isLenient: false);

    /// <summary>Also overlooks what writers lose or change: the sign of a zero, the case of a name, and the quotes around "none".</summary>
    public static readonly ValueMatcher Lenient = new(isLenient: true);

    readonly bool isLenient;

    ValueMatcher(bool isLenient) => this.isLenient = isLenient;

    /// <summary>Whether a written name is that of a type. The arguments of a generic type may be left out.</summary>
    public static bool IsType(string written, string type) =>
        WrittenText.IsAlike(written, type) || written.Equals(type.Split('<')[0], StringComparison.OrdinalIgnoreCase);

    /// <summary>Compares the arguments of an action of the same type. The type's name alone fits any.</summary>
    public Match CompareAction(WrittenValue written, StateValue action) =>
        written.Parts is { } parts ? CompareMembers(parts, action) : Match.Same;

    public Match Compare(WrittenValue written, StateValue value)
    {
        if (!written.IsJson && written.Text == value.ToString()) return Match.Same;
        if (value.IsCase) return CompareCase(written, value);
        if (value.Kind == StateValueKind.Record) return CompareRecord(written, value);
        if (value.Kind is StateValueKind.Sequence or StateValueKind.Set or StateValueKind.Bag or StateValueKind.Map)
            return CompareCollection(written, value);
        if (value.Kind == StateValueKind.None) return IsNull(written) ? Match.Same : Match.Different;

        // A logger that takes a Fixed or a handle apart finds no public member that has the value.
        if (written is { IsJson: true, IsString: false, Parts: not null }) return Match.Unreadable;
        return IsSameScalar(written, value) ? Match.Same : Match.Different;
    }

    static Match Worse(Match first, Match second) => first > second ? first : second;

    static int IndexOfName(IReadOnlyList<string> names, string name)
    {
        int exact = Spelling.IndexOf(names, name);
        return exact >= 0 ? exact : names.ToList().FindIndex(known => WrittenText.IsSameName(known, name));
    }

    static bool IsSameText(WrittenValue written, string text)
    {
        if (written.IsJson) return written.IsString && written.Text == text;
        return (WrittenText.Unquote(written.Text) ?? written.Text) == text;
    }

    bool IsNull(WrittenValue written) =>
        (isLenient || !written.IsString) && (written.Text.Length == 0 || JsonMembers.IsAny(written.Text, "none", "null"));

    bool IsSameScalar(WrittenValue written, StateValue value)
    {
        if (value.IsText) return IsSameText(written, value.Text);
        string text = WrittenText.Unquote(written.Text) ?? written.Text;
        return value.Kind switch
        {
            StateValueKind.WholeNumber => WrittenText.IsSameNumber(text.Replace('\u2212', '-'), value.Text),
            StateValueKind.RealNumber => IsSameReal(WrittenText.Invariant(text), value),
            StateValueKind.Symbol when value.Scalar is Enum member => IsSameMember(text, member, value.Text),
            StateValueKind.Symbol when value.Scalar is char letter => text == value.Text || text == letter.ToString(),
            _ => WrittenText.IsAlike(text, value.Text),
        };
    }

    /// <summary>A floating-point number is read at the width of the model's, so 0.1 and 0.10000000149011612 are the same float.</summary>
    bool IsSameReal(string text, StateValue value)
    {
        if (value.Scalar is null) return WrittenText.IsSameNumber(text, value.Text);
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)) return false;
        (double written, double actual) = value.Scalar switch
        {
            float single => (float.Parse(text, CultureInfo.InvariantCulture), single),
            Half half => ((double)Half.Parse(text, CultureInfo.InvariantCulture), (double)half),
            _ => (number, value.Number!.Value),
        };
        return written.Equals(actual) && (isLenient || actual != 0 || double.IsNegative(written) == double.IsNegative(actual));
    }

    /// <summary>An enum's member may be written by its number, by any of its names, or as flags in any order.</summary>
    bool IsSameMember(string text, Enum member, string printed)
    {
        if (text == printed || WrittenText.IsSameNumber(text, member.ToString("D"))) return true;
        IEnumerable<string> flags = text.Split('|', ',').Select(flag => flag[(flag.LastIndexOf('.') + 1)..].Trim());
        if (flags.Any(flag => flag.Length == 0 || !(char.IsLetter(flag[0]) || flag[0] == '_'))) return false;
        string names = string.Join(',', flags);
        if (Enum.TryParse(member.GetType(), names, ignoreCase: false, out object? exact)) return member.Equals(exact);
        return isLenient && Enum.TryParse(member.GetType(), names, ignoreCase: true, out object? loose) && member.Equals(loose);
    }

    /// <summary>The name of a case alone fits any members. A serialiser may leave the name out, and then the members must tell.</summary>
    Match CompareCase(WrittenValue written, StateValue value)
    {
        if (IsNull(written)) return Match.Different;
        if (written.Parts is { TypeName.Length: 0 } unnamed)
        {
            bool hasOtherMembers = value.Items.Count == 0 && unnamed.Items.Length > 0;
            return !hasOtherMembers && CompareMembers(unnamed, value) == Match.Same ? Match.Same : Match.Different;
        }

        return IsType(written.TypeName, value.CaseName) ? CompareAction(written, value) : Match.Different;
    }

    Match CompareRecord(WrittenValue written, StateValue record)
    {
        WrittenParts? parts = written.Parts;

        // A struct with one member may be written as that member.
        if (record.Items is [var only] && !IsWhole(parts, record)) return Compare(written, only);
        if (parts is not null) return CompareMembers(parts, record);
        if (IsNull(written)) return Match.Different;
        return record.Items.Count == 0 && IsType(written.TypeName, record.Text) ? Match.Same : Match.Unreadable;

        static bool IsWhole(WrittenParts? parts, StateValue record) => parts is not null
            && (parts.TypeName.Length > 0
                ? IsType(parts.TypeName, record.Text)
                : parts.Names is { } names && IndexOfName(names, record.Names[0]) >= 0);
    }

    Match CompareMembers(WrittenParts parts, StateValue record)
    {
        if (parts.Names is null)
            return parts.Items.Length == record.Items.Count ? CompareInOrder(parts.Items, record.Items) : Match.Unreadable;

        // A logger leaves out private members and adds computed ones. If it seems to have done both, a name is more likely wrong.
        Match match = Match.Same;
        int found = 0;
        for (int member = 0; member < record.Items.Count; member++)
        {
            int index = IndexOfName(parts.Names, record.Names[member]);
            if (index < 0) continue;
            found++;
            match = Worse(match, Compare(parts.Items[index], record.Items[member]));
        }

        if (found == 0 && parts.WithoutNames?.Length == record.Items.Count) return CompareInOrder(parts.WithoutNames, record.Items);
        return found < record.Items.Count && found < parts.Items.Length ? Match.Unreadable : match;
    }

    Match CompareCollection(WrittenValue written, StateValue collection)
    {
        if (written.Parts is not { } parts) return IsNull(written) ? Match.Different : Match.Unreadable;
        if (parts.Items.Length != collection.Items.Count) return Match.Different;
        if (collection.Keys is not null) return CompareEntries(parts, collection);
        if (collection.Kind == StateValueKind.Map) return CompareMembers(parts, collection);
        if (collection.Kind == StateValueKind.Sequence) return CompareInOrder(parts.WithoutNames ?? parts.Items, collection.Items);
        List<StateValue> unmatched = [.. collection.Items];
        foreach (WrittenValue item in parts.Items)
        {
            int index = unmatched.FindIndex(element => Compare(item, element) == Match.Same);
            if (index < 0) return Match.Different;
            unmatched.RemoveAt(index);
        }

        return Match.Same;
    }

    /// <summary>The keys of a map are state, so one that is not written makes a difference, unlike a member of a struct.</summary>
    Match CompareEntries(WrittenParts parts, StateValue map)
    {
        if (parts.Names is not { } names) return map.Items.Count == 0 ? Match.Same : Match.Unreadable;
        Match match = Match.Same;
        for (int entry = 0; entry < map.Items.Count; entry++)
        {
            int index = Spelling.IndexOf(names, map.Names[entry]);
            match = Worse(match, index < 0 ? Match.Different : Compare(parts.Items[index], map.Items[entry]));
        }

        return match;
    }

    Match CompareInOrder(WrittenValue[] written, IReadOnlyList<StateValue> values) =>
        written.Zip(values, Compare).Aggregate(Match.Same, Worse);
}
