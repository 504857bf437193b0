namespace CpAgents.Components;

/// <summary>What a tick means when a system is turned into components, and how large they may be.</summary>
public sealed record ComponentOptions
{
    /// <inheritdoc cref="RunOptions.Strategy"/>
    public Strategy? Strategy { get; init; }

    /// <inheritdoc cref="RunOptions.Best"/>
    public int? Best { get; init; }

    /// <inheritdoc cref="RunOptions.Order"/>
    public ActionOrder Order { get; init; }

    /// <summary>The size at which a component is refused.</summary>
    public ComponentLimits Limits { get; init; } = ComponentLimits.Default;
}
