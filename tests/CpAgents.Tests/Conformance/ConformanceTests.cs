using System.Text.Json.Nodes;
using CpAgents.Examples;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Conformance;

/// <summary>The results of the four reference models, as an independent interpreter computed them.</summary>
public sealed class ConformanceTests
{
    static readonly string Json = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Conformance", "conformance.json"));

    public static TheoryData<int> Rows { get; } = [.. Enumerable.Range(0, JsonNode.Parse(Json)!.AsArray().Count)];

    [Theory]
    [MemberData(nameof(Rows))]
    public void ARowHoldsOnOneThreadAndOnSeveral(int number)
    {
        JsonNode row = JsonNode.Parse(Json)![number]!, given = row["options"]!;
        CheckOptions options = new()
        {
            Strategy = given["strategy"] is { } strategy ? Parse<Strategy>(strategy) : null,
            Best = (int?)given["best"],
            Order = given["order"] is { } order ? Parse<ActionOrder>(order) : ActionOrder.Any,
        };
        Func<SystemBase> factory = Factory((string)row["model"]!, row["parameters"]!);

        CheckResult result = Checker.Check(factory, options with { Threads = 1 });

        Assert.True(result.IsComplete, result.StopMessage);
        Assert.Equal(((long)row["states"]!, (int)row["depth"]!), (result.States, result.Depth));
        Assert.Equal(row["properties"]!.AsObject().Select(property => property.Key), result.Properties.Select(property => property.Name));
        foreach ((string name, JsonNode? expected) in row["properties"]!.AsObject())
        {
            Assert.Equal((name, Parse<Verdict>(expected!["verdict"]!)), (name, result[name].Verdict));
            if (expected.AsObject().ContainsKey("steps"))
                Assert.Equal((name, (int?)expected["steps"]), (name, result[name].Trace?.Steps.Count));
        }

        Assert.Equal(Agreement.Print(result), Agreement.Print(Checker.Check(factory, options with { Threads = 3 })));
    }

    static T Parse<T>(JsonNode name) where T : struct, Enum => Enum.Parse<T>((string)name!, ignoreCase: true);

    static Func<SystemBase> Factory(string model, JsonNode parameters)
    {
        int Number(string name, int otherwise) => (int?)parameters[name] ?? otherwise;
        return model switch
        {
            "crossing" => () =>
                new Crossing(Number("distance", 5), Number("capacity", 10), (bool?)parameters["protocol"] ?? false, Number("period", 1)),
            "warehouse" => () => new Warehouse(Number("robots", 2), Number("size", 4), Number("capacity", 3)),
            "philosophers" => () => new Philosophers(Number("n", 5)),
            "commit" => () => new Commit(Number("n", 3)),
            _ => throw new ArgumentException($"There is no model {model}."),
        };
    }
}
