namespace CpAgents.Generators;

sealed class SystemParser(ClassContext context)
{
    static readonly string[] Strategies = ["All", "Interleaved", "Maximal", "Largest"];

    readonly List<NamedValue> parts = [], settings = [];

    public static Parsed<SystemModel> Parse(INamedTypeSymbol type, Compilation compilation)
    {
        var context = new ClassContext(type, compilation, "a system");
        SystemModel? model = !type.IsMarkedAgent() && context.CanExtend() && !type.IsRecord ? new SystemParser(context).Parse() : null;
        return new(model, context.Problems);
    }

    /// <summary>Whether a field of the type holds agents or systems.</summary>
    public static bool Holds(ITypeSymbol type, Compilation compilation) => Subtypes.MayBePart(type.Innermost(), compilation);

    SystemModel? Parse()
    {
        INamedTypeSymbol type = context.Type;
        bool needsBase = type.BaseType is null or { SpecialType: SpecialType.System_Object };
        if (!needsBase && !type.BaseType!.IsSystem())
        {
            if (!context.IsRefused)
                context.Unsupported($"its base class '{type.BaseType!.Name}' is no system. Mark that [AgentSystem] too, or remove it");
            return null;
        }

        foreach (INamedTypeSymbol part in context.Chain) SortFields(part);
        var rules = new List<RuleModel>();
        var properties = new List<PropertyModel>();
        foreach ((ISymbol member, string mark) in type.MarkedMembers().Where(pair => SymbolFacts.IsSystemMark(pair.Mark)))
        {
            if (member is IMethodSymbol method && mark == "Composable" && RuleParser.Parse(context, method) is { } rule) rules.Add(rule);
            if (member is IPropertySymbol property && mark != "Composable" && Property(property, mark) is { } model) properties.Add(model);
        }

        SystemDefaults defaults = Defaults(type.Attribute("AgentSystemAttribute")!);
        ConstructorModel? constructor = ConstructorParser.Parse(context);
        return new(context.ToModel(), needsBase, defaults, [.. parts], [.. settings], [.. rules], [.. properties], constructor);
    }

    void SortFields(INamedTypeSymbol part)
    {
        foreach (IEventSymbol member in Slot.Events(part)) context.Report(Rules.SystemState, member, member.Name, "remove the event");
        foreach (Slot slot in Slot.Of(part).Where(slot => context.Resolves(slot.Type)))
        {
            bool holds = Holds(slot.Type, context.Compilation);
            if (!holds && Advice(slot) is { } advice) context.Report(Rules.SystemState, slot.Declared, slot.Name, advice);
            else if (context.CanName(slot.Type)) (holds ? parts : settings).Add(new(slot.Name, context.Access.Value(slot, "this")));
        }
    }

    string? Advice(Slot slot)
    {
        if (Immutability.MutablePart(slot.Type, context.Compilation) is not { } part)
        {
            bool changes = slot.IsParameter ? CapturedParameters.IsChanged(slot, context.Compilation) : !slot.Field.IsReadOnly;
            return changes ? "make it a readonly member, or move it into an agent" : null;
        }

        if (slot.Type.Innermost() is INamedTypeSymbol { TypeKind: TypeKind.Class } held && held.MarkedMembers().Any())
            return $"mark '{held.Name}' as an [Agent] or an [AgentSystem]";
        return Subtypes.PartIn(part, context.Compilation) is not null
            ? $"agents inside a '{slot.Type.Short()}' would be left out. Hold them in fields, arrays or a nested [AgentSystem]"
            : $"'{part.Short()}' is mutable. Use an ImmutableArray or another immutable type, or move it into an agent";
    }

    PropertyModel? Property(IPropertySymbol property, string mark)
    {
        if (!context.Resolves(property.Type)) return null;
        bool fits = mark switch
        {
            "Temporal" => property.Type.IsOurs("Formula"),
            "Measure" => Numbers.IsNumber(property.Type),
            _ => property.Type.SpecialType == SpecialType.System_Boolean,
        };
        string? fault = property.IsIndexer ? "is an indexer"
            : property.GetMethod is null ? "has no getter"
            : !fits ? $"is of the type '{property.Type.Short()}'"
            : mark is not ("Temporal" or "Measure") && property.Marks().First(other => other != "Measure") is var first && first != mark
                ? $"is also [{first}], and each result needs a name of its own"
            : null;
        if (fault is null) return new(property.Name, mark, context.Access.Value(property, "this"));
        Signatures.Report(context, property, mark, fault);
        return null;
    }

    SystemDefaults Defaults(AttributeData attribute)
    {
        Location location = attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation() ?? Location.None;
        void Report(string option, string valid) => context.Report(Rules.WrongOption, location, option, context.Type.Name, valid);

        string? strategy = Strategies.ElementAtOrDefault(attribute.Named("Strategy") as int? ?? 0);
        int best = attribute.Named("Best") as int? ?? 0;
        var semiring = attribute.Named("Semiring") as ITypeSymbol;
        if (strategy is null) Report("Strategy", "one of " + string.Join(", ", Strategies));
        if (best < 0) Report("Best", "1 or more, or 0 to keep every clique");
        if (semiring is not null && context.Resolves(semiring)
            && !(semiring.IsValueType && semiring.AllInterfaces.Any(face => face.ArgumentOf("CpAgents", "ISemiring").Same(semiring))))
            Report("Semiring", $"a struct that implements ISemiring of itself, which '{semiring.Short()}' is not");
        return new(strategy ?? Strategies[0], best, attribute.Named("CheckDeadlock") as bool? ?? true, semiring?.Code());
    }
}
