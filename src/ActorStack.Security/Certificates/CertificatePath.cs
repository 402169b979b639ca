using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace ActorStack.Security.Certificates;

/// <summary>One certificate of a path, with what the platform found wrong with it.</summary>
internal sealed record PathStep(X509Certificate2 Certificate, X509ChainStatusFlags Faults);

/// <summary>
/// The way from a server's certificate towards a trust anchor. The platform builds it, and is never let near the network.
/// </summary>
/// <param name="Steps">From the server's certificate up.</param>
/// <param name="IsPrivate">Whether it ends in a certificate of <c>--ca-file</c>.</param>
internal sealed record CertificatePath(List<PathStep> Steps, bool IsPrivate) : IDisposable
{
    public const string ServerAuthentication = "1.3.6.1.5.5.7.3.1", TimeStamping = "1.3.6.1.5.5.7.3.8";

    private const X509ChainStatusFlags Unanchored = X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.UntrustedRoot;

    public X509ChainStatusFlags Faults => Steps.Aggregate(X509ChainStatusFlags.NoError, (all, step) => all | step.Faults);

    public bool IsAnchored => (Faults & Unanchored) == 0;

    /// <summary>A policy that trusts only what is added to it, and neither downloads issuers nor asks about revocation.</summary>
    public static X509ChainPolicy OfflinePolicy() => new()
    {
        TrustMode = X509ChainTrustMode.CustomRootTrust,
        DisableCertificateDownloads = true,
        RevocationMode = X509RevocationMode.NoCheck,
    };

    /// <summary>Tries the operator's authorities first, since reading the system's takes time.</summary>
    public static CertificatePath Build(
        X509Certificate2 leaf, IReadOnlyList<X509Certificate2> pool, IReadOnlyList<X509Certificate2> authorities, DateTimeOffset now,
        string purpose = ServerAuthentication)
    {
        if (authorities.Count > 0)
        {
            // The platform ends a path only at a self-signed certificate, but the operator may name any.
            var steps = BuildSteps(leaf, pool, authorities, now, purpose);
            var anchor = steps.FindIndex(
                step => authorities.Any(authority => authority.RawDataMemory.Span.SequenceEqual(step.Certificate.RawDataMemory.Span)));
            steps[(anchor + 1)..].ForEach(step => step.Certificate.Dispose());
            if (anchor >= 0)
            {
                return new([.. steps[..(anchor + 1)].Select(step => step with { Faults = step.Faults & ~Unanchored })], IsPrivate: true);
            }
        }

        return new(BuildSteps(leaf, pool, null, now, purpose), IsPrivate: false);
    }

    public void Dispose() => Steps.ForEach(step => step.Certificate.Dispose());

    private static List<PathStep> BuildSteps(
        X509Certificate2 leaf, IReadOnlyList<X509Certificate2> pool, IReadOnlyList<X509Certificate2>? authorities, DateTimeOffset now,
        string purpose)
    {
        var policy = OfflinePolicy();
        policy.TrustMode = authorities is null ? X509ChainTrustMode.System : X509ChainTrustMode.CustomRootTrust;
        policy.CustomTrustStore.AddRange(authorities?.ToArray() ?? []);
        policy.ExtraStore.AddRange(pool.ToArray());
        policy.ApplicationPolicy.Add(new Oid(purpose));
        policy.VerificationTime = now.UtcDateTime;

        using var chain = new X509Chain { ChainPolicy = policy };
        var isValid = chain.Build(leaf);
        List<PathStep> steps =
            [.. chain.ChainElements.Select(element => new PathStep(element.Certificate, Combine(element.ChainElementStatus)))];

        // Some platforms report a fault only for the chain as a whole.
        var unplaced = Combine(chain.ChainStatus) & ~steps.Aggregate(X509ChainStatusFlags.NoError, (all, step) => all | step.Faults);
        if (steps.Count == 0 || (!isValid && chain.ChainStatus.Length == 0))
        {
            throw new CryptographicException("No chain could be built.");
        }

        steps[0] = steps[0] with { Faults = steps[0].Faults | unplaced };
        return steps;
    }

    private static X509ChainStatusFlags Combine(X509ChainStatus[] statuses) =>
        statuses.Aggregate(X509ChainStatusFlags.NoError, (all, status) => all | status.Status);
}
