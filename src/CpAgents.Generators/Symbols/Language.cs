namespace CpAgents.Generators;

/// <summary>What the project's version of C# allows.</summary>
static class Language
{
    /// <summary>Generated code needs static interface members and scoped parameters.</summary>
    public const LanguageVersion Oldest = LanguageVersion.CSharp11;

    public static LanguageVersion Version(this Compilation compilation) => ((CSharpCompilation)compilation).LanguageVersion;
}
