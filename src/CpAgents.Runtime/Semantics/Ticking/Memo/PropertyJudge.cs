using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>Judges a system's properties state by state, through a <see cref="PropertyTable"/> for each that can have one.</summary>
sealed class PropertyJudge(Tick tick, MemoBudget budget)
{
    readonly PropertyTable?[] tables = new PropertyTable?[tick.System.Description.Properties.Count];
    readonly bool[] isPrepared = new bool[tick.System.Description.Properties.Count];

    /// <summary>The value of a property's predicate in a state, which need not be loaded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Test(int property, ReadOnlySpan<ulong> state) => tables[property] is { } table ? table.Test(state) : Run(property, state);

    /// <summary>Drops the tables, whose memory the budget has taken back.</summary>
    public void Forget()
    {
        Array.Clear(tables);
        Array.Clear(isPrepared);
    }

    bool Run(int property, ReadOnlySpan<ulong> state)
    {
        if (!isPrepared[property]) tables[property] = PropertyTable.For(tick, property, budget);
        isPrepared[property] = true;
        SystemInstance system = tick.System;
        system.LoadAll(state);
        return tick.Observer.Test(system.Sites.FirstProperty + property, system.Description.Properties[property].Predicate!, state);
    }
}
