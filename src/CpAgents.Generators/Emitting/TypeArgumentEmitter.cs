using static CpAgents.Generators.CodeWriter;

namespace CpAgents.Generators;

/// <summary>Emits the code that tells generic agents how to pack their type arguments.</summary>
static class TypeArgumentEmitter
{
    /// <summary>The statement of <c>Describe</c> that calls what <see cref="Emit"/> wrote.</summary>
    public const string Call = "__DeclareTypeArguments(this, builder);";

    public static void Emit(CodeWriter code, ClassModel system, TypeArgumentsModel model)
    {
        var codecs = new CodecEmitter(system);
        code.Lines(model.CopiedParameters).Gap();

        // A bound that names a member reads it from "agent", as it does in the codecs of an agent.
        code.Block($"private static void __DeclareTypeArguments({system.Type} agent, {Contract}.SystemBuilder system)",
            Declarations("system.Argument", model, codecs));
        codecs.Structs(code);
    }

    /// <summary>The file for a generic agent or system that is made outside any system. It takes effect when its assembly loads.</summary>
    public static string EmitShared(SharedArgumentsModel shared)
    {
        var code = new CodeWriter(shared.Host.SilencedWarnings);
        var codecs = new CodecEmitter(shared.Host);
        code.Open("file static class TypeArguments").Line($"[{CompilerServices}.ModuleInitializer]");
        code.Block("internal static void Declare()", Declarations($"{Contract}.SystemBuilder.SharedArgument", shared.Arguments, codecs));
        codecs.Structs(code);
        ClassEmitter.Accessors(code, shared.Host, isFileLocal: false);
        return code.Close().ToString();
    }

    static IEnumerable<string> Declarations(string method, TypeArgumentsModel model, CodecEmitter codecs) =>
        model.Arguments.Select(argument => $"{method}<{argument.Packing.Type}>("
            + $"inAction: {Literals.Truth(argument.InAction)}, builder => {codecs.Create(argument.Packing)});");
}
