using System.Globalization;

namespace CpAgents.Generators;

/// <summary>Knows the kinds of numbers that a state can hold, and their ranges.</summary>
static class Numbers
{
    public static bool IsWhole(ITypeSymbol type) => type.SpecialType is SpecialType.System_Char
        or (>= SpecialType.System_SByte and <= SpecialType.System_UInt64) or SpecialType.System_IntPtr or SpecialType.System_UIntPtr;

    public static bool IsReal(ITypeSymbol type) =>
        type.SpecialType is SpecialType.System_Single or SpecialType.System_Double || type.Is("System", "Half");

    public static bool IsNumber(ITypeSymbol type) =>
        IsWhole(type) || IsReal(type) || type.SpecialType == SpecialType.System_Decimal || type.IsOurs("Fixed");

    public static bool Fits(decimal value, ITypeSymbol whole) =>
        value % 1 == 0 && value >= RangeOf(whole).Min && value <= RangeOf(whole).Max;

    static (decimal Min, decimal Max) RangeOf(ITypeSymbol type) => type.SpecialType switch
    {
        SpecialType.System_SByte => (sbyte.MinValue, sbyte.MaxValue),
        SpecialType.System_Byte => (0, byte.MaxValue),
        SpecialType.System_Int16 => (short.MinValue, short.MaxValue),
        SpecialType.System_UInt16 or SpecialType.System_Char => (0, ushort.MaxValue),
        SpecialType.System_Int32 => (int.MinValue, int.MaxValue),
        SpecialType.System_UInt32 => (0, uint.MaxValue),
        SpecialType.System_Int64 or SpecialType.System_IntPtr => (long.MinValue, long.MaxValue),
        _ => (0, ulong.MaxValue),
    };

    /// <summary>The values that an enum takes in state, or null if it needs its full width.</summary>
    public static (decimal Min, decimal Max)? RangeOfEnum(INamedTypeSymbol type)
    {
        decimal[] values =
        [
            .. type.GetMembers().OfType<IFieldSymbol>().Where(member => member.HasConstantValue)
                .Select(member => Convert.ToDecimal(member.ConstantValue, CultureInfo.InvariantCulture)),
        ];
        if (values.Length == 0) return null;
        if (type.Attribute("FlagsAttribute", "System") is null) return (Math.Min(0, values.Min()), Math.Max(0, values.Max()));
        if (values.Min() < 0) return null;
        ulong allFlags = values.Aggregate(0UL, (all, value) => all | (ulong)value);
        return (0, allFlags);
    }
}
