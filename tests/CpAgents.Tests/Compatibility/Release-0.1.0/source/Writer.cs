// Runs on the release, and writes the figures, traces and checkpoints into the current directory.
using CpAgents;
using ReleasedAgents;

File.WriteAllLines("figures.txt", Figures.All());

Directory.CreateDirectory("traces");
foreach (CheckResult result in (CheckResult[])[Checker.Check(() => new Canteen()), Checker.Check(() => new Curiosities())])
{
    foreach (PropertyResult property in result.Properties.Where(property => property.Trace is not null))
        result.SaveTrace(property.Name, $"traces/{result.Model}.{property.Name}.trace.json");
}

// Each search stops part of the way, so that a later release has to go on from it.
foreach (bool symmetry in (bool[])[false, true])
{
    foreach (bool spills in (bool[])[false, true])
    {
        Checker.Check(() => new Canteen(), new()
        {
            CheckpointDirectory = $"checkpoints/{(spills ? "spilled" : "memory")}{(symmetry ? "-symmetry" : "")}",
            SpillDirectory = spills ? Directory.CreateTempSubdirectory().FullName : null,
            Symmetry = symmetry,
            MaxDepth = 3,
        });
    }
}

Checker.Check(() => new Curiosities(), new() { CheckpointDirectory = "checkpoints/curiosities", MaxDepth = 3 });
