using System.Reflection;
using CpAgents.Contract;

namespace CpAgents.Generators.Tests;

/// <summary>Drives one compiled agent as the runtime does.</summary>
sealed class Probe
{
    readonly IAgent agent;
    readonly AgentDriver driver;

    public Probe(Assembly assembly, string type, params object[] arguments)
    {
        agent = (IAgent)Activator.CreateInstance(assembly.GetType(type, throwOnError: true)!, arguments)!;
        agent.Identity.Index = 0;
        agent.Identity.Name = "self";
        Builder = new(new([agent.Identity]));
        driver = agent.CreateDriver(Builder);
    }

    public AgentBuilder Builder { get; }

    public int Bits => Builder.Fields.Sum(member => member.Codec.Bits);

    public string Layout => string.Join(' ', Builder.Fields.Select(member => $"{member.Name}:{member.Codec.Bits}"));

    public object? Call(string method, params object[] arguments) => agent.GetType().GetMethod(method)!.Invoke(agent, arguments);

    public ulong[] Pack()
    {
        var words = new ulong[BitWriter.WordsFor(Bits)];
        var writer = new BitWriter(words);
        driver.Pack(ref writer);
        if (writer.Failure is { } failure) throw new OverflowException(failure.Message);
        Assert.Equal(Bits, writer.Position);
        return words;
    }

    public void Unpack(ulong[] words)
    {
        var reader = new BitReader(words);
        driver.Unpack(ref reader);
        Assert.Equal(Bits, reader.Position);
    }

    public string Describe()
    {
        var reader = new BitReader(Pack());
        var parts = new List<string>();
        foreach (NamedCodec member in Builder.Fields) parts.Add($"{member.Name}={member.Codec.Describe(ref reader)}");
        return string.Join(' ', parts);
    }
}
