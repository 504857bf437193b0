using System.Diagnostics.CodeAnalysis;

namespace CpAgents;

/// <summary>
/// A map with a fixed capacity. The order in which keys were added is no part of the state. <see cref="BoundedAttribute"/> narrows its
/// values, and <see cref="BoundedKeysAttribute"/> its keys.
/// </summary>
/// <typeparam name="TKey">A plain value.</typeparam>
/// <typeparam name="TValue">A plain value.</typeparam>
/// <param name="capacity">How many keys fit.</param>
public sealed class BoundedMap<TKey, TValue>(int capacity) : BoundedCollection<KeyValuePair<TKey, TValue>>(capacity)
{
    /// <summary>A copy of the keys, so the map may change while they are listed.</summary>
    public IReadOnlyCollection<TKey> Keys => Copy(static entry => entry.Key);

    /// <summary>A copy of the values, in the order of <see cref="Keys"/>.</summary>
    public IReadOnlyCollection<TValue> Values => Copy(static entry => entry.Value);

    /// <summary>A key's value. Reading a key that is not there throws, and so does setting a new one in a full map.</summary>
    public TValue this[TKey key]
    {
        get => TryGetValue(key, out TValue? value)
            ? value
            : throw new KeyNotFoundException($"The map has no key {key}. Test ContainsKey first, or use GetValueOrDefault.");
        set
        {
            int position = PositionOf(key);
            if (position < 0) Append(new(key, value));
            else Replace(position, new(Slots[position].Key, value));
        }
    }

    /// <summary>Whether a key is there.</summary>
    public bool ContainsKey(TKey key) => PositionOf(key) >= 0;

    /// <summary>Gives a key's value, if the key is there.</summary>
    public bool TryGetValue(TKey key, [MaybeNullWhen(false)] out TValue value)
    {
        int position = PositionOf(key);
        value = position < 0 ? default : Slots[position].Value;
        return position >= 0;
    }

    /// <summary>A key's value, or <paramref name="defaultValue"/> if the key is not there.</summary>
    public TValue GetValueOrDefault(TKey key, TValue defaultValue = default!) => TryGetValue(key, out TValue? value) ? value : defaultValue;

    /// <summary>Adds a key with its value. A key that is there throws, and so does a full map.</summary>
    public void Add(TKey key, TValue value)
    {
        if (ContainsKey(key)) throw new ArgumentException($"The map has the key {key} already. Use map[key] = value to replace its value.");
        Append(new(key, value));
    }

    /// <summary>Adds a key with its value, unless the key is there or the map is full.</summary>
    public bool TryAdd(TKey key, TValue value) => !ContainsKey(key) && TryAppend(new(key, value));

    /// <summary>Removes a key with its value, and says whether it was there.</summary>
    public bool Remove(TKey key) => RemoveAt(PositionOf(key));

    int PositionOf(TKey key)
    {
        for (int i = 0; i < Count; i++)
        {
            if (EqualityComparer<TKey>.Default.Equals(Slots[i].Key, key)) return i;
        }

        return -1;
    }

    TPart[] Copy<TPart>(Func<KeyValuePair<TKey, TValue>, TPart> partOf)
    {
        var parts = new TPart[Count];
        for (int i = 0; i < parts.Length; i++) parts[i] = partOf(Slots[i]);
        return parts;
    }
}
