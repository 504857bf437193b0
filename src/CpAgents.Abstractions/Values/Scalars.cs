using System.Globalization;
using System.Numerics;
using System.Reflection;
using System.Text;
using CpAgents.Contract;

namespace CpAgents;

/// <summary>The values that one text gives exactly.</summary>
static class Scalars
{
    /// <summary>The value's snapshot, or null if it is no scalar.</summary>
    public static ValueSnapshot? Read(object value)
    {
        Type type = value.GetType();
        switch (value)
        {
            case string or StringBuilder or Version:
                return new(type, StateValueKind.Symbol, value.ToString()!);
            case char letter:
                return new(type, StateValueKind.Symbol, WholeNumbers.Describe(letter).Text);
            case Enum member:
                return new(type, StateValueKind.Symbol, WholeNumbers.Describe(member).Text, detail: member.ToString("D"));
            case bool:
                return new(type, StateValueKind.Truth, WholeNumbers.Describe(value).Text);
            case double or float or Half or decimal:
                return new(type, StateValueKind.RealNumber, Format(value));
            case Fixed:
                return new(type, StateValueKind.RealNumber, value.ToString()!);
            case Int128 or UInt128 or BigInteger:
            case var _ when type.IsPrimitive:
                return new(type, StateValueKind.WholeNumber, Format(value));
            case DateTime or DateTimeOffset or DateOnly or TimeOnly:
                return new(type, StateValueKind.Symbol, Format(value, "O"));
            case IFormattable when type.IsValueType && TypeFields.IsFramework(type):
                return new(type, StateValueKind.Symbol, Format(value));
            case Uri address:
                return new(type, StateValueKind.Symbol, address.OriginalString);
            case CompareInfo order:
                return new(type, StateValueKind.Symbol, order.Name);
            case System.Reflection.Emit.DynamicMethod:
                // Its name has a serial number, and its code cannot be read.
                return new(type, StateValueKind.Symbol, "compiled code", unreadValue: value);
            case MemberInfo member:
                return new(typeof(MemberInfo), StateValueKind.Symbol, member.Name, detail: $"{member.DeclaringType} {member}");
            default:
                return null;
        }
    }

    static string Format(object value, string? format = null) => ((IFormattable)value).ToString(format, CultureInfo.InvariantCulture);
}
