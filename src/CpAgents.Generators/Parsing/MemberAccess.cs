namespace CpAgents.Generators;

/// <summary>Writes the expressions by which generated code reaches members, and gathers the accessors that they need.</summary>
sealed class MemberAccess(INamedTypeSymbol host, Compilation compilation, Advisories advisories)
{
    const string Unsafe = "global::System.Runtime.CompilerServices.Unsafe";

    readonly List<(INamedTypeSymbol Owner, string Name, List<Accessor> Methods)> classes = [];
    readonly Dictionary<ISymbol, string> methodNames = new(SymbolEqualityComparer.Default);
    readonly HashSet<string> taken = [];

    public EquatableArray<AccessorClass> Classes =>
    [
        .. classes.Select(entry => new AccessorClass(
            entry.Name + Arguments(entry.Owner) + Constraints(entry.Owner), NeedsFileLocalClass(entry.Owner), [.. entry.Methods])),
    ];

    public bool CanReachInto(INamedTypeSymbol owner) =>
        !NeedsFileLocalClass(owner) || compilation.IsSymbolAccessibleWithin(owner.OriginalDefinition, compilation.Assembly);

    /// <summary>The field as a variable, so that no accessor of a property ever runs.</summary>
    public string Place(Slot slot, string receiver)
    {
        IFieldSymbol field = slot.Field;
        INamedTypeSymbol owner = field.ContainingType;
        advisories.NoteMember(field);
        bool isVisible = HasName(field) && (owner.IsValueType || owner.Same(host)) && compilation.IsSymbolAccessibleWithin(field, host);

        // Before C# 12 a readonly field cannot be passed to Unsafe.AsRef.
        if (isVisible && (!field.IsReadOnly || compilation.Version() >= LanguageVersion.CSharp12))
        {
            string direct = $"{receiver}.{Literals.Name(field.Name)}";
            return field.IsReadOnly ? $"{Unsafe}.AsRef(in {direct})" : direct;
        }

        string byRef = owner.IsValueType ? "ref " : "";
        string accessor = Add(
            field, slot.Name, "Field", $"ref {field.OriginalDefinition.Type.Code()}", [$"{byRef}{owner.OriginalDefinition.Code()} owner"]);
        return $"{accessor}({byRef}{receiver})";
    }

    public string Place(RecordMember member, string receiver)
    {
        if (member.Slot is { } slot) return Place(slot, receiver);
        var property = (IPropertySymbol)member.Declared.OriginalDefinition;
        string accessor = Add(member.Declared, member.Name, "Field", $"ref {property.Type.Code()}",
            [$"{property.ContainingType.Code()} owner"], target: $"<{member.Name}>k__BackingField");
        return $"{accessor}({receiver})";
    }

    public string Value(Slot slot, string receiver)
    {
        advisories.NoteMember(slot.Field);
        bool isOwn = HasName(slot.Field) && slot.Field.ContainingType.Same(host);
        return isOwn ? $"{receiver}.{Literals.Name(slot.Name)}" : Place(slot, receiver);
    }

    public string Value(IPropertySymbol property, string receiver)
    {
        advisories.NoteMember(property);
        IMethodSymbol getter = property.GetMethod!;
        if (!IsNameable(property) || Advisories.IsForbidden(getter) || !compilation.IsSymbolAccessibleWithin(getter, host))
            return Call(getter, receiver).With([]);
        return $"{Receiver(property, receiver)}.{Literals.Name(property.Name)}";
    }

    public CallTemplate Call(IMethodSymbol method, string receiver)
    {
        advisories.NoteMember(method);
        IEnumerable<string> holes = method.Parameters.Select(parameter => "{" + Literals.Number(parameter.Ordinal) + "}");
        if (IsNameable(method) && !MayLoseToOverload(method))
            return new($"{Receiver(method, receiver)}.{Literals.Name(method.Name)}({string.Join(", ", holes)})");

        IMethodSymbol original = method.OriginalDefinition;
        IEnumerable<string> parameters = original.Parameters.Select(Declaration).Prepend($"{original.ContainingType.Code()} owner");
        string accessor = Add(method, method.Name, method.IsStatic ? "StaticMethod" : "Method", original.ReturnType.Code(), parameters);
        return new($"{accessor}({string.Join(", ", holes.Prepend(method.IsStatic ? "null" : receiver))})");
    }

