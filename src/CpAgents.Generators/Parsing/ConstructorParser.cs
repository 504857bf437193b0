using System.Net;
using System.Text.RegularExpressions;

namespace CpAgents.Generators;

/// <summary>Reads what the command line needs of a system: its summary, and the constructor whose parameters are the model's.</summary>
static class ConstructorParser
{
    public static ConstructorModel? Parse(ClassContext context)
    {
        INamedTypeSymbol type = context.Type;
        bool hasRequiredMembers = type.AndBases().SelectMany(part => part.GetMembers())
            .Any(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true });
        IMethodSymbol? chosen = type.InstanceConstructors
            .Where(constructor => constructor.Parameters.All(CanBeBoxed) && constructor.Attribute("ObsoleteAttribute", "System") is null)
            .Where(constructor =>
                !hasRequiredMembers || constructor.Attribute("SetsRequiredMembersAttribute", "System.Diagnostics.CodeAnalysis") is not null)
            .InSourceOrder(constructor => constructor)
            .OrderByDescending(constructor => constructor.DeclaredAccessibility != Accessibility.Private)
            .ThenByDescending(constructor =>
                constructor.Parameters.Select(Parameter).All(item => item.Factory != "Opaque" || item.Default is not null))
            .ThenByDescending(constructor => constructor.Parameters.Length)
            .FirstOrDefault();
        if (chosen is null || type.IsAbstract) return null;
        bool isListed = !type.IsGenericType && context.Compilation.IsSymbolAccessibleWithin(type, context.Compilation.Assembly);
        return new(Summary(type), isListed, [.. chosen.Parameters.Select(Parameter)]);
    }

    static bool CanBeBoxed(IParameterSymbol parameter) => parameter.RefKind is RefKind.None or RefKind.In && !parameter.Type.IsUnresolved()
        && parameter.Type is { IsRefLikeType: false, TypeKind: not (TypeKind.Pointer or TypeKind.FunctionPointer or TypeKind.Dynamic) };

    static ParameterModel Parameter(IParameterSymbol parameter)
    {
        ITypeSymbol type = parameter.Type, value = type.NullableValue() ?? type;
        string factory = value.TypeKind == TypeKind.Enum ? "Named"
            : value.AllInterfaces.Any(face => face.ArgumentOf("System", "IParsable").Same(value)) ? "Parsable"
            : "Opaque";
        string? initial = parameter is { IsParams: true, Type: IArrayTypeSymbol array }
            ? $"global::System.Array.Empty<{array.ElementType.Code()}>()"
            : !parameter.HasExplicitDefaultValue ? null
            : parameter.ExplicitDefaultValue is { } constant and (IFormattable or string or bool or char) and not DateTime
                ? Literals.Of(constant, value)
            : $"default({type.Code()})";
        return new(parameter.Name, type.Code(), factory, value.Code(), initial);
    }

    // The compiler parses doc comments only when it writes an XML file, so the text is read as it stands.
    static string Summary(INamedTypeSymbol type)
    {
        IEnumerable<string> lines = type.Syntax().OrderBy(part => part.SyntaxTree.FilePath, StringComparer.Ordinal)
            .SelectMany(part => part.GetLeadingTrivia().ToFullString().Split('\n'))
            .Select(line => line.Trim()).Where(line => line.StartsWith("///", StringComparison.Ordinal)).Select(line => line.Substring(3));
        string text = Regex.Match(string.Join(" ", lines), "<summary>(.*?)</summary>").Groups[1].Value;
        text = Regex.Replace(text, "<\\w+\\s+\\w+\\s*=\\s*\"([^\"]*)\"\\s*/>", "$1");
        text = Regex.Replace(Regex.Replace(text, "</?(para|br)\\s*/?>", " "), "<[^>]*>", "");
        return WebUtility.HtmlDecode(Regex.Replace(text, "\\s+", " ").Trim());
    }
}
