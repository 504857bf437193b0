using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace CpAgents.Generators;

/// <summary>Every rule. docs/diagnostics.md has a section for each.</summary>
static class Rules
{
    const string Declaration = "CpAgents.Declaration", State = "CpAgents.State";
    const string Soundness = "CpAgents.Soundness", Composition = "CpAgents.Composition", Performance = "CpAgents.Performance";

    public static readonly DiagnosticDescriptor NotPartial = new(
        "CPA001", "The type must be partial", "Add 'partial' to '{0}', so that the code of {1} can be generated", Declaration, Error, true);

    public static readonly DiagnosticDescriptor UnsupportedClass = new(
        "CPA002", "The class cannot be an agent or a system", "'{0}' cannot be {1}: {2}", Declaration, Error, true);

    public static readonly DiagnosticDescriptor WrongSignature = new(
        "CPA003", "Wrong signature", "[{1}] '{0}' {2}. Write it as '{3}'.", Declaration, Error, true);

    public static readonly DiagnosticDescriptor DuplicateHandler = new(
        "CPA004", "Two handlers for one type and role", "'{0}' and '{1}' are both {2}. Merge them into one.", Declaration, Error, true);

    public static readonly DiagnosticDescriptor NotPlain = new(
        "CPA005", "Actions and outputs must be plain values", "'{0}' cannot be {1}: {2}", Declaration, Error, true);

    public static readonly DiagnosticDescriptor ReservedName = new(
        "CPA006", "The name is taken by generated code", "The name '{0}' is needed for {1}. Rename this.", Declaration, Error, true);

    public static readonly DiagnosticDescriptor WrongOption = new(
        "CPA007", "Wrong option on a system", "{0} of '{1}' must be {2}", Declaration, Error, true);

    public static readonly DiagnosticDescriptor UnsupportedState = new(
        "CPA101", "State that the engine would miss", "'{0}' can change, but cannot be stored as state: {1}", State, Error, true);

    public static readonly DiagnosticDescriptor GrowingCollection = new(
        "CPA102", "A collection without a bound", "'{0}' can change, but cannot be stored as state: {1}", State, Error, true);

    public static readonly DiagnosticDescriptor HoldsAgent = new(
        "CPA103", "An agent holds another agent", "'{0}' would let this agent see another's state: {1}", State, Error, true);

    public static readonly DiagnosticDescriptor ChangingParameter = new(
        "CPA104", "A captured constructor parameter can change",
        "The constructor parameter '{0}' {1}, so it would be hidden state. Copy it to a field, and use only the field.", State, Error, true);

    public static readonly DiagnosticDescriptor SystemState = new(
        "CPA105", "A system has state of its own", "'{0}' can change, but only agents have state: {1}", State, Error, true);

    public static readonly DiagnosticDescriptor WrongBounds = new(
        "CPA106", "Wrong bounds", "The [Bounded] on '{0}' {1}", State, Error, true);

    public static readonly DiagnosticDescriptor ReadonlyMutableStruct = new(
        "CPA107", "A readonly member of a mutable struct type",
        "'{0}' is readonly but '{1}' is a mutable struct, so changes would be lost. Make '{1}' a readonly struct, or make '{0}' settable.",
        State, Error, true);
}
