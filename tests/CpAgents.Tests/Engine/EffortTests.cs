using CpAgents.Tests.Faults;
using CpAgents.Tests.Semantics;

namespace CpAgents.Tests.Engine;

/// <summary>Counts agents' calls with the tables off, which makes each twice.</summary>
public sealed partial class EffortTests
{
    [Theory]
    [InlineData(ActionOrder.Declared, 500)]
    [InlineData(ActionOrder.Any, 100_000)]
    public void TheBestTickOfTwelveRobotsOnOneFieldIsFoundWithoutTryingTheRest(ActionOrder order, long mostCalls)
    {
        static Stage Create() => new Stage([.. Enumerable.Range(0, 12).Select(i => new Walker(i % 4)), new Yard()]).WireAllToLast();

        (CheckResult result, long calls) = Count(Create, new() { Best = 1, Order = order });

        Assert.Equal((2, Verdict.Holds), (result.States, result.Verdict));
        Assert.InRange(calls, 12, mostCalls);
    }

    [Fact]
    public void IndependentActionsAreTriedInOneOrder()
    {
        static Stage Create() => new([.. Enumerable.Range(0, 5).Select(_ => new Walker(0))]);

        (CheckResult any, long anyCalls) = Count(Create, new() { MaxDepth = 0 });
        (_, long declaredCalls) = Count(Create, new() { MaxDepth = 0, Order = ActionOrder.Declared });

        Assert.Null(any.Fault);
        Assert.Equal(declaredCalls, anyCalls);
        Assert.InRange(anyCalls, 20, 3 * 3125);
    }

    [Fact]
    public void OrdersThatMeetGoOnAsOne()
    {
        const int Actors = 10;
        static Stage Create() =>
            new Stage([.. Enumerable.Range(0, Actors).Select(_ => new Walker(0, moves: 1)), new Yard()]).WireAllToLast();

        Assert.InRange(Count(Create, new() { MaxDepth = 0 }).Calls, 1 << Actors, 2 * Actors << Actors);
    }

    [Fact]
    public void AnAgentsCodeRunsForItsOwnStatesAndNotForTheSystems()
    {
        static Stage Create() => new(new Walker(0), new Counter(40), new Counter(40), new Counter(40));

        (CheckResult result, long calls) = Count(Create, new() { Strategy = Strategy.Interleaved }, hasTables: true);

        Assert.Equal(2 * 41 * 41 * 41, result.States);
        Assert.InRange(calls, 4, 1000);
    }

    static (CheckResult Result, long Calls) Count(Func<SystemBase> factory, CheckOptions options, bool hasTables = false)
    {
        long calls = 0;
        CheckResult result =
            Strings.Check((_, _) => (int)(++calls * 0), options with { Threads = 1, RecheckEveryStep = !hasTables }, factory);
        return (result, calls);
    }

    [Agent]
    sealed partial class Walker(int preferred, int moves = 4)
    {
        bool moved;

        [Proposes]
        void Decide(Proposals propose)
        {
            for (int direction = 0; direction < moves && !moved; direction++)
                propose.Add(new Signal(direction), direction == preferred ? 2 : 1);
        }

#pragma warning disable CPA201, CPA202
        [Action] void Walk(Signal signal) => moved = Strings.Pull("Walk", 0) == 0;
#pragma warning restore CPA201, CPA202
    }

    [Agent]
    sealed partial class Yard
    {
        readonly byte[] places = new byte[12];

        [Reacts] void Carry(Signal signal, Actor actor) => places[actor.Index] = (byte)(signal.Number + 1);
    }
}
