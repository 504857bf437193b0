using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Remembers a property's value by the bits of the fields that its code can read. In a wide state those are often few, and then no
/// agent need be unpacked to judge it.
/// </summary>
sealed class PropertyTable
{
    const ulong False = 1;
    const ulong True = 2;

    readonly Observer observer;
    readonly SystemInstance system;
    readonly int site;
    readonly Func<bool> predicate;
    readonly int[] words;
    readonly ulong[] masks;
    readonly ulong[] key;
    readonly KeyNumbers keys;
    HitRate rate = new();

    PropertyTable(Tick tick, int property, ulong[] readBits, MemoBudget budget)
    {
        observer = tick.Observer;
        system = tick.System;
        site = system.Sites.FirstProperty + property;
        predicate = system.Description.Properties[property].Predicate!;
        words = [.. Enumerable.Range(0, readBits.Length).Where(word => word == 0 || readBits[word] != 0)];
        masks = Array.ConvertAll(words, word => readBits[word]);
        key = new ulong[words.Length];
        keys = new(words.Length, budget);
    }

    /// <summary>A table for a property, or null if it is not known what the property reads.</summary>
    public static PropertyTable? For(Tick tick, int property, MemoBudget budget) =>
        tick.System.BitsReadBy(property) is { } readBits ? new(tick, property, readBits, budget) : null;

    /// <summary>The property's value in a state, which need not be loaded.</summary>
    [MethodImpl(Hot.Loop)]
    public bool Test(ReadOnlySpan<ulong> state)
    {
        if (rate.Skips()) return Run(state);
        for (int i = 0; i < key.Length; i++) key[i] = state[words[i]] & masks[i];
        int number = keys.NumberAgain(new(key, 0));
        if (number == KeyNumbers.NoRoom)
        {
            keys.Clear();
            return Run(state);
        }

        ulong known = keys.NoteOf(number);
        if (rate.Trusts(known != 0)) return known == True;
        ulong value = Run(state) ? True : False;
        if (known != 0 && known != value) throw system.Sites.NotDeterministic(site);
        keys.NoteOf(number) = value;
        return value == True;
    }

    bool Run(ReadOnlySpan<ulong> state)
    {
        system.LoadAll(state);
        return observer.Test(site, predicate, state);
    }
}
