using System.Security.Cryptography;
using System.Text;
using CpAgents.Tests.Liveness;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Simulation;

/// <summary>What a seed gives is part of the product. The digests are those of release 0.1.0.</summary>
public class SeedTests
{
    [Theory]
    [InlineData(SimulationScheduler.Uniform, "FECCFC57386083D8")]
    [InlineData(SimulationScheduler.RandomOrder, "B606893A674A39F4")]
    public void RandomSystemsMakeTheRunsThatTheyAlwaysMade(SimulationScheduler scheduler, string digest)
    {
        IEnumerable<ReferenceGraph> graphs = FormulaSystem.Graphs(120_000, 2, 600)
            .Where(graph => scheduler == SimulationScheduler.Uniform || graph.Options.Strategy <= Strategy.Interleaved);
        List<string> figures = [];
        foreach (ReferenceGraph graph in graphs.Take(80))
        {
            var options = new SimulationOptions
            {
                Strategy = graph.Options.Strategy,
                Order = graph.Options.Order,
                Scheduler = scheduler,
                Seed = 11,
                Ticks = 20,
                Threads = 1,
            };
            SimulationResult many = Simulator.Run(graph.Spec.Create, options with { Runs = 50 });
            figures.AddRange(many.Properties.Select(property => $"{property.Successes} {property.FailedRun}"));

            Simulation<TableSystem> run = Simulator.Start(graph.Spec.Create, options);
            while (run.Ticks < options.Ticks && run.Step())
            {
                figures.AddRange(run.LastStep!.Actions.Select(action => $"{action.Actor} {action.Name}"));
                figures.AddRange(run.LastStep.Choices.Select(choice => $"{choice.Agent} {choice.Branch}"));
                figures.Add(string.Join(' ', run.System.Agents.Select(agent => agent.Value)));
            }
        }

        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', figures)));
        Assert.Equal(digest, Convert.ToHexString(hash, 0, 8));
    }
}
