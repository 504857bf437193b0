namespace CpAgents.Cli.Tests.Specimens;

// Stands for an endless loop, but can be let go when the test is over.
#pragma warning disable CPA201, CPA202, CPA203

[Agent]
public sealed partial class Sleeper
{
    public static readonly ManualResetEventSlim Alarm = new();

    [Proposes]
    void Decide(Proposals propose) => propose.Add(new Rest());

    [Action]
    void Sleep(Rest rest) => Alarm.Wait();
}

[AgentSystem]
public sealed partial class Hanging
{
    readonly Sleeper sleeper = new();
}
