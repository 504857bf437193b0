namespace CpAgents.Engine.Semantics;

/// <summary>Says how a field changed. Of a collection it shows only what left and what entered.</summary>
static class ChangeText
{
    /// <summary>A form such as <c>3 -> 2</c>, or <c>-7 +41</c> for a collection.</summary>
    public static string Of(StateValue before, StateValue after)
    {
        if (!IsCollection(before)) return $"{before.ToFieldsString()} -> {after.ToFieldsString()}";
        if (before.Kind == StateValueKind.Map) return EntryChanges.OfMap(before, after);
        if (IsBagOfMessages(before) && IsBagOfMessages(after)) return OfMessages(before, after);
        string[] old = TextsOf(before);
        string[] present = TextsOf(after);
        if (before.IsList) return EntryChanges.OfList(old, present);
        if (before.Kind != StateValueKind.Sequence) return Join(Without(old, present), Without(present, old));

        // A queue loses items at its front and gains them at its back. The fewest that explain the change are shown.
        int dequeued = 0;
        while (!present.AsSpan().StartsWith(old.AsSpan(dequeued))) dequeued++;
        return Join(old[..dequeued], present[(old.Length - dequeued)..]);
    }

    public static bool IsCollection(StateValue value) =>
        value.Kind is StateValueKind.Sequence or StateValueKind.Set or StateValueKind.Bag or StateValueKind.Map && !value.HasPlaces;

    static bool IsBagOfMessages(StateValue value) => value.Kind == StateValueKind.Bag && value.Items.All(item => item.IsMessage);

    /// <summary>Messages that only grow older would otherwise seem to leave and to enter in every tick.</summary>
    static string OfMessages(StateValue before, StateValue after)
    {
        string[] old = MessagesIn(before);
        string[] present = MessagesIn(after);
        string change = Join(Without(old, present), Without(present, old));
        return change.Length > 0 ? change : "holds the same messages";
    }

    static string[] MessagesIn(StateValue bag) => [.. bag.Items.Select(item => StateValueText.WriteMessage(item, withDetails: false))];

    static string[] TextsOf(StateValue collection) => [.. collection.Items.Select(item => item.ToFieldsString())];

    /// <summary>Takes away one copy for each of the others.</summary>
    static List<string> Without(string[] items, string[] others)
    {
        Dictionary<string, int> copies = new(others.CountBy(item => item));
        List<string> rest = [];
        foreach (string item in items)
        {
            if (copies.GetValueOrDefault(item) > 0) copies[item]--;
            else rest.Add(item);
        }

        return rest;
    }

    static string Join(IEnumerable<string> left, IEnumerable<string> entered) =>
        string.Join(' ', [.. left.Select(item => Signed('-', item)), .. entered.Select(item => Signed('+', item))]);

    /// <summary>An item that has a sign of its own stands in parentheses.</summary>
    static string Signed(char sign, string item) => item is ['-' or '+', ..] ? $"{sign}({item})" : $"{sign}{item}";
}
