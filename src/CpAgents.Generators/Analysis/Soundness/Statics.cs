using System.Collections.Concurrent;

namespace CpAgents.Generators;

/// <summary>Decides which statics can change. A readonly array or collection that nobody writes to is a table, and is fine.</summary>
sealed class Statics(Bodies bodies)
{
    readonly ConcurrentDictionary<ISymbol, bool> verdicts = new(SymbolEqualityComparer.Default);
    readonly Lazy<ILookup<string, SyntaxToken>> mentions = new(() => bodies.Compilation.SyntaxTrees
        .Where(tree => !Bodies.IsGenerated(tree))
        .SelectMany(tree => tree.GetRoot().DescendantTokens().Where(token => token.Parent is IdentifierNameSyntax))
        .ToLookup(token => token.ValueText));

    public bool CanChange(ISymbol member) =>
        member is { IsStatic: true, ContainingType: { } type } && !type.IsFramework()
            && verdicts.GetOrAdd(member.OriginalDefinition, Judge);

    /// <summary>The code that gives a static its value: its initializer, and the static constructor's statements that name it.</summary>
    public IEnumerable<IOperation> Initializers(ISymbol member)
    {
        IEnumerable<IOperation> statements = member.ContainingType.StaticConstructors
            .SelectMany(constructor => bodies[constructor])
            .SelectMany(body => body.ChildOperations)
            .SelectMany(block => block.ChildOperations);
        return bodies[member].Concat(statements.Where(statement => statement.Descendants().Any(part => Names(part, member))));
    }

    static bool Names(IOperation operation, ISymbol member) => member.OriginalDefinition.Same(operation.Variable()?.OriginalDefinition);

    bool Judge(ISymbol member) => member switch
    {
        IFieldSymbol { IsConst: true } => false,
        IFieldSymbol field => !field.IsReadOnly || HasChangingContents(field, field.Type),
        IPropertySymbol { GetMethod: { } getter } when bodies[getter].Length > 0 => false,
        IPropertySymbol property => property.SetMethod is not null || HasChangingContents(property, property.Type),
        _ => member is IEventSymbol,
    };

    bool HasChangingContents(ISymbol member, ITypeSymbol type)
    {
        if (Immutability.MutablePart(type, bodies.Compilation) is not { } part) return false;
        if (part.Innermost().IsAgent() || part.Innermost().IsSystem() || part.Is("System", "Random")) return true;
        return member.IsInSource(bodies.Compilation) && mentions.Value[member.Name].Any(token => IsWrittenAt(token.Parent!, member));
    }

    bool IsWrittenAt(SyntaxNode name, ISymbol member)
    {
        if (name.FirstAncestorOrSelf<ConstructorDeclarationSyntax>()?.Modifiers.Any(SyntaxKind.StaticKeyword) == true) return false;
        SyntaxNode use = name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : name;
        if (bodies.Model(use.SyntaxTree).GetOperation(use) is not { } operation || !Names(operation, member)) return false;
        var frame = new Frame(bodies, Binding.None, []);
        return operation.Ancestors().SelectMany(outer => Writes.Of(outer, frame, bodies))
            .Where(write => write.Changed.Syntax.SpanStart == use.SpanStart)
            .Any(write => write.Target.Memory.Any(memory => memory.Owner == Owner.Static));
    }
}
