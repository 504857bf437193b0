namespace CpAgents.Engine.Semantics;

/// <summary>What ended an attempt at a clique: a refusal, or else a rule.</summary>
/// <param name="Action">The action that was refused or lacks a partner, or null for a pair or for tick end.</param>
/// <param name="Text">What follows the action and "is", or a whole clause if there is no action.</param>
/// <param name="Refusal">The refusal, if it was one.</param>
sealed record Obstacle(BoundAction? Action, string Text, AgentRefusal? Refusal = null)
{
    public string Clause => Action is null ? Text : $"{Stepper.Text(Action)} is {Text}";

    public static Obstacle Of(RuleBreach breach)
    {
        (CompRule rule, BoundAction first, BoundAction? second) = breach;
        return second is null
            ? new(first, $"forbidden by rule {rule.Name}, which requires a matching {TypeFields.DisplayName(rule.Second)} "
                + "of another agent beside it")
            : new(null, $"rule {rule.Name} forbids {Stepper.Text(first)} beside {Stepper.Text(second)}");
    }

    /// <summary>The refusal of a step of an action, or of tick end if there is no action.</summary>
    public static Obstacle Of(BoundAction? action, Step step, Reaction reaction)
    {
        var refusal = new AgentRefusal(step.Agent.Name, step.Handler.Member, reaction.Reason ?? "", reaction.File ?? "", reaction.Line);
        return new(action, action is null ? $"refused at tick end by {refusal}" : $"refused by {refusal}", refusal);
    }
}
