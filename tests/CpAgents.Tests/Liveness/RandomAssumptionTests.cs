using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Liveness;

/// <summary>Formulas of the shapes that are taken off the automaton, which are rare among formulas drawn operator by operator.</summary>
public class RandomAssumptionTests
{
    [Fact]
    public void FewAssumptionsAgreeWithAnIndependentEvaluator()
    {
        var random = new Random(1);
        int broken = 0, kept = 0;
        foreach (ReferenceGraph graph in FormulaSystem.Graphs(40_000, 3, 40).Take(30))
        {
            for (int round = 0; round < 9; round++)
            {
                Ltl ltl = new Drawer(random, graph).Claim(premises: 1 + (round % 3));
                var naive = new NaiveLtl(ltl);
                if (naive.Guesses > 7) continue;
                Fair[] fairness = DrawFairness(random, graph);
                CheckResult result = Check(graph, ltl, fairness, isPlain: false);
                string context = $"{ltl} under {string.Join<Fair>(", ", fairness)}: {result.Fault}\n{graph.Spec}";
                bool isBroken = naive.IsBroken(graph, fairness);
                Assert.True(result["Claim"].Verdict == (isBroken ? Verdict.Violated : Verdict.Holds), context);
                Assert.True(!isBroken || naive.IsBroken(graph, fairness, result["Claim"].Trace!), context);
                (broken, kept) = isBroken ? (broken + 1, kept) : (broken, kept + 1);
            }
        }

        Assert.True(broken > 15 && kept > 15, $"The cases are lopsided: {broken}, {kept}.");
    }

    // A lasso that does not break its formula is a fault, so a verdict can be wrong only by missing a run that the other finds.
    [Fact]
    public void ManyAssumptionsAgreeWithThePlainAutomaton()
    {
        var random = new Random(2);
        int broken = 0, kept = 0;
        foreach (ReferenceGraph graph in FormulaSystem.Graphs(50_000, 4, 150).Take(25))
        {
            for (int round = 0; round < 8; round++)
            {
                Ltl ltl = new Drawer(random, graph).Claim(premises: 2 + (round % 4));
                Fair[] fairness = DrawFairness(random, graph);
                CheckResult result = Check(graph, ltl, fairness, isPlain: false), plain = Check(graph, ltl, fairness, isPlain: true);
                string context = $"{ltl} under {string.Join<Fair>(", ", fairness)}: {result.Fault}\n{graph.Spec}";
                Assert.True(result["Claim"].Verdict != Verdict.Inconclusive && result["Claim"].Verdict == plain["Claim"].Verdict, context);
                Assert.Equal(plain.Coverage.TriggersNeverTrue, result.Coverage.TriggersNeverTrue);
                (broken, kept) = result["Claim"].Verdict == Verdict.Violated ? (broken + 1, kept) : (broken, kept + 1);
            }
        }

        Assert.True(broken > 15 && kept > 15, $"The cases are lopsided: {broken}, {kept}.");
    }

    static Fair[] DrawFairness(Random random, ReferenceGraph graph) =>
        [.. Enumerable.Range(0, random.Next(3)).Select(_ => new Fair(Ltl.DrawDeeds(random, graph.Spec), random.Next(2) == 0))];

    static CheckResult Check(ReferenceGraph graph, Ltl ltl, Fair[] fairness, bool isPlain) => Checker.Check(
        () => new FormulaSystem(graph.Spec, ltl, [], [.. fairness]), graph.Options with { Threads = 1, PlainAutomata = isPlain });

    sealed class Drawer(Random random, ReferenceGraph graph)
    {
        public Ltl Claim(int premises)
        {
            bool hasChoices = random.Next(5) == 0;
            Ltl assumed = Enumerable.Range(0, premises).Select(_ => hasChoices ? new Ltl(Op.Or, Part(), Part()) : Part())
                .Aggregate((left, right) => new(Op.And, left, right));
            Ltl claim = random.Next(3) == 0 ? new(Op.Not, assumed) : new(Op.Implies, assumed, Part());
            return random.Next(10) switch
            {
                0 => Always(claim),
                1 => new(Op.Next, claim),
                2 => new(Op.Releases, Atom(), claim),
                3 => Eventually(claim),
                _ => claim,
            };
        }

        static Ltl Always(Ltl f) => new(Op.Always, f);

        static Ltl Eventually(Ltl f) => new(Op.Eventually, f);

        Ltl Atom() => random.Next(3) == 0 ? new(Op.Not, Ltl.Draw(random, graph, 0)) : Ltl.Draw(random, graph, 0);

        Ltl Inner() => random.Next(4) == 0 ? Ltl.Draw(random, graph, 2) : Atom();

        Ltl Limit() => random.Next(2) == 0 ? Always(Eventually(Inner())) : Eventually(Always(Inner()));

        Ltl Part() => random.Next(4) == 0 ? new(Op.Not, Shape()) : Shape();

        Ltl Shape() => random.Next(14) switch
        {
            0 => Limit(),
            1 => new(Op.Implies, Limit(), Limit()),
            2 => new(Op.LeadsTo, Atom(), new(Op.Next, Atom())),
            3 => Always(new(Op.Implies, Atom(), Limit())),
            4 => Always(new(Op.And, new(Op.Implies, Atom(), Eventually(Atom())), new(Op.Or, Atom(), new(Op.Next, Eventually(Atom()))))),
            5 => Eventually(Atom()),
            6 => Always(Atom()),
            7 => new(Op.Until, Atom(), Atom()),
            8 => new(Op.WeakUntil, Atom(), Atom()),
            9 => Ltl.Draw(random, graph, 2),
            10 => Eventually(Always(new(Op.Or, Atom(), new(Op.Next, Atom())))),
            _ => new(Op.LeadsTo, Atom(), Atom()),
        };
    }
}
