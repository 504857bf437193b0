namespace CpAgents;

/// <summary>
/// A type of preferences. A value is at least as good as another if their <see cref="Sum"/> is the first. The operations must be
/// exact, associative and commutative, and the sum idempotent.
/// </summary>
/// <typeparam name="TSelf">The implementing struct.</typeparam>
public interface ISemiring<TSelf> : IEquatable<TSelf> where TSelf : struct, ISemiring<TSelf>
{
    /// <summary>The worst value.</summary>
    static abstract TSelf Zero { get; }

    /// <summary>The value that changes no product, and the preference of a proposal that names none.</summary>
    static abstract TSelf One { get; }

    /// <summary>
    /// Whether a better factor never gives a worse product. If so, <c>best</c> skips the cliques that cannot win; a false claim
    /// gives wrong results.
    /// </summary>
    static virtual bool IsMonotone => false;

    /// <summary>
    /// Whether a factor other than <see cref="Zero"/> never makes two different values equal. Only such a type can come first in a
    /// lawful <see cref="Lexicographic{TFirst, TSecond}"/>.
    /// </summary>
    static virtual bool IsCancellative => false;

    /// <summary>Chooses: the least value that is at least as good as both.</summary>
    static abstract TSelf Sum(TSelf left, TSelf right);

    /// <summary>Combines: the value of doing both.</summary>
    static abstract TSelf Product(TSelf left, TSelf right);
}
