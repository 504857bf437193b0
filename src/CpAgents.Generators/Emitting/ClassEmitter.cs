using static CpAgents.Generators.CodeWriter;

namespace CpAgents.Generators;

/// <summary>Emits what agents and systems have in common.</summary>
static class ClassEmitter
{
    public static string File(ClassModel model, IEnumerable<string> attributes, IEnumerable<string> bases, Action<CodeWriter> members)
    {
        var code = new CodeWriter(model.SilencedWarnings);
        if (model.Namespace is not null) code.Line($"namespace {model.Namespace};").Gap();
        foreach (string outer in model.Headers.Take(model.Headers.Count - 1)) code.Open(outer);
        code.Line($"[{Contract}.ContractVersion({ContractVersion})]").Lines(attributes);
        code.Lines(model.PackedParameters.Select(parameter =>
            $"[{Contract}.Packs({Literals.Number(parameter.Position)}, inAction: {Literals.Truth(parameter.InAction)})]"));
        code.Open($"{model.Headers[model.Headers.Count - 1]} : {string.Join(", ", bases)}");
        members(code);
        Accessors(code, model, isFileLocal: false);
        foreach (string _ in model.Headers) code.Close();
        Accessors(code, model, isFileLocal: true);
        return code.ToString();
    }

    /// <summary>Keeps a class from running with state left out, even if the diagnostic is suppressed. False if it never runs.</summary>
    public static bool Guard(CodeWriter code, ClassModel model, string attribute)
    {
        const string Throw = "throw new global::System.InvalidOperationException";
        if (model.Refusal is not null)
        {
            code.Line($"{Throw}({Literals.Text($"{model.Name} cannot run: {model.Refusal}")});");
        }
        else if (!model.IsSealed)
        {
            string complaint = Literals.Text($" derives from {model.Name}, so its own members would be left out. Mark it [{attribute}].");
            code.Line($"global::System.Type actual = ((object)this).GetType();")
                .Line($"if (actual != typeof({model.Type})) {Throw}(actual.Name + {complaint});");
        }

        return model.Refusal is null;
    }

    public static void Accessors(CodeWriter code, ClassModel model, bool isFileLocal)
    {
        foreach (AccessorClass accessors in model.Accessors.Where(accessors => accessors.IsFileLocal == isFileLocal))
        {
            code.Gap().Open($"{(isFileLocal ? "file" : "private")} static class {accessors.Header}");
            foreach (Accessor method in accessors.Methods)
            {
                string kind = $"{CompilerServices}.UnsafeAccessorKind.{method.Kind}";
                code.Line($"[{CompilerServices}.UnsafeAccessor({kind}, Name = {Literals.Text(method.Target)})]")
                    .Line($"public static extern {method.Signature};").Gap();
            }

            code.Close();
        }
    }
}
