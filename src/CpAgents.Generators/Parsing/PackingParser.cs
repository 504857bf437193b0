namespace CpAgents.Generators;

/// <summary>Works out how one field of a state, or one action, is packed. Actions keep their full width, and may hold strings.</summary>
sealed partial class PackingParser
{
    const int DeepestNesting = 32;

    readonly ClassContext context;
    readonly (BoundsParser Parser, Location Root)? state;
    readonly bool isEmitted;
    Obstacle? obstacle;
    Bounds? keyBounds;
    int depth;

    PackingParser(ClassContext context, (BoundsParser, Location)? state, bool isEmitted)
    {
        this.context = context;
        this.state = state;
        this.isEmitted = isEmitted;
    }

    /// <summary>Gives a <see cref="SettingPacking"/> for a field that cannot be packed but is configuration.</summary>
    public static Packing? ForState(ClassContext context, BoundsParser bounds, Slot slot)
    {
        bool isSteady = slot.IsSteady(context.Compilation);
        var parser = new PackingParser(context, (bounds, slot.Declared.Place()), isEmitted: true) { isReplaceable = !isSteady };
        Packing? packing = parser.Member(slot, null, parser.Storage);
        if (parser.obstacle is not null && isSteady && MayBeTable(slot, context.Compilation))
            return new SettingPacking(slot.Type.Code());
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

    /// <summary>Packs the type argument of a generic agent or system: as state if there are <paramref name="bounds"/>.</summary>
    public static Packing? ForTypeArgument(ClassContext context, BoundsParser? bounds, ITypeSymbol type, ITypeSymbol generic, Location at)
    {
        var parser = new PackingParser(context, bounds is null ? null : (bounds, at), isEmitted: true);
        Packing? packing = parser.Value(type, null);
        if (parser.obstacle is { } found) context.Report(Rules.UnpackedArgument, at, type.Short(), generic.Short(), found.Advice);
        return packing;
    }

    static string? AdviceOnIdleBounds(ITypeSymbol type)
    {
        if (type.Innermost().IsOurs("BoundedMap")) return "in the map's values. Use [BoundedKeys] for its keys";
        return type.IsOpen() ? "outside a type parameter. Remove it, and bound the members of the type argument" : null;
    }

    Packing? Member(Slot slot, Bounds? outer, Func<ITypeSymbol, Bounds?, Packing?> parse)
    {
        Bounds? own = state?.Parser.Parse(slot.Bounded, slot.Name, slot.Field.ContainingType, state.Value.Root);
        Bounds? keys = state?.Parser.Parse(slot.BoundedKeys, slot.Name, slot.Field.ContainingType, state.Value.Root);
        Bounds? outerKeys = keyBounds;
        keyBounds = keys ?? outerKeys;
        Packing? packing = parse(slot.Type, own ?? outer);
        keyBounds = outerKeys;
        if (packing is null) return null;
        own?.RequireUse(AdviceOnIdleBounds(slot.Type));
        keys?.RequireUse("in the keys of a map. Remove it");
        return packing;
    }

    Packing? Storage(ITypeSymbol type, Bounds? bounds)
    {
        if (type is IArrayTypeSymbol array)
        {
            isReplaceable = true;
            return Storage(array.ElementType, bounds) is { } element ? new ArrayPacking(type.Code(), element) : null;
        }

        if (IsHelper(type)) return Helper((INamedTypeSymbol)type, bounds);
        if (!type.IsBoundedCollection()) return Value(type, bounds);
        if (type.IsOurs("BoundedMap")) return Map((INamedTypeSymbol)type, bounds);
        if (Value(((INamedTypeSymbol)type).TypeArguments[0], bounds) is not { } item) return null;
        return new CollectionPacking(type.Code(), Factory: type.Name.Replace("Bounded", ""), item);
    }

    CollectionPacking? Map(INamedTypeSymbol type, Bounds? bounds)
    {
        if (Value(type.TypeArguments[0], keyBounds) is not { } key || Value(type.TypeArguments[1], bounds) is not { } value) return null;
        return new(type.Code(), "Map", value) { Key = key };
    }

    Packing? Value(ITypeSymbol type, Bounds? bounds)
    {
        if (!context.Resolves(type)) return null;
        if (isEmitted && !context.Compilation.IsSymbolAccessibleWithin(type, context.Type))
            return Refuse($"the type '{type.Short()}' in it cannot be seen from here. Make that type more accessible");
        if (isEmitted && context.WhyUnnameable(type) is { } reason) return Refuse(reason);
        if (Scalar(type, bounds) is { } scalar) return scalar;
        if (type is ITypeParameterSymbol parameter && !type.IsAgent()) return Argument(parameter);
        if (!isEmitted && type.ArgumentOf("System.Collections.Immutable", "ImmutableArray") is { } item) return Items(type, item);
        if (type.IsRecordClass()) return Union((INamedTypeSymbol)type, bounds);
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

    /// <summary>An output is never packed, so it may have a list of any length.</summary>
    ArrayPacking? Items(ITypeSymbol list, ITypeSymbol item) => Value(item, null) is { } element ? new(list.Code(), element) : null;

    ArgumentPacking Argument(ITypeParameterSymbol parameter)
    {
        int position = context.Type.AllTypeArguments().TakeWhile(other => !other.Same(parameter)).Count();
        context.PackedParameters.Add(new(position, InAction: state is null));
        return new(parameter.Code(), InAction: state is null);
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
        if (state is null || Numbers.RangeOfEnum(named) is not var (min, max)) return new(code, $"Whole<{code}>()", IsWhole: true);
        return new(code, $"Whole<{code}>({Literals.Decimal(min)}, {Literals.Decimal(max)})", IsWhole: true);
    }

    Packing? Struct(INamedTypeSymbol type, Bounds? bounds)
    {
        if (type.IsTupleType) return Tuple(type, bounds);
        if (type.Is("System", "TimeSpan")) return Rebuilt(type, ["Ticks"], bounds);
        if (type.Is("System.Collections.Generic", "KeyValuePair")) return Rebuilt(type, ["Key", "Value"], bounds);

        Slot[] slots = [.. Slot.Of(type)];
        bool showsItsFields = type.IsIn("System.Numerics") && type.Name is "Vector2" or "Vector3" or "Vector4" or "Quaternion";
        if ((type.IsFramework() && !showsItsFields) || slots.Any(slot => slot.Name is "_dummy" or "_dummyPrimitive")) return Refuse(type);
        if (slots.Any(slot => slot.Field.IsFixedSizeBuffer))
            return Refuse($"'{type.Short()}' has a fixed buffer. Use an [InlineArray] or an ordinary array");
        if (type.InlineLength() is { } length && slots is [var first])
            return Member(first, bounds, Value) is { } element ? new InlineArrayPacking(type.Code(), length, element) : null;
        if (slots.Any(slot => slot.Field.Attribute("FieldOffsetAttribute", "System.Runtime.InteropServices") is not null))
            return Refuse($"the fields of '{type.Short()}' may overlap. Remove its explicit layout");
        if (isEmitted && !context.Access.CanReachInto(type))
            return Refuse($"a generic agent cannot reach into the private generic struct '{type.Short()}'. Make that struct internal");
        if (Slot.HasEvents(type)) return Refuse($"'{type.Short()}' has an event, which holds delegates. Remove the event");

        var fields = new List<StateField>();
        foreach (Slot slot in slots)
        {
            string place = isEmitted ? context.Access.Place(slot, "value") : "";
            if (Member(slot, bounds, Value) is not { } packing) return null;
            fields.Add(new(slot.Name, place, packing));
        }

        return new StructPacking(type.Code(), type.Name, [.. fields]);
    }

    StructPacking? Tuple(INamedTypeSymbol type, Bounds? bounds)
    {
        var fields = new List<StateField>();
        foreach (IFieldSymbol item in type.TupleElements)
        {
            if (Value(item.Type, bounds) is not { } packing) return null;
            fields.Add(new(item.Name, $"value.Item{Literals.Number(fields.Count + 1)}", packing));
        }

        return new(type.Code(), Name: "", [.. fields]);
    }

    /// <summary>A struct of .NET that hides its fields, and whose constructor takes just these properties.</summary>
    StructPacking? Rebuilt(INamedTypeSymbol type, string[] properties, Bounds? bounds)
    {
        var fields = new List<StateField>();
        foreach (string name in properties)
        {
            IPropertySymbol property = type.GetMembers(name).OfType<IPropertySymbol>().First();
            if (Value(property.Type, bounds) is not { } packing) return null;
            fields.Add(new(name, $"value.{name}", packing));
        }

        return new(type.Code(), type.Name, [.. fields], IsRebuilt: true);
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
