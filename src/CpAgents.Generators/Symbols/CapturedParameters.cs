namespace CpAgents.Generators;

/// <summary>A captured primary-constructor parameter is a field that cannot be declared readonly, so its uses must be read.</summary>
static class CapturedParameters
{
    public static bool IsChanged(Slot slot, Compilation compilation) =>
        Immutability.MutableStruct(slot.Type) is not null || FirstWrite(slot, compilation) is not null;

    public static Location? FirstWrite(Slot slot, Compilation compilation) => slot.Field.ContainingType.Syntax()
        .Where(part => compilation.ContainsSyntaxTree(part.SyntaxTree))
        .SelectMany(part => part.DescendantNodes(node => node is not (FieldDeclarationSyntax or BaseListSyntax) && !IsInitializer(node)))
        .OfType<IdentifierNameSyntax>()
        .Where(name => name.Identifier.ValueText == slot.Name)
        .Where(name => IsWritten(name, slot.Type.IsValueType) || (slot.Type.IsValueType && IsExtendedByReference(name, compilation)))
        .FirstOrDefault(name => SymbolAt(name, compilation) is not { } symbol || symbol.Same(slot.Declared.OriginalDefinition))
        ?.GetLocation();

    static ISymbol? SymbolAt(SyntaxNode node, Compilation compilation) =>
        compilation.GetSemanticModel(node.SyntaxTree).GetSymbolInfo(node).Symbol;

    static bool IsExtendedByReference(SyntaxNode node, Compilation compilation) =>
        node.Parent is MemberAccessExpressionSyntax access && access.Expression == node
        && (access.Parent is InvocationExpressionSyntax
            ? SymbolAt(access, compilation) is IMethodSymbol method
                && (method.ReducedFrom?.Parameters[0] ?? method.ContainingType.ExtensionParameter)?.RefKind == RefKind.Ref
            : IsExtendedByReference(access, compilation));

    static bool IsInitializer(SyntaxNode node) => node is EqualsValueClauseSyntax { Parent: PropertyDeclarationSyntax };

    static bool IsWritten(SyntaxNode node, bool throughMembers) => node.Parent switch
    {
        AssignmentExpressionSyntax assignment => assignment.Left == node,
        PrefixUnaryExpressionSyntax prefix =>
            prefix.Kind() is SyntaxKind.PreIncrementExpression or SyntaxKind.PreDecrementExpression or SyntaxKind.AddressOfExpression,
        PostfixUnaryExpressionSyntax postfix =>
            !postfix.IsKind(SyntaxKind.SuppressNullableWarningExpression) || IsWritten(postfix, throughMembers),
        ArgumentSyntax { Parent: TupleExpressionSyntax tuple } => IsWritten(tuple, throughMembers),
        ArgumentSyntax argument => argument.RefKindKeyword.Kind() is SyntaxKind.RefKeyword or SyntaxKind.OutKeyword,
        RefExpressionSyntax reference => !IsReadonlyReference(reference),
        ParenthesizedExpressionSyntax outer => IsWritten(outer, throughMembers),
        MemberAccessExpressionSyntax access => throughMembers && access.Expression == node && IsWritten(access, throughMembers),
        _ => false,
    };

    static bool IsReadonlyReference(RefExpressionSyntax reference) =>
        reference.Parent?.Parent is VariableDeclaratorSyntax { Parent: VariableDeclarationSyntax { Type: RefTypeSyntax type } }
        && type.ReadOnlyKeyword.IsKind(SyntaxKind.ReadOnlyKeyword);
}
