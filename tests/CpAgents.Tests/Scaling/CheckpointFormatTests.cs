using System.Text.Json;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Scaling;

/// <summary>Every release must open these checkpoints. Never write them anew, and leave their models as they are.</summary>
public sealed class CheckpointFormatTests : IDisposable
{
    readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("plain")]
    [InlineData("sorted")]
    [InlineData("refined")]
    public void ACheckpointOfFormatOneResumesInAnotherBuild(string name)
    {
        Func<SystemBase> factory = name == "sorted" ? () => new StoredClimbers() : () => new StoredClients();
        var options = new CheckOptions { Symmetry = name != "plain", CheckpointDirectory = scratch.Path, Resume = true };
        Unpack(name);
        Assert.Contains("other code: the build of CpAgents.Tests", Results.Refusal(factory, options));
        Assert.Equal(Agreement.Print(Checker.Check(factory, new() { Symmetry = options.Symmetry })),
            Agreement.Print(Checker.Check(factory, options with { AssumeSameCode = true })));
    }

    [Fact]
    public void ALaterFormatAsksForALaterRelease()
    {
        Unpack("plain");
        byte[] head = File.ReadAllBytes(scratch.Head);
        head[20] = Checkpoint.Version + 1;
        BitConverter.TryWriteBytes(head.AsSpan(^4), Checksum.Append(0, head.AsSpan(..^4)));
        File.WriteAllBytes(scratch.Head, head);
        Assert.Contains($"has format {Checkpoint.Version + 1}",
            Results.Refusal(() => new StoredClients(), new() { CheckpointDirectory = scratch.Path, Resume = true }));
    }

    [Fact]
    public void TheChecksumIsCrc32C() => Assert.Equal(0xE3069283, Checksum.Append(Checksum.Append(0, "1"u8), "23456789"u8));

    void Unpack(string name)
    {
        using var fixtures = JsonDocument.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Scaling", "checkpoints-1.json")));
        Directory.CreateDirectory(scratch.Path);
        File.WriteAllBytes(scratch.Head, fixtures.RootElement.GetProperty(name).GetProperty("head").GetBytesFromBase64());
        File.WriteAllBytes(scratch.States, fixtures.RootElement.GetProperty(name).GetProperty("states").GetBytesFromBase64());
    }
}

[AgentSystem]
sealed partial class StoredClimbers
{
    readonly Climber[] climbers = [new(8, -1), new(8, -1), new(8, -1)];

    public StoredClimbers() => Interchangeable(climbers);

    [Reachable] bool Early => Array.Exists(climbers, climber => climber.Height == 2);

    [Never] bool Late => Array.TrueForAll(climbers, climber => climber.Height == 8);
}

[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class StoredClients
{
    readonly Client[] clients = [new(2), new(2), new(2)];
    readonly Turnstile turnstile;

    public StoredClients()
    {
        turnstile = new([.. clients]);
        foreach (Client client in clients) Connect(client, turnstile);
        Interchangeable(clients);
    }

    [Reachable] bool Early => Array.Exists(clients, client => client.Done == 1);

    [Never] bool Late => Array.TrueForAll(clients, client => client.Done == 2);
}
