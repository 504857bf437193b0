namespace CpAgents.Engine.Model;

/// <summary>Makes something that is generic in a system's type of preferences.</summary>
interface ISemiringVisitor
{
    object Visit<TPreference>() where TPreference : struct, ISemiring<TPreference>;
}

/// <summary>Carries a system's type of preferences to the layers above without reflection, which native AOT would not allow.</summary>
abstract class SemiringSupport
{
    public abstract object Accept(ISemiringVisitor visitor);
}

sealed class SemiringSupport<TPreference> : SemiringSupport where TPreference : struct, ISemiring<TPreference>
{
    public override object Accept(ISemiringVisitor visitor) => visitor.Visit<TPreference>();
}
