using static CpAgents.Generators.CodeWriter;

namespace CpAgents.Generators;

/// <summary>Emits the generated part of an agent.</summary>
static class AgentEmitter
{
    public static string Emit(AgentModel agent) => ClassEmitter.File(agent.Class, Metadata(agent), [$"{Api}.IAgent"], code =>
    {
        code.Line("[global::System.Diagnostics.DebuggerBrowsable(global::System.Diagnostics.DebuggerBrowsableState.Never)]")
            .Line($"private {Contract}.AgentIdentity? __identity;").Gap()
            .Lines(agent.CopiedParameters).Gap()
            .Line($"{Contract}.AgentIdentity {Api}.IAgent.Identity => __identity ??= new {Contract}.AgentIdentity();").Gap();
        if (agent.NeedsConversion)
        {
            code.Line($"""
                /// <summary>A handle to the agent, with no access to its state.</summary>
                public static implicit operator {Api}.AgentRef({agent.Class.Type}? agent) => new {Api}.AgentRef(agent);
                """).Gap();
        }

        code.Open($"{Contract}.AgentDriver {Api}.IAgent.CreateDriver({Contract}.AgentBuilder builder)");
        bool runs = ClassEmitter.Guard(code, agent.Class, "Agent");
        if (runs) code.Line("return new __Driver(this, builder);");
        code.Close();
        if (agent.Proposals is { } proposals) ProposalsEmitter.Emit(code, proposals, agent.Handlers);
        if (!runs) return;

        var codecs = new CodecEmitter(agent.Class);
        codecs.State(code, agent);
        Driver(code, agent, codecs);
        codecs.Structs(code);
        code.Lines(OpenTypesOf(agent).Select((type, number) =>
            $"private interface {OpenTypes.Prefix}{Literals.Number(number)} : global::System.IEquatable<{type}> {{ }}"));
    });

    /// <summary>The attributes from which the analyzers of other assemblies learn what the agent does.</summary>
    static IEnumerable<string> Metadata(AgentModel agent)
    {
        foreach (HandlerModel handler in WithStandIns(agent))
        {
            if (handler.Role is not (Role.Action or Role.Reacts) || !handler.Arguments[0].IsPublished) continue;
            string action = $"typeof({handler.ActionType})";
            string targets = handler.MayTarget ? ", MayTarget = true" : "";
            string needs = Published("Needs", handler, Passed.Need);
            if (handler.Role == Role.Action)
                yield return $"[{Contract}.Performs({action}{needs}{targets})]";
            else
                yield return $"[{Contract}.ReactsTo({action}{Published("Gives", handler, Passed.Give)}{needs})]";
        }

        foreach (string open in agent.OpenClasses) yield return $"[{Contract}.Keeps(typeof({open}))]";
    }

    /// <summary>The types of actions and outputs that mention a type parameter. In a class that runs, no others are unpublished.</summary>
    static List<string> OpenTypesOf(AgentModel agent)
    {
        if (agent.Class.Refusal is not null) return [];
        IEnumerable<HandlerArgument> arguments = agent.Handlers.SelectMany(handler => handler.Arguments);
        return [.. arguments.Where(argument => !argument.IsPublished).Select(argument => argument.Type).Distinct()];
    }

    /// <summary>The handlers as attributes can name them, with the interface that stands for each open type.</summary>
    static IEnumerable<HandlerModel> WithStandIns(AgentModel agent)
    {
        List<string> open = OpenTypesOf(agent);
        return agent.Handlers.Select(handler => handler with { Arguments = [.. handler.Arguments.Select(StandIn)] });

        HandlerArgument StandIn(HandlerArgument argument) => open.IndexOf(argument.Type) is >= 0 and var number
            ? argument with { Type = $"{agent.Class.UnboundType}.{OpenTypes.Prefix}{Literals.Number(number)}", IsPublished = true }
            : argument;
    }

    static string Published(string name, HandlerModel handler, Passed kind)
    {
        string types = TypesOf(handler.All(kind).Where(argument => argument.IsPublished));
        return types.Length == 0 ? "" : $", {name} = new[] {{ {types} }}";
    }

