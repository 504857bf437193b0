namespace CpAgents.Generators;

/// <summary>Works out how one field of a state, or one action, is packed. Actions keep their full width, and may hold strings.</summary>
sealed class PackingParser
{
    const int DeepestNesting = 32;

    readonly ClassContext context;
    readonly (BoundsParser Parser, Slot Root)? state;
    readonly bool isEmitted;
    Obstacle? obstacle;
    int depth;

    PackingParser(ClassContext context, (BoundsParser, Slot)? state, bool isEmitted)
    {
        this.context = context;
        this.state = state;
        this.isEmitted = isEmitted;
    }

    public static Packing? ForState(ClassContext context, BoundsParser bounds, Slot slot)
    {
        var parser = new PackingParser(context, (bounds, slot), isEmitted: true);
        Packing? packing = parser.Member(slot, null, parser.Storage);
        if (parser.obstacle is { } found) context.Report(found.Rule, slot.Declared, slot.Name, found.Advice);
        return packing;
    }

    /// <summary>Only the agent that performs an action packs it. For other uses, the type is merely judged.</summary>
    public static Packing? ForMessage(ClassContext context, ITypeSymbol type, IParameterSymbol at, string use, bool isEmitted)
    {
        var parser = new PackingParser(context, null, isEmitted);
        Packing? packing = parser.Value(type, null);
        if (parser.obstacle is { } found) context.Report(Rules.NotPlain, at, type.Short(), use, found.Advice);
        return packing;
    }

    public static bool IsStorage(ITypeSymbol type) => type is IArrayTypeSymbol || CollectionFactory(type) is not null;

    static string? CollectionFactory(ITypeSymbol type) => type is INamedTypeSymbol { Arity: 1 } && type.IsIn("CpAgents")
        ? type.Name switch { "BoundedQueue" => "Queue", "BoundedSet" => "Set", "BoundedBag" => "Bag", "PerAgent" => "PerAgent", _ => null }
        : null;

    Packing? Member(Slot slot, Bounds? outer, Func<ITypeSymbol, Bounds?, Packing?> parse)
    {
        Bounds? own = state?.Parser.Parse(slot, state.Value.Root);
        Packing? packing = parse(slot.Type, own ?? outer);
        if (packing is not null) own?.RequireUse();
        return packing;
    }

    Packing? Storage(ITypeSymbol type, Bounds? bounds)
    {
        if (type is IArrayTypeSymbol array)
            return Storage(array.ElementType, bounds) is { } element ? new ArrayPacking(type.Code(), element) : null;
        if (CollectionFactory(type) is not { } factory) return Value(type, bounds);
        return Value(((INamedTypeSymbol)type).TypeArguments[0], bounds) is { } item
            ? new CollectionPacking(type.Code(), factory, item)
            : null;
    }

    Packing? Value(ITypeSymbol type, Bounds? bounds)
    {
        if (!context.Resolves(type)) return null;
        if (isEmitted && !context.Compilation.IsSymbolAccessibleWithin(type, context.Type))
            return Refuse($"the type '{type.Short()}' in it cannot be seen from here. Make that type more accessible");
        if (Scalar(type, bounds) is { } scalar) return scalar;
        if (type.NullableValue() is { } inner) return Value(inner, bounds) is { } value ? new NullablePacking(type.Code(), value) : null;
        if (type is INamedTypeSymbol { TypeKind: TypeKind.Struct, IsRefLikeType: false } named && !type.IsOurs("Actor"))
        {
            if (depth == DeepestNesting) return Refuse($"'{type.Name}' contains itself. Flatten it");
            depth++;
            Packing? packing = Struct(named, bounds);
            depth--;
            return packing;
        }

        return Refuse(type);
    }

