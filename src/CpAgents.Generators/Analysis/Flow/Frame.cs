namespace CpAgents.Generators;

/// <summary>One call of a method or a lambda: says what each of its expressions may point to, given its receiver and arguments.</summary>
/// <remarks>Where it is in doubt it says "nothing", so that no right program is refused. The runtime checks what is left.</remarks>
sealed partial class Frame
{
    readonly Bodies bodies;
    readonly Binding self;
    readonly EquatableArray<Binding> arguments;
    readonly Frame? caller;
    readonly int depth;

    // The results of calls are shared with all callees, or methods that call each other would take exponential time.
    readonly Dictionary<ResultKey, Aliases> results;

    // A lambda or a local function also sees the variables of the frames around it.
    readonly IOperation? function;
    readonly Frame? outer;

    // The body whose result is being worked out, if that is what the frame is for.
    IOperation? evaluated;
    Dictionary<IOperation, Aliases>? values;
    Dictionary<(ISymbol Variable, bool ByReference, int Since), Aliases>? variables;

    public Frame(Bodies bodies, Binding self, EquatableArray<Binding> arguments)
    {
        this.bodies = bodies;
        this.self = self;
        this.arguments = arguments;
        results = [];
    }

    /// <summary>The frame of a method whose result is wanted by a caller.</summary>
    Frame(Binding self, EquatableArray<Binding> arguments, Frame caller)
    {
        bodies = caller.bodies;
        this.self = self;
        this.arguments = arguments;
        this.caller = caller;
        results = caller.results;
        depth = caller.depth + 1;
    }

    /// <summary>The frame of a lambda or a local function that stands in the code of an outer frame.</summary>
    Frame(Frame outer, IOperation function, EquatableArray<Binding> arguments, Frame caller) : this(outer.self, arguments, caller)
    {
        this.outer = outer;
        this.function = function;
    }

    /// <summary>The frame of the member in whose body this one's code stands.</summary>
    public Frame Outermost => outer?.Outermost ?? this;

    /// <summary>What tells two calls of one member apart.</summary>
    public object Identifier => (self, arguments);

    /// <summary>Whose memory the captured variables are, if this is a lambda that is kept and called again in later states.</summary>
    Owner? Keeper { get; init; }

    /// <summary>The frame of a call of a lambda or a local function.</summary>
    public static Frame Of(Closure closure)
    {
        // The walker calls it, and not a frame that waits for its result, so the depth starts again.
        var walker = new Frame(closure.Frame.bodies, Binding.None, []);
        return new(closure.Frame, closure.Function, closure.Arguments, caller: walker) { Keeper = closure.Keeper };
    }

    public Binding Bind(IOperation? value) => value is null ? Binding.None : new(VariableOf(value), ValueOf(value));

    public EquatableArray<Binding> Bind(ImmutableArray<IArgumentOperation> passed) =>
        [.. passed.OrderBy(argument => argument.Parameter?.Ordinal).Select(BindArgument)];

