namespace CpAgents.Generators;

/// <summary>
/// A library hides the private members of its classes, so an agent can derive from one only if it has nothing to hide: it is abstract,
/// it has no fields, and its marked methods can be seen. The start of a system checks what a reference assembly leaves out.
/// </summary>
static class SharedBases
{
    public static bool IsSharedBase(this INamedTypeSymbol type, Compilation compilation) =>
        type is { TypeKind: TypeKind.Class, IsAbstract: true } && !type.IsFramework() && !type.IsAgent() && !type.IsSystem()
        && !RecordMember.Of(type).Any() && !Slot.HasEvents(type)
        && (type.IsInSource(compilation) || !HiddenMembers.HasField(type, compilation));

    /// <summary>Whether an agent of another assembly could inherit a marked member.</summary>
    public static bool IsShared(this ISymbol member, Compilation compilation) =>
        member.DeclaredAccessibility is Accessibility.Public or Accessibility.Protected or Accessibility.ProtectedOrInternal
        && member.ContainingType.AndContainers().All(part => part.DeclaredAccessibility == Accessibility.Public)
        && !member.HasMark("Proposes") && member.ContainingType.IsSharedBase(compilation);
}
