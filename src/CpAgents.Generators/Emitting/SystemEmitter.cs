using static CpAgents.Generators.CodeWriter;

namespace CpAgents.Generators;

/// <summary>Emits the generated part of a system, and the catalog of all systems.</summary>
static class SystemEmitter
{
    public static string Emit(SystemModel system) => ClassEmitter.File(system.Class, [], Bases(system), code =>
    {
        if (system.Constructor is { } constructor) Model(code, system.Class, constructor);
        code.Open($"void {Contract}.IGeneratedSystem.Describe({Contract}.SystemBuilder builder)");
        if (ClassEmitter.Guard(code, system.Class, "AgentSystem")) Describe(code, system);
        code.Close();
        if (system is { Class.Refusal: null, TypeArguments.Arguments.Count: > 0 })
            TypeArgumentEmitter.Emit(code, system.Class, system.TypeArguments);
    });

    public static string Catalog(IReadOnlyList<CatalogEntry> entries) => new CodeWriter(SilencedWarnings(entries))
        .Line("namespace CpAgents;").Gap()
        .Line("/// <summary>The systems of this project.</summary>")
        .Line("[global::Microsoft.CodeAnalysis.Embedded]")
        .Block("internal static class ModelCatalog",
        [
            "/// <summary>Every system that is neither private nor generic, sorted by name.</summary>",
            $"public static global::System.Collections.Generic.IReadOnlyList<{Api}.ModelInfo> All => new {Api}.ModelInfo[]",
            "{",
            .. entries.Select(entry => $"    {Api}.ModelInfo.Of<{entry.Type}>(),"),
            "};",
        ]).ToString();

    static IEnumerable<string> SilencedWarnings(IEnumerable<CatalogEntry> entries) =>
        entries.SelectMany(entry => entry.SilencedWarnings).Distinct();

    static IEnumerable<string> Bases(SystemModel system)
    {
        if (system.NeedsBase) yield return $"{Api}.SystemBase";
        yield return $"{Contract}.IGeneratedSystem";
        if (system.Constructor is not null) yield return $"{Contract}.IGeneratedModel";
    }

    static void Describe(CodeWriter code, SystemModel system)
    {
        SystemDefaults defaults = system.Defaults;
        code.Line($"builder.Begin({Literals.Text(system.Class.Name)}, {ContractVersion}, {Api}.Strategy.{defaults.Strategy}, "
            + $"best: {Literals.Number(defaults.Best)}, checkDeadlock: {Literals.Truth(defaults.CheckDeadlock)});");
        if (defaults.Semiring is not null) code.Line($"builder.Semiring<{defaults.Semiring}>();");
        if (system.TypeArguments.Arguments.Count > 0) code.Line(TypeArgumentEmitter.Call);
        code.Lines(system.Held.Select(held => $"builder.Hold({Literals.Text(held.Name)}, {held.Value});"));
        code.Lines(system.Settings.Select(setting => $"builder.Setting({Literals.Text(setting.Name)}, {setting.Value});"));
        code.Lines(system.Setups.Select(setup => $"builder.Initial({Literals.Text(setup.Name)}, call => "
            + (setup.ReturnsReaction ? $"{setup.Call});" : $"{{ {setup.Call}; return {Api}.Reaction.Accept; }});")));
        code.Lines(system.Rules.Select(rule => $"""
            builder.Rule<{rule.First}, {rule.Second}>(
                {Literals.Text(rule.Name)}, required: {Literals.Truth(rule.IsRequired)}, readsState: {Literals.Truth(rule.ReadsState)},
                (first, firstActor, second, secondActor) => {rule.Call.With(rule.Arguments)});
            """));
        code.Lines(system.Properties.Select(property => property.Kind switch
        {
            "Temporal" => $"builder.Temporal({Literals.Text(property.Name)}, () => {property.Value});",
            "Steps" => $"builder.Steps({Literals.Text(property.Name)}, () => {property.Value});",
            "Measure" => $"builder.Measure({Literals.Text(property.Name)}, () => (double){property.Value});",
            _ => $"builder.Property({Literals.Text(property.Name)}, {Api}.PropertyKind.{property.Kind}, () => {property.Value});",
        }));
    }

    static void Model(CodeWriter code, ClassModel model, ConstructorModel constructor)
    {
        IEnumerable<string> arguments = constructor.Parameters.Select((parameter, index) =>
            $"({parameter.Type})arguments[{Literals.Number(index)}]");
        string open = model.HasCSharp12 ? "[" : $"new {Api}.ModelParameter[] {{";
        string close = model.HasCSharp12 ? "]" : "}";
        code.Line($"""
            static {Api}.ModelInfo {Contract}.IGeneratedModel.Model => new {Api}.ModelInfo(
                typeof({model.Type}),
                {Literals.Text(model.Name)},
                {Literals.Text(constructor.Summary)},
                {open}
            """);
        code.Lines(constructor.Parameters.Select(parameter =>
            $"        {Api}.ModelParameter.{parameter.Factory}<{parameter.ValueType}>({Literals.Text(parameter.Name)}, "
            + $"isOptional: {Literals.Truth(parameter.Default is not null)}, {parameter.Default ?? "null"}),"));
        code.Line($"""
                {close},
                static arguments => new {model.Type}({string.Join(", ", arguments)}));
            """).Gap();
    }
}
