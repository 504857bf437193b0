using System.Reflection;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// What the compiler has shown of a model's code. For each method of an agent and each rule and property of a system, the generator
/// records in the assembly that it cannot tell agents apart, or what stands in the way of showing that.
/// </summary>
sealed class Certificates
{
    const string Prefix = "CpAgents.Symmetry:";
    const string NotExamined = "it has not examined this code";

    readonly HashSet<Assembly> read = [];
    readonly Dictionary<(Assembly, string), string> obstacles = [];

    /// <summary>Why the compiler could not show a member of a class to be symmetric, or null if it could.</summary>
    public string? ObstacleTo(Type type, string member)
    {
        if (read.Add(type.Assembly)) Read(type.Assembly);
        string? name = type.IsGenericType ? type.GetGenericTypeDefinition().FullName : type.FullName;
        string obstacle = obstacles.GetValueOrDefault((type.Assembly, $"{Prefix}{name}:{member}"), NotExamined);
        return obstacle.Length == 0 ? null : obstacle;
    }

    /// <summary>The same for a rule or a property, which is named by its path from the outermost system.</summary>
    public string? ObstacleTo(SystemDescription description, string path)
    {
        string prefix = path[..(path.LastIndexOf('.') + 1)];
        SystemBase? owner = description.Systems.Find(part => part.Prefix == prefix).System;
        return owner is null ? NotExamined : ObstacleTo(owner.GetType(), path[prefix.Length..]);
    }

    void Read(Assembly assembly)
    {
        foreach (AssemblyMetadataAttribute entry in assembly.GetCustomAttributes<AssemblyMetadataAttribute>())
        {
            if (entry.Value is not null && entry.Key.StartsWith(Prefix, StringComparison.Ordinal))
                obstacles[(assembly, entry.Key)] = entry.Value;
        }
    }
}
