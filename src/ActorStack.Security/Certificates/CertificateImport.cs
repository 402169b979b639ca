using ActorStack.Core.Text;
using ActorStack.Security.Certificates.Crlite;

namespace ActorStack.Security.Certificates;

/// <summary>What a file is imported as.</summary>
internal enum ImportKind
{
    Onecrl,
    Intermediate,
    Revoked,
    RevokedKey,
    Filter,
    Delta,
    Stash,
}

/// <summary>Turns the files that an operator hands over into changes of the certificate storage.</summary>
internal static class CertificateImport
{
    /// <summary>Reads files into the order in which to store them: a full filter clears the updates, so it comes first.</summary>
    public static List<(string Path, CertificateChange Change, string Summary)> ReadAll(
        IEnumerable<string> paths, ImportKind? kind, string? metadataPath, DateTimeOffset now)
    {
        var files = (from path in paths let read = Read(path, kind, metadataPath, now) select (path, read.Change, read.Summary))
            .ToLookup(file => file.Change is AddCrliteFile { Kind: CrliteFileKind.Filter });
        return files[true].Count() <= 1
            ? [.. files[true], .. files[false]]
            : throw new CertificateDataException("Only one full CRLite filter is kept. If the others are deltas, use --as delta.");
    }

    /// <summary>Reads one file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="kind">What it is, or null to tell by its content and name.</param>
    /// <param name="metadataPath">The JSON that describes a cascade.</param>
    /// <param name="now">The moment from which a CRLite file ages.</param>
    /// <returns>The change, and what it holds in a few words.</returns>
    public static (CertificateChange Change, string Summary) Read(string path, ImportKind? kind, string? metadataPath, DateTimeOffset now)
    {
        var bytes = CertificateFile.ReadBytes(path);
        switch (kind ??= CertificateFile.About(path, () => Recognize(path, bytes)))
        {
            case ImportKind.Onecrl:
                var list = CertificateFile.About(path, () => MozillaRecords.ParseOneCrl(TextFile.ReadAll(path)));
                return (new SetRevocations(list), $"revocations: {list.Count}");
            case ImportKind.Revoked or ImportKind.RevokedKey:
                // A server's file often holds its chain too, and to revoke an authority by accident would shut out many sites.
                using (var first = CertificateFile.Load(CertificateFile.Read(path)[0]))
                {
                    var revocation = kind == ImportKind.Revoked ? Revocation.BySerial(first) : Revocation.ByKey(first);
                    return (new SetRevocations([revocation]), $"revoked {revocation.Describe()}");
                }

            case ImportKind.Intermediate:
                return ReadIntermediates(path);
            case ImportKind.Filter:
                return ReadCrlite(CrliteFileKind.Filter, CrliteFile.IsCascade(bytes) ? ReadMetadata(path, bytes, metadataPath) : null);
            default:
                return ReadCrlite(kind == ImportKind.Delta ? CrliteFileKind.Delta : CrliteFileKind.Stash, null);
        }

        (CertificateChange, string) ReadCrlite(CrliteFileKind role, CascadeMetadata? metadata)
        {
            var file = CertificateFile.About(path, () => new CrliteFile(role, bytes, metadata));
            return (new AddCrliteFile(role, bytes, now, metadata), $"CRLite {Codes.Of(role)}, {file.Summary}");
        }
    }

    private static (CertificateChange, string) ReadIntermediates(string path)
    {
        var all = CertificateFile.Read(path);
        var authorities = all.FindAll(der => CertificateFile.Inspect(der, certificate => certificate.IsAuthority()));
        if (authorities.Count == 0)
        {
            throw new CertificateDataException(
                $"{path} holds no authority's certificate. To revoke it, add --as revoked; to accept it from one host, use certs except.");
        }

        var hasRoot = authorities.Exists(der => CertificateFile.Inspect(der, certificate => certificate.IsSelfIssued()));
        return (new AddIntermediates(authorities), $"intermediates: {authorities.Count}" +
            (all.Count > authorities.Count ? $"; left out, as they are not authorities: {all.Count - authorities.Count}" : "") +
            (hasRoot ? "; a stored root is not trusted, so pass it with --ca-file for that" : ""));
    }

    private static CascadeMetadata ReadMetadata(string path, byte[] cascade, string? metadataPath)
    {
        CertificateFile.About(path, () => new BloomCascade(cascade));
        return metadataPath is null
            ? throw new CertificateDataException(
                $"{path} is a cascade, which does not say what it covers. Give its record with --metadata FILE.json.")
            : CertificateFile.About(metadataPath, () => MozillaRecords.ParseCascadeMetadata(TextFile.ReadAll(metadataPath)));
    }

    // A full Clubcard and a delta look alike, and a stash has no header, so for those two Mozilla's file names decide.
    private static ImportKind Recognize(string path, byte[] bytes) => bytes switch
    {
        [] => throw new CertificateDataException("It is empty."),
        _ when path.EndsWith("stash", StringComparison.OrdinalIgnoreCase) => ImportKind.Stash,
        _ when path.EndsWith("delta", StringComparison.OrdinalIgnoreCase) => ImportKind.Delta,
        [>= 1 and <= 4, 0, ..] => ImportKind.Filter,
        _ when CertificateFile.IsDer(bytes) => ImportKind.Intermediate,
        _ => TextFile.ReadAll(path).TrimStart().TrimStart('\ufeff') switch
        {
            ['{' or '[' or '/', ..] => ImportKind.Onecrl,
            var text when text.Contains("-----BEGIN ", StringComparison.Ordinal) => ImportKind.Intermediate,
            _ => throw new CertificateDataException(
                "It is not a OneCRL list, a certificate or a CRLite filter. If it is a stash, add --as stash."),
        },
    };
}
