using static CpAgents.Generators.CodeWriter;

namespace CpAgents.Generators;

/// <summary>Emits the action union: an <c>Add</c> for each of the agent's own action types.</summary>
static class ProposalsEmitter
{
    const string Targets = $"scoped global::System.ReadOnlySpan<{Api}.AgentRef> to = default";
    const string Target = $"{Api}.AgentRef to";

    public static void Emit(CodeWriter code, ProposalsModel proposals, IEnumerable<HandlerModel> handlers)
    {
        (HandlerModel Handler, string Number)[] actions =
            [.. handlers.Select((handler, number) => (handler, Literals.Number(number))).Where(pair => pair.handler.Role == Role.Action)];
        code.Line("/// <summary>Takes the actions that this agent would like to perform.</summary>");
        code.Open($"{proposals.Accessibility} readonly ref struct Proposals").Line($"""
            private readonly {Contract}.ProposalSink sink;

            internal Proposals({Contract}.ProposalSink sink) => this.sink = sink;
            """).Gap();
        foreach ((HandlerModel handler, string number) in actions.Where(pair => !pair.Handler.IsActionHidden))
            Overloads(code, handler.ActionType, number, isOpen: false);
        if (proposals.IsOpen)
        {
            Overloads(code, "TAction", "HandlerOf<TAction>()", isOpen: true);
            code.Block("private static int HandlerOf<TAction>()",
            [
                .. actions.Select(pair => $"if (typeof(TAction) == typeof({pair.Handler.ActionType})) return {pair.Number};"),
                """throw new global::System.InvalidOperationException($"Add an [Action] method for {typeof(TAction).Name}.");""",
            ]);
        }

        code.Close();
    }

    /// <summary>Stands in for the unions that could not be generated, so that the compiler reports the cause and nothing else.</summary>
    public static string StandIn()
    {
        CodeWriter code = new CodeWriter(silencedWarnings: []).Line("namespace CpAgents;").Gap();
        Emit(code, new("public", IsOpen: true), []);
        return code.ToString();
    }

    static void Overloads(CodeWriter code, string action, string number, bool isOpen)
    {
        string plain = isOpen ? "Add<TAction>" : "Add";
        string valued = isOpen ? "Add<TAction, TPreference>" : "Add<TPreference>";
        const string Semiring = $"where TPreference : struct, {Api}.ISemiring<TPreference>";
        code.Line($$"""
            /// <summary>Proposes an action, with an optional preference and explicit targets.</summary>
            internal void {{plain}}({{action}} action, int? preference = null, {{Targets}}) =>
                sink.Add({{number}}, in action, preference, to);

            /// <summary>Proposes an action to an explicit target.</summary>
            internal void {{plain}}({{action}} action, {{Target}}) =>
                sink.Add({{number}}, in action, null, to);

            /// <summary>Proposes an action to an explicit target, with a preference.</summary>
            internal void {{plain}}({{action}} action, int? preference, {{Target}}) =>
                sink.Add({{number}}, in action, preference, to);

            /// <summary>Proposes an action with a preference of the system's semiring, and optional explicit targets.</summary>
            internal void {{valued}}({{action}} action, TPreference preference, {{Targets}})
                {{Semiring}} => sink.AddValued({{number}}, in action, preference, to);

            /// <summary>Proposes an action to an explicit target, with a preference of the system's semiring.</summary>
            internal void {{valued}}({{action}} action, TPreference preference, {{Target}})
                {{Semiring}} => sink.AddValued({{number}}, in action, preference, to);
            """).Gap();
    }
}
