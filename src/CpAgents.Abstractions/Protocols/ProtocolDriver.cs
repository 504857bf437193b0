using CpAgents.Contract;

namespace CpAgents;

/// <summary>Runs a protocol. Its whole state is one stage of its <see cref="LabelAutomaton"/>.</summary>
sealed class ProtocolDriver : AgentDriver
{
    // Handlers are numbered without gaps: tick end, the kinds of action, and then proposing if there is any.
    const int TickEnd = 0, FirstKind = 1;

    readonly ProtocolDefinition definition;
    readonly string file;
    readonly int line;
    readonly string?[] refusals;
    readonly AgentRef[] actors;
    readonly ActionKind[] kinds;

    // By kind: the number of its first letter. It has a letter for each actor and each value, and for all other values.
    readonly int[] firstLetters;
    readonly (ActionPattern Pattern, int Handler)[][] proposals;
    readonly LabelAutomaton automaton;
    readonly StageCodec codec;
    int stage;

    public ProtocolDriver(ProtocolDefinition definition, string file, int line)
    {
        this.definition = definition;
        this.file = file;
        this.line = line;
        int states = definition.States.Length;
        refusals = new string?[states];
        actors = definition.Actors;
        kinds = [.. definition.Patterns.GroupBy(pattern => (pattern.Type, pattern.IsOwn), (_, patterns) => KindOf([.. patterns]))];

        List<Letter> letters = [];
        firstLetters = new int[kinds.Length];
        foreach ((int k, ActionKind kind) in kinds.Index())
        {
            firstLetters[k] = letters.Count;
            foreach (AgentRef actor in kind.IsOwn ? actors[..1] : actors)
                letters.AddRange(kind.Values.Append(null).Select(value => new Letter(kind.Type, kind.IsOwn, actor, value)));
        }

        automaton = new(states, definition.Transitions, letters, definition.Urgent);
        codec = new(this);
        ILookup<int, ProtocolTransition> leaving = definition.Transitions.ToLookup(transition => transition.From);
        proposals = [.. Enumerable.Range(0, states).Select(state => ProposalsOf(leaving[state]))];
    }

    public int State => automaton.StateOf(stage);

    int ProposeHandler => FirstKind + kinds.Length;

    public AgentDriver Declare(AgentBuilder builder)
    {
        builder.Begin(definition.Name, ContractVersion.Current);
        builder.Field("State", codec);
        definition.DeclareSettings(builder);
        builder.Hook(TickEnd, HandlerRole.TickEnd, "Advance", chooses: Array.Exists(automaton.Targets, targets => targets.Length > 1));
        foreach ((int k, ActionKind kind) in kinds.Index()) kind.Declare(builder, FirstKind + k);
        if (Array.Exists(kinds, kind => kind.IsOwn)) builder.Hook(ProposeHandler, HandlerRole.Proposes, "Propose", chooses: false);
        return this;
    }

    public override void Pack(ref BitWriter writer) => codec.Write(ref writer, in stage);

    public override void Unpack(ref BitReader reader) => codec.Read(ref reader, ref stage);

    public override Reaction Run(int handler, HandlerCall call)
    {
        if (handler == TickEnd) return EndTick(call);
        if (handler != ProposeHandler) return See(handler - FirstKind, call);
        foreach ((ActionPattern pattern, int own) in proposals[State]) pattern.Propose!(call.Proposals, own);
        return Reaction.Accept;
    }

    static ActionKind KindOf(ActionPattern[] patterns)
    {
        List<object> values = [];
        foreach (ActionPattern pattern in patterns)
        {
            if (pattern.Value is { } value && !values.Exists(pattern.HasValue)) values.Add(value);
        }

        return patterns[0].CreateKind(patterns[0].IsOwn, [.. values]);
    }

    (ActionPattern Pattern, int Handler)[] ProposalsOf(IEnumerable<ProtocolTransition> transitions) =>
    [
        .. from transition in transitions
           from pattern in transition.Label
           where pattern.IsOwn
           select (pattern, FirstKind + Array.FindIndex(kinds, kind => kind.IsOwn && kind.Type == pattern.Type)),
    ];

    Reaction See(int kindNumber, HandlerCall call)
    {
        ActionKind kind = kinds[kindNumber];
        int actor = kind.IsOwn ? 0 : Math.Max(0, Array.IndexOf(actors, (AgentRef)call.Actor));
        int letter = firstLetters[kindNumber] + (actor * (kind.Values.Length + 1)) + kind.Classify(call);
        return MoveTo(automaton.Next(stage, letter));
    }

    Reaction EndTick(HandlerCall call)
    {
        int[] targets = automaton.Targets[stage];
        return MoveTo(targets.Length switch
        {
            0 => LabelAutomaton.Dead,
            1 => targets[0],
            _ => targets[call.Choice.Below(targets.Length)],
        });
    }

    Reaction MoveTo(int next)
    {
        if (next == LabelAutomaton.Dead) return Reaction.Refuse(refusals[State] ??= definition.ExplainRefusal(State), file, line);
        stage = next;
        return Reaction.Accept;
    }

    sealed class StageCodec(ProtocolDriver owner) : Codec<int>(BitsFor((ulong)owner.automaton.Stages - 1))
    {
        readonly string?[] names = new string?[owner.definition.States.Length];

        public override void Write(ref BitWriter writer, in int value) => writer.Write((ulong)value, Bits);

        public override void Read(ref BitReader reader, ref int value) => value = (int)reader.Read(Bits);

        internal override StateValue Describe(ref BitReader reader)
        {
            int stage = (int)reader.Read(Bits);
            int state = owner.automaton.StateOf(stage);
            string name = names[state] ??= owner.definition.NameOf(state);
            string progress = stage == state ? "" : FormattableString.Invariant($" (label {stage})");
            return new(StateValueKind.Symbol, name + progress) { BareText = PrintedValue.Print(owner.definition.States[state]) + progress };
        }
    }
}
