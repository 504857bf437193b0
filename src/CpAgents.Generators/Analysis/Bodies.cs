using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace CpAgents.Generators;

/// <summary>The bound code of one compilation's members, shared by the analyzers so that each is bound once.</summary>
sealed class Bodies
{
    static readonly ConditionalWeakTable<Compilation, Bodies> Cache = new();

    readonly ConcurrentDictionary<ISymbol, IOperation[]> bodies = new(SymbolEqualityComparer.Default);
    readonly ConcurrentDictionary<SyntaxTree, SemanticModel> models = new();
    readonly ConcurrentDictionary<IOperation, ILookup<ISymbol?, Definition>> definitions = new();
    readonly ConcurrentDictionary<ITypeSymbol, bool> changeable = new(SymbolEqualityComparer.Default);
    readonly ConcurrentDictionary<ISymbol, bool> settings = new(SymbolEqualityComparer.Default);

    Bodies(Compilation compilation)
    {
        Compilation = compilation;
        Statics = new(this);
        ChangingState = new(this);
    }

    public Compilation Compilation { get; }

    public Statics Statics { get; }

    public ChangingState ChangingState { get; }

    public static Bodies Of(Compilation compilation) => Cache.GetValue(compilation, static key => new(key));

    public SemanticModel Model(SyntaxTree tree) => models.GetOrAdd(tree, NewModel);

    /// <summary>The body of a method, or the initializer of a field or property. Empty if it is not in this compilation.</summary>
    public IOperation[] this[ISymbol member] => bodies.GetOrAdd(member.OriginalDefinition, key => [.. Bind(key)]);

    public ILookup<ISymbol?, Definition> DefinitionsIn(IOperation body) => definitions.GetOrAdd(body, Definitions.In);

    /// <summary>Whether anything might change through a value of the type. Only such values are worth following.</summary>
    public bool MayChange(ITypeSymbol type)
    {
        if (type.TypeKind == TypeKind.Enum || type.SpecialType is >= SpecialType.System_Void and <= SpecialType.System_String) return false;
        return type.IsRefLikeType || changeable.GetOrAdd(type, key => !Immutability.IsProved(key, Compilation));
    }

    /// <summary>Whether a member holds a helper object. One that the generator took for configuration does not count.</summary>
    public bool HoldsHelper(ISymbol member, ITypeSymbol type) => Helpers.Include(type, Compilation) && !settings.GetOrAdd(member,
        key => key.ContainingType is { } owner && GeneratedPart.Of(owner)?.Declared("Setting").Contains(key.Name) == true);

    /// <summary>What runs when an instance is made, besides the constructor itself.</summary>
    public static IEnumerable<ISymbol> Initialized(INamedTypeSymbol type) =>
        type.GetMembers().Where(member => member is IFieldSymbol or IPropertySymbol && !member.IsStatic && !member.IsImplicitlyDeclared);

    /// <summary>Every operation that the user wrote in a class and its bases.</summary>
    public IEnumerable<IOperation> In(INamedTypeSymbol type) => type.AndBases()
        .Where(part => part.IsInSource(Compilation))
        .SelectMany(part => part.GetMembers())
        .Where(member => member is not INamedTypeSymbol && !IsGenerated(member))
        .SelectMany(member => this[member])
        .SelectMany(body => body.DescendantsAndSelf());

    /// <summary>Whether our own generator wrote the member.</summary>
    public static bool IsGenerated(ISymbol member) => member.Place().SourceTree is { } tree && IsGenerated(tree);

    public static bool IsGenerated(SyntaxTree tree) => tree.FilePath.Contains(typeof(ModelGenerator).FullName);

    // Null analysis visits every field for each initializer, which is quadratic in the size of a system, and no rule needs it.
    // The way to turn it off is experimental, so a later compiler may lack it.
    SemanticModel NewModel(SyntaxTree tree)
    {
        try
        {
            return WithoutNullAnalysis(tree);
        }
        catch (Exception lack) when (lack is MissingMethodException or TypeLoadException)
        {
            return Compilation.GetSemanticModel(tree);
        }
    }

#pragma warning disable RSEXPERIMENTAL001
    [MethodImpl(MethodImplOptions.NoInlining)]
    SemanticModel WithoutNullAnalysis(SyntaxTree tree) => Compilation.GetSemanticModel(tree, SemanticModelOptions.DisableNullableAnalysis);
#pragma warning restore RSEXPERIMENTAL001

    IEnumerable<IOperation> Bind(ISymbol member)
    {
        foreach (SyntaxNode declaration in ((member as IMethodSymbol)?.PartialImplementationPart ?? member).Syntax())
        {
            SyntaxNode? code = declaration switch
            {
                VariableDeclaratorSyntax variable => variable.Initializer,
                PropertyDeclarationSyntax property => property.Initializer,
                AccessorDeclarationSyntax { Body: null, ExpressionBody: null } => null,
                BaseMethodDeclarationSyntax or AccessorDeclarationSyntax or ArrowExpressionClauseSyntax => declaration,
                LocalFunctionStatementSyntax => declaration,
                TypeDeclarationSyntax when member is IMethodSymbol { MethodKind: MethodKind.Constructor } => declaration,
                _ => null,
            };
            if (code is not null && Compilation.ContainsSyntaxTree(code.SyntaxTree)
                && Model(code.SyntaxTree).GetOperation(code) is { } body)
                yield return body;
        }
    }
}
