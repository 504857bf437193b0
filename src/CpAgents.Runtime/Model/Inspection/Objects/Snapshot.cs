using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpAgents.Engine.Model;

/// <summary>The value, at the start, of something outside the packed state that some code may change.</summary>
/// <param name="path">Where it is.</param>
/// <param name="writer">A method that may change it.</param>
abstract class Snapshot(string path, string writer)
{
    public string Path { get; } = path;

    public string Writer { get; } = writer;

    public abstract bool HasChanged();

    /// <summary>Makes the value and the snapshot agree again, so that the run to the fault can be replayed.</summary>
    public abstract void Restore();

    /// <summary>Compares objects by identity and structs by their fields. The model's own <c>Equals</c> might hide a change.</summary>
    [RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
    protected static bool AreSame(object? first, object? second)
    {
        if (ReferenceEquals(first, second)) return true;
        if (first is null || second is null || first.GetType() != second.GetType()) return false;
        if (first is string text) return text == (string)second;
        Type type = first.GetType();
        if (!type.IsValueType) return false;
        if (RuntimeHelpers.Equals(first, second)) return true;

        // The bytes of two equal structs may differ in their padding.
        return !type.IsPrimitive && !type.IsDefined(typeof(InlineArrayAttribute))
            && Array.TrueForAll(type.InstanceFields(), field => AreSame(field.GetValue(first), field.GetValue(second)));
    }
}

[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
sealed class FieldSnapshot(object holder, FieldInfo field, string path, string writer) : Snapshot(path, writer)
{
    readonly object? value = field.GetValue(holder);

    public override bool HasChanged() => !AreSame(value, field.GetValue(holder));

    public override void Restore() => field.SetValue(holder, value);
}

[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
sealed class StorageSnapshot(object storage, string path, string writer) : Snapshot(path, writer)
{
    Array contents = FrameworkObjects.ContentsOf(storage);

    public override bool HasChanged()
    {
        Array present = storage as Array ?? FrameworkObjects.ContentsOf(storage);
        if (present.Length != contents.Length) return true;
        if (present.GetType().GetElementType()!.IsPrimitive) return !BytesOf(present).SequenceEqual(BytesOf(contents));
        System.Collections.IEnumerator before = contents.GetEnumerator();
        foreach (object? item in present)
        {
            before.MoveNext();
            if (!AreSame(before.Current, item)) return true;
        }

        return false;
    }

    public override void Restore()
    {
        // There is no general way to fill a collection, so its new contents become the ones to keep.
        if (storage is Array array) Array.Copy(contents, array, array.Length);
        else contents = FrameworkObjects.ContentsOf(storage);
    }

    static ReadOnlySpan<byte> BytesOf(Array array) =>
        MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(array), Buffer.ByteLength(array));
}
