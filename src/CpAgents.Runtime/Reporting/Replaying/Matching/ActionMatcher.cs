namespace CpAgents.Engine.Reporting;

/// <summary>Finds the proposals that an action in a file may stand for.</summary>
static class ActionMatcher
{
    /// <summary>Those that fit in the strictest way in which any does.</summary>
    /// <param name="written">The action in the file.</param>
    /// <param name="offered">The actor's proposals with the right targets.</param>
    /// <param name="isSavedTrace">Whether the text may be that of release 0.1, in which different values can read alike.</param>
    public static BoundAction[] Find(WrittenValue written, IEnumerable<BoundAction> offered, bool isSavedTrace)
    {
        List<(BoundAction Action, StateValue Value)> candidates = OfType(written, offered);
        BoundAction[] found = Where((_, value) => ValueMatcher.Strict.CompareAction(written, value) == Match.Same);
        BoundAction[] exact = Where((_, value) => value.ToActionString() == written.Text);
        if (exact.Length > 0) found = exact;
        if (found.Length == 0) found = Where((_, value) => ValueMatcher.Lenient.CompareAction(written, value) == Match.Same);
        if (found.Length == 0 || isSavedTrace)
            found = [.. found.Union(Where((_, value) => value.ToActionString(ValueStyle.Bare) == written.Text))];
        if (found.Length == 0 && !isSavedTrace) found = Where((action, _) => PrintsAs(action, written.Text));
        return found;

        BoundAction[] Where(Func<BoundAction, StateValue, bool> fits) =>
            [.. candidates.Where(candidate => fits(candidate.Action, candidate.Value)).Select(candidate => candidate.Action)];
    }

    /// <summary>A proposal of the written type whose members the file's do not fit, if there is one. The type may have changed.</summary>
    public static StateValue? Misfit(WrittenValue written, IEnumerable<BoundAction> offered) => OfType(written, offered)
        .Select(candidate => candidate.Value)
        .FirstOrDefault(value => ValueMatcher.Lenient.CompareAction(written, value) == Match.Unreadable);

    static List<(BoundAction Action, StateValue Value)> OfType(WrittenValue written, IEnumerable<BoundAction> offered)
    {
        string type = written.TypeName;
        List<(BoundAction, StateValue)> candidates = [];
        foreach (BoundAction action in offered)
        {
            StateValue value = action.Describe();
            if (ValueMatcher.IsType(type, value.CaseName) && !MeansNamesake(written, action)) candidates.Add((action, value));
        }

        return candidates;
    }

    /// <summary>Whether the file gives the full name of another of the actor's types.</summary>
    static bool MeansNamesake(WrittenValue written, BoundAction action) => written.TypeName != (written.Parts?.TypeName ?? written.Text)
        && action.Actor.Handlers.Any(handler => handler.Action is { } other && other != action.Type && written.HasFullNameOf(other));

    /// <summary>A logger calls the action's own ToString, in which a member's text may be anything.</summary>
    static bool PrintsAs(BoundAction action, string text)
    {
        try
        {
            return action.Action.Boxed is { } boxed && PrintedValue.Print(boxed) == text;
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException)
        {
            // A logger could not have printed this action either.
            return false;
        }
    }
}
