using static CpAgents.Generators.CodeWriter;

namespace CpAgents.Generators;

/// <summary>Emits the part of a system that tells its generic agents how to pack their type arguments.</summary>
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
            model.Arguments.Select(argument => $"system.Argument<{argument.Packing.Type}>("
                + $"inAction: {Literals.Truth(argument.InAction)}, builder => {codecs.Create(argument.Packing)});"));
        codecs.Structs(code);
    }
}
