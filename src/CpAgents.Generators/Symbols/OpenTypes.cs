namespace CpAgents.Generators;

/// <summary>
/// An attribute cannot name a type parameter. So a generic agent publishes such a type as a nested interface that stands for it, as in
/// <c>interface __Open0 : IEquatable&lt;Envelope&lt;T&gt;&gt;</c>, and the compiler puts in the type arguments of each use.
/// </summary>
static class OpenTypes
{
    public const string Prefix = "__Open";

    public static bool PublishesOpenTypes(this INamedTypeSymbol agent) => agent.GetTypeMembers(Prefix + "0").Length > 0;

    /// <summary>The type that an agent's attribute means.</summary>
    public static ITypeSymbol Meant(this INamedTypeSymbol agent, ITypeSymbol published)
    {
        if (published.TypeKind != TypeKind.Interface || !published.Name.StartsWith(Prefix, StringComparison.Ordinal)) return published;
        return agent.GetTypeMembers(published.Name) is [{ Interfaces: [{ TypeArguments: [var meant] }] }] ? meant : published;
    }
}
