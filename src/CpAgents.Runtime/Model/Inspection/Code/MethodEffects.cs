using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>A call of a method whose code can be read. An argument that can refer to no storage has no variable.</summary>
sealed record Call(MethodBase Target, bool IsVirtual, Variable?[] Arguments, Variable? Result);

/// <summary>A delegate that a method makes, with the variable that first holds it and the storage to which it is bound.</summary>
sealed record MadeDelegate(MethodBase Target, Variable Variable, Variable? BoundTo);

/// <summary>A use that an instruction makes of a variable.</summary>
sealed record DirectUse(Variable Variable, Use Use);

/// <summary>What the instructions of one method do, apart from what the methods that it calls do.</summary>
sealed class MethodEffects(MethodBase method)
{
    public MethodBase Method { get; } = method;

    /// <summary>For an instance method, the first is <see langword="this"/>.</summary>
    public Variable[] Parameters { get; set; } = [];

    public Variable Result { get; } = new();

    public List<Flow> Flows { get; } = [];

    public List<DirectUse> Uses { get; } = [];

    public List<Call> Calls { get; } = [];

    public List<MadeDelegate> Delegates { get; } = [];

    /// <summary>The classes of which it makes objects, and the structs whose methods the framework may call.</summary>
    public List<Type> Types { get; } = [];

    /// <summary>The declared types of the pairs of objects that it compares by identity.</summary>
    public List<(Type First, Type Second)> Identities { get; } = [];

    public List<FieldInfo> Statics { get; } = [];

    /// <summary>The reference fields that it fills only where it has just found them null, as a cache is filled.</summary>
    public List<Variable> CacheFills { get; } = [];

    public List<VerdictAssumption> Assumptions { get; } = [];

    public Traits Traits { get; set; }

    public void Add(Variable? source, Variable? target, FlowKind kind = FlowKind.Copy)
    {
        if (source is not null && target is not null) Flows.Add(new(source, target, kind));
    }

    public void Mark(Variable? variable, Use use)
    {
        if (variable is not null && use != Use.None) Uses.Add(new(variable, use));
    }
}

/// <summary>Things that code does, whatever it does them to.</summary>
[Flags]
enum Traits
{
    None = 0,

    /// <summary>It may tell a negative zero from zero, or one NaN from another.</summary>
    SeesSigns = 1,

    /// <summary>It has the framework turn an object of unknown type into text.</summary>
    Formats = 2,

    /// <summary>It calls <c>Debug.Assert</c> or its like.</summary>
    Asserts = 4,

    /// <summary>It calls a delegate, or hands one to the framework.</summary>
    UsesDelegates = 8,

    /// <summary>It reads the state of a <see cref="Protocol{TState}"/>.</summary>
    ReadsProtocols = 16,

    /// <summary>It passes an array off as an immutable one, without a copy.</summary>
    WrapsArrays = 32,

    /// <summary>It pins something, and so may write through a pointer to what is otherwise read-only.</summary>
    Pins = 64,
}
