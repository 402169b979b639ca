using System.Diagnostics.CodeAnalysis;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using ActorStack.Security;
using ActorStack.Security.Certificates;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Certificates;

internal sealed record TlsSession(SslStream Stream, SecurityInfo Info);

/// <summary>
/// Makes TLS connections. The platform's callback cannot wait for an issuer to be fetched, so it only collects the certificates;
/// they are judged before the stream is handed to anyone, and so before a byte of a request is sent.
/// </summary>
internal sealed class TlsClient(CertificateVerifier verifier, IssuerFetcher? issuers)
{
    private const int MaxFetchedIssuers = 3;

    /// <summary>Raised with the host, the port and the verdict of each handshake.</summary>
    public event Action<string, int, CertificateVerdict>? Judged;

    public CertificateVerifier Verifier => verifier;

    /// <exception cref="RefusedException">The certificate is not accepted.</exception>
    public async Task<TlsSession> HandshakeAsync(
        Stream transport, string host, int port, List<SslApplicationProtocol>? protocols, OriginAttributes attributes,
        CancellationToken cancellation)
    {
        var stream = new SslStream(transport);
        try
        {
            var presented = await AuthenticateAsync(stream, host, protocols, cancellation);
            var (verdict, fetched) = await VerifyAsync(presented, host, port, attributes, cancellation);
            Judged?.Invoke(host, port, verdict);
            if (verdict.Refusal is { } refusal)
            {
                throw new RefusedException(refusal);
            }

            using var leaf = CertificateFile.Load(presented[0]);
            var peer = new CertificatePrincipal(leaf, WebUrl.TryParse($"https://{host}:{port}/"), attributes);
            return new TlsSession(
                stream, new SecurityInfo(stream.SslProtocol, stream.NegotiatedCipherSuite.ToString(), peer, verdict, fetched));
        }
        catch
        {
            await stream.DisposeAsync();
            throw;
        }
    }

    [SuppressMessage("Security", "CA5359", Justification = "HandshakeAsync judges the certificates before the stream is used.")]
    private static async Task<List<byte[]>> AuthenticateAsync(
        SslStream stream, string host, List<SslApplicationProtocol>? protocols, CancellationToken cancellation)
    {
        List<byte[]>? presented = null;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = host.Trim('[', ']').TrimEnd('.'),
            ApplicationProtocols = protocols,
            CipherSuitesPolicy = CipherSuites.Offered,
            CertificateChainPolicy = CertificatePath.OfflinePolicy(),

            // A resumed session presents no chain to judge.
            AllowTlsResume = false,
            RemoteCertificateValidationCallback = (_, leaf, chain, _) =>
            {
                presented ??= leaf is null ? null : [leaf.GetRawCertData(), .. Others(chain)];

                // A renegotiation may not swap the certificate that was judged.
                return leaf is not null && leaf.GetRawCertData().AsSpan().SequenceEqual(presented![0]);
            },
        };
        await stream.AuthenticateAsClientAsync(options, cancellation);
        return presented ?? throw new RefusedException(new Refusal(Rules.CertificateInvalid, "The server sent no certificate."));
    }

    private static IEnumerable<byte[]> Others(X509Chain? chain) =>
        chain?.ChainPolicy.ExtraStore.Select(certificate => certificate.RawData) ?? [];

    private async Task<(CertificateVerdict Verdict, int Fetched)> VerifyAsync(
        List<byte[]> presented, string host, int port, OriginAttributes attributes, CancellationToken cancellation)
    {
        for (var fetched = 0; ; fetched++)
        {
            var verdict = verifier.Verify(presented, host, port);
            var mayFetch = fetched < MaxFetchedIssuers && attributes != IssuerFetcher.Attributes;
            if (verdict.MissingIssuerUrls.Count == 0 || issuers is null || !mayFetch)
            {
                return (verdict, fetched);
            }

            var found = await issuers.FetchAsync(verdict.MissingIssuerUrls, cancellation);
            if (found.Count == 0)
            {
                var reason =
                    $"{verdict.Refusal!.Reason} It could not be fetched from {AsciiText.Cut(verdict.MissingIssuerUrls[0].Href, 200)}.";
                return (verdict with { Refusal = new Refusal(verdict.Refusal.Rule, reason) }, fetched);
            }

            presented.InsertRange(1, found);
        }
    }
}
