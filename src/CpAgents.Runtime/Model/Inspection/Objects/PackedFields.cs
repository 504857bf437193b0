using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>A field of one agent's state.</summary>
sealed record PackedField(AgentSlot Agent, FieldInfo Field, NamedCodec Packing)
{
    public string Path => $"{Agent.Name}.{Packing.Name}";

    /// <summary>Whether the field holds an array or a collection.</summary>
    public bool IsStorage => !Field.FieldType.IsValueType && !Packing.Codec.IsUnion;

    bool HasRows => Field.FieldType.GetElementType() is { IsValueType: false } && Packing.Codec.Parts is not [{ IsUnion: true }];

    /// <summary>Whether some code may assign the field, or a row of the array in it.</summary>
    public bool IsAssignedIn(UseGraph code) => code[Field].HasFlag(Use.Store) || (HasRows && code[Field].HasFlag(Use.Write));

    public bool IsChangedIn(UseGraph code) =>
        (code[Field] & (Use.Store | Use.Write)) != 0 || (HasRows && code[Field].HasFlag(Use.DeepWrite));

    /// <summary>Whether some code may depend on the field's value. The length of an array is no part of that.</summary>
    public bool IsReadIn(UseGraph code) => code[Field].HasFlag(IsStorage ? Use.Read : Use.Load);
}

/// <summary>Finds the real field behind each name that an agent has declared as state.</summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
sealed class PackedFields
{
    readonly HashSet<AgentSlot> known = [];
    readonly Dictionary<Type, HashSet<Variable>> packed = [];
    readonly Dictionary<Type, Dictionary<string, FieldInfo>> fieldsByName = [];

    public PackedFields(AgentSlot[] agents)
    {
        foreach (AgentSlot agent in agents)
        {
            Type type = agent.Agent.GetType();
            if (!packed.ContainsKey(type) && !type.IsGenerated()) continue;
            Dictionary<string, FieldInfo> fields = FieldsOf(type);
            if (!Array.TrueForAll(agent.Fields, declared => fields.ContainsKey(declared.Name))) continue;
            known.Add(agent);
            packed.TryAdd(type, []);
            foreach (NamedCodec declared in agent.Fields) Add(new(agent, fields[declared.Name], declared));
        }
    }

    public List<PackedField> All { get; } = [];

    /// <summary>The arrays and collections that the fields hold at the start, rows included.</summary>
    public Dictionary<object, PackedField> Storage { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>Whether the agent was generated, and so it is known which of its fields are packed.</summary>
    public bool IsKnown(AgentSlot agent) => known.Contains(agent);

    public bool IsPacked(Type agent, FieldInfo field) => packed.GetValueOrDefault(agent)?.Contains(Variable.Of(field)) == true;

    /// <summary>For each agent that some code may change, the names of the methods that do it.</summary>
    public Dictionary<AgentSlot, string> WritersIn(UseGraph code)
    {
        Dictionary<AgentSlot, string> writers = [];
        foreach (PackedField field in All)
        {
            if (!field.IsChangedIn(code)) continue;
            string writer = code.UserOf(field.Field)!.FullSourceName();
            if (!writers.TryAdd(field.Agent, writer) && !writers[field.Agent].Split(" or ").Contains(writer))
                writers[field.Agent] += $" or {writer}";
        }

        return writers;
    }

    /// <summary>Names the fields as the generator does, where a field that a derived class hides has its own class as a prefix.</summary>
    public Dictionary<string, FieldInfo> FieldsOf(Type type)
    {
        if (fieldsByName.TryGetValue(type, out Dictionary<string, FieldInfo>? named)) return named;
        named = [];
        FieldInfo[] fields = type.InstanceFields();
        for (int i = fields.Length - 1; i >= 0; i--)
        {
            string name = fields[i].SourceName();
            if (!named.TryAdd(name, fields[i])) named.TryAdd($"{fields[i].DeclaringType!.ShortName()}.{name}", fields[i]);
        }

        fieldsByName.Add(type, named);
        return named;
    }

    void Add(PackedField field)
    {
        All.Add(field);
        packed[field.Agent.Agent.GetType()].Add(Variable.Of(field.Field));
        if (field.IsStorage) AddStorage(field.Field.GetValue(field.Agent.Agent), field);
    }

    void AddStorage(object? storage, PackedField field)
    {
        // An empty array has nothing that could change, and is often the one that all code shares.
        if (storage is null or Array { Length: 0 } || !Storage.TryAdd(storage, field)) return;
        if (storage is not Array rows || rows.GetType().GetElementType()!.IsValueType) return;
        foreach (object? row in rows)
        {
            if (row is null || !row.GetType().IsRecordClass()) AddStorage(row, field);
        }
    }
}
