using System.Globalization;
using System.Security.Cryptography.X509Certificates;
using ActorStack.Security.Loads;

namespace ActorStack.Security.Certificates;

/// <summary>Names what is wrong with a certificate path, gravest first: trust, soundness, time, and then the host name.</summary>
internal static class PathRules
{
    private const int ShortRsaKeyBytes = 136;
    private const string RsaOid = "1.2.840.113549.1.1.1";

    // MD2, MD5 and SHA-1, with RSA, ECDSA or DSA.
    private static readonly string[] BrokenSignatures =
        ["1.2.840.113549.1.1.2", "1.2.840.113549.1.1.4", "1.2.840.113549.1.1.5", "1.3.14.3.2.29", "1.2.840.10045.4.1", "1.2.840.10040.4.3"];

    public static Refusal? Check(CertificatePath path, string? host, DateTimeOffset now) =>
        CheckTrust(path) ?? CheckSoundness(path) ?? CheckTime(path, now) ?? (host is null ? null : CheckName(path, host));

    private static Refusal? CheckTrust(CertificatePath path)
    {
        var last = path.Steps[^1].Certificate;
        return path.IsAnchored ? null
            : !last.IsSelfIssued() ? new Refusal(
                Rules.CertificateIncompleteChain,
                $"The chain is incomplete: {last.Name()} was issued by {last.Name(ofIssuer: true)}, which was not sent and is not known. " +
                "Add it with certs import, or with --ca-file if it is a private authority.")
            : path.Steps.Count == 1 ? new Refusal(
                Rules.CertificateSelfSigned, $"The certificate {last.Name()} is self-signed. To accept it, use --ca-file or certs except.")
            : new Refusal(
                Rules.CertificateUntrusted,
                $"The chain ends in {last.Name()}, which is not a trusted authority. To trust it, use --ca-file.");
    }

    private static Refusal? CheckSoundness(CertificatePath path) => path.Steps
        .Select(step => Fault(step, isAnchor: ReferenceEquals(step, path.Steps[^1])) is { } fault
            ? new Refusal(Rules.CertificateInvalid, $"The certificate {step.Certificate.Name()} {fault}.")
            : null)
        .FirstOrDefault(refusal => refusal is not null);

    private static string? Fault(PathStep step, bool isAnchor) => (step.Faults & ~X509ChainStatusFlags.NotTimeValid) switch
    {
        var faults when faults.HasFlag(X509ChainStatusFlags.NotSignatureValid) => "has a signature that its issuer did not make",
        var faults when faults.HasFlag(X509ChainStatusFlags.InvalidBasicConstraints) => "may not issue the certificate below it",
        var faults when faults.HasFlag(X509ChainStatusFlags.NotValidForUsage) => "is not meant for this use",
        not X509ChainStatusFlags.NoError and var faults => $"is not valid ({faults})",
        _ when !isAnchor && BrokenSignatures.Contains(step.Certificate.SignatureAlgorithm.Value) => "is signed with MD5 or SHA-1",
        _ when step.Certificate.PublicKey is { Oid.Value: RsaOid, EncodedKeyValue.RawData.Length: < ShortRsaKeyBytes } =>
            "has an RSA key under 1024 bits",
        _ => null,
    };

    private static Refusal? CheckTime(CertificatePath path, DateTimeOffset now)
    {
        static string Moment(DateTime time) => time.ToUniversalTime().ToString("yyyy-MM-dd HH:mm 'UTC'", CultureInfo.InvariantCulture);

        return path.Steps.Find(step => step.Faults.HasFlag(X509ChainStatusFlags.NotTimeValid))?.Certificate switch
        {
            null => null,
            var early when early.NotBefore.ToUniversalTime() > now.UtcDateTime =>
                new Refusal(Rules.CertificateNotYetValid, $"The certificate {early.Name()} is not valid until {Moment(early.NotBefore)}."),
            var late => new Refusal(Rules.CertificateExpired, $"The certificate {late.Name()} expired on {Moment(late.NotAfter)}."),
        };
    }

    private static Refusal? CheckName(CertificatePath path, string host)
    {
        // Browsers no longer read the common name. A private authority's certificates often have nothing else.
        var leaf = path.Steps[0].Certificate;
        var name = HostName.Key(host).Trim('[', ']');
        if (Uri.CheckHostName(name) == UriHostNameType.Unknown
            ? leaf.HostNames().Exists(pattern => CoversOddName(pattern, name))
            : leaf.MatchesHostname(name, allowWildcards: true, allowCommonName: path.IsPrivate))
        {
            return null;
        }

        var names = leaf.HostNames() is [_, ..] all ? AsciiText.Cut(string.Join(", ", all), 200) : $"{leaf.Name()} and names no host";
        return new Refusal(Rules.CertificateWrongName, $"The certificate is not for the name {host}: it is for {names}.");
    }

    // The platform will not compare a name such as -me-.blogs.example, which blog hosts hand out and browsers load.
    private static bool CoversOddName(string pattern, string name) =>
        pattern.Equals(name, StringComparison.OrdinalIgnoreCase) ||
        (name.IndexOf('.') is > 0 and var dot && pattern.Equals("*" + name[dot..], StringComparison.OrdinalIgnoreCase));
}
