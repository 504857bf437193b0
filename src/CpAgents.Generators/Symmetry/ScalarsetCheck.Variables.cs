using System.Globalization;

namespace CpAgents.Generators;

/// <summary>Reads and writes of locals, fields, properties and items.</summary>
sealed partial class ScalarsetCheck
{
    const string Sum = "+";
    const string UnknownList = "reads a list whose real type it cannot know";

    /// <summary>A property and the field behind it are one variable.</summary>
    static ISymbol VariableOf(ISymbol member) => ((member as IFieldSymbol)?.AssociatedSymbol ?? member).OriginalDefinition;

    static bool IsUnused(IOperation operation) => operation.Parent is IExpressionStatementOperation;

    static bool MayBeOverridden(ISymbol member) =>
        (member.IsVirtual || member.IsAbstract || member.IsOverride) && !member.IsSealed && !member.ContainingType.IsSealed;

    static string? ConstantName(IOperation value) => value.ConstantValue is { HasValue: true, Value: var constant }
        ? string.Format(CultureInfo.InvariantCulture, constant is double or float ? "= {0:R}" : "= {0}", constant ?? "(null)")
        : null;

    /// <summary>Whether an accessor only reads or writes the field behind its property.</summary>
    bool IsAutomatic(IMethodSymbol? accessor)
    {
        if (accessor is null || MayBeOverridden(accessor) || accessor.Parameters.Length > (accessor.ReturnsVoid ? 1 : 0)) return false;

        // Our own properties, such as Actor.Index, show what the engine has put there.
        if (accessor.ContainingAssembly.Name == "CpAgents.Abstractions") return false;
        if (!accessor.IsInSource(bodies.Compilation)) return accessor.IsCompilerMade();
        ISymbol? property = accessor.AssociatedSymbol;
        return !HasCode(accessor) && Slot.Of(accessor.ContainingType).Any(slot => slot.Declared.Same(property));
    }

    /// <summary>The variable, if this is a collection in a field of the object itself. No other field can hold that collection.</summary>
    ISymbol? OwnCollection(IOperation? list) => list switch
    {
        IFieldReferenceOperation { Instance: IInstanceReferenceOperation } field => VariableOf(field.Field),
        IPropertyReferenceOperation { Instance: IInstanceReferenceOperation, Property: var property }
            when IsAutomatic(property.GetMethod) => VariableOf(property),
        _ => null,
    };

    Image ReadVariable(ISymbol variable, IOperation reference)
    {
        if (positions.ContainsKey(variable)) throw Obstacle(reference, "uses the position of an agent in a list");
        bool isCaptured = variable is IParameterSymbol && !running.Contains(variable.ContainingSymbol.OriginalDefinition);
        if (isCaptured && reference.Type?.IsListInterface() == true) throw Obstacle(reference, UnknownList);
        footprint.Reads.Add(new(variable.OriginalDefinition));
        return images.TryGetValue(variable.OriginalDefinition, out Image? image) ? image : Image.Exact;
    }

    Image ReadStored(IMemberReferenceOperation read)
    {
        if (read.Member is IFieldSymbol { RefKind: not RefKind.None }) throw Obstacle(read, NotFollowed);
        if (read.Type?.IsListInterface() == true) throw Obstacle(read, UnknownList);

        // The engine compares the configuration of agents and systems, but not static fields.
        if (read.Member.IsStatic && !read.Type.IsData()) throw Obstacle(read, "reads a static value that may name an agent");
        VisitReceiver(read.Instance);
        var access = new Access(VariableOf(read.Member));
        footprint.Reads.Add(access);
        if (!read.Type.IsBag() && !read.Type.IsOurs("PerAgent")) return Image.Exact;
        var view = new Footprint();
        view.Reads.Add(access);
        return new(IsUnordered: true, view);
    }

    void VisitReceiver(IOperation? receiver)
    {
        VisitExact(receiver);
        if (receiver is null or IInstanceReferenceOperation || receiver.Type is not { IsReferenceType: true } type) return;
        bool isOptional = receiver is IFieldReferenceOperation { Field.NullableAnnotation: NullableAnnotation.Annotated };
        footprint.MayThrow |= isOptional || !(type.IsAgent() || type.IsSystem());
    }

    Image ReadProperty(IPropertyReferenceOperation read)
    {
        IPropertySymbol property = read.Property;
        if (IsOfMap(property, read.Instance)) return VisitMapMember(read, property.Name, read.Instance!, read.Arguments);
        if (read.Instance is { } list && list.Type.ItemType() is not null && IsOfList(property)) return ReadOfList(read, list);
        if (IsAutomatic(property.GetMethod)) return ReadStored(read);
        return Call(read, property.GetMethod ?? throw Obstacle(read, NotFollowed), read.Instance, [.. read.Arguments]);
    }

