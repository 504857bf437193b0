using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpAgents;

/// <summary>Keeps the view that a <see cref="RefinementMapping"/> last read, without boxing it.</summary>
abstract class ViewProbe
{
    public abstract object? View { get; }

    /// <summary>Reads the view from the loaded agents, and returns true, so that the engine can run it as a predicate.</summary>
    public abstract bool Read();

    /// <summary>
    /// Gives the view's memory, if that is all of it. Equal bytes are then equal views, though padding may give equal views other bytes.
    /// </summary>
    public abstract bool TryGetBytes(out ReadOnlySpan<byte> bytes);

    /// <summary>The size of an item of an array or immutable array whose items hold no references. For any other type, 0.</summary>
    protected static int FlatItemSize(Type type)
    {
        bool isImmutableArray = type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ImmutableArray<>);
        if (!isImmutableArray && !type.IsSZArray) return 0;
        Type item = type.GetElementType() ?? type.GenericTypeArguments[0];
        return IsFlat(item) ? RuntimeHelpers.SizeOf(item.TypeHandle) : 0;
    }

    static bool IsFlat(Type type)
    {
        if (type.IsPrimitive || type.IsEnum) return true;
        if (!type.IsValueType || !TypeFields.AreVisible) return false;
        return TypeFields.Of(type) is { } layout && Array.TrueForAll(layout.Fields, field => IsFlat(field.FieldType));
    }
}

sealed class ViewProbe<TView>(Func<TView> read) : ViewProbe
{
    readonly int itemSize = FlatItemSize(typeof(TView));
    TView view = default!;

    public override object? View => view;

    public override bool Read()
    {
        view = read();
        return true;
    }

    public override bool TryGetBytes(out ReadOnlySpan<byte> bytes)
    {
        if (!RuntimeHelpers.IsReferenceOrContainsReferences<TView>())
        {
            bytes = MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<TView, byte>(ref view), Unsafe.SizeOf<TView>());
            return true;
        }

        // An immutable array is a struct whose one field is its array.
        if (itemSize > 0 && Unsafe.As<TView, Array?>(ref view) is { } items)
        {
            bytes = MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(items), checked(items.Length * itemSize));
            return true;
        }

        bytes = default;
        return false;
    }
}
