using System.Globalization;
using System.Reflection;
using System.Text;

namespace CpAgents.Generators.Tests.Verdicts;

/// <summary>
/// A copy of every object and static field that a system can reach, private ones included. It knows nothing of which fields are
/// state. Putting it back writes into the same objects, so that identities, closures and readonly statics stay as C# has them.
/// </summary>
sealed class DeepCopy
{
    const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    readonly Dictionary<object, int> numbers = new(ReferenceEqualityComparer.Instance);
    readonly List<(object? Holder, FieldInfo Field, object? Value)> fields = [];
    readonly List<(Array Array, Array Contents)> arrays = [];
    readonly StringBuilder key = new();

    public DeepCopy(object root, IEnumerable<FieldInfo> statics)
    {
        Add(root);
        foreach (FieldInfo field in statics)
        {
            object? value = field.GetValue(null);
            if (!field.IsInitOnly) fields.Add((null, field, value));
            Add(value, field.FieldType);
        }
    }

    /// <summary>The same for two copies exactly if their objects have the same values and refer to each other alike.</summary>
    public string Key => key.ToString();

    public void PutBack()
    {
        foreach ((object? holder, FieldInfo field, object? value) in fields) field.SetValue(holder, value);
        foreach ((Array array, Array contents) in arrays) Array.Copy(contents, array, array.Length);
    }

    static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null || type == typeof(SystemBase) ? [] : FieldsOf(type.BaseType).Concat(type.GetFields(Own));

    void Add(object? value, Type? place = null)
    {
        if (value is double real) key.Append(BitConverter.DoubleToInt64Bits(real));
        else if (value is null or string or Enum || value.GetType().IsPrimitive) key.Append(CultureInfo.InvariantCulture, $"{value}");
        else if (place?.IsValueType == true) AddFields(value, isInPlace: true);
        else if (!numbers.TryAdd(value, numbers.Count)) key.Append('#').Append(numbers[value]);
        else if (value is Delegate code) Add(code.Target);
        else if (value is Array array) AddItems(array);
        else AddFields(value, isInPlace: false);
        key.Append(';');
    }

    void AddItems(Array array)
    {
        arrays.Add((array, (Array)array.Clone()));
        foreach (object? item in array) Add(item, array.GetType().GetElementType());
    }

    void AddFields(object holder, bool isInPlace)
    {
        foreach (FieldInfo field in FieldsOf(holder.GetType()))
        {
            // A collection counts its changes for the sake of its enumerators, which would make every run a new state.
            if (field.Name == "_version") continue;
            object? value = field.GetValue(holder);
            if (!isInPlace) fields.Add((holder, field, value));
            Add(value, field.FieldType);
        }
    }
}
