using System.Security.Cryptography;
using System.Security.Cryptography.Pkcs;
using System.Security.Cryptography.X509Certificates;

namespace ActorStack.Archives.Zip.Signing;

/// <summary>
/// Verifies a signed JAR. The chain is: a signature block signs a signature file, which holds digests of the manifest, which holds the
/// digest of each entry.
/// </summary>
public sealed class JarSignatures
{
    private const int MaxSigners = 16;
    private const string Md5 = "1.2.840.113549.2.5", Sha1 = "1.3.14.3.2.26";

    private readonly ZipReader _zip;
    private readonly List<Signer> _signers = [];

    // What breaks the signature of every entry.
    private readonly string? _problem;

    internal JarSignatures(ZipReader zip)
    {
        _zip = zip;
        var blocks = zip.Entries.Where(entry => ExtensionInMetaInf(entry.Name) is ".RSA" or ".DSA" or ".EC").ToList();
        IsSigned = blocks.Count > 0;
        _problem = !IsSigned ? null
            : blocks.Count > MaxSigners ? $"the archive has more than {MaxSigners} signatures"
            : zip.Manifest is null ? "the manifest is missing"
            : zip.HasRepeatedNames || zip.Manifest.HasRepeatedNames ? "the archive or its manifest names an entry twice"
            : blocks.Select(AddSigner).FirstOrDefault(problem => problem is not null);
    }

    /// <summary>Whether the archive has a signature at all.</summary>
    public bool IsSigned { get; }

    /// <summary>The entries that were signed and are no longer there.</summary>
    public IReadOnlyList<string> MissingEntries => [.. _signers.SelectMany(signer => signer.File.EntryNames).Distinct()
        .Where(name => !_zip.HasEntry(name) && !name.EndsWith('/'))];

    /// <summary>Whether an entry is the manifest or part of a signature, which no digest in the manifest can cover.</summary>
    internal static bool IsSignatureEntry(string name) =>
        name.Equals(JarManifest.EntryName, StringComparison.OrdinalIgnoreCase)
            || ExtensionInMetaInf(name) is ".SF" or ".RSA" or ".DSA" or ".EC";

    /// <summary>Reads an entry and checks it against the signatures.</summary>
    public EntrySignature Verify(string name)
    {
        _zip.Require(name);
        if (_problem is not null)
        {
            return Broken(_problem);
        }

        var signers = _signers.FindAll(signer => signer.File.SectionOf(name) is not null);
        if (signers.Count == 0)
        {
            return new EntrySignature(SignatureStatus.NotSigned, []);
        }

        if (_zip.Manifest!.SectionOf(name) is not { } section
            || signers.Exists(signer => !signer.CoversManifest && signer.File.SectionOf(name)!.Vouches("-Digest", section.Bytes) != true))
        {
            return Broken("its section of the manifest was changed after signing");
        }

        using var content = _zip.OpenEntry(name);
        return section.Vouches("-Digest", algorithm => CryptographicOperations.HashData(algorithm, content)) switch
        {
            true => new EntrySignature(SignatureStatus.Valid, signers.ConvertAll(signer => signer.Certificate)),
            false => Broken("it was changed after signing"),
            null =>
                name.EndsWith('/') ? new EntrySignature(SignatureStatus.NotSigned, []) : Broken("the manifest has no SHA-2 digest of it"),
        };
    }

    private static EntrySignature Broken(string problem) => new(SignatureStatus.Broken, [], problem);

    private static string? ExtensionInMetaInf(string name) =>
        name.StartsWith("META-INF/", StringComparison.OrdinalIgnoreCase) && name.AsSpan().Count('/') == 1
            ? Path.GetExtension(name).ToUpperInvariant()
            : null;

    /// <summary>Checks one signature block, and returns what is wrong with it, if anything.</summary>
    private string? AddSigner(ZipEntry block)
    {
        var name = Path.ChangeExtension(block.Name, ".SF");
        if (_zip.Entries.FirstOrDefault(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is not { } found)
        {
            return $"{name} is missing";
        }

        var file = new JarManifest(_zip.ReadAll(found, JarManifest.MaxBytes));
        var signed = new SignedCms(new ContentInfo(file.Bytes), detached: true);
        try
        {
            signed.Decode(_zip.ReadAll(block, JarManifest.MaxBytes));
            signed.CheckSignature(verifySignatureOnly: true);
        }
        catch (CryptographicException)
        {
            return $"{block.Name} is not a valid signature of {name}";
        }

        if (!signed.ContentInfo.Content.SequenceEqual(file.Bytes) || signed.SignerInfos[0].Certificate is not { } certificate)
        {
            return $"{block.Name} signs something other than {name}";
        }

        var manifest = _zip.Manifest!;
        var coversManifest = file.Main.Vouches("-Digest-Manifest", manifest.Bytes) == true;
        _signers.Add(new Signer(certificate, file, coversManifest));
        return signed.SignerInfos[0].DigestAlgorithm.Value is Md5 or Sha1 ? $"{block.Name} uses MD5 or SHA-1, which can be forged"
            : coversManifest || file.Main.Vouches("-Digest-Manifest-Main-Attributes", manifest.Main.Bytes) == true ? null
            : "the manifest's main attributes were changed after signing, or have no SHA-2 digest";
    }

    /// <param name="Certificate">Who signed.</param>
    /// <param name="File">The signature file.</param>
    /// <param name="CoversManifest">Whether the manifest is unchanged. If it has grown since, each section is checked on its own.</param>
    private sealed record Signer(X509Certificate2 Certificate, JarManifest File, bool CoversManifest);
}
