using System.Globalization;

namespace CpAgents.Generators;

/// <summary>The class that is being parsed, and what has been found wrong with it.</summary>
sealed class ClassContext(INamedTypeSymbol type, Compilation compilation, string kind)
{
    readonly List<Problem> problems = [];
    string? refusal;

    public INamedTypeSymbol Type => type;

    public Compilation Compilation => compilation;

    public MemberAccess Access { get; } = new(type, compilation);

    public bool IsRefused => refusal is not null;

    public EquatableArray<Problem> Problems => [.. problems.Distinct()];

    /// <summary>The class and those of its bases whose fields can be seen, bases first.</summary>
    public IEnumerable<INamedTypeSymbol> Chain => type.AndBases().Where(part => part.IsInSource(compilation)).Reverse();

    /// <summary>A fault of a base that is itself generated is reported there, and only stops this class from running.</summary>
    public void Report(DiagnosticDescriptor rule, ISymbol at, params string[] arguments)
    {
        INamedTypeSymbol? owner = at as INamedTypeSymbol ?? at.ContainingType;
        bool isInherited = owner is not null && !owner.Same(type) && !owner.IsGenericType
            && (owner.IsMarkedAgent() || owner.IsMarkedSystem());
        if (isInherited && rule != Rules.DuplicateHandler) refusal ??= $"its base class {owner!.Name} was refused";
        else Report(rule, at.Place(), arguments);
    }

    public void Report(DiagnosticDescriptor rule, Location at, params string[] arguments)
    {
        bool isOwn = at.SourceTree is { } tree && compilation.ContainsSyntaxTree(tree);
        var problem = new Problem(rule, isOwn ? at : type.Place(), [.. arguments]);
        problems.Add(problem);
        refusal ??= $"{rule.Id}: {problem.ToDiagnostic().GetMessage(CultureInfo.InvariantCulture)}";
    }

    /// <summary>The compiler reports a type that does not exist. If another generator supplies it, the class must still not run.</summary>
    public bool Resolves(ITypeSymbol used)
    {
        if (!used.IsUnresolved()) return true;
        refusal ??= $"the type {used.Short()} was unknown to the generator. Declare it in ordinary source or in another project";
        return false;
    }

    /// <summary>Whether generated code can mention a type that an inherited member uses.</summary>
    public bool CanName(ITypeSymbol used) => Resolves(used) && (compilation.IsSymbolAccessibleWithin(used, type)
        || Unsupported($"it inherits a member of the private type '{used.Short()}'. Make that type protected"));

    /// <summary>Judges the form of the class, and says whether a part can be added to it at all.</summary>
    public bool CanExtend()
    {
        if (type.IsStatic) return Unsupported("it is static. Remove 'static'");
        if (type.AndContainers().Any(part => part.IsFileLocal))
            return Unsupported("generated code cannot see a file-local type. Remove 'file'");
        foreach (INamedTypeSymbol part in type.AndContainers())
        {
            if (part.Syntax().OfType<TypeDeclarationSyntax>()
                .FirstOrDefault(node => !node.Modifiers.Any(SyntaxKind.PartialKeyword)) is { } whole)
                Report(Rules.NotPartial, whole.Identifier.GetLocation(), part.Name, part.Same(type) ? kind : $"'{type.Name}' in it");
        }

        if (IsRefused) return false;
        if (type.IsRecord) Unsupported("a record is compared and copied by value. Make it a class");
        if (type.BaseType is { } parent) Resolves(parent);
        if (type.AndBases()
            .FirstOrDefault(part => !part.IsInSource(compilation) && !part.IsOurs("SystemBase") && Resolves(part)) is { } foreign)
            Unsupported($"the private fields of its base class '{foreign.Name}' in another assembly cannot be seen. Remove the base class");
        if (Chain.FirstOrDefault(part => !Access.CanReachInto(part)) is { } hidden)
            Unsupported($"a generic class cannot reach into its private generic base '{hidden.Name}'. Make that class internal");
        return true;
    }

    public bool Unsupported(string reason)
    {
        Report(Rules.UnsupportedClass, type.Place(), type.Name, kind, reason);
        return false;
    }

    public ClassModel ToModel() => new(
        type.Name, type.Code(), FileName(),
        type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
        [.. type.AndContainers().Reverse().Select(Header)], type.IsSealed, refusal, IsRefused ? [] : Access.Classes);

    static string Header(INamedTypeSymbol part)
    {
        string keyword = part.TypeKind switch
        {
            TypeKind.Interface => "interface",
            TypeKind.Struct => part.IsRecord ? "record struct" : "struct",
            _ => part.IsRecord ? "record" : "class",
        };
        IEnumerable<string> parameters = part.TypeParameters.Select(parameter =>
            parameter.Variance switch { VarianceKind.In => "in ", VarianceKind.Out => "out ", _ => "" } + Literals.Name(parameter.Name));
        return $"partial {keyword} {Literals.Name(part.Name)}{(part.Arity == 0 ? "" : $"<{string.Join(", ", parameters)}>")}";
    }

    // File names ignore case and cannot hold every character of a type's name, so a hash of the exact name keeps them apart.
    string FileName()
    {
        uint hash = type.Code().Aggregate(2166136261, (sum, letter) => unchecked((sum ^ letter) * 16777619));
        return $"{string.Concat(type.Name.Where(char.IsLetterOrDigit))}.{hash.ToString("x8", CultureInfo.InvariantCulture)}.g.cs";
    }
}
