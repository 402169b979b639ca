using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorStack.Core;

namespace ActorStack.Cluster.Secrets;

/// <summary>A cluster's private CA and the certificate with which its nodes know each other.</summary>
internal sealed record ClusterSecrets(X509Certificate2 Authority, X509Certificate2 Node)
{
    private const string AuthorityName = "ca.pem", AuthorityKeyName = "ca.key", NodeName = "node.pem", NodeKeyName = "node.key";
    private const string ServerUse = "1.3.6.1.5.5.7.3.1", ClientUse = "1.3.6.1.5.5.7.3.2";

    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(3650);

    public static void Create(string folder, DateTimeOffset now)
    {
        string[] names = [AuthorityName, AuthorityKeyName, NodeName, NodeKeyName, SecretFile.TokenName];
        if (names.FirstOrDefault(name => File.Exists(Path.Combine(folder, name))) is { } existing)
        {
            throw new ActorStackException(
                $"{folder} already has {existing}. New secrets would lock the running nodes out, so name another folder.");
        }

        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(
            $"CN=ActorStack cluster {RandomNumberGenerator.GetHexString(8)}", authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(pathLengthConstraint: 0));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        using var authority = request.CreateSelfSigned(now.AddDays(-1), now + Lifetime);

        using var nodeKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        request = new CertificateRequest("CN=ActorStack node", nodeKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity());
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(ServerUse), new Oid(ClientUse)], critical: false));
        using var node = request.Create(authority, authority.NotBefore, authority.NotAfter, [1, .. RandomNumberGenerator.GetBytes(15)]);

        Directory.CreateDirectory(folder);
        SecretFile.Create(Path.Combine(folder, AuthorityName), authority.ExportCertificatePem());
        SecretFile.Create(Path.Combine(folder, AuthorityKeyName), authorityKey.ExportPkcs8PrivateKeyPem());
        SecretFile.Create(Path.Combine(folder, NodeName), node.ExportCertificatePem());
        SecretFile.Create(Path.Combine(folder, NodeKeyName), nodeKey.ExportPkcs8PrivateKeyPem());
        SecretFile.CreateToken(Path.Combine(folder, SecretFile.TokenName));
    }

    public static ClusterSecrets Load(string folder)
    {
        try
        {
            var secrets = new ClusterSecrets(
                X509CertificateLoader.LoadCertificateFromFile(Path.Combine(folder, AuthorityName)),
                LoadWithKey(Path.Combine(folder, NodeName), Path.Combine(folder, NodeKeyName)));
            return secrets.Trusts(secrets.Node)
                ? secrets
                : throw new CryptographicException($"{NodeName} has expired or is not from {AuthorityName}.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new ActorStackException($"{folder} does not hold the secrets of `actorstack cluster init`: {e.Message}", e);
        }
    }

    /// <summary>A certificate and its key from PEM, in a form that Windows' TLS can use too.</summary>
    public static X509Certificate2 LoadWithKey(string certificate, string? key)
    {
        using var loaded = X509Certificate2.CreateFromPemFile(certificate, key);
        return X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), password: null);
    }

    /// <summary>Whether this cluster's CA issued the certificate. What the machine trusts counts for nothing.</summary>
    public bool Trusts(X509Certificate2? peer)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(Authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return peer is not null && chain.Build(peer);
    }
}
