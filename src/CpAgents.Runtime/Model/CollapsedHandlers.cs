using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>Actions and outputs are told apart by their types, and type arguments can make two of a generic agent's types one.</summary>
static class CollapsedHandlers
{
    const string Cure = "Wrap one of the two in a struct of its own";

    /// <exception cref="FaultException">Two methods, or two outputs of one method, have the same type.</exception>
    public static void Refuse(string agent, Handler[] handlers)
    {
        foreach (Handler handler in handlers)
        {
            if (handler.Action is not { } action) continue;
            Handler first = Array.Find(handlers, other => other.Role == handler.Role && other.Action == action)!;
            if (first.Number != handler.Number)
            {
                throw new FaultException(agent, handler.Member, $"and {first.Member} are both [{handler.Role}] methods for "
                    + $"{TypeFields.DisplayName(action)}, given the agent's type arguments. {Cure}");
            }

            if ((Repeated(handler.Outputs) ?? Repeated(handler.Gathered)) is { } output)
            {
                throw new FaultException(agent, handler.Member,
                    $"has two outputs of the type {TypeFields.DisplayName(output)}, given the agent's type arguments. {Cure}");
            }
        }
    }

    static Type? Repeated(Type[] types) => Array.Find(types, type => Array.IndexOf(types, type) != Array.LastIndexOf(types, type));
}
