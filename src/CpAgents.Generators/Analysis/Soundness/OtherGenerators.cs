namespace CpAgents.Generators;

/// <summary>
/// Source generators do not see each other's code. This compares the finished class with what our generator declared for it, and
/// reports the additions that a search would miss. Those that never change are harmless.
/// </summary>
sealed class OtherGenerators(INamedTypeSymbol type, GeneratedPart generated, Bodies bodies)
{
    const string MoveStruct = "Use a struct that is written by hand, or the number that this one wraps";

    readonly INamedTypeSymbol[] chain = [.. type.AndBases().Where(part => part.IsInSource(bodies.Compilation)).Reverse()];

    public static IEnumerable<Diagnostic> Judge(INamedTypeSymbol type, Bodies bodies)
    {
        if (GeneratedPart.Of(type) is { } generated) return new OtherGenerators(type, generated, bodies).Additions();

        // The generator leaves out a class that it has reported. If there is nothing to report, it has never seen this one.
        if (type is not { TypeKind: TypeKind.Class, Name.Length: > 0 } || (type.IsMarkedAgent() && type.IsMarkedSystem())) return [];
        EquatableArray<Problem> problems = type.IsMarkedAgent()
            ? AgentParser.Parse(type, bodies.Compilation).Problems
            : SystemParser.Parse(type, bodies.Compilation).Problems;
        if (problems.Count > 0) return [];
        const string Cure = "the class gets no generated code and cannot run. Put the attribute on a part of the class in ordinary source";
        return [Diagnostic.Create(Rules.AddedByGenerator, type.Place(), type.IsMarkedAgent() ? "[Agent]" : "[AgentSystem]", Cure)];
    }

    // Only a partial type can be added to. Reading the generated code back is slow, so it waits until something could be missing.
    Diagnostic[] Additions()
    {
        IEnumerable<Diagnostic> inClass = chain.Any(HasSeveralParts) ? Fields().Concat(Marks()) : [];
        Diagnostic[] found = [.. inClass, .. type.IsMarkedAgent() ? Structs() : []];
        return found.Length > 0 && generated.Runs ? found : [];
    }

    static bool HasSeveralParts(ITypeSymbol part) =>
        part.DeclaringSyntaxReferences.Count(reference => !Bodies.IsGenerated(reference.SyntaxTree)) > 1;

    IEnumerable<Diagnostic> Fields()
    {
        HashSet<string> declared = [.. generated.Declared("Field", "Setting", "Hold")];
        foreach (KeyValuePair<Slot, string> shown in StateParser.ShownNames(chain))
        {
            Slot slot = shown.Key;
            if (Bodies.IsGenerated(slot.Field) || declared.Contains(type.IsMarkedAgent() ? shown.Value : slot.Name)) continue;
            if (type.IsMarkedSystem() && Subtypes.PartIn(slot.Type, bodies.Compilation) is not null)
                yield return Report(slot.Declared, $"'{slot.Name}'", "the system would not hold it. Declare it in ordinary source");
            else if (type.IsMarkedAgent() && bodies.ChangingState.Includes(slot.Declared))
                yield return Report(slot.Declared, $"'{slot.Name}'", "it would be no part of the state. Declare it in ordinary source");
        }
    }

    IEnumerable<Diagnostic> Marks()
    {
        List<string> declared =
            [.. generated.Declared("Hook", "Initial", "Action", "Reacts", "Rule", "Property", "Temporal", "Steps", "Measure")];
        foreach ((ISymbol member, string mark) in type.MarkedMembers())
        {
            bool belongsHere = mark == "Initial" || MarkFacts.IsAgentMark(mark) == type.IsMarkedAgent();
            if (belongsHere && !declared.Remove(member.Name))
                yield return Report(member, $"'{member.Name}'", $"its [{mark}] would be ignored. Declare the member in ordinary source");
        }
    }

    IEnumerable<Diagnostic> Structs()
    {
        foreach (Slot slot in chain.SelectMany(Slot.Of).Where(slot => !Bodies.IsGenerated(slot.Field)))
        {
            if (Unpacked(slot.Type, depth: 0) is { } missed && bodies.ChangingState.Includes(slot.Declared))
                yield return Report(slot.Declared, missed, $"they would be no part of the state of '{slot.Name}'. {MoveStruct}");
        }

        foreach ((ISymbol member, string mark) in type.MarkedMembers())
        {
            if (mark != "Action" || member is not IMethodSymbol { Parameters: [var action, ..] }) continue;
            if (Unpacked(action.Type, depth: 0) is { } missed)
                yield return Report(action, missed, $"actions that differ only in them would be taken for one. {MoveStruct}");
        }
    }

    /// <summary>Describes the fields, somewhere in a packed value, that the generated codecs leave out. Null if there are none.</summary>
    string? Unpacked(ITypeSymbol value, int depth)
    {
        const int DeepestNesting = 32;
        if (depth > DeepestNesting) return null;
        if (value is INamedTypeSymbol named && HasSeveralParts(named) && generated.PackedMembers(named) is { } packed
            && Slot.Of(named).Select(slot => slot.Name).Except(packed).Any())
            return $"fields to '{named.Name}'";
        return Inside(value).Select(inner => Unpacked(inner, depth + 1)).FirstOrDefault(found => found is not null);
    }

    static IEnumerable<ITypeSymbol> Inside(ITypeSymbol value) => value switch
    {
        IArrayTypeSymbol array => [array.ElementType],
        INamedTypeSymbol named when named.IsFramework() || named.IsIn("CpAgents") => named.TypeArguments,
        INamedTypeSymbol { TypeKind: TypeKind.Struct } named => Slot.Of(named).Select(slot => slot.Type),
        _ => [],
    };

    // The user cannot edit a generated file, so what stands in one is reported at the class.
    Diagnostic Report(ISymbol at, string added, string consequence)
    {
        bool isEditable = at.Place().SourceTree == type.Place().SourceTree;
        return Diagnostic.Create(Rules.AddedByGenerator, isEditable ? at.Place() : type.Place(), added, consequence);
    }
}
