using System.Globalization;
using System.Reflection;

namespace CpAgents;

/// <summary>
/// All that a value holds, read field by field and item by item. Two snapshots are equal when the values have the same types and
/// contents, whatever their own <c>ToString</c> and <c>Equals</c> say. An agent counts as its name, and is not entered.
/// </summary>
sealed class ValueSnapshot : IEquatable<ValueSnapshot>
{
    const int MostShownDepth = 12;

    /// <summary>The parts that could not be read, which only their own <c>Equals</c> can compare.</summary>
    readonly object[] unread;
    readonly UInt128 hashByTypeNames;

    /// <param name="type">The value's type, or null for a null.</param>
    /// <param name="kind">How it is shown.</param>
    /// <param name="text">The text of a single value, or the short name of a record's type.</param>
    /// <param name="items">The members or elements.</param>
    /// <param name="names">The members' names.</param>
    /// <param name="detail">What else tells it from other values and is not shown, such as a set's comparer.</param>
    /// <param name="unreadValue">The value itself, if its contents could not be read.</param>
    public ValueSnapshot(
        Type? type, StateValueKind kind, string text, ValueSnapshot[]? items = null, string[]? names = null,
        string detail = "", object? unreadValue = null)
    {
        Type = type;
        Kind = kind;
        Text = text;
        Items = items ?? [];
        Names = names ?? [];
        NamesAgents = kind == StateValueKind.Agent || Array.Exists(Items, item => item.NamesAgents);
        unread = unreadValue is null ? UnreadIn(Items) : [unreadValue];

        Hash = HashWith(type?.ToString(), detail, static item => item.Hash);

        // The detail of a snapshot of a type has its full name.
        hashByTypeNames = HashWith(type?.Name, type == typeof(MemberInfo) ? "" : detail, static item => item.hashByTypeNames);
    }

    public Type? Type { get; }

    public StateValueKind Kind { get; }

    public string Text { get; }

    public ValueSnapshot[] Items { get; }

    public string[] Names { get; }

    /// <summary>Whether it is an agent, or has one among its items at any depth.</summary>
    public bool NamesAgents { get; }

    /// <summary>Covers all that was read, and is the same in every process and culture.</summary>
    public UInt128 Hash { get; }

    /// <summary>The <see cref="Hash"/> in 32 hexadecimal digits.</summary>
    public string Digest => Hash.ToString("x32", CultureInfo.InvariantCulture);

    /// <summary>
    /// The type of the first part that could not be read, or null. Under Native AOT that is any struct or class of the user's. Such a
    /// part adds only its printed text to the <see cref="Hash"/>, so equal hashes then prove nothing, and agents in it are not renamed.
    /// </summary>
    public Type? UnreadType => unread.Length == 0 ? null : unread[0].GetType();

    public static ValueSnapshot Of(object? value) => new ValueReader().Read(value);

    public static bool AreEqual(object? first, object? second) => ReferenceEquals(first, second) || Of(first).Equals(Of(second));

    public bool Equals(ValueSnapshot? other) => other is not null && Hash == other.Hash && unread.SequenceEqual(other.unread);

    /// <summary>Whether both are equal if types of one name count as the same, wherever they are declared.</summary>
    public bool EqualsByTypeNames(ValueSnapshot other) => hashByTypeNames == other.hashByTypeNames && unread.SequenceEqual(other.unread);

    public override bool Equals(object? obj) => Equals(obj as ValueSnapshot);

    public override int GetHashCode() => (int)Hash;

    /// <summary>The value as a trace would show it, cut off after a number of parts.</summary>
    public StateValue Describe(int mostParts = 10_000) => Describe(depth: 0, ref mostParts);

    /// <summary>A form with field names, such as <c>Map(Name: yard, Pits: [3])</c>.</summary>
    public override string ToString() => Describe().ToNamedString();

    static object[] UnreadIn(ValueSnapshot[] items) => Array.Exists(items, item => item.unread.Length > 0)
        ? [.. items.SelectMany(item => item.unread)]
        : [];

    UInt128 HashWith(string? typeName, string detail, Func<ValueSnapshot, UInt128> hashOf)
    {
        var hash = new StableHash();
        hash.Add(typeName ?? "");
        hash.Add((ulong)Kind);
        hash.Add(Text);
        hash.Add(detail);
        foreach (ValueSnapshot item in Items) hash.Add(hashOf(item));
        return hash.Finish();
    }

    StateValue Describe(int depth, ref int partsLeft)
    {
        if (Kind == StateValueKind.None) return StateValue.None;
        List<StateValue> items = [];
        foreach (ValueSnapshot item in Items)
        {
            if (depth == MostShownDepth || --partsLeft < 0)
            {
                items.Add(new(StateValueKind.Symbol, "..."));
                break;
            }

            items.Add(item.Describe(depth + 1, ref partsLeft));
        }

        return new(Kind, Text, [.. items], [.. Names.Take(items.Count)]) { IsText = Type == typeof(string) || Type == typeof(char) };
    }
}
