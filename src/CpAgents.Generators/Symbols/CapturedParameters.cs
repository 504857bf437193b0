namespace CpAgents.Generators;

/// <summary>A captured primary-constructor parameter is a field that cannot be declared readonly, so its uses must be read.</summary>
static class CapturedParameters
{
    public static bool IsChanged(Slot slot, Compilation compilation) =>
        Immutability.MutableStruct(slot.Type) is not null || FirstWrite(slot, compilation) is not null;

    public static Location? FirstWrite(Slot slot, Compilation compilation)
    {
        bool isStruct = slot.Type.IsValueType;
        foreach (IdentifierNameSyntax name in Mentions(slot, compilation))
        {
            if (!IsWritten(name, throughMembers: isStruct) && !(isStruct && IsExtendedByReference(name, compilation))) continue;

            // Binding is slow, so only a name that is written is checked to mean the parameter. In doubt, it does.
            ISymbol? meant = SymbolAt(name, compilation);
            if (meant is null || meant.Same(slot.Declared.OriginalDefinition)) return name.GetLocation();
        }

        return null;
    }

    // In an initializer and in the call of the base, the name means the parameter itself and not the field.
    public static IEnumerable<IdentifierNameSyntax> Mentions(Slot slot, Compilation compilation) => slot.Field.ContainingType.Syntax()
        .Where(part => compilation.ContainsSyntaxTree(part.SyntaxTree))
        .SelectMany(part => part.DescendantNodes(node => node is not (FieldDeclarationSyntax or BaseListSyntax) && !IsInitializer(node)))
        .OfType<IdentifierNameSyntax>()
        .Where(name => name.Identifier.ValueText == slot.Name);

    static ISymbol? SymbolAt(SyntaxNode node, Compilation compilation) =>
        compilation.GetSemanticModel(node.SyntaxTree).GetSymbolInfo(node).Symbol;

    /// <summary>Whether the value, or a field of it, is the receiver of an extension method that takes it by reference.</summary>
    static bool IsExtendedByReference(SyntaxNode node, Compilation compilation)
    {
        if (node.Parent is not MemberAccessExpressionSyntax access || access.Expression != node) return false;
        if (access.Parent is not InvocationExpressionSyntax) return IsExtendedByReference(access, compilation);
        if (SymbolAt(access, compilation) is not IMethodSymbol method) return false;
        IParameterSymbol? receiver = method.ReducedFrom?.Parameters[0] ?? method.ContainingType.ExtensionParameter;
        return receiver?.RefKind == RefKind.Ref;
    }

    static bool IsInitializer(SyntaxNode node) => node is EqualsValueClauseSyntax { Parent: PropertyDeclarationSyntax };

    public static bool IsWritten(SyntaxNode node, bool throughMembers) => node.Parent switch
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
