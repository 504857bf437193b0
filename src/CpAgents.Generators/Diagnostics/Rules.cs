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

    public static readonly DiagnosticDescriptor MisplacedMark = new(
        "CPA008", "The attribute has no effect here", "[{1}] on '{0}' would be ignored. {2}.", Declaration, Error, true);

    public static readonly DiagnosticDescriptor UnmarkedSubclass = new(
        "CPA009", "A subclass of an agent or system must be marked too",
        "The members of '{0}' would be left out, since only its base '{1}' is marked. Mark it [{2}] and make it partial.",
        Declaration, Error, true);

    public static readonly DiagnosticDescriptor NewerContract = new(
        "CPA010", "A library needs a newer CpAgents",
        "'{0}' in {1} was built for contract {2} of CpAgents, and this version knows only up to {3}. Update the CpAgents package.",
        Declaration, Error, true);

    public static readonly DiagnosticDescriptor OldLanguage = new(
        "CPA011", "The version of C# is too old",
        "{0} needs C# {1} or later, but the project uses C# {2}. Remove LangVersion from the project file, or raise it.",
        Declaration, Error, true);

    public static readonly DiagnosticDescriptor UnsupportedState = new(
        "CPA101", "State that the engine would miss", "'{0}' can change, but cannot be stored as state: {1}", State, Error, true);

    public static readonly DiagnosticDescriptor GrowingCollection = new(
        "CPA102", "A collection without a bound", "'{0}' can change, but cannot be stored as state: {1}", State, Error, true);

    public static readonly DiagnosticDescriptor HoldsAgent = new(
        "CPA103", "An agent holds another agent", "'{0}' would let this agent see another's state: {1}", State, Error, true);

    public static readonly DiagnosticDescriptor ChangingParameter = new(
        "CPA104", "A captured constructor parameter can change",
        "The constructor parameter '{0}' {1}, so it would be hidden state. Copy it to a field, and use only the field.",
        State, Error, true);

    public static readonly DiagnosticDescriptor SystemState = new(
        "CPA105", "A system has state of its own", "'{0}' can change, but only agents have state: {1}", State, Error, true);

    public static readonly DiagnosticDescriptor WrongBounds = new(
        "CPA106", "Wrong bounds", "The [{2}] on '{0}' {1}", State, Error, true);

    public static readonly DiagnosticDescriptor ReadonlyMutableStruct = new(
        "CPA107", "A readonly member of a mutable struct type",
        "'{0}' is readonly but '{1}' is a mutable struct, so changes would be lost. {2}.",
        State, Error, true);

    public static readonly DiagnosticDescriptor AddedByGenerator = new(
        "CPA108", "Another generator adds to a model",
        "Another source generator adds {0}, which CpAgents cannot see, so {1}", State, Error, true);

    public static readonly DiagnosticDescriptor ArrayIdentity = new(
        "CPA109", "A model depends on which array a field holds",
        "'{0}' {1}, but a state holds only the contents of an array, a collection or a record. {2}.", State, Error, true);

    public static readonly DiagnosticDescriptor UnpackedArgument = new(
        "CPA120", "A type argument cannot be packed", "'{0}' cannot be a type argument of '{1}', which packs it: {2}", State, Error, true);

    public static readonly DiagnosticDescriptor CollapsedHandlers = new(
        "CPA121", "Type arguments make two types one",
        "'{0}' has two {1} '{2}', which cannot be told apart. Wrap one of the two in a struct of its own.", State, Error, true);

    public static readonly DiagnosticDescriptor OutsideWorld = new(
        "CPA201", "A model depends on the world outside it", "'{0}' uses '{1}'{2}, which {3}", Soundness, Error, true);

    public static readonly DiagnosticDescriptor MutableStatic = new(
        "CPA202", "A model uses a mutable static",
        "'{0}' uses the mutable static '{1}'{2}, which is no part of any state. Keep it in an agent's field, or make it a constant.",
        Soundness, Error, true);

    public static readonly DiagnosticDescriptor WriteWhileReading = new(
        "CPA203", "A proposal, rule or property changes state",
        "'{0}' must change nothing, but changes '{1}'{2}. Move the change to an [Action], [Reacts], [TickStart] or [TickEnd] method.",
        Soundness, Error, true);

    public static readonly DiagnosticDescriptor Allocation = new(
        "CPA204", "An agent's method allocates",
        "'{0}' allocates {1}{2}, and may run for every state. Use a struct, a span or a loop, or make the value once in the constructor.",
        Performance, Info, true);

    public static readonly DiagnosticDescriptor ReadAtWrongTime = new(
        "CPA205", "State is read where there is no current state", "'{0}' reads the state '{1}'{2} {3}", Soundness, Error, true);

    public static readonly DiagnosticDescriptor HashOrder = new(
        "CPA206", "A model may depend on the order of an unordered collection",
        "'{0}' goes through '{1}'{2} in an order that {3}", Soundness, Warning, true);

    public static readonly DiagnosticDescriptor DiscardedValue = new(
        "CPA207", "A result is discarded", "'{0}' discards '{1}'{2}, so it has no effect. {3}.",
        Soundness, Warning, true);

    public static readonly DiagnosticDescriptor StoredClaim = new(
        "CPA208", "A property is worked out only once",
        "'{0}' is the same in every state, since {1}. Read the agents after its '=>'.", Soundness, Warning, true);

    public static readonly DiagnosticDescriptor StrayAgent = new(
        "CPA209", "A property or rule makes a new agent",
        "'{0}' makes a new '{1}'{2}, which the system does not hold and which never acts. Keep it in a field, or in '{{ get; }} = new()'.",
        Soundness, Warning, true);

    public static readonly DiagnosticDescriptor LostChange = new(
        "CPA210", "A change goes to a copy of a struct",
        "'{0}' changes only a copy of '{1}'{2}, so the change is lost. {3}.", Soundness, Warning, true);

    public static readonly DiagnosticDescriptor MissingOutput = new(
        "CPA301", "No resource gives an output",
        "'{0}' needs the output '{1}' for '{2}', but no resource gives it. Connect it to an agent that reacts to '{2}' with 'out {1}'.",
        Composition, Error, true);

    public static readonly DiagnosticDescriptor SeveralOutputs = new(
        "CPA302", "Several resources give one output",
        "'{0}' takes one '{1}' for '{2}', but both '{3}' and '{4}' give it. Connect only one, or take a 'ReadOnlySpan<{1}>'.",
        Composition, Error, true);

    public static readonly DiagnosticDescriptor DeadConnection = new(
        "CPA303", "No action can pass over a connection", "No action can pass from '{0}' to '{1}': {2}", Composition, Error, true);

    public static readonly DiagnosticDescriptor DeafTarget = new(
        "CPA304", "An explicit target does not react", "'{0}' cannot be a target of '{1}': {2}", Composition, Error, true);

    public static readonly DiagnosticDescriptor NotHeld = new(
        "CPA305", "The system does not hold a wired agent", "'{0}' is wired, but is no part of '{1}'. Keep it in a field of the system.",
        Composition, Error, true);

    public static readonly DiagnosticDescriptor NeverProposed = new(
        "CPA306", "An action is never proposed",
        "'{0}' never proposes '{1}', so '{2}' never runs. Propose it in a [Proposes] method, or use [Reacts] for another agent's action.",
        Composition, Warning, true);

    public static readonly DiagnosticDescriptor IdleRule = new(
        "CPA307", "A rule is about an action that nobody performs",
        "No agent of '{0}' performs '{1}', so the rule '{2}' never applies. Correct its parameters, or remove it.",
        Composition, Warning, true);

    public static readonly DiagnosticDescriptor AsymmetricRule = new(
        "CPA308", "A rule over one action type is asymmetric",
        "'{0}' answers differently when its two '{1}' actions swap places, but it must hold both ways round. Make it symmetric.",
        Composition, Warning, true);

    public static readonly DiagnosticDescriptor UnmetRule = new(
        "CPA309", "A required rule can never be met", "'{1}' can never happen, since the required rule '{0}' cannot be met: {2}",
        Composition, Warning, true);

    public static readonly DiagnosticDescriptor ConnectedTooEarly = new(
        "CPA310", "A resource is connected before it is made",
        "'{0}' is still null here, and Connect skips a null resource. Move the call below the line that assigns '{0}'.",
        Composition, Warning, true);

    public static readonly DiagnosticDescriptor UnfedReaction = new(
        "CPA311", "A reaction's output does not come from one earlier resource",
        "'{0}' takes one '{1}' for '{2}', but {3}", Composition, Error, true);
}
