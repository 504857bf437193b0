using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Microsoft.Extensions.Logging;

namespace CpAgents.Distributed;

/// <summary>
/// Finds out why a worker that is there cannot be reached. Orleans throws the same exception as for one that is not there, and tells
/// only its log of a failed TLS handshake, so this listens to the log.
/// </summary>
sealed class HandshakeWatch : ILoggerProvider, ILogger
{
    static readonly TimeSpan ProbeLimit = TimeSpan.FromSeconds(2);

    readonly TaskCompletionSource<string> rejection = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends when a TLS handshake has been rejected, which trying again will not mend.</summary>
    public Task Rejected => rejection.Task;

    /// <summary>Says why a connection failed, or gives null if nothing listens.</summary>
    /// <param name="worker">The address that the user named.</param>
    /// <param name="dialled">The one of that worker's ports that was tried.</param>
    public async Task<string?> Explain(IPEndPoint worker, IPEndPoint dialled)
    {
        if (Rejected.IsCompleted)
        {
            string cause = await rejection.Task.ConfigureAwait(false);
            return $"The TLS handshake with the worker at {worker} failed: {cause}. Give each side a certificate that the other trusts.";
        }

        // A worker that rejects our certificate just hangs up, so only its own log has the cause.
        if (!await Listens(dialled).ConfigureAwait(false)) return null;
        return $"Something listens at {dialled}, but did not let this process in. If it is the worker at {worker}, "
            + "see that it trusts the TLS certificate of this process, and that both or neither use TLS.";
    }

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (exception is not AuthenticationException) return;
        string cause = exception.GetBaseException().Message.ReplaceLineEndings(" ").TrimEnd('.');

        // The name of a callback means nothing to a user who gave only files.
        bool isOurRefusal = cause.Contains(nameof(RemoteCertificateValidationCallback), StringComparison.Ordinal);
        rejection.TrySetResult(isOurRefusal ? "its certificate is not trusted here" : cause);
    }

    public void Dispose() { }

    public static async Task<bool> Listens(IPEndPoint address)
    {
        using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        using var timeout = new CancellationTokenSource(ProbeLimit);
        Task connecting = socket.ConnectAsync(address, timeout.Token).AsTask();
        await connecting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return connecting.IsCompletedSuccessfully;
    }
}
