using System.Security.Cryptography;
using System.Text.Json;
using ActorStack.Archives.Zip;

namespace ActorStack.Archives.Wacz;

/// <summary>
/// What vouches for the parts of a WACZ. The chain is: a signature, if there is one, signs the digest of <c>datapackage.json</c>, which
/// holds the digest of each part. Every fault is a <see cref="ZipException"/>.
/// </summary>
internal sealed class WaczManifest
{
    public const string Name = "datapackage.json", DigestName = "datapackage-digest.json";

    private const int MaxBytes = 64 << 20;

    private readonly ZipReader _zip;
    private readonly Dictionary<string, string> _digests;

    public WaczManifest(ZipReader zip)
    {
        _zip = zip;
        if (zip.HasRepeatedNames)
        {
            throw Fault(zip.Name, "it names an entry twice");
        }

        if (zip.HasEntry(DigestName))
        {
            (var digest, Signature) = Parse(DigestName, ReadDigest);
            Compare(Name, digest);
        }

        _digests = Parse(Name, json => json.GetProperty("resources").EnumerateArray().ToDictionary(item => item.Text("path"), DigestOf));
    }

    /// <summary>The signature, which is sound. Whether its signer deserves trust is another question.</summary>
    public WaczSignature? Signature { get; }

    /// <summary>The parts that are listed and are not there.</summary>
    public IEnumerable<string> MissingEntries => _digests.Keys.Where(name => !_zip.HasEntry(name));

    /// <summary>Reads an entry, and throws unless it is what the manifest says.</summary>
    public void Verify(string name) => Compare(name, _digests.GetValueOrDefault(name) ?? throw Fault(name, $"{Name} does not list it"));

    internal static ZipException Fault(string name, string problem) => new(ZipError.Corrupt, $"{name}: {problem}.");

    private static (string Digest, WaczSignature? Signature) ReadDigest(JsonElement json) => (
        json.Text("hash"),
        json.TryGetProperty("signedData", out var signed) && signed.ValueKind != JsonValueKind.Null
            ? WaczSignature.Verify(signed, json.Text("hash"))
            : null);

    // Before version 1.1 the digest stood in "stats", and its algorithm beside that.
    private static string DigestOf(JsonElement resource) => resource.TryGetProperty("hash", out _)
        ? resource.Text("hash")
        : $"{resource.Text("hashing")}:{resource.GetProperty("stats").Text("hash")}";

    private T Parse<T>(string name, Func<JsonElement, T> read)
    {
        try
        {
            return read(JsonElement.Parse(_zip.ReadAll(_zip.Require(name), MaxBytes)));
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or ArgumentException
            or FormatException or CryptographicException or System.Formats.Asn1.AsnContentException)
        {
            throw Fault(name, $"it is not what WACZ prescribes ({e.Message.TrimEnd('.')})");
        }
    }

    private void Compare(string name, string digest)
    {
        // A data package's digest without a label is an MD5.
        var (algorithm, expected) = digest.Split(':', 2) is [var label, var value] ? (label.ToUpperInvariant(), value) : ("MD5", digest);
        if (!(algorithm is "SHA256" or "SHA384" or "SHA512" || (algorithm is "MD5" or "SHA1" && Signature is null)))
        {
            throw Fault(name, "its digest is of an unknown kind, or too weak for a signature");
        }

        using var content = _zip.OpenEntry(name);
        var actual = Convert.ToHexString(CryptographicOperations.HashData(new HashAlgorithmName(algorithm), content));
        if (!actual.Equals(expected, StringComparison.OrdinalIgnoreCase))
        {
            throw Fault(name, "it was changed after its digest was taken");
        }
    }
}

internal static class JsonText
{
    public static string Text(this JsonElement json, string name) =>
        (json.TryGetProperty(name, out var value) ? value.GetString() : null) ?? throw new FormatException($"{name} is missing");
}
