using CpAgents.Contract;

namespace CpAgents;

/// <summary>Runs a protocol. Its whole state is one stage of its <see cref="LabelAutomaton"/>.</summary>
sealed class ProtocolDriver : AgentDriver
{
    // Handlers are numbered without gaps: tick end, the kinds of action, and then proposing if there is any.
    const int TickEnd = 0, FirstKind = 1;

    readonly string name, file;
    readonly int line;
    readonly string[] states;
    readonly string?[] reasons;
    readonly ProtocolTransition[] transitions;
    readonly AgentRef[] actors;
    readonly ActionKind[] kinds;
    readonly int[] firstLetters;
    readonly (ActionPattern Pattern, int Handler)[][] proposals;
    readonly LabelAutomaton automaton;
    readonly StageCodec codec;
    readonly int[] urgent;
    int stage;

    public ProtocolDriver(
        string name, string[] states, ProtocolTransition[] transitions, List<ActionPattern> watched,
        HashSet<int> urgent, string file, int line)
    {
        (this.name, this.states, this.transitions, this.file, this.line) = (name, states, transitions, file, line);
        this.urgent = [.. urgent.Order()];
        reasons = new string?[states.Length];
        ActionPattern[] patterns = [.. transitions.SelectMany(transition => transition.Label), .. watched];
        actors = [default, .. patterns.Select(pattern => pattern.Actor).Where(actor => !actor.IsNone).Distinct()];
        kinds =
        [
            .. patterns.GroupBy(pattern => (pattern.Type, pattern.IsOwn))
                .Select(kind => kind.First().CreateKind(kind.Key.IsOwn, [.. kind.Select(one => one.Value).OfType<object>().Distinct()])),
        ];

        List<Letter> letters = [];
        firstLetters = new int[kinds.Length];
        foreach ((int k, ActionKind kind) in kinds.Index())
        {
            firstLetters[k] = letters.Count;
            foreach (AgentRef actor in kind.IsOwn ? actors[..1] : actors)
                letters.AddRange(kind.Values.Append(null).Select(value => new Letter(kind.Type, kind.IsOwn, actor, value)));
        }

        automaton = new(states.Length, transitions, letters, urgent);
        codec = new(this);
        var own = (
            from transition in transitions
            from pattern in transition.Label
            where pattern.IsOwn
            let handler = FirstKind + Array.FindIndex(kinds, kind => kind.IsOwn && kind.Type == pattern.Type)
            select (transition.From, Proposal: (pattern, handler))).ToLookup(pair => pair.From, pair => pair.Proposal);
        proposals = [.. Enumerable.Range(0, states.Length).Select(state => own[state].ToArray())];
    }

    public int State => automaton.StateOf(stage);

    public AgentDriver Declare(AgentBuilder builder)
    {
        builder.Begin(name, ContractVersion.Current);
        builder.Field("State", codec);

        // Labels name agents, which symmetry must know; and only protocols with one automaton are alike.
        builder.Setting("Transitions", string.Join("; ", transitions.Select(t => $"{states[t.From]} {Show(t)} {states[t.To]}")));
        builder.Setting("Urgent", string.Join(", ", urgent));
        foreach ((int i, AgentRef actor) in actors.Index().Skip(1)) builder.Setting($"Participants[{i - 1}]", actor);

        builder.Hook(TickEnd, HandlerRole.TickEnd, "Advance", chooses: Array.Exists(automaton.Targets, targets => targets.Length > 1));
        foreach ((int k, ActionKind kind) in kinds.Index()) kind.Declare(builder, FirstKind + k);
        if (Array.Exists(kinds, kind => kind.IsOwn))
            builder.Hook(FirstKind + kinds.Length, HandlerRole.Proposes, "Propose", chooses: false);
        return this;
    }

    public override void Pack(ref BitWriter writer) => codec.Write(ref writer, in stage);

    public override void Unpack(ref BitReader reader) => codec.Read(ref reader, ref stage);

    public override Reaction Run(int handler, HandlerCall call)
    {
        switch (handler)
        {
            case var _ when handler == FirstKind + kinds.Length:
                foreach ((ActionPattern pattern, int own) in proposals[State]) pattern.Propose!(call.Proposals, own);
                return Reaction.Accept;
            case TickEnd:
                int[] targets = automaton.Targets[stage];
                return MoveTo(
                    targets.Length == 0 ? LabelAutomaton.Dead : targets[targets.Length == 1 ? 0 : call.Choice.Below(targets.Length)]);
            default:
                ActionKind kind = kinds[handler - FirstKind];
                int actor = kind.IsOwn ? 0 : Math.Max(0, Array.IndexOf(actors, (AgentRef)call.Actor));
                return MoveTo(
                    automaton.Next(stage, firstLetters[handler - FirstKind] + (actor * (kind.Values.Length + 1)) + kind.Classify(call)));
        }
    }

    static string Show(ProtocolTransition transition) => $"{{{string.Join<ActionPattern>(", ", transition.Label)}}}";

    Reaction MoveTo(int next)
    {
        if (next == LabelAutomaton.Dead) return Reaction.Refuse(reasons[State] ??= Explain(State), file, line);
        stage = next;
        return Reaction.Accept;
    }

    string Explain(int state) =>
        string.Join(" or ", transitions.Where(transition => transition.From == state).Select(Show)) is { Length: > 0 } labels
            ? $"in state {states[state]} it allows only {labels}"
            : $"in state {states[state]} it allows nothing";

    sealed class StageCodec(ProtocolDriver owner) : Codec<int>(BitsFor((ulong)owner.automaton.Stages - 1))
    {
        public override void Write(ref BitWriter writer, in int value) => writer.Write((ulong)value, Bits);

        public override void Read(ref BitReader reader, ref int value) => value = (int)reader.Read(Bits);

        internal override StateValue Describe(ref BitReader reader)
        {
            int stage = (int)reader.Read(Bits), state = owner.automaton.StateOf(stage);
            return new(StateValueKind.Symbol, stage == state ? owner.states[state] : $"{owner.states[state]} (label {stage})");
        }
    }
}
