using System.Runtime.InteropServices;

namespace CpAgents.Engine.Semantics;

/// <summary>The distinct values seen so far that lie in the first K layers of undominated values.</summary>
sealed class Ranking<TValue>(int layers) where TValue : struct, ISemiring<TValue>
{
    // No entry is better than one before it, so a layer can be worked out from the entries in front.
    readonly List<(TValue Value, int Layer)> entries = [];

    public static bool IsBetter(TValue first, TValue second) => TValue.Sum(first, second).Equals(first) && !first.Equals(second);

    public void Clear() => entries.Clear();

    /// <summary>Whether a value would lie in the first K layers.</summary>
    public bool Admits(TValue value) => LayerOf(value, entries.Count) <= layers;

    /// <summary>Adds a value, and says whether it lies in the first K layers for now.</summary>
    public bool Add(TValue value)
    {
        int place = 0;
        for (int i = 0; i < entries.Count; i++)
        {
            if (entries[i].Value.Equals(value)) return true;
            if (IsBetter(entries[i].Value, value)) place = i + 1;
        }

        if (!Admits(value)) return false;
        entries.Insert(place, (value, 0));
        UpdateLayersFrom(place);
        return true;
    }

    void UpdateLayersFrom(int place)
    {
        while (place < entries.Count)
        {
            TValue value = entries[place].Value;
            int layer = LayerOf(value, place);
            if (layer > layers) entries.RemoveAt(place);
            else entries[place++] = (value, layer);
        }
    }

    int LayerOf(TValue value, int among)
    {
        int layer = 1;
        foreach (ref readonly (TValue Value, int Layer) entry in CollectionsMarshal.AsSpan(entries)[..among])
        {
            if (entry.Layer >= layer && IsBetter(entry.Value, value)) layer = entry.Layer + 1;
        }

        return layer;
    }
}
