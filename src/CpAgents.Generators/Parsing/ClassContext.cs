using System.Globalization;

namespace CpAgents.Generators;

/// <summary>The class that is being parsed, and what has been found wrong with it.</summary>
sealed class ClassContext(INamedTypeSymbol type, Compilation compilation, string kind)
{
    readonly List<Problem> problems = [];
    string? refusal;

    public INamedTypeSymbol Type => type;

    public Compilation Compilation => compilation;

    public Advisories Advisories { get; } = new();

    public MemberAccess Access => field ??= new(type, compilation, Advisories);

    /// <summary>The class's own type parameters that its generated code packs.</summary>
    public List<PackedParameter> PackedParameters { get; } = [];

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
        Advisories.NoteType(used);
        if (!used.IsUnresolved()) return true;
        refusal ??= $"the type {used.Short()} was unknown to the generator. Declare it in ordinary source or in another project";
        return false;
    }

    /// <summary>Whether generated code can mention a type that a member uses. If it cannot, the class is refused.</summary>
    public bool CanName(ITypeSymbol used)
    {
        if (!Resolves(used)) return false;
        if (!compilation.IsSymbolAccessibleWithin(used, type))
            return Unsupported($"it inherits a member of the private type '{used.Short()}'. Make that type protected");
        return WhyUnnameable(used) is not { } reason || Unsupported(reason);
    }

    /// <summary>Why a type that the user's file can name has no name in a generated file, with the cure. Null if it has one.</summary>
    public string? WhyUnnameable(ITypeSymbol used)
    {
        foreach (INamedTypeSymbol part in used.Mentioned().OfType<INamedTypeSymbol>())
        {
            if (part.IsFileLocal) return $"generated code cannot see the file-local type '{part.Name}'. Remove 'file'";
            if (Advisories.IsForbidden(part) && !IsObsolete)
                return $"it is an error to name the obsolete type '{part.Name}'. Use another type, or let its [Obsolete] be a warning";
            if (NeedsAlias(part))
                return $"generated code cannot see '{part.Name}' behind an extern alias. Add 'global' to the aliases of its reference";
        }

        return null;
    }

    // Inside an obsolete class, the compiler accepts whatever else is obsolete.
    bool IsObsolete => type.AndContainers().Any(part => part.Attribute("ObsoleteAttribute", "System") is not null);

    bool NeedsAlias(INamedTypeSymbol used)
    {
        if (used.ContainingAssembly is not { } home || used.IsInSource(compilation) || used.IsFramework()) return false;
        ImmutableArray<string> aliases = compilation.GetMetadataReference(home)?.Properties.Aliases ?? [];
        return !aliases.IsEmpty && !aliases.Contains("global");
    }

    /// <summary>Judges the form of the class, and says whether a part can be added to it at all.</summary>
    public bool CanExtend()
    {
        if (compilation.Version() < Language.Oldest)
        {
            string needed = Language.Oldest.ToDisplayString();
            string used = compilation.Version().ToDisplayString();
            Report(Rules.OldLanguage, type.Place(), $"The generated code of '{type.Name}'", needed, used);
            return false;
        }

        if (type.IsStatic) return Unsupported("it is static. Remove 'static'");
        if (type.AndContainers().Any(part => part.IsFileLocal))
            return Unsupported("generated code cannot see a file-local type. Remove 'file'");
        foreach (INamedTypeSymbol part in type.AndContainers()) RequirePartial(part);
        if (IsRefused) return false;

        Advisories.NoteType(type);
        if (type.IsRecord) Unsupported("a record is compared and copied by value. Make it a class");
        if (type.BaseType is { } parent) Resolves(parent);
        if (type.AndBases().FirstOrDefault(IsForeignBase) is { } foreign)
            Unsupported($"the private fields of its base class '{foreign.Name}' in another assembly cannot be seen. Remove the base class");
        if (Chain.FirstOrDefault(part => !Access.CanReachInto(part)) is { } hidden)
            Unsupported($"a generic class cannot reach into its private generic base '{hidden.Name}'. Make that class internal");
        return true;
    }

    void RequirePartial(INamedTypeSymbol part)
    {
        TypeDeclarationSyntax? whole = part.Syntax().OfType<TypeDeclarationSyntax>()
            .FirstOrDefault(node => !node.Modifiers.Any(SyntaxKind.PartialKeyword));
        if (whole is null) return;
        Report(Rules.NotPartial, whole.Identifier.GetLocation(), part.Name, part.Same(type) ? kind : $"'{type.Name}' in it");
    }

    bool IsForeignBase(INamedTypeSymbol part) => !part.IsInSource(compilation) && !part.IsOurs("SystemBase") && Resolves(part);

    public bool Unsupported(string reason)
    {
        Report(Rules.UnsupportedClass, type.Place(), type.Name, kind, reason);
        return false;
    }

    public ClassModel ToModel()
    {
        string? space = type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString();
        EquatableArray<string> headers = [.. type.AndContainers().Reverse().Select(Header)];
        return new(type.Name, type.Code(), FileName(), space, headers, type.IsSealed, refusal, IsRefused ? [] : Access.Classes)
        {
            SilencedWarnings = Advisories.Ids,
            PackedParameters = [.. PackedParameters.Distinct()],
            UnboundType = type.IsGenericType ? type.ConstructUnboundGenericType().Code() : null,
            HasCSharp12 = compilation.Version() >= LanguageVersion.CSharp12,
        };
    }

    static string Header(INamedTypeSymbol part)
    {
        string keyword = (part.TypeKind, part.IsRecord) switch
        {
            (TypeKind.Interface, _) => "interface",
            (TypeKind.Struct, true) => "record struct",
            (TypeKind.Struct, false) => "struct",
            (_, true) => "record",
            _ => "class",
        };
        string parameters = part.Arity == 0 ? "" : $"<{string.Join(", ", part.TypeParameters.Select(TypeParameter))}>";
        return $"partial {keyword} {Literals.Name(part.Name)}{parameters}";
    }

    static string TypeParameter(ITypeParameterSymbol parameter) => parameter.Variance switch
    {
        VarianceKind.In => "in " + Literals.Name(parameter.Name),
        VarianceKind.Out => "out " + Literals.Name(parameter.Name),
        _ => Literals.Name(parameter.Name),
    };

    // File names ignore case and cannot hold every character of a type's name, so an FNV-1a hash of the exact name keeps them apart.
    string FileName()
    {
        const uint OffsetBasis = 2166136261, Prime = 16777619;
        uint hash = OffsetBasis;
        foreach (char letter in type.Code()) hash = unchecked((hash ^ letter) * Prime);
        string stem = string.Concat(type.Name.Where(char.IsLetterOrDigit));
        return $"{stem}.{hash.ToString("x8", CultureInfo.InvariantCulture)}.g.cs";
    }
}
