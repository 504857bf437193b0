namespace CpAgents.Generators;

/// <summary>The kinds of memory that outlive a call. Locals and what a call makes for itself have no owner.</summary>
enum Owner { State, Configuration, Static }

/// <summary>What a reference may point to.</summary>
abstract record Referent;

/// <summary>Memory that outlives a call, with the member through which it was reached. An agent or a system itself has none.</summary>
sealed record Memory(Owner Owner, ISymbol? Member) : Referent;

/// <summary>A lambda or a method group, with the frame that made it.</summary>
sealed record Closure(IOperation Function, Frame Frame) : Referent
{
    /// <summary>What a deferred query will pass to it.</summary>
    public EquatableArray<Binding> Arguments { get; init; } = [];

    /// <summary>Whose memory its captured variables are, if it is kept and called again in later states.</summary>
    public Owner? Keeper { get; init; }

    // Closures are equal whatever their frames, or a recursive method that makes one would have endless different calls.
    public bool Equals(Closure? other) => other is not null && Function == other.Function;

    public override int GetHashCode() => Function.GetHashCode();
}

/// <summary>The memory of a variable that is passed by reference, and what its value points to.</summary>
sealed record Binding(Aliases Variable, Aliases Value)
{
    public static Binding None { get; } = new(Aliases.None, Aliases.None);

    public static Binding OfValue(Aliases value) => new(Aliases.None, value);
}

/// <summary>
/// What a value may point to, as a set of access paths. The empty path is the value itself. A new list of state arrays has the path
/// <see cref="Element"/> to state, so sorting the list is harmless and sorting one of its items is not.
/// </summary>
sealed class Aliases : IEquatable<Aliases>
{
    /// <summary>The step to an item of any array or collection. Every other step is the name of a member.</summary>
    public const string Element = "[]";

    /// <summary>The step from a deferred query to the collections and the lambdas that it will use when it is enumerated.</summary>
    public const string Query = "<query>";

    // Longer and further paths are dropped, which keeps the sets small. The check at the start of a search covers what is missed.
    const int LongestPath = 4, MostPaths = 32;

    readonly HashSet<(string Path, Referent Referent)> paths;

    Aliases(IEnumerable<(string, Referent)> paths) => this.paths = [.. paths.Distinct().Take(MostPaths)];

    public static Aliases None { get; } = new([]);

    public bool IsEmpty => paths.Count == 0;

    /// <summary>The memory that the value itself may be.</summary>
    public IEnumerable<Memory> Memory => Referents.OfType<Memory>();

    /// <summary>The functions that the value itself may be.</summary>
    public IEnumerable<Closure> Closures => Referents.OfType<Closure>();

    /// <summary>The value itself, without what is inside it.</summary>
    public Aliases Itself => Where(path => path.Length == 0);

    /// <summary>A new collection with the same items.</summary>
    public Aliases ShallowCopy => At(Element).Under(Element);

    IEnumerable<Referent> Referents => paths.Where(entry => entry.Path.Length == 0).Select(entry => entry.Referent);

    public static Aliases Of(Referent referent) => new([("", referent)]);

    public static Aliases Of(IEnumerable<Referent> referents) => new(referents.Select(referent => ("", referent)));

    public static Aliases Union(IEnumerable<Aliases> parts) => parts.Aggregate(None, (all, part) => all | part);

    public static Aliases operator |(Aliases first, Aliases second)
    {
        if (first.IsEmpty) return second;
        return second.IsEmpty ? first : new(first.paths.Concat(second.paths));
    }

    /// <summary>What is read from the value by one step. All that is inside some memory has that memory's owner.</summary>
    public Aliases At(string step) => Inside(step) | (IsEmpty ? None : Of(Memory));

    /// <summary>What was put in a new value at one step.</summary>
    public Aliases Inside(string step)
    {
        if (IsEmpty) return None;
        string prefix = step + "/";
        return new(paths.Where(entry => entry.Path.StartsWith(prefix, StringComparison.Ordinal))
            .Select(entry => (entry.Path.Substring(prefix.Length), entry.Referent)));
    }

    /// <summary>A new value that holds this one at a step.</summary>
    public Aliases Under(string step)
    {
        if (IsEmpty) return None;
        return new(paths.Where(entry => entry.Path.Count(letter => letter == '/') < LongestPath)
            .Select(entry => ($"{step}/{entry.Path}", entry.Referent)));
    }

    /// <summary>The value after what it held at some steps has been replaced.</summary>
    public Aliases Without(IEnumerable<string> steps)
    {
        string prefix = string.Concat(steps.Select(step => step + "/"));
        return Where(path => !path.StartsWith(prefix, StringComparison.Ordinal));
    }

    public bool Equals(Aliases? other) => other is not null && paths.SetEquals(other.paths);

    public override bool Equals(object? obj) => Equals(obj as Aliases);

    public override int GetHashCode() => paths.Aggregate(0, (hash, entry) => hash ^ entry.GetHashCode());

    Aliases Where(Func<string, bool> keeps) => IsEmpty ? None : new(paths.Where(entry => keeps(entry.Path)));
}
