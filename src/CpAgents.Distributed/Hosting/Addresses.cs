using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace CpAgents.Distributed;

/// <summary>
/// Reads the addresses of workers. A worker takes its port for other workers, and may take the next port for checks.
/// </summary>
static class Addresses
{
    public const int UsualPort = 11111;

    /// <summary>Reads <c>HOST:PORT</c> or <c>HOST</c>. It looks up no name and opens no socket.</summary>
    /// <exception cref="ArgumentException">It is no address, or it is not on loopback and that is not allowed.</exception>
    public static (string Host, int Port) Parse(string text, bool allowRemote, bool mayBeAnyPort = false)
    {
        int colon = text.LastIndexOf(':');
        bool hasPort = colon > text.LastIndexOf(']');
        string host = hasPort ? text[..colon] : text;
        int port = hasPort ? ParsePort(text.AsSpan(colon + 1)) : UsualPort;

        // The last port is no use, since a first worker needs the next one too.
        bool isPort = port >= (mayBeAnyPort ? 0 : 1) && port < IPEndPoint.MaxPort;
        bool isHost = host.Contains(':') == host.StartsWith('[') && !host.All(char.IsAsciiDigit)
            && Uri.CheckHostName(host) != UriHostNameType.Unknown;
        if (!isPort || !isHost) throw new ArgumentException($"'{text}' is not an address. Write HOST:PORT, such as 127.0.0.1:11111.");

        if (host.Equals("localhost", StringComparison.OrdinalIgnoreCase)) host = IPAddress.Loopback.ToString();
        if (IPAddress.TryParse(host, out IPAddress? address) && (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any)))
            throw new ArgumentException($"'{text}' names no single interface. Give the address at which others reach the worker.");
        if (allowRemote || IsLoopback(host)) return (host, port);
        throw NotOnLoopback(text);
    }

    public static ArgumentException NotOnLoopback(string text) =>
        new($"'{text}' is not a loopback address, and without TLS workers trust whoever reaches them. "
            + "On a private network, add --allow-remote (AllowRemote).");

    public static bool IsLoopback(string host) => IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address);

    /// <exception cref="ArgumentException">The host has no address.</exception>
    public static IPEndPoint Resolve((string Host, int Port) parsed)
    {
        if (IPAddress.TryParse(parsed.Host, out IPAddress? address)) return new(address, parsed.Port);
        try
        {
            // Version 4 comes first.
            return new(Dns.GetHostAddresses(parsed.Host).OrderBy(found => found.AddressFamily).First(), parsed.Port);
        }
        catch (Exception unknown) when (unknown is SocketException or InvalidOperationException)
        {
            throw new ArgumentException($"The host '{parsed.Host}' was not found. Give its IP address.");
        }
    }

    /// <summary>
    /// Sees that a worker's ports are free, or finds free ones for port 0. Orleans would share a taken port without a word.
    /// </summary>
    /// <exception cref="ArgumentException">They cannot be had.</exception>
    public static IPEndPoint Reserve(IPEndPoint wanted, bool withGateway)
    {
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                using Socket own = Bind(wanted);
                var found = (IPEndPoint)own.LocalEndPoint!;
                if (found.Port == IPEndPoint.MaxPort) continue;
                using Socket? gateway = withGateway ? Bind(WorkerEntrance.AtNextPort(found).Gateway) : null;
                return found;
            }
            catch (SocketException problem)
            {
                if (wanted.Port == 0 && attempt < 50) continue;
                throw new ArgumentException($"Cannot listen on {wanted}{(withGateway ? " and the next port" : "")}: "
                    + $"{problem.Message.TrimEnd('.')}. Choose another address with --listen (Listen).");
            }
        }
    }

    static int ParsePort(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int port) ? port : -1;

    static Socket Bind(IPEndPoint address)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(address);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
