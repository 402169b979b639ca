using System.Security.Authentication;
using ActorStack.Core.Text;
using ActorStack.Security;
using ActorStack.Security.Certificates;
using ActorStack.Security.Certificates.Crlite;
using ActorStack.Security.Principals;

namespace ActorStack.Net.Certificates;

/// <summary>What a TLS connection was made with, and why its certificate was accepted.</summary>
public sealed class SecurityInfo
{
    internal SecurityInfo(
        SslProtocols protocol, string cipherSuite, CertificatePrincipal peer, CertificateVerdict verdict, int fetchedIssuers) =>
        (Protocol, CipherSuite, Peer, Chain, Crlite, Excused, FetchedIssuers) =
        (protocol, cipherSuite, peer, verdict.Chain, verdict.Crlite, verdict.Excused, fetchedIssuers);

    /// <summary>The version of TLS.</summary>
    public SslProtocols Protocol { get; }

    /// <summary>The cipher suite's name.</summary>
    public string CipherSuite { get; }

    /// <summary>The holder of the server's certificate.</summary>
    public CertificatePrincipal Peer { get; }

    /// <summary>The certificates from the server's up to the trust anchor, in DER.</summary>
    public IReadOnlyList<byte[]> Chain { get; }

    /// <summary>What CRLite said of the server's certificate.</summary>
    public CrliteState Crlite { get; }

    /// <summary>The fault that the host's exception excused, or null if there was none to excuse.</summary>
    public Refusal? Excused { get; }

    /// <summary>How many issuers the server left out, that were got from the addresses in its certificates.</summary>
    public int FetchedIssuers { get; }

    /// <summary>All of it in one line.</summary>
    public string Describe()
    {
        using var anchor = CertificateFile.Load(Chain[^1]);
        return $"{Protocol.ToString().Replace("Tls1", "TLS 1.")}, {CipherSuite}; " +
            $"certificate \"{Peer.PrettyName}\", SHA-256 {Peer.Fingerprint}; " +
            (Excused is null ? $"trusted through {anchor.Name()}" : $"accepted by the host's exception in spite of {Excused.Rule}") +
            (FetchedIssuers > 0 ? "; a missing issuer was fetched" : "") +
            $"; CRLite: {Codes.Of(Crlite)}";
    }
}