    /// <summary>The memory that is changed by assigning to the expression.</summary>
    public Aliases VariableOf(IOperation variable) => variable switch
    {
        IFieldReferenceOperation { Field.RefKind: not RefKind.None, Instance: { } holder } field =>
            ValueOf(holder).At(field.Field.Name).Itself,
        IFieldReferenceOperation { Field.IsReadOnly: true } => Aliases.None,
        IFieldReferenceOperation field => MemberOf(field.Instance, field.Field),
        IArrayElementReferenceOperation element => ValueOf(element.ArrayReference).Itself,
        IImplicitIndexerReferenceOperation element => ValueOf(element.Instance).Itself,
        IInlineArrayAccessOperation element => VariableOf(element.Instance),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => self.Variable,
        IParameterReferenceOperation parameter when IsCaptured(parameter) => CapturedVariable(parameter.Parameter),
        IParameterReferenceOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } => Assigned(variable, byReference: true),
        ILocalReferenceOperation { Local.RefKind: RefKind.Ref } => Assigned(variable, byReference: true),
        ILocalReferenceOperation or IParameterReferenceOperation => KeptVariable(variable.Variable()!),
        IConditionalOperation { IsRef: true, WhenFalse: { } otherwise } choice => VariableOf(choice.WhenTrue) | VariableOf(otherwise),
        IPropertyReferenceOperation { Property: { RefKind: not RefKind.None, GetMethod: { } getter } } read =>
            Returned(CallOf(getter, read.Instance, read.Arguments), byReference: true),
        IInvocationOperation { TargetMethod.RefKind: not RefKind.None } call => Returned(CallOf(call), byReference: true),
        _ => Aliases.None,
    };

    /// <summary>The memory that is changed by assigning to a member of an object or a struct, or to a static one.</summary>
    public Aliases MemberOf(IOperation? instance, ISymbol member)
    {
        if (instance is null) return Aliases.Of(new Memory(Owner.Static, Identity(member)));
        return Aliases.Of(Inside(instance).Memory.Select(memory => Through(memory, member, Owner.State)));
    }

    /// <summary>The memory that changes when a value is changed in place. For a struct that is no view, it is its variable.</summary>
    public Aliases Inside(IOperation instance) =>
        instance.Type is { IsValueType: true } type && !KnownApi.IsView(type) ? VariableOf(instance) : ValueOf(instance).Itself;

    /// <summary>What the value of an expression may point to.</summary>
    public Aliases ValueOf(IOperation value)
    {
        if (value is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }) return self.Value;
        if (value.Type is not { } type || !bodies.MayChange(type)) return Aliases.None;

        // However an agent was come by, it is one of the system's. Constructors, which make agents, may change them.
        if (type.IsAgent() || type.IsSystem()) return Model.Value;
        values ??= [];
        if (values.TryGetValue(value, out Aliases? known)) return known;
        Aliases found = Evaluate(value);
        if (found.Memory.Any(memory => memory.Owner == Owner.State) && Subtypes.MayBePart(type, bodies.Compilation)) found = Model.Value;
        values[value] = found;
        return found;
    }

    /// <summary>An agent or a system as the receiver of its own methods.</summary>
    public static Binding Model { get; } = Binding.OfValue(Aliases.Of(new Memory(Owner.State, null)));

    /// <summary>One symbol for a member, its overrides, its backing field and its forms in generic classes.</summary>
    public static ISymbol Identity(ISymbol member) =>
        Slot.Definition((member as IFieldSymbol)?.AssociatedSymbol ?? member).AndOverridden().Last().OriginalDefinition;

    Aliases Evaluate(IOperation value) => value switch
    {
        IConversionOperation { OperatorMethod: { } method } conversion when bodies[method].Length > 0 =>
            Returned(new(method, Binding.None, [Bind(conversion.Operand)]), byReference: false),
        IConversionOperation conversion => ValueOf(conversion.Operand),
        IFieldReferenceOperation field => Read(field.Instance, field.Field, field.Field.Type),
        IPropertyReferenceOperation read when IsStored(read.Property) => Read(read.Instance, read.Property, read.Property.Type),
        IPropertyReferenceOperation { Property.GetMethod: { } getter } read =>
            Returned(CallOf(getter, read.Instance, read.Arguments), byReference: false),
        IArrayElementReferenceOperation { Indices: [var index] } slice when index.Type.Is("System", "Range") =>
            ValueOf(slice.ArrayReference).ShallowCopy,
        IArrayElementReferenceOperation element => ValueOf(element.ArrayReference).At(Aliases.Element),
        IImplicitIndexerReferenceOperation element => Indexed(element),
        IParameterReferenceOperation parameter when IsCaptured(parameter) => Read(self.Value, parameter.Parameter, value.Type!),
        ILocalReferenceOperation or IParameterReferenceOperation =>
            Assigned(value, byReference: false) | KeptObject(value.Variable()!, value.Type!),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.PatternInput } input =>
            input.Matched() is { } matched ? ValueOf(matched) : Aliases.None,
        IConditionalAccessInstanceOperation continued => continued.Accessed() is { } accessed ? ValueOf(accessed) : Aliases.None,
        IConditionalAccessOperation access => ValueOf(access.WhenNotNull),
        IAssignmentOperation assignment => ValueOf(assignment.Value),
        ISwitchExpressionOperation choice => Aliases.Union(choice.Arms.Select(arm => ValueOf(arm.Value))),
        IConditionalOperation or ICoalesceOperation or ITranslatedQueryOperation => Aliases.Union(value.ChildOperations.Select(ValueOf)),
        IDelegateCreationOperation made => Aliases.Of(new Closure(made.Target, this)),
        IInvocationOperation call => Returned(CallOf(call), byReference: false),
        _ => Created(value),
    };

    Aliases Indexed(IImplicitIndexerReferenceOperation element)
    {
        Aliases collection = ValueOf(element.Instance);
        if (!element.Argument.Type.Is("System", "Range")) return collection.At(Aliases.Element);
        return KnownApi.IsView(element.Type!) ? collection : collection.ShallowCopy;
    }

    /// <summary>Whether reading the property just reads a field of this compilation.</summary>
    bool IsStored(IPropertySymbol property) =>
        property is { IsIndexer: false, GetMethod: { } getter }
        && (property.ContainingType.IsAnonymousType || property.IsInSource(bodies.Compilation)) && bodies[getter].Length == 0;

    Aliases Read(IOperation? instance, ISymbol member, ITypeSymbol type)
    {
        if (instance is not null) return Read(ValueOf(instance), member, type);
        if (member.ContainingType.IsFramework()) return Aliases.None;
        if (type.TypeKind != TypeKind.Delegate) return Aliases.Of(new Memory(Owner.Static, Identity(member)));
        IOperation? initial = bodies[member].OfType<ISymbolInitializerOperation>().FirstOrDefault()?.Value;
        if (initial is null || depth >= DeepestReturn) return Aliases.None;
        IEnumerable<Closure> closures = new Frame(Binding.None, [], caller: this).ValueOf(initial).Closures;
        return Aliases.Of(closures.Select(closure => closure with { Keeper = Owner.Static }));
    }

    Aliases Read(Aliases holder, ISymbol member, ITypeSymbol type)
    {
        if (holder.IsEmpty) return Aliases.None;
        if (Definitions.StepTo(member) is not { } step) return holder;
        bool isState = type.IsStorage() || SystemParser.Holds(type, bodies.Compilation) || bodies.HoldsHelper(member, type);
        Owner owner = isState ? Owner.State : Owner.Configuration;
        return holder.Inside(step) | Aliases.Of(holder.Memory.Select(memory => Through(memory, member, owner)));
    }

    /// <summary>The first member on the way from an agent or a system decides whose the memory is, and gives it its name.</summary>
    static Memory Through(Memory holder, ISymbol member, Owner owner) => holder.Member is null ? new(owner, Identity(member)) : holder;

    // In an initializer, or in the constructor's call of its base, the name means the parameter itself.
    static bool IsCaptured(IParameterReferenceOperation use) =>
        use.Parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor }
        && use.Root() is not (IConstructorBodyOperation or ISymbolInitializerOperation);

    Aliases CapturedVariable(IParameterSymbol parameter)
    {
        Aliases holder = parameter.ContainingType.IsValueType ? self.Variable : self.Value;
        return Aliases.Of(holder.Memory.Select(memory => Through(memory, parameter, Owner.Configuration)));
    }

    Binding BindArgument(IArgumentOperation argument) =>
        argument.Parameter is { RefKind: RefKind.None } ? Binding.OfValue(ValueOf(argument.Value)) : Bind(argument.Value);
}
