using System.Runtime.InteropServices;

namespace CpAgents.Engine.Semantics;

/// <summary>Sees that a factory builds the same system each time. Otherwise each thread would search a system of its own.</summary>
sealed class CopyComparer
{
    // One reader serves all copies, so that what they share, and the first copy, are read once.
    ValueReader? reader;

    /// <exception cref="FaultException">The copies differ.</exception>
    public void RequireAlike(SystemInstance first, SystemInstance other)
    {
        if (Difference(first, other) is not { } difference) return;
        throw new FaultException(null, "The factory",
            $"built a different system when it was called again: {difference}. It must not depend on chance, time or earlier calls");
    }

    static bool HaveSameShape(AgentSlot first, AgentSlot other)
    {
        bool isAlike = first.TypeName == other.TypeName && first.Bits == other.Bits && first.Period == other.Period
            && first.Resources.Count == other.Resources.Count;
        for (int i = 0; isAlike && i < first.Resources.Count; i++) isAlike = first.Resources[i].Index == other.Resources[i].Index;
        return isAlike;
    }

    static bool IsPrimitiveList(Array array) => array.GetType() is { IsSZArray: true } type && type.GetElementType()!.IsPrimitive;

    static ReadOnlySpan<byte> BytesOf(Array array) =>
        MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(array), Buffer.ByteLength(array));

    string? Difference(SystemInstance first, SystemInstance other)
    {
        if (first.Agents.Length != other.Agents.Length) return "it has other agents";
        if (first.Sites.Taken.Length != other.Sites.Taken.Length) return "it has other methods, rules or properties";
        foreach (AgentSlot agent in first.Agents)
        {
            AgentSlot twin = other.Agents[agent.Index];
            if (!HaveSameShape(agent, twin)) return $"{agent.Name} has another class, size, period or wiring";
            string? setting = FirstDifference(agent.Settings, twin.Settings, name => first.MayRead(agent, name));
            if (setting is not null) return $"{agent.Name}.{setting} differs";
        }

        string? shared = FirstDifference(first.Description.Settings, other.Description.Settings, name => first.MayRead(null, name));
        if (shared is not null) return $"{shared} differs";
        return first.Start.AsSpan().SequenceEqual(other.Start) ? null : "it starts in another state";
    }

    /// <summary>A setting that no code reads, such as a serial number, may differ.</summary>
    string? FirstDifference(
        IReadOnlyList<(string Name, object? Value)> first, IReadOnlyList<(string Name, object? Value)> other, Func<string, bool> isRead)
    {
        if (first.Count != other.Count) return "configuration";
        for (int i = 0; i < first.Count; i++)
        {
            if (!AreEqual(first[i].Value, other[i].Value) && isRead(first[i].Name)) return first[i].Name;
        }

        return null;
    }

    bool AreEqual(object? first, object? other)
    {
        if (ReferenceEquals(first, other)) return true;
        if (first is null || other is null || first.GetType() != other.GetType()) return false;

        // Most settings are plain, and a table of numbers may be large. Neither is worth a snapshot.
        if (first is int or long or bool or string or Enum) return first.Equals(other);
        if (first is Array array && IsPrimitiveList(array)) return BytesOf(array).SequenceEqual(BytesOf((Array)other));

        // A part that cannot be read, such as a lock, counts by its type and text. Each copy rightly has its own.
        reader ??= new();
        return reader.Read(first).Hash == reader.Read(other).Hash;
    }
}