    /// <summary>Whether a member is a list's own, as opposed to an extension of the user's.</summary>
    static bool IsOfList(ISymbol member) =>
        member.ContainingType.IsFramework() || (member.ContainingType.IsIn("CpAgents") && member.ContainingType.ItemType() is not null);

    Image ReadOfList(IPropertyReferenceOperation read, IOperation list)
    {
        bool isPerAgent = list.Type.IsOurs("PerAgent");
        switch (read.Property.Name)
        {
            case "this[]" when isPerAgent:
                footprint.Reads.Add(VisitKey(list, read.Arguments[0].Value));
                return Image.Exact;
            case "this[]":
                return ReadItem(list, [read.Arguments[0].Value]);
            case "Agents" or "Count" when isPerAgent:
                // Which agents it covers never changes, so this does not read its values.
                if (OwnCollection(list) is null) Visit(list);
                return Image.Exact;
            case "Values" when isPerAgent:
                return Visit(list);
            case "Length" or "Count" or "Capacity" or "IsEmpty" or "IsFull" or "IsDefault" or "IsDefaultOrEmpty":
                Visit(list);
                return Image.Exact;
            default:
                throw Obstacle(read, UsesOrder);
        }
    }

    /// <summary>Visits the parts of <c>values[key]</c>, and says what that touches.</summary>
    Access VisitKey(IOperation values, IOperation key)
    {
        VisitExact(key);
        ISymbol? variable = OwnCollection(values);
        if (variable is null) Visit(values);
        ISymbol? ownKey = KeyOf(values, key);
        footprint.MayThrow |= ownKey is null;
        return new(variable, OwnKey: ownKey);
    }

    Image ReadItem(IOperation list, ImmutableArray<IOperation> indexes)
    {
        Image items = Visit(list);
        if (indexes is [var position] && IsPositionIn(list, position)) return Image.Exact;
        if (items.IsUnordered) throw Obstacle(list, "picks an item by its position, from a list whose order a swap may change");
        foreach (IOperation index in indexes) VisitExact(index);
        footprint.MayThrow = true;
        return Image.Exact;
    }

    Image VisitAssignment(IOperation assignment)
    {
        switch (assignment)
        {
            case ISimpleAssignmentOperation { IsRef: false } simple:
                VisitSimple(simple);
                break;
            case IDeconstructionAssignmentOperation parts when IsElementwise(parts.Target, parts.Value):
                VisitExact(parts.Value);
                Write(parts.Target, null);
                break;
            case ICompoundAssignmentOperation { InConversion.IsUserDefined: false, OutConversion.IsUserDefined: false } compound
                when compound.Target.Type.IsPlain() && compound.Value.Type.IsPlain():
                VisitExact(compound.Value);
                footprint.MayThrow |= MayDivideByZero(compound.OperatorKind, compound.Value);
                bool isExact = compound.Value.Type.IsExactNumber() || compound.Value.Type?.SpecialType == SpecialType.System_Boolean;
                Update(compound, compound.Target, compound.OperatorMethod, isExact ? Commuting(compound.OperatorKind) : null);
                break;
            case IIncrementOrDecrementOperation step when step.Type.IsPlain():
                Update(step, step.Target, step.OperatorMethod, Sum);
                break;
            default:
                throw Obstacle(assignment, NotFollowed);
        }

        return Image.Exact;
    }

    static string? Commuting(BinaryOperatorKind kind) => kind switch
    {
        BinaryOperatorKind.Add or BinaryOperatorKind.Subtract => Sum,
        BinaryOperatorKind.And or BinaryOperatorKind.Or or BinaryOperatorKind.ExclusiveOr => kind.ToString(),
        _ => null,
    };

    /// <summary>Whether a deconstruction hides no call and no conversion that could look at an agent.</summary>
    static bool IsElementwise(IOperation target, IOperation value) => value.Type is { } type
        && (type.IsTupleType ? IsSameButForNames(type, target.Type) : IsPlainRecord(type) && target.Type.IsPlain());

    static bool IsSameButForNames(ITypeSymbol first, ITypeSymbol? second) =>
        first is INamedTypeSymbol { IsTupleType: true } left && second is INamedTypeSymbol { IsTupleType: true } right
        && left.TupleElements.Select(element => element.Type)
            .SequenceEqual<ISymbol?>(right.TupleElements.Select(element => element.Type), SymbolEqualityComparer.Default);

    static bool IsPlainRecord(ITypeSymbol type) =>
        type.IsPlain() && type.GetMembers("Deconstruct") is [var only] && only.IsCompilerMade();

