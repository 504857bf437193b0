namespace CpAgents;

/// <summary>A mistake in a model, as opposed to a violation of one of its properties.</summary>
public sealed partial class ModelFault
{
    internal ModelFault(FaultException fault)
    {
        Message = fault.Message;
        Agent = fault.Agent;
        Member = fault.Member;
        Value = fault.Value;
        During = fault.During;
        Exception = fault.InnerException;
    }

    /// <summary>One line on the cause and the cure.</summary>
    public string Message { get; }

    /// <summary>The agent at fault, or null if it is the system.</summary>
    public string? Agent { get; }

    /// <summary>The method, field, rule or property at fault, if it is one.</summary>
    public string? Member { get; }

    /// <summary>The value that is outside its bounds, if that is the fault.</summary>
    public string? Value { get; }

    /// <summary>When in the tick it happened, such as "at tick end" or "during Move(East) of robots[0]".</summary>
    public string? During { get; }

    /// <summary>What the model's code threw, if it did.</summary>
    public Exception? Exception { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}

/// <summary>Thrown when a model has a fault and there is no result to carry it.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(ModelFault fault) : base(fault.Message, fault.Exception) => Fault = fault;

    /// <summary>The fault.</summary>
    public ModelFault Fault { get; }
}
