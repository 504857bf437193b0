using System.Globalization;
using System.Net;

namespace CpAgents.Distributed;

/// <summary>Where a table of members is kept: <c>redis://[USER@]HOST[:PORT][/DATABASE]</c>, or <c>rediss://</c> for TLS.</summary>
sealed record RedisAddress(string Host, int Port, int Database, string? User, bool UsesTls)
{
    /// <summary>Holds the password, which on a command line every user of the machine could read.</summary>
    public const string PasswordVariable = "CPAGENTS_REDIS_PASSWORD";

    const int UsualPort = 6379;

    public static bool IsMeant(string text) => text.Contains("://", StringComparison.Ordinal);

    /// <summary>Reads such an address. It looks up no name and opens no socket, and no message repeats what may be a password.</summary>
    /// <exception cref="ArgumentException">It is none, or it is not on loopback and that is not allowed.</exception>
    public static RedisAddress Parse(string text, bool allowRemote)
    {
        int database = 0;
        bool isRedis = Uri.TryCreate(text, UriKind.Absolute, out Uri? uri)
            && uri is { Scheme: "redis" or "rediss", Host: not "", Port: not 0, Query: "", Fragment: "" }
            && (uri.AbsolutePath is "" or "/" || int.TryParse(uri.AbsolutePath[1..], NumberStyles.None, null, out database));
        if (!isRedis)
            throw new ArgumentException("That is not an address of Redis. Write redis://HOST:PORT, or redis://HOST:PORT/1 for database 1.");
        if (uri!.UserInfo.Contains(':'))
            throw new ArgumentException($"Leave the password out of the address of Redis, and set the variable {PasswordVariable} to it.");

        string host = uri.Host == "localhost" ? IPAddress.Loopback.ToString() : uri.Host;
        string? user = uri.UserInfo is "" ? null : Uri.UnescapeDataString(uri.UserInfo);
        var address = new RedisAddress(host, uri.Port < 0 ? UsualPort : uri.Port, database, user, uri.Scheme == "rediss");
        return allowRemote || Addresses.IsLoopback(host) ? address : throw Addresses.NotOnLoopback(address.ToString());
    }

    public override string ToString()
    {
        string user = User is null ? "" : Uri.EscapeDataString(User) + "@";
        string database = Database == 0 ? "" : "/" + Words.Digits(Database);
        return $"{(UsesTls ? "rediss" : "redis")}://{user}{Host}:{Words.Digits(Port)}{database}";
    }
}
