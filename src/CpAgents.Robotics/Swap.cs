using static CpAgents.ActionPattern;

namespace CpAgents.Robotics;

/// <summary>What a <see cref="Swap"/> waits for.</summary>
public enum SwapStep
{
    /// <summary>No swap is under way, and the robots move as they like.</summary>
    Idle,

    /// <summary>The second robot is to step aside.</summary>
    SecondNorth,

    /// <summary>The second robot is to pass the first.</summary>
    SecondWest,

    /// <summary>The first robot is to take the free cell.</summary>
    FirstEast,

    /// <summary>The second robot is to step back into the row.</summary>
    SecondSouth,

    /// <summary>The robots have changed places.</summary>
    Done,
}

/// <summary>The protocol that lets two robots which face each other change places.</summary>
public static class Swap
{
    /// <summary>
    /// A protocol that starts when <paramref name="second"/> is directly east of <paramref name="first"/>. Connect both robots to it,
    /// and it to the field.
    /// </summary>
    public static Protocol<SwapStep> Between(AgentRef first, AgentRef second)
    {
        if (first == second) throw new ArgumentException("A swap needs two different robots that have already been created.");
        return new ProtocolBuilder<SwapStep>(nameof(Swap), SwapStep.Idle)
            .On(SwapStep.Idle, SwapStep.Idle, Any<Move>().ZeroOrMore())
            .On(SwapStep.Idle, SwapStep.SecondNorth, Own(new Start(first, second), preference: 5))
            .On(SwapStep.SecondNorth, SwapStep.SecondWest, By(second, new Move(Direction.North)))
            .On(SwapStep.SecondWest, SwapStep.FirstEast, By(second, new Move(Direction.West)))
            .On(SwapStep.FirstEast, SwapStep.SecondSouth, By(first, new Move(Direction.East)))
            .On(SwapStep.SecondSouth, SwapStep.Done, By(second, new Move(Direction.South)))
            .On(SwapStep.Done, SwapStep.Idle, Own(new Finish(), preference: 5))
            .Build();
    }
}
