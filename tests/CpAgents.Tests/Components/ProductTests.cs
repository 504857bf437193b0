using CpAgents.Components;
using CpAgents.Robotics;
using static CpAgents.Tests.Components.Samples;

namespace CpAgents.Tests.Components;

public sealed class ProductTests
{
    static readonly InteractionSignature[] Signatures =
    [
        InteractionSignature.Free,
        InteractionSignature.Synchronous,
        InteractionSignature.Exclusive,
        InteractionSignature.Synchronous.And(InteractionSignature.Excluding((a, b) => a.Text == "a" && b.Text == "c")),
        new((left, _, right, _) => left.Time <= right.Time + 1 && left.Events.Count + right.Events.Count < 4),
    ];

    [Fact]
    public void TheEarlierObservationGoesFirstAndEqualTimesUnite()
    {
        Component product = Clock(2, "a").Product(Clock(3, "b"), InteractionSignature.Free);

        Assert.Equal("{a} at 2; {b} at 3; {a} at 4; {a, b} at 6; {a} at 8", Show(product.InfiniteBehavior.FindStream()!.Prefix(5)));
        Assert.Equal(4, product.StateCount);
        Assert.Equal("{a, b}", product.Interface.ToString());
    }

    [Fact]
    public void AnOperandWithNoTransitionStopsTheProduct() =>
        Assert.Equal(["", "{a, tick} at 1"], Words(Parse("A", "0 a 1").Product(Clock(1), InteractionSignature.Free), 3).Order());

    [Fact]
    public void ExclusiveClocksStopWhereTheyCoincide() => Assert.Equal(
        "{a} at 2; {b} at 3; {a} at 4", Show(Clock(2, "a").Product(Clock(3, "b"), InteractionSignature.Exclusive).CheckProductive().Trace));

    [Fact]
    public void ADeclaredEventBlocksItsPartner()
    {
        Component either = Parse("Either", "0 a 0", "0 b 0");
        Component blocksB = new ComponentBuilder<int>("OnlyA", 0).On(0, 0, ["a"]).On(0, 0, []).Declare(["b"]).Build();

        Assert.True(either.Product(blocksB, InteractionSignature.Synchronous).CheckEquivalent(Clock(1, "a")).Holds);
        Assert.False(
            either.Product(Parse("Free", "0 a 0", "0 - 0"), InteractionSignature.Synchronous).CheckEquivalent(Clock(1, "a")).Holds);
    }

    [Fact]
    public void ASignatureCanRelateThePowerToTheRate()
    {
        Event slow = Event.Of(new Discharge(1)), fast = Event.Of(new Discharge(5)), move = Event.Of(new PoweredMove(Direction.North, 500));
        Component battery = new ComponentBuilder<int>("B", 0).On(0, 0, [slow], 2).On(0, 0, [fast], 2).On(0, 0, [fast], 1).Build();
        Component robot = new ComponentBuilder<int>("R", 0).On(0, 0, [move], 2).Build();
        InteractionSignature signature = InteractionSignature.Synchronizing((a, b) => a.Value is PoweredMove && b.Value is Discharge)
            .And(InteractionSignature.Excluding((a, b) => a.Value is PoweredMove m && b.Value is Discharge d && d.Rate != m.Power / 100));

        Assert.Equal(["", "{Discharge(5), PoweredMove(North, 500)} at 2"], Words(battery.Product(robot, signature), 1).Order());
    }

    [Fact]
    public void RandomProductsFollowTheThreeRules()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            int delay = 1 + (seed % 3);
            Component left = Draw(random, "A", "ab", delay), right = Draw(random, "B", "bc", delay);
            InteractionSignature signature = Signatures[seed % Signatures.Length];