    ScalarPacking? Scalar(ITypeSymbol type, Bounds? bounds)
    {
        string code = type.Code();
        if (type.SpecialType == SpecialType.System_Boolean) return new(code, "Truth()", IsWhole: true);
        if (Numbers.IsWhole(type)) return new(code, bounds?.Whole(code, type) ?? $"Whole<{code}>()", IsWhole: true);
        if (Numbers.IsReal(type)) return new(code, bounds?.Real(type) ?? $"Real<{code}>()");
        if (type.IsOurs("Fixed")) return new(code, bounds?.Fixed(type) ?? "Fixed()");
        if (type.IsOurs("AgentRef"))
            return new(code, type.ArgumentOf("CpAgents", "AgentRef") is { } agent ? $"Handle<{agent.Code()}>()" : "Handle()");
        if (type.SpecialType == SpecialType.System_String && state is null) return new(code, "Text()");
        if (type is ITypeParameterSymbol parameter)
        {
            bool isEnum = parameter.HasUnmanagedTypeConstraint && parameter.ConstraintTypes.Any(bound => bound.Is("System", "Enum"));
            return isEnum || !isEmitted ? new(code, $"Whole<{code}>()", IsWhole: true) : null;
        }

        if (type is not INamedTypeSymbol { EnumUnderlyingType: { } underlying } named) return null;

        // Bounds on a struct or tuple are meant for its numbers, not for an enum beside them.
        if (bounds is not null && depth == 0) return new(code, bounds.Whole(code, underlying), IsWhole: true);
        string range = state is not null && Numbers.RangeOfEnum(named) is var (min, max)
            ? $"{Literals.Decimal(min)}, {Literals.Decimal(max)}"
            : "";
        return new(code, $"Whole<{code}>({range})", IsWhole: true);
    }

    Packing? Struct(INamedTypeSymbol type, Bounds? bounds)
    {
        if (type.IsTupleType)
        {
            return Assemble(type, "", false, type.TupleElements.Select((item, index) =>
                (item.Name, $"value.Item{Literals.Number(index + 1)}", Value(item.Type, bounds))));
        }

        if (type.Is("System", "TimeSpan") || type.Is("System.Collections.Generic", "KeyValuePair"))
        {
            string[] properties = type.Arity == 0 ? ["Ticks"] : ["Key", "Value"];
            return Assemble(type, type.Name, true, properties.Select(name =>
                (name, $"value.{name}", Value(type.GetMembers(name).OfType<IPropertySymbol>().First().Type, bounds))));
        }

        Slot[] slots = [.. Slot.Of(type)];
        bool showsItsFields = type.IsIn("System.Numerics") && type.Name is "Vector2" or "Vector3" or "Vector4" or "Quaternion";
        if ((type.IsFramework() && !showsItsFields) || slots.Any(slot => slot.Name is "_dummy" or "_dummyPrimitive")) return Refuse(type);
        if (slots.Any(slot => slot.Field.IsFixedSizeBuffer)
            || type.Attribute("InlineArrayAttribute", "System.Runtime.CompilerServices") is not null)
            return Refuse($"'{type.Short()}' is an inline array. Use an ordinary array in the agent, or a tuple");
        if (slots.Any(slot => slot.Field.Attribute("FieldOffsetAttribute", "System.Runtime.InteropServices") is not null))
            return Refuse($"the fields of '{type.Short()}' may overlap. Remove its explicit layout");
        if (isEmitted && !context.Access.CanReachInto(type))
            return Refuse($"a generic agent cannot reach into the private generic struct '{type.Short()}'. Make that struct internal");
        if (Slot.HasEvents(type)) return Refuse($"'{type.Short()}' has an event, which holds delegates. Remove the event");
        return Assemble(type, type.Name, false, slots.Select(slot =>
            (slot.Name, isEmitted ? context.Access.Place(slot, "value") : "", Member(slot, bounds, Value))));
    }

    static StructPacking? Assemble(
        ITypeSymbol type, string name, bool isRebuilt, IEnumerable<(string Name, string Place, Packing? Packing)> members)
    {
        var fields = new List<StateField>();
        foreach ((string member, string place, Packing? packing) in members)
        {
            if (packing is null) return null;
            fields.Add(new(member, place, packing));
        }

        return new(type.Code(), name, [.. fields], isRebuilt);
    }

    Packing? Refuse(ITypeSymbol type)
    {
        obstacle ??= Obstacle.For(type, context.Compilation, state is not null);
        return null;
    }

    Packing? Refuse(string advice)
    {
        obstacle ??= new(Rules.UnsupportedState, advice);
        return null;
    }
}