    void VisitSimple(ISimpleAssignmentOperation assignment)
    {
        // The greatest so far, as in most = Math.Max(most, level), does not depend on the order.
        if (assignment.Value is IInvocationOperation { TargetMethod.Name: "Max" or "Min", Arguments: [var left, var right] } call
            && call.TargetMethod.ContainingType.Is("System", "Math") && call.Type.IsExactNumber() && IsUnused(assignment)
            && assignment.Target is ILocalReferenceOperation { Local: var local })
        {
            bool IsTarget(IArgumentOperation argument) => argument.Value is ILocalReferenceOperation read && read.Local.Same(local);
            if (IsTarget(left) || IsTarget(right))
            {
                VisitExact(IsTarget(left) ? right.Value : left.Value);
                Write(assignment.Target, call.TargetMethod.Name);
                return;
            }
        }

        VisitExact(assignment.Value);
        Write(assignment.Target, ConstantName(assignment.Value));
    }

    /// <summary>Notes a write that starts from the old value. If no code sees that value, and the writes commute, it is no read.</summary>
    void Update(IOperation update, IOperation target, IMethodSymbol? method, string? operation)
    {
        bool isExact = target.Type.IsExactNumber() || target.Type?.SpecialType == SpecialType.System_Boolean;
        bool isBuiltIn = method is null || method.ContainingType.IsOurs("Fixed");
        bool hasAccessors = target is IPropertyReferenceOperation { Property: var property } && !property.ContainingType.IsOurs("PerAgent")
            && !(IsAutomatic(property.GetMethod) && IsAutomatic(property.SetMethod));
        if (!isExact || !isBuiltIn || hasAccessors || !IsUnused(update)) operation = null;
        if (operation is null) Visit(target);
        footprint.MayThrow |= operation is null && method is not null;
        Write(target, operation);
    }

    void Write(IOperation target, string? operation)
    {
        switch (target)
        {
            case IDiscardOperation:
                break;
            case IDeclarationExpressionOperation or ITupleOperation:
                foreach (IOperation part in target.ChildOperations) Write(part, null);
                break;
            case ILocalReferenceOperation or IParameterReferenceOperation:
                WriteVariable(target, operation);
                break;
            case IPropertyReferenceOperation { Instance: { } values, Arguments: [var key] } when values.Type.IsOurs("PerAgent"):
                footprint.Writes.Add(VisitKey(values, key.Value) with { Operation = operation });
                break;
            case IPropertyReferenceOperation entry when IsOfMap(entry.Property, entry.Instance):
                VisitMapMember(entry, "set", entry.Instance!, entry.Arguments);
                break;
            case IArrayElementReferenceOperation:
            case IPropertyReferenceOperation { Property.IsIndexer: true, Instance: { } list } when list.Type.IsOurs("BoundedList"):
            case IPropertyReferenceOperation { Property.IsIndexer: true, Instance: { } span } when span.Type.IsSpan():
                VisitParts(target.ChildOperations.Select(part => (part as IArgumentOperation)?.Value ?? part));
                footprint.Writes.Add(new(null));
                footprint.MayThrow = true;
                break;
            case IPropertyReferenceOperation { Property.SetMethod: { } setter } property when !IsAutomatic(setter):
                Call(target, setter, property.Instance, [.. property.Arguments]);
                break;
            case IFieldReferenceOperation { Field.RefKind: RefKind.None }:
            case IPropertyReferenceOperation { Property.RefKind: RefKind.None }:
                WriteStored((IMemberReferenceOperation)target, operation);
                break;
            case IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver }:
                break;
            case IInstanceReferenceOperation:
                // A method of a struct changes some variable of its caller, unless it is making the struct.
                if (running.Peek() is not IMethodSymbol { MethodKind: MethodKind.Constructor }) footprint.Writes.Add(new(null));
                break;
            default:
                throw Obstacle(target, NotFollowed);
        }
    }

    void VisitParts(IEnumerable<IOperation> parts)
    {
        foreach (IOperation part in parts) VisitExact(part);
    }

    void WriteVariable(IOperation target, string? operation)
    {
        ISymbol variable = (target as ILocalReferenceOperation)?.Local ?? (ISymbol)((IParameterReferenceOperation)target).Parameter;
        variable = variable.OriginalDefinition;
        if (positions.ContainsKey(variable)) throw Obstacle(target, "changes the position in a list of agents");
        if (images.TryGetValue(variable, out Image? image) && !image.IsExact) throw Obstacle(target, UsesOrder);
        footprint.Writes.Add(new(variable, operation));
    }

    void WriteStored(IMemberReferenceOperation target, string? operation)
    {
        if (target.Instance is not { } owner) throw Obstacle(target, "changes a static value");
        if (target.Type?.IsBoundedCollection() == true) throw Obstacle(target, "replaces a collection");
        if (owner.Type?.IsValueType == true)
        {
            Write(owner, null);
            return;
        }

        VisitReceiver(owner);
        footprint.Writes.Add(new(VariableOf(target.Member), operation));
    }
}
