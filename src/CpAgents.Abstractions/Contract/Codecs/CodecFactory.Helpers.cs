namespace CpAgents.Contract;

// The codecs of helper objects, and of the configuration that lies among the state.
public sealed partial class CodecFactory
{
    /// <summary>The arrays, collections and helper objects that are shared and that no code changes. They are configuration.</summary>
    internal HashSet<object>? Tables { get; set; }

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
        if (value is null || members(value) is not { } contents) return Setting(value!, isReplaceable);
        return new ObjectCodec<T>(value, new(contents));
    }

    SettingCodec<T> Setting<T>(T value, bool isReplaceable)
    {
        HasSettings = true;
        return new(value, isReplaceable);
    }

    Codec<T>? Table<T>(T? storage) where T : class => storage is not null && Tables?.Contains(storage) == true ? Setting(storage) : null;
}