            Assert.Equal(ByTheRules(left, right, signature, 3).Order(), Words(left.Product(right, signature), 3).Order());
        }
    }

    [Fact]
    public void TheFreeProductHasTheUnionOfAnyTwoStreams()
    {
        int unions = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            Component left = Draw(random, "A", "ab", 3), right = Draw(random, "B", "c", 3);
            Behavior product = left.Product(right, InteractionSignature.Free).InfiniteBehavior;
            if (left.InfiniteBehavior.FindStream() is { } one && right.InfiniteBehavior.FindStream() is { } other)
            {
                Assert.True(product.Contains(one.Union(other)));
                unions++;
            }
            else
            {
                Assert.True(product.IsEmpty);
            }
        }

        Assert.InRange(unions, 50, 199);
    }

    [Fact]
    public void TheSuppliedSignaturesAreCommutativeAndAssociative()
    {
        for (int seed = 0; seed < 90; seed++)
        {
            var random = new Random(seed);
            Component[] components = [Draw(random, "A", "ab", 2), Draw(random, "B", "bc", 2), Draw(random, "C", "ac", 2)];

            Assert.Null(Signatures[seed % 3].CheckCommutative(components).Trace);
            Assert.Null(Signatures[seed % 3].CheckAssociative(components).Trace);
        }
    }

    [Fact]
    public void ASignatureThatFavoursOneSideIsNotCommutative()
    {
        var leftIsSilent = new InteractionSignature((left, _, _, _) => left.Events.IsEmpty);

        ComponentVerdict verdict = leftIsSilent.CheckCommutative(Parse("A", "0 a 0", "0 - 0"), Parse("B", "0 b 0", "0 - 0"));

        Assert.Equal(("{b} at 1", "A × B"), (Show(verdict.Trace), verdict.Witness!.Name));
    }

    [Fact]
    public void ASignatureThatCountsEventsIsCommutativeButNotAssociative()
    {
        var asMany = new InteractionSignature((left, _, right, _) => left.Events.Count == right.Events.Count);
        Component[] components = [Parse("A", "0 a 0"), Parse("B", "0 b 0"), Parse("C", "0 c,d 0")];

        Assert.True(asMany.CheckCommutative(components).Holds);
        Assert.Equal("(A × B) × C", asMany.CheckAssociative(components).Witness!.Name);
        Assert.Throws<ArgumentException>(() => asMany.CheckAssociative(components[..2]));
    }

    [Fact]
    public void HidingKeepsTheObservationAndRenamingChangesIt()
    {
        Component component = Parse("A", "0 a,b 1", "1 b 0 2");

        Assert.Contains("{a} at 1; {} at 3", Words(component.Hide(["b"]), 2));
        Assert.Equal("{a}", component.Hide(["b"]).Interface.ToString());
        Assert.Contains("{x} at 1; {x} at 3", Words(component.Rename(_ => "x"), 2));
    }

    [Fact]
    public void AProductPastTheLimitIsRefused()
    {
        var limits = new ComponentLimits { MaxStates = 20 };
        Component[] clocks =
            [.. new[] { 5, 7, 11 }.Select(period => new ComponentBuilder<int>($"C{period}", 0).On(0, 0, [], period).Build(limits))];

        Assert.Equal(11, Component.Product(InteractionSignature.Free, clocks[..2]).StateCount);
        Assert.Equal(
            "(C5 × C7) × C11 needs more than 20 states. Use smaller parameters, or raise ComponentLimits.MaxStates.",
            Assert.Throws<ComponentTooLargeException>(() => Component.Product(InteractionSignature.Free, clocks)).Message);
    }

    /// <summary>The three rules as the paper writes them, on states that carry absolute times.</summary>
    static HashSet<string> ByTheRules(Component left, Component right, InteractionSignature signature, int depth)
    {
        HashSet<string> words = [];
        Walk(0, 0, 0, 0, "", 0);
        return words;

        void Walk(int q1, long last1, int q2, long last2, string word, int length)
        {
            words.Add(word);
            long now = Math.Max(last1, last2);
            foreach ((Transition a, Transition b) in left.TransitionsFrom(q1).SelectMany(_ => right.TransitionsFrom(q2), (a, b) => (a, b)))
            {
                long t1 = last1 + a.Delay, t2 = last2 + b.Delay;
                if (length == depth || t1 <= now || t2 <= now) continue;
                if (!signature.Composable(new(a.Events, t1 - now), left.Interface, new(b.Events, t2 - now), right.Interface)) continue;
                if (t1 < t2) Walk(a.Target, t1, q2, last2, Append(word, new(a.Events, t1)), length + 1);
                if (t2 < t1) Walk(q1, last1, b.Target, t2, Append(word, new(b.Events, t2)), length + 1);
                if (t1 == t2) Walk(a.Target, t1, b.Target, t2, Append(word, new(a.Events.Union(b.Events), t1)), length + 1);
            }
        }
    }
}
