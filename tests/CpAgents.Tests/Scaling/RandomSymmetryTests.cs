using CpAgents.Tests.Scaling.Swarms;

namespace CpAgents.Tests.Scaling;

/// <summary>A search with symmetry agrees with the plain one, unless it refutes a claim that is false.</summary>
public sealed class RandomSymmetryTests
{
    [Fact]
    public void SymmetricSwarmsAreProvedAndAgreeWithThePlainSearch()
    {
        for (int seed = 0; seed < 24; seed++) Assert.True(Agrees(new(seed, Slip.None)), $"The true claim of seed {seed} was refused.");
    }

    [Fact]
    public void ASwarmWithASlipIsRefutedOrAgreesWithThePlainSearch()
    {
        foreach (Slip slip in Enum.GetValues<Slip>().Skip(1))
        {
            int refuted = Enumerable.Range(0, 16).Count(seed => !Agrees(new(seed, slip)));
            Assert.True(refuted > 0, $"No swarm was refuted for the slip {slip}.");
        }
    }

    /// <summary>Returns false if the claim is refuted, and fails if it passes with another result than the plain search has.</summary>
    static bool Agrees(Genes genes)
    {
        var options = new CheckOptions { Strategy = (Strategy)(genes.Seed / 2 % 4), Best = genes.Seed % 3 == 0 ? 1 : null, Threads = 1 };
        CheckResult reduced;
        try
        {
            reduced = Checker.Check(() => new Swarm(genes), options with { Symmetry = true, Threads = 1 + (genes.Seed % 2) });
        }
        catch (ArgumentException refusal) when (refusal.Message.Contains("are not interchangeable", StringComparison.Ordinal))
        {
            return false;
        }

        CheckResult plain = Checker.Check(() => new Swarm(genes), options);
        Assert.Null(plain.Fault);
        Assert.Equal((genes, Results.Verdicts(plain), plain.Depth), (genes, Results.Verdicts(reduced), reduced.Depth));
        Assert.InRange(plain.States, reduced.States, 6 * reduced.States);
        Assert.DoesNotContain(reduced.Assumptions, assumption => assumption.Kind == AssumptionKind.UnprovedSymmetry);
        return true;
    }
}
