namespace CpAgents;

/// <summary>The boolean semiring: a clique is wanted if all its actions are, and wanted beats unwanted.</summary>
/// <param name="Value">Whether the action is wanted.</param>
public readonly record struct Crisp(bool Value) : ISemiring<Crisp>
{
    /// <summary>False.</summary>
    public static Crisp Zero => new(false);

    /// <summary>True.</summary>
    public static Crisp One => new(true);

    /// <inheritdoc/>
    public static bool IsMonotone => true;

    /// <inheritdoc/>
    public static bool IsCancellative => true;

    /// <summary>Either.</summary>
    public static Crisp Sum(Crisp left, Crisp right) => new(left.Value || right.Value);

    /// <summary>Both.</summary>
    public static Crisp Product(Crisp left, Crisp right) => new(left.Value && right.Value);

    /// <summary><c>true</c> or <c>false</c>.</summary>
    public override string ToString() => Value ? "true" : "false";
}
