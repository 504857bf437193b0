using System.Net.Security;
using Orleans.Connections.Security;

namespace CpAgents.Distributed;

/// <summary>Turns on TLS for every connection of Orleans, with a certificate demanded of both ends.</summary>
static class MutualTls
{
    public static Action<TlsOptions> With(ClusterTls tls) => options =>
    {
        options.LocalCertificate = tls.Certificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;

        // The authority's signature admits a process. Its name is not compared, since workers know each other only by IP address.
        options.RemoteCertificateValidation =
            (_, _, errors) => errors is SslPolicyErrors.None or SslPolicyErrors.RemoteCertificateNameMismatch;
        options.OnAuthenticateAsServer = (_, server) =>
            ((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions).CertificateChainPolicy = tls.Policy();
        options.OnAuthenticateAsClient = (_, client) =>
        {
            client.TargetHost = "cpagents";
            ((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions).CertificateChainPolicy = tls.Policy();
        };
    };
}
