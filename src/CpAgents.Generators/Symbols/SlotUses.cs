namespace CpAgents.Generators;

/// <summary>
/// What the source of a type plainly does with one of its fields. This picks the better of two errors, or spares a harmless field one.
/// It proves nothing: what it misses is left to the analyzer, and to the guards of a running system.
/// </summary>
static class SlotUses
{
    static readonly string[] ChangingMethods =
    [
        "Add", "AddRange", "AddFirst", "AddLast", "TryAdd", "Insert", "InsertRange", "Remove", "RemoveAt", "RemoveAll", "RemoveRange",
        "RemoveWhere", "RemoveFirst", "RemoveLast", "Clear", "Sort", "Enqueue", "Dequeue", "TryDequeue", "Push", "Pop", "TryPop",
        "UnionWith", "ExceptWith", "IntersectWith",
    ];

    /// <summary>Whether only construction can assign the field. That behind a property is not readonly if an accessor names it.</summary>
    public static bool IsSteady(this Slot slot, Compilation compilation)
    {
        if (slot.IsParameter) return !CapturedParameters.IsChanged(slot, compilation);
        if (slot.Field.IsReadOnly) return true;
        if (slot.Declared is not IPropertySymbol { SetMethod: null or { IsInitOnly: true }, GetMethod: { } getter }) return false;
        SyntaxNode[] code = [.. (getter.PartialImplementationPart ?? getter).Syntax()];
        IEnumerable<SyntaxNode> uses = code.SelectMany(body => body.DescendantNodes().OfType<FieldExpressionSyntax>());
        return code.Length > 0 && Immutability.MutableStruct(slot.Type) is null
            && !uses.Any(use => CapturedParameters.IsWritten(use, throughMembers: slot.Type.IsValueType));
    }

    /// <summary>Whether a member other than a constructor assigns the field.</summary>
    public static bool IsAssigned(this Slot slot, Compilation compilation)
    {
        if (slot.IsSteady(compilation)) return false;
        if (slot.IsParameter || slot.Declared is IPropertySymbol { SetMethod: null or { IsInitOnly: true } }) return true;
        return Uses(slot, compilation).Any(use => !IsInConstructor(use) && CapturedParameters.IsWritten(use, slot.Type.IsValueType));
    }

    /// <summary>Whether the field gets an object that was made elsewhere: through a parameter, a static or an initializer.</summary>
    public static bool IsGiven(this Slot slot, Compilation compilation)
    {
        if (slot.IsParameter || slot.Declared is IPropertySymbol { IsRequired: true }) return true;
        IEnumerable<ExpressionSyntax?> assigned = Uses(slot, compilation)
            .Select(use => use.Parent is AssignmentExpressionSyntax assignment && assignment.Left == use ? assignment.Right : null);
        IEnumerable<ExpressionSyntax?> initial = slot.Declared.Syntax()
            .Select(node => node.ChildNodes().OfType<EqualsValueClauseSyntax>().FirstOrDefault()?.Value);
        return assigned.Concat(initial).Any(value => value is not (null or BaseObjectCreationExpressionSyntax or LiteralExpressionSyntax));
    }

    /// <summary>Whether a member other than a constructor changes the field's items, or it is a collection that starts empty.</summary>
    public static bool HasChangingItems(this Slot slot, Compilation compilation)
    {
        bool isCollection = slot.Type is INamedTypeSymbol named && named.IsWritableCollection();
        if (!isCollection && slot.Type is not IArrayTypeSymbol) return false;
        SyntaxNode[] uses = [.. Uses(slot, compilation)];
        if (uses.Any(use => !IsInConstructor(use) && ChangesItems(use, slot.Type))) return true;
        return isCollection && StartsEmpty(slot, compilation) && uses.Where(IsInConstructor).All(use =>
            use.Parent is AssignmentExpressionSyntax assignment && assignment.Left == use && IsEmpty(assignment.Right, compilation));
    }

    static bool StartsEmpty(Slot slot, Compilation compilation)
    {
        if (slot.Declared is IPropertySymbol { SetMethod: not null } || !slot.Field.IsReadOnly) return false;

        // Code outside the class may fill a collection that it can reach, before the system starts.
        if (slot.Declared.DeclaredAccessibility != Accessibility.Private && !slot.Field.ContainingType.IsAgent()) return false;
        return slot.Declared.Syntax().FirstOrDefault(node => compilation.ContainsSyntaxTree(node.SyntaxTree)) switch
        {
            VariableDeclaratorSyntax field => IsEmpty(field.Initializer?.Value, compilation),
            PropertyDeclarationSyntax property => IsEmpty(property.Initializer?.Value, compilation),
            _ => false,
        };
    }

    static bool IsEmpty(ExpressionSyntax? value, Compilation compilation)
    {
        if (value is null or CollectionExpressionSyntax { Elements.Count: 0 }) return true;
        if (value is not BaseObjectCreationExpressionSyntax { Initializer: null, ArgumentList.Arguments: var arguments }) return false;
        return arguments.All(capacity =>
            compilation.GetSemanticModel(value.SyntaxTree).GetTypeInfo(capacity.Expression).Type?.SpecialType == SpecialType.System_Int32);
    }

    static bool ChangesItems(SyntaxNode use, ITypeSymbol type) => use.Parent switch
    {
        ElementAccessExpressionSyntax item when item.Expression == use =>
            CapturedParameters.IsWritten(item, throughMembers: true) || (ItemOf(type) is { } inner && ChangesItems(item, inner)),
        MemberAccessExpressionSyntax { Parent: InvocationExpressionSyntax } call =>
            type is INamedTypeSymbol named && named.IsWritableCollection() && ChangingMethods.Contains(call.Name.Identifier.ValueText),
        _ => false,
    };

    static ITypeSymbol? ItemOf(ITypeSymbol type) => type.Element() ?? (type as INamedTypeSymbol)?.TypeArguments.LastOrDefault();

    static bool IsInConstructor(SyntaxNode node) => node.FirstAncestorOrSelf<ConstructorDeclarationSyntax>() is not null;

    static IEnumerable<SyntaxNode> Uses(Slot slot, Compilation compilation)
    {
        foreach (IdentifierNameSyntax name in CapturedParameters.Mentions(slot, compilation))
        {
            ISymbol? meant = compilation.GetSemanticModel(name.SyntaxTree).GetSymbolInfo(name).Symbol;
            if (meant is not null && !meant.OriginalDefinition.Same(slot.Declared.OriginalDefinition)) continue;
            yield return name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : name;
        }
    }
}
