namespace CpAgents.Contract;

// The codecs of helper objects, and of the configuration that lies among the state.
public sealed partial class CodecFactory
{
    /// <summary>The arrays, collections and helper objects that are shared and that no code changes. They are configuration.</summary>
    internal HashSet<object>? Tables { get; set; }

    /// <summary>Tells the objects for which an equal one cannot stand in, if the model's code could be inspected.</summary>
    internal Func<object, bool>? HasIdentity { get; set; }

    /// <summary>Makes the codec of an object's fields from the type of its place, the object, and the codecs of type arguments.</summary>
    internal Func<CodecFactory, Type, object, Codec[], Codec?>? Reflect { get; init; }

    /// <summary>The helper objects that the present agent has declared so far.</summary>
    internal HashSet<object> Owned { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>Whether any agent so far has configuration among its state.</summary>
    internal bool HasSettings { get; private set; }

    /// <summary>For a readonly member of a helper object.</summary>
    public Codec<T> Setting<T>(T value) => Setting(value, isReplaceable: false);

    /// <summary>For a struct that has arrays, collections or settings of its own.</summary>
    /// <param name="value">The struct that the constructors left.</param>
    /// <param name="members">Makes the codec of its members.</param>
    public Codec<T> Helper<T>(T value, Func<T, StructCodec<T>> members) where T : struct => new HelperCodec<T>(members(value));

    /// <summary>For an object that an agent owns. Null, and an object of a class that is not known to change, are configuration.</summary>
    /// <param name="value">The object that the constructors left.</param>
    /// <param name="isReplaceable">Whether code can assign to the place that holds it.</param>
    /// <param name="members">Makes the codec of its members, or gives null if its class is not known to change.</param>
    public Codec<T> Helper<T>(T value, bool isReplaceable, Func<T, StructCodec<T>?> members) where T : class
    {
        if (Table(value) is { } table) return table;

        // A second way to one of the agent's helpers is configuration. Only the inspection can show that the first stays as it is.
        bool isSecondWay = TypeFields.AreVisible && Owned.Contains(value);
        if (value is null || isSecondWay || members(value) is not { } contents) return Setting(value!, isReplaceable);
        Owned.Add(value);
        return new ObjectCodec<T>(value, new(contents));
    }

    /// <summary>For the members of a helper object whose class a library declares. It gives null if none of them can be state.</summary>
    /// <param name="value">The object that the constructors left.</param>
    /// <param name="arguments">The codecs of those type arguments of <typeparamref name="T"/> that can be packed.</param>
    public StructCodec<T>? Reflected<T>(T value, params Codec[] arguments) where T : class =>
        (StructCodec<T>?)Reflect?.Invoke(this, typeof(T), value, arguments);

    SettingCodec<T> Setting<T>(T value, bool isReplaceable)
    {
        HasSettings = true;
        return new(this, value, isReplaceable);
    }

    Codec<T>? Table<T>(T? storage) where T : class => storage is not null && Tables?.Contains(storage) == true ? Setting(storage) : null;
}