    static string Declaration(IParameterSymbol parameter)
    {
        string modifier = parameter.RefKind switch
        {
            RefKind.Out => "out ",
            RefKind.In => "in ",
            _ => "",
        };
        bool isUnion = parameter.Type is { TypeKind: TypeKind.Error, Name: "Proposals" };
        string type = isUnion ? parameter.ContainingType.Code() + ".Proposals" : parameter.Type.Code();
        return $"{modifier}{type} argument{Literals.Number(parameter.Ordinal)}";
    }

    // C# may prefer an overload to an override, to a method that takes 'in' or a type parameter, and to one of a lower priority.
    bool MayLoseToOverload(IMethodSymbol method)
    {
        IMethodSymbol[] overloads = [.. host.AndBases().SelectMany(part => part.GetMembers(method.Name)).OfType<IMethodSymbol>()];
        if (overloads.Count(overload => !overload.IsOverride) < 2) return false;
        if (method.IsOverride || overloads.Any(HasPriority)) return true;
        return method.OriginalDefinition.Parameters.Any(parameter => parameter.RefKind == RefKind.In || parameter.Type.IsOpen());
    }

    static bool HasPriority(IMethodSymbol method) =>
        method.Attribute("OverloadResolutionPriorityAttribute", "System.Runtime.CompilerServices") is not null;

    static bool HasName(ISymbol member) => member.CanBeReferencedByName && !member.AndOverridden().Any(Advisories.IsForbidden);

    // An inherited member may be private, or hidden by one of the same name.
    bool IsNameable(ISymbol member)
    {
        if (!HasName(member)) return false;
        if (member.ContainingType.Same(host)) return true;
        IEnumerable<INamedTypeSymbol> between = host.AndBases().TakeWhile(part => !part.Same(member.ContainingType));
        bool isHidden = between.SelectMany(part => part.GetMembers(member.Name)).Any(other => !other.IsOverride);
        return !isHidden && compilation.IsSymbolAccessibleWithin(member, host);
    }

    static string Receiver(ISymbol member, string receiver) => member.IsStatic ? member.ContainingType.Code() : receiver;

    string Add(ISymbol member, string name, string kind, string returns, IEnumerable<string> parameters, string? target = null)
    {
        INamedTypeSymbol owner = member.ContainingType.OriginalDefinition;
        if (!classes.Exists(entry => entry.Owner.Same(owner))) classes.Add((owner, Literals.Fresh($"__{owner.Name}Members", taken), []));
        (_, string className, List<Accessor> methods) = classes.Find(entry => entry.Owner.Same(owner));
        if (!methodNames.TryGetValue(member.OriginalDefinition, out string? method))
        {
            method = Literals.Fresh(name + "Of", taken);
            methodNames[member.OriginalDefinition] = method;
            methods.Add(new(kind, target ?? member.MetadataName, $"{returns} {method}({string.Join(", ", parameters)})"));
        }

        return $"{className}{Arguments(member.ContainingType)}.{method}";
    }

    // The runtime wants an accessor's class to have the very type parameters of its target. A class nested in the host has the host's.
    bool IsForeignGeneric(INamedTypeSymbol owner) =>
        owner.IsGenericType
            && !owner.OriginalDefinition.AllTypeArguments().SequenceEqual(host.AllTypeArguments(), SymbolEqualityComparer.Default);

    bool NeedsFileLocalClass(INamedTypeSymbol owner) => host.IsGenericType && IsForeignGeneric(owner);

    string Arguments(INamedTypeSymbol owner) =>
        IsForeignGeneric(owner) ? $"<{string.Join(", ", owner.AllTypeArguments().Select(type => type.Code()))}>" : "";

    string Constraints(INamedTypeSymbol owner) =>
        IsForeignGeneric(owner) ? string.Concat(owner.AllTypeArguments().OfType<ITypeParameterSymbol>().Select(Constraint)) : "";

    static string Constraint(ITypeParameterSymbol parameter)
    {
        List<string> parts = [.. parameter.ConstraintTypes.Select(type => type.Code())];
        if (parameter.HasUnmanagedTypeConstraint) parts.Insert(0, "unmanaged");
        else if (parameter.HasValueTypeConstraint) parts.Insert(0, "struct");
        else if (parameter.HasReferenceTypeConstraint) parts.Insert(0, "class");
        if (parameter.HasConstructorConstraint) parts.Add("new()");
        return parts.Count == 0 ? "" : $" where {parameter.Code()} : {string.Join(", ", parts)}";
    }
}
