using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>Finds the real field behind each name that an agent has declared as state.</summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
sealed class PackedFields
{
    readonly Dictionary<object, AgentSlot> known = new(ReferenceEqualityComparer.Instance);
    readonly Dictionary<Type, Dictionary<string, FieldInfo>> fieldsByName = [];

    public PackedFields(AgentSlot[] agents)
    {
        HashSet<Type> generated = [];
        foreach (AgentSlot agent in agents)
        {
            Type type = agent.Agent.GetType();
            if (!generated.Contains(type) && !type.IsGenerated()) continue;
            Dictionary<string, FieldInfo> fields = FieldsOf(type);
            if (!Array.TrueForAll(agent.Fields, declared => fields.ContainsKey(declared.Name))) continue;
            generated.Add(type);
            known.Add(agent.Agent, agent);
            foreach (NamedCodec declared in agent.Fields) Add(new(agent, fields[declared.Name], declared, parent: null), agent.Agent);
        }
    }

    public List<PackedField> All { get; } = [];

    /// <summary>The configuration that lies among the fields.</summary>
    public List<InnerSetting> Settings { get; } = [];

    /// <summary>The classes and structs of the helper objects.</summary>
    public HashSet<Type> HelperTypes { get; } = [];

    /// <summary>The arrays, collections and helper objects that the fields hold at the start, rows included.</summary>
    public Dictionary<object, PackedField> Storage { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>Whether the agent was generated, and so it is known which of its fields are packed.</summary>
    public bool IsKnown(AgentSlot agent) => known.ContainsKey(agent.Agent);

    /// <summary>Whether an object is an agent that has a field in its state. Another of its class may have a table there.</summary>
    public bool IsPacked(object holder, FieldInfo field)
    {
        if (!known.TryGetValue(holder, out AgentSlot? agent)) return false;
        Dictionary<string, FieldInfo> fields = FieldsOf(holder.GetType());
        foreach (NamedCodec declared in agent.Fields)
        {
            if (fields[declared.Name] == field) return true;
        }

        return false;
    }

    /// <summary>For each agent that some code may change, the names of the methods that do it.</summary>
    public Dictionary<AgentSlot, string> WritersIn(UseGraph code)
    {
        Dictionary<AgentSlot, string> writers = [];
        foreach (PackedField field in All)
        {
            if (!field.IsWrittenIn(code)) continue;
            string writer = code.UserOf(field.Field)!.FullSourceName();
            if (!writers.TryAdd(field.Agent, writer) && !writers[field.Agent].Split(" or ").Contains(writer))
                writers[field.Agent] += $" or {writer}";
        }

        return writers;
    }

    /// <summary>Names the fields as the generator does, where a field that a derived class hides has its own class as a prefix.</summary>
    public static Dictionary<string, FieldInfo> Name(Type type)
    {
        Dictionary<string, FieldInfo> named = [];
        FieldInfo[] fields = type.InstanceFields();
        for (int i = fields.Length - 1; i >= 0; i--)
        {
            string name = fields[i].SourceName();
            if (!named.TryAdd(name, fields[i])) named.TryAdd($"{fields[i].DeclaringType!.ShortName()}.{name}", fields[i]);
        }

        return named;
    }

    public Dictionary<string, FieldInfo> FieldsOf(Type type)
    {
        if (!fieldsByName.TryGetValue(type, out Dictionary<string, FieldInfo>? named)) fieldsByName[type] = named = Name(type);
        return named;
    }

    /// <param name="field">The field.</param>
    /// <param name="holder">The agent or the helper object that has it.</param>
    void Add(PackedField field, object holder)
    {
        Codec codec = field.Packing.Codec;
        if (!codec.IsSetting)
        {
            All.Add(field);
            field.Parent?.Members.Add(field);
        }

        if (field.IsStorage || codec.IsHelper || codec is ISettingCodec)
            AddContents(field, field.Packing.Name, codec, field.Field.GetValue(holder));
    }

    void AddContents(PackedField field, string path, Codec codec, object? value)
    {
        if (codec is ISettingCodec)
        {
            Settings.Add(new(field.Agent, field.Field, path, value));
            return;
        }

        // An empty array has nothing that could change, and is often the one that all code shares.
        if (value is null or Array { Length: 0 }) return;
        if (value is not ValueType)
        {
            field.Objects.Add(value);
            Storage.TryAdd(value, field);
        }

        if (codec.IsHelper) AddMembers(field, path, codec, value);
        else if (value is Array items) AddElements(field, path, codec.Parts, items);
    }

    void AddMembers(PackedField field, string path, Codec codec, object helper)
    {
        HelperTypes.Add(helper.GetType());
        Dictionary<string, FieldInfo> fields = FieldsOf(helper.GetType());
        foreach (NamedCodec member in codec.Members)
            Add(new(field.Agent, fields[member.Name], new($"{path}.{member.Name}", member.Codec), field), helper);
    }

    void AddElements(PackedField field, string path, Codec[] elements, Array items)
    {
        if (elements[0].IsUnion || (items.GetType().GetElementType()!.IsValueType && !elements[0].IsHelper)) return;
        int index = 0;
        foreach (object? item in items)
        {
            AddContents(field, $"{path}[{Words.Digits(index)}]", elements[index], item);
            index++;
        }
    }
}
