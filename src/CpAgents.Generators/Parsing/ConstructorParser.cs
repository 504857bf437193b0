using System.Net;
using System.Text.RegularExpressions;

namespace CpAgents.Generators;

/// <summary>Reads what the command line needs of a system: its summary, and the constructor whose parameters are the model's.</summary>
static class ConstructorParser
{
    public static ConstructorModel? Parse(ClassContext context)
    {
        INamedTypeSymbol type = context.Type;
        if (type.IsAbstract) return null;
        bool hasRequiredMembers = type.AndBases().SelectMany(part => part.GetMembers())
            .Any(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true });
        IMethodSymbol? chosen = type.InstanceConstructors
            .Where(constructor => CanBeCalled(constructor, context))
            .Where(constructor => !hasRequiredMembers || SetsRequiredMembers(constructor))
            .InSourceOrder(constructor => constructor)
            .OrderByDescending(constructor => constructor.DeclaredAccessibility != Accessibility.Private)
            .ThenByDescending(CanBeCalledFromText)
            .ThenByDescending(constructor => constructor.Parameters.Length)
            .FirstOrDefault();
        if (chosen is null) return null;

        context.Advisories.NoteMember(chosen);
        foreach (IParameterSymbol parameter in chosen.Parameters) context.Advisories.NoteType(parameter.Type);
        bool isVisible = context.Compilation.IsSymbolAccessibleWithin(type, context.Compilation.Assembly);
        bool isListed = isVisible && !type.IsGenericType && !type.AndContainers().Any(Advisories.IsForbidden);
        return new(Summary(type), isListed, [.. chosen.Parameters.Select(Parameter)]);
    }

    static bool CanBeCalled(IMethodSymbol constructor, ClassContext context) =>
        constructor.Attribute("ObsoleteAttribute", "System") is null
        && constructor.Parameters.All(parameter => CanBeBoxed(parameter) && context.WhyUnnameable(parameter.Type) is null);

    static bool SetsRequiredMembers(IMethodSymbol constructor) =>
        constructor.Attribute("SetsRequiredMembersAttribute", "System.Diagnostics.CodeAnalysis") is not null;

    static bool CanBeCalledFromText(IMethodSymbol constructor) =>
        constructor.Parameters.Select(Parameter).All(parameter => parameter.Factory != "Opaque" || parameter.Default is not null);

    static bool CanBeBoxed(IParameterSymbol parameter)
    {
        if (parameter.RefKind is not (RefKind.None or RefKind.In) || parameter.Type.IsUnresolved()) return false;
        return parameter.Type is { IsRefLikeType: false, TypeKind: not (TypeKind.Pointer or TypeKind.FunctionPointer or TypeKind.Dynamic) };
    }

    static ParameterModel Parameter(IParameterSymbol parameter)
    {
        ITypeSymbol value = parameter.Type.NullableValue() ?? parameter.Type;
        return new(parameter.Name, parameter.Type.Code(), Factory(value), value.Code(), Default(parameter, value));
    }

    static string Factory(ITypeSymbol value)
    {
        if (value.TypeKind == TypeKind.Enum) return "Named";
        bool isParsable = value.AllInterfaces.Any(face => face.ArgumentOf("System", "IParsable").Same(value));
        return isParsable ? "Parsable" : "Opaque";
    }

    static string? Default(IParameterSymbol parameter, ITypeSymbol value)
    {
        if (parameter is { IsParams: true, Type: IArrayTypeSymbol array })
            return $"global::System.Array.Empty<{array.ElementType.Code()}>()";
        if (!parameter.HasExplicitDefaultValue) return null;
        object? constant = parameter.ExplicitDefaultValue;
        bool hasLiteral = constant is (IFormattable or string or bool or char) and not DateTime;
        return hasLiteral ? Literals.Of(constant!, value) : $"default({parameter.Type.Code()})";
    }

    // The compiler parses doc comments only when it writes an XML file, so the text is read as it stands.
    static string Summary(INamedTypeSymbol type)
    {
        IEnumerable<string> lines = type.Syntax().OrderBy(part => part.SyntaxTree.FilePath, StringComparer.Ordinal)
            .SelectMany(part => part.GetLeadingTrivia().ToFullString().Split('\n'))
            .Select(line => line.Trim())
            .Where(line => line.StartsWith("///", StringComparison.Ordinal))
            .Select(line => line.Substring("///".Length));
        string summary = Regex.Match(string.Join(" ", lines), "<summary>(.*?)</summary>").Groups[1].Value;
        string withReferencesAsNames = Regex.Replace(summary, "<\\w+\\s+\\w+\\s*=\\s*\"([^\"]*)\"\\s*/>", "$1");
        string withoutBreaks = Regex.Replace(withReferencesAsNames, "</?(para|br)\\s*/?>", " ");
        string withoutTags = Regex.Replace(withoutBreaks, "<[^>]*>", "");
        return WebUtility.HtmlDecode(Regex.Replace(withoutTags, "\\s+", " ").Trim());
    }
}
