using System.Text;

namespace CpAgents.Engine.Reporting;

/// <summary>
/// Remembers where a tick of a log led from a state, since a long log passes the same places again and again. It starts afresh when full.
/// </summary>
/// <param name="follower">Takes the ticks that are not remembered.</param>
/// <param name="mostBytes">About how much memory it may take. With 0, the model's code runs every time.</param>
sealed class FollowCache(RunFollower follower, long mostBytes)
{
    const int EntryBytes = 400;

    readonly Dictionary<string, Dictionary<ulong[], Entry>> ticks = [];
    readonly StringBuilder key = new();
    Dictionary<ulong[], Entry> ofTick = [];
    SavedTick tick = SavedTick.AnyStart;
    long bytes;

    /// <summary>Says which tick is followed next.</summary>
    /// <exception cref="InvalidDataException">It names an agent or an action that the model does not have.</exception>
    public void Select(SavedTick next)
    {
        if (bytes >= mostBytes)
        {
            ticks.Clear();
            bytes = 0;
        }

        tick = next;
        tick.WriteKey(key.Clear());
        string text = key.ToString();
        if (!ticks.TryGetValue(text, out Dictionary<ulong[], Entry>? known))
        {
            follower.Names.RequireKnown(tick);
            known = new(WordComparer.Instance);
            ticks.Add(text, known);
            bytes += EntryBytes + (2L * text.Length);
        }

        ofTick = known;
    }

    /// <summary>The ways in which the tick can go from a state.</summary>
    public Entry Follow(ulong[] state)
    {
        if (ofTick.TryGetValue(state, out Entry entry)) return entry;
        Followed followed = follower.Follow(tick, state);
        entry = new(followed.Results, followed.IsPartial);
        bytes += (entry.Results.Count + 1L) * (EntryBytes + (state.Length * (long)sizeof(ulong)));
        if (bytes < mostBytes) ofTick.Add(state, entry);
        return entry;
    }

    /// <summary>A <see cref="Followed"/> without its reason, which would keep the whole line alive.</summary>
    public readonly record struct Entry(List<TickResult> Results, bool IsPartial);
}
