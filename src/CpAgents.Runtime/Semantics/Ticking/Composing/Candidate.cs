namespace CpAgents.Engine.Semantics;

/// <summary>A proposal in the tick at hand. The candidates of an actor, and those of a group, lie side by side.</summary>
struct Candidate
{
    public BoundAction Action;

    /// <summary>The action's first transition.</summary>
    public LocalTransition First;

    /// <summary>The first transition with an agent that another actor may change. Those before it answer alike in every clique.</summary>
    public LocalTransition? FirstShared;

    /// <summary>The transition from which a clique applies this action.</summary>
    public LocalTransition Start;

    /// <summary>The bits that the transitions before <see cref="Start"/> flip.</summary>
    public ulong SkippedChange;

    /// <summary>The number of its preference in the <see cref="ProposalTable"/>.</summary>
    public int Preference;
    public int ActorStart;
    public int ActorEnd;
    public int GroupStart;
    public int GroupEnd;
    public bool Chooses;
}
