namespace CpAgents.Contract;

/// <summary>Packs an entry of a map. The key has the higher bits, so that entries of one word are sorted by their keys.</summary>
sealed class MapEntryCodec<TKey, TValue>(Codec<TKey> keys, Codec<TValue> values)
    : StructCodec<KeyValuePair<TKey, TValue>>("", new NamedCodec("Value", values), new NamedCodec("Key", keys))
{
    public override void Write(ref BitWriter writer, in KeyValuePair<TKey, TValue> value)
    {
        values.Write(ref writer, value.Value);
        keys.Write(ref writer, value.Key);
    }

    public override void Read(ref BitReader reader, ref KeyValuePair<TKey, TValue> value)
    {
        TValue held = default!;
        TKey key = default!;
        values.Read(ref reader, ref held);
        keys.Read(ref reader, ref key);
        value = new(key, held);
    }
}

static class MapEntries
{
    /// <summary>Shows described entries as a map, in an order that depends only on the keys.</summary>
    public static StateValue Describe(StateValue[] entries)
    {
        StateValue[] sorted =
            [.. entries.OrderBy(entry => KeyOf(entry).Number).ThenBy(entry => KeyOf(entry).ToString(), StringComparer.Ordinal)];
        StateValue[] keys = Array.ConvertAll(sorted, KeyOf);
        StateValue[] values = Array.ConvertAll(sorted, entry => entry.Items[0]);
        return new(StateValueKind.Map, "", values, Array.ConvertAll(keys, key => key.ToString())) { Keys = keys };
    }

    static StateValue KeyOf(StateValue entry) => entry.Items[1];
}
