namespace CpAgents.Generators;

/// <summary>Reads a class that is marked <c>[AgentSystem]</c>.</summary>
sealed class SystemParser(ClassContext context)
{
    static readonly string[] Strategies = ["All", "Interleaved", "Maximal", "Largest"];

    readonly List<NamedValue> parts = [];
    readonly List<NamedValue> settings = [];

    public static Parsed<SystemModel> Parse(INamedTypeSymbol type, Compilation compilation)
    {
        var context = new ClassContext(type, compilation, "a system");
        if (type.IsMarkedAgent() || !context.CanExtend() || type.IsRecord) return new(null, context.Problems);
        SystemModel? model = new SystemParser(context).Parse();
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
        foreach ((ISymbol member, string mark) in type.MarkedMembers().Where(pair => MarkFacts.IsSystemMark(pair.Mark)))
        {
            if (member is IMethodSymbol method && mark == "Composable" && RuleParser.Parse(context, method) is { } rule) rules.Add(rule);
            if (member is IPropertySymbol property && mark != "Composable" && Property(property, mark) is { } model) properties.Add(model);
        }

        EquatableArray<SetupModel> setups = [.. SetupParser.Parse(context)];
        SystemDefaults defaults = Defaults();
        ConstructorModel? constructor = ConstructorParser.Parse(context);
        TypeArgumentsModel typeArguments = new TypeArgumentParser(context).Parse();
        return new(context.ToModel(), needsBase, defaults, [.. parts], [.. settings], [.. rules], [.. properties], constructor)
        {
            TypeArguments = typeArguments,
            Setups = setups,
        };
    }

    void SortFields(INamedTypeSymbol part)
    {
        foreach (IEventSymbol member in Slot.Events(part)) context.Report(Rules.SystemState, member, member.Name, "remove the event");
        foreach (Slot slot in Slot.Of(part).Where(slot => context.Resolves(slot.Type)))
        {
            bool holds = Holds(slot.Type, context.Compilation);
            if (!holds && Advice(slot) is { } advice)
            {
                context.Report(Rules.SystemState, slot.Declared, slot.Name, advice);
            }
            else if (context.CanName(slot.Type))
            {
                List<NamedValue> declared = holds ? parts : settings;
                declared.Add(new(slot.Name, context.Access.Value(slot, "this")));
            }
        }
    }

    string? Advice(Slot slot)
    {
        if (Immutability.ChangingPart(slot, context.Compilation) is not { } part)
            return slot.IsSteady(context.Compilation) ? null : "make it a readonly member, or move it into an agent";

        if (slot.Type.Innermost() is INamedTypeSymbol { TypeKind: TypeKind.Class } held && held.MarkedMembers().Any())
            return $"mark '{held.Name}' as an [Agent] or an [AgentSystem]";
        return Subtypes.PartIn(part, context.Compilation) is not null
            ? $"agents inside a '{slot.Type.Short()}' would be left out. Hold them in fields, arrays or a nested [AgentSystem]"
            : $"'{part.Short()}' is mutable. Use an ImmutableArray or another immutable type, or move it into an agent";
    }

    PropertyModel? Property(IPropertySymbol property, string mark)
    {
        if (!context.Resolves(property.Type)) return null;
        string kind = property.Type.IsOurs("StepProperty") ? "Steps" : mark;
        if (Fault(property, mark) is not { } fault) return new(property.Name, kind, context.Access.Value(property, "this"));
        Signatures.Report(context, property, mark, fault);
        return null;
    }

    static string? Fault(IPropertySymbol property, string mark)
    {
        if (property.IsIndexer) return "is an indexer";
        if (property.GetMethod is null) return "has no getter";
        if (mark != "Always" && property.Type.IsOurs("StepProperty")) return "is a StepProperty, which takes [Always]";
        bool fits = mark switch
        {
            "Temporal" => property.Type.IsOurs("Formula"),
            "Always" when property.Type.IsOurs("StepProperty") => true,
            "Measure" => Numbers.IsNumber(property.Type),
            _ => property.Type.SpecialType == SpecialType.System_Boolean,
        };
        if (!fits) return $"is of the type '{property.Type.Short()}'";
        if (mark is "Temporal" or "Measure") return null;
        string first = property.Marks().First(other => other != "Measure");
        return first == mark ? null : $"is also [{first}], and each result needs a name of its own";
    }

    SystemDefaults Defaults()
    {
        string? strategy = Strategies.ElementAtOrDefault(Option("Strategy") as int? ?? 0);
        if (strategy is null) ReportOption("Strategy", "one of " + string.Join(", ", Strategies));
        int best = Option("Best") as int? ?? 0;
        if (best < 0) ReportOption("Best", "1 or more, or 0 to keep every clique");
        var semiring = Option("Semiring") as ITypeSymbol;
        if (semiring is not null && context.Resolves(semiring)) JudgeSemiring(semiring);
        return new(strategy ?? Strategies[0], best, Option("CheckDeadlock") as bool? ?? true, semiring?.Code());
    }

    void JudgeSemiring(ITypeSymbol semiring)
    {
        bool isSemiring = semiring.AllInterfaces.Any(face => face.ArgumentOf("CpAgents", "ISemiring").Same(semiring));
        if (!semiring.IsValueType || !isSemiring)
            ReportOption("Semiring", $"a struct that implements ISemiring of itself, which '{semiring.Short()}' is not");
        else if (context.WhyUnnameable(semiring) is { } reason)
            ReportOption("Semiring", $"a type that has a name in other files: {reason}");
        else
            context.CanName(semiring);
    }

    AttributeData? Naming(string option) => context.Type.AndBases().Naming("AgentSystemAttribute", option);

    object? Option(string name) => Naming(name)?.Named(name);

    void ReportOption(string option, string valid)
    {
        Location location = Naming(option)?.ApplicationSyntaxReference?.GetSyntax().GetLocation() ?? Location.None;
        context.Report(Rules.WrongOption, location, option, context.Type.Name, valid);
    }
}