    static string TypesOf(IEnumerable<HandlerArgument> arguments) =>
        string.Join(", ", arguments.Select(argument => $"typeof({argument.Type})"));

    static void Driver(CodeWriter code, AgentModel agent, CodecEmitter codecs)
    {
        code.Open($"private sealed class __Driver : {Contract}.AgentDriver").Line($"""
            private readonly {agent.Class.Type} agent;
            private readonly __State state;
            """).Gap();
        code.Block($"public __Driver({agent.Class.Type} agent, {Contract}.AgentBuilder builder)",
        [
            "this.agent = agent;",
            $"builder.Begin({Literals.Text(agent.Class.Name)}, {ContractVersion});",
            "state = new __State(agent, builder);",
            .. agent.Settings.Select(setting => $"builder.Setting({Literals.Text(setting.Name)}, {setting.Value});"),
            .. agent.Handlers.Select((handler, number) => Declaration(agent, handler, Literals.Number(number), codecs)),
        ]);
        code.Line($"""
            public override void Pack(ref {Contract}.BitWriter writer) => state.Pack(agent, ref writer);

            public override void Unpack(ref {Contract}.BitReader reader) => state.Unpack(agent, ref reader);
            """).Gap();
        code.Open($"public override {Api}.Reaction Run(int handler, {Contract}.HandlerCall call)").Open("switch (handler)");
        for (int number = 0; number < agent.Handlers.Count; number++)
            code.Block($"case {Literals.Number(number)}:", Dispatch(agent.Handlers[number]));
        code.Line("default:\n    throw new global::System.ArgumentOutOfRangeException(\"handler\");").Close().Close().Close();
    }

    static string Declaration(AgentModel agent, HandlerModel handler, string number, CodecEmitter codecs)
    {
        string member = $"{Literals.Text(handler.Name)}, chooses: {Literals.Truth(handler.All(Passed.Choice).Any())}";
        return handler.Role switch
        {
            Role.Action => $"builder.Action<{handler.ActionType}>({number}, {member}, {codecs.Create(handler.ActionPacking!)},\n"
                + $"    needs: {Outputs(Passed.Need)}, gathers: {Outputs(Passed.Gather)});",
            Role.Reacts when handler.All(Passed.Need).Any() || handler.All(Passed.Gather).Any() =>
                $"builder.Reacts<{handler.ActionType}>({number}, {member}, gives: {Outputs(Passed.Give)},\n"
                + $"    needs: {Outputs(Passed.Need)}, gathers: {Outputs(Passed.Gather)});",
            Role.Reacts => $"builder.Reacts<{handler.ActionType}>({number}, {member}, gives: {Outputs(Passed.Give)});",
            _ => $"builder.Hook({number}, {Contract}.HandlerRole.{handler.Role}, {member});",
        };

        string Outputs(Passed kind)
        {
            string types = TypesOf(handler.All(kind));
            return agent.Class.HasCSharp12 ? $"[{types}]" : $"new global::System.Type[] {{ {types} }}";
        }
    }

    static IEnumerable<string> Dispatch(HandlerModel handler)
    {
        static string Output(int position) => "output" + Literals.Number(position);
        string call = handler.Call.With(handler.Arguments.Select((argument, position) => argument.Kind switch
        {
            Passed.Action => $"call.Action<{argument.Type}>()",
            Passed.Actor => "call.Actor",
            Passed.Choice => "call.Choice",
            Passed.Proposals => $"new {argument.Type}(call.Proposals)",
            Passed.Need => $"call.Take<{argument.Type}>()",
            Passed.Gather => $"call.TakeAll<{argument.Type}>()",
            _ => $"out {argument.Type} {Output(position)}",
        }));
        string[] gives =
        [
            .. Enumerable.Range(0, handler.Arguments.Count).Where(position => handler.Arguments[position].Kind == Passed.Give)
                .Select(position => $"call.Give({Output(position)});"),
        ];
        const string Accept = $"return {Api}.Reaction.Accept;";
        if (!handler.ReturnsReaction) return [$"{call};", .. gives, Accept];
        if (gives.Length == 0) return [$"return {call};"];
        return [$"{Api}.Reaction reaction = {call};", "if (!reaction.IsAccepted) return reaction;", .. gives, Accept];
    }
}
