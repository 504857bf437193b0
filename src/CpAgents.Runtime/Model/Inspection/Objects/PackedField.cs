using System.Reflection;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>A field of one agent's state: its own, or one of a helper object that it owns.</summary>
/// <param name="agent">The agent.</param>
/// <param name="declaration">The real field.</param>
/// <param name="packing">The codec, and the path from the agent to the field.</param>
/// <param name="parent">The field that holds the helper object to which this one belongs, or null.</param>
sealed class PackedField(AgentSlot agent, FieldInfo declaration, NamedCodec packing, PackedField? parent)
{
    public AgentSlot Agent { get; } = agent;

    public FieldInfo Field { get; } = declaration;

    public NamedCodec Packing { get; } = packing;

    public PackedField? Parent { get; } = parent;

    /// <summary>The agent's own field in which this one lies.</summary>
    public PackedField Root => Parent?.Root ?? this;

    /// <summary>The fields of the helper objects that this one holds.</summary>
    public List<PackedField> Members { get; } = [];

    /// <summary>The array, collection or helper object that it holds at the start, and then those that are elements of it.</summary>
    public List<object> Objects { get; } = [];

    public string Path => $"{Agent.Name}.{Packing.Name}";

    /// <summary>Whether the field holds an array, a collection or a helper object of a class.</summary>
    public bool IsStorage => !Field.FieldType.IsValueType && !Packing.Codec.IsUnion;

    bool HasRows => Field.FieldType.GetElementType() is { IsValueType: false } && Packing.Codec.Parts is not [{ IsUnion: true }];

    /// <summary>Whether some code may assign the field, or a row of the array in it.</summary>
    public bool IsAssignedIn(UseGraph code) => code[Field].HasFlag(Use.Store) || (HasRows && code[Field].HasFlag(Use.Write));

    /// <summary>Whether some code may replace a helper object in which the field lies.</summary>
    public bool IsReplacedIn(UseGraph code) => Parent is { } holder && (holder.IsWrittenIn(code) || holder.IsReplacedIn(code));

    /// <summary>Whether some code may assign the field, or write to the array or collection in it.</summary>
    public bool IsWrittenIn(UseGraph code) =>
        (code[Field] & (Use.Store | Use.Write)) != 0 || (HasRows && code[Field].HasFlag(Use.DeepWrite));

    /// <summary>Whether some code may write to the field, or to a field of a helper object in it.</summary>
    public bool IsWrittenWithin(UseGraph code) => IsWrittenIn(code) || Members.Exists(member => member.IsWrittenWithin(code));

    public bool IsChangedIn(UseGraph code) => IsWrittenWithin(code) || IsReplacedIn(code);

    /// <summary>Whether some code may depend on the field's value. The length of an array is no part of that.</summary>
    public bool IsReadIn(UseGraph code) => !(IsStorage && Packing.Codec.IsHelper) && code[Field].HasFlag(IsStorage ? Use.Read : Use.Load);
}

/// <summary>Configuration that lies among an agent's state, such as a readonly field of a helper object.</summary>
/// <param name="Agent">The agent.</param>
/// <param name="Field">The field that holds it, or the array of which it is an element.</param>
/// <param name="Path">The path from the agent.</param>
/// <param name="Value">What is there at the start.</param>
sealed record InnerSetting(AgentSlot Agent, FieldInfo Field, string Path, object? Value);
