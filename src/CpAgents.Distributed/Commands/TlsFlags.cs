using System.CommandLine;
using CpAgents.Cli;

namespace CpAgents.Distributed;

/// <summary>The options for mutual TLS, which a worker and a check have alike.</summary>
sealed class TlsFlags(Command command)
{
    public Flag[] All { get; } =
    [
        new(command, "--tls-cert", "FILE", "The certificate that this process shows to the cluster, as PEM."),
        new(command, "--tls-key", "FILE", "Its private key, as PEM."),
        new(command, "--tls-ca", "FILE", "The authority's certificate, as PEM. Only those that it has signed are let in."),
    ];

    /// <summary>Says that the cluster is open to its network.</summary>
    /// <param name="terminal">Where to say it.</param>
    /// <param name="isConfigured">Whether the app adds to the set-up of Orleans, and so may have turned TLS on by itself.</param>
    public static void WarnOfNone(Terminal terminal, bool isConfigured) => terminal.Note(
        "warning: --allow-remote without TLS lets whoever reaches a worker read its states and falsify a verdict. "
        + $"Add --tls-cert, --tls-key and --tls-ca{(isConfigured ? ", unless the app sets up TLS itself" : "")}.", Tone.Warning);

    public ClusterTls? Read(ParseResult parsed)
    {
        if (Array.Find(All, flag => flag.IsIn(parsed)) is not { } given) return null;
        string[] missing = [.. All.Where(flag => !flag.IsIn(parsed)).Select(flag => $"{flag.Name} FILE")];
        if (missing.Length > 0) throw new ArgumentException($"{given.Name} needs {string.Join(" and ", missing)}.");
        return new(All[0].Text(parsed)!, All[1].Text(parsed)!, All[2].Text(parsed)!);
    }
}
