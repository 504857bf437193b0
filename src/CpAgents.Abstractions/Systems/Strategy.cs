namespace CpAgents;

/// <summary>Which of a state's composable cliques a tick keeps.</summary>
public enum Strategy
{
    /// <summary>Every composable clique.</summary>
    All,

    /// <summary>The cliques of one action.</summary>
    Interleaved,

    /// <summary>The cliques that are no proper subset of another composable clique.</summary>
    Maximal,

    /// <summary>The cliques of the greatest size.</summary>
    Largest,
}
