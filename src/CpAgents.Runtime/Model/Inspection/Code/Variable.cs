using System.Collections.Concurrent;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>What code may do with a variable, or with the array, collection or place to which its value refers.</summary>
[Flags]
enum Use
{
    None = 0,

    /// <summary>The variable, which is a field, is read.</summary>
    Load = 1,

    /// <summary>The variable, which is a field, is assigned, or a struct in it is changed in place.</summary>
    Store = 2,

    /// <summary>The contents of what it refers to are read.</summary>
    Read = 4,

    /// <summary>The contents of what it refers to are changed.</summary>
    Write = 8,

    /// <summary>Something that those contents refer to is changed.</summary>
    DeepWrite = 16,

    /// <summary>What it refers to is compared with another object by identity.</summary>
    Compare = 32,

    /// <summary>The items of what it refers to are listed in a way in which their order may matter.</summary>
    Enumerate = 64,

    /// <summary>It refers to an enumerator that is moved on.</summary>
    Advance = 128,

    /// <summary>It refers to a delegate that is called, or is handed to code that may call it at once.</summary>
    Invoke = 256,

    AnyChange = Store | Write | DeepWrite | Advance,
}

/// <summary>
/// A field, a parameter, a local or a value on the stack. A field is one variable for all objects, and a parameter is one for all
/// calls, so the analysis may find a use that never happens, but misses none that does.
/// </summary>
sealed class Variable
{
    static readonly ConcurrentDictionary<FieldInfo, Variable> Fields = new(new SameDeclaration());

    /// <summary>Stands for every reference that is kept in an array or a collection, or that passes through a delegate.</summary>
    public static Variable Heap { get; } = new();

    public static Variable Of(FieldInfo field) => Fields.GetOrAdd(field, static _ => new());

    /// <summary>Takes a field of a generic type to be one field, whatever the type arguments.</summary>
    sealed class SameDeclaration : IEqualityComparer<FieldInfo>
    {
        public bool Equals(FieldInfo? first, FieldInfo? second) => first!.HasSameMetadataDefinitionAs(second!);

        public int GetHashCode(FieldInfo field) => field.MetadataToken;
    }
}

enum FlowKind
{
    /// <summary>The target refers to what the source refers to.</summary>
    Copy,

    /// <summary>The target is an item of what the source refers to.</summary>
    Item,

    /// <summary>The target is the address of the source.</summary>
    Address,
}

/// <summary>A way in which one variable gets its value from another.</summary>
sealed record Flow(Variable Source, Variable Target, FlowKind Kind)
{
    /// <summary>What a use of the target means for the source.</summary>
    public Use Back(Use use)
    {
        const Use Passed = Use.Read | Use.Compare | Use.Enumerate | Use.Advance | Use.Invoke;
        Use back = use & Passed;
        if (use.HasFlag(Use.Write))
        {
            back |= Kind switch
            {
                FlowKind.Copy => Use.Write,
                FlowKind.Item => Use.DeepWrite,
                _ => Use.Store,
            };
        }

        if (use.HasFlag(Use.DeepWrite)) back |= Kind == FlowKind.Address ? Use.Write | Use.DeepWrite : Use.DeepWrite;
        return back;
    }
}
