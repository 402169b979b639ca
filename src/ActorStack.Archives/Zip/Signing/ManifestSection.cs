using System.Security.Cryptography;
using System.Text;

namespace ActorStack.Archives.Zip.Signing;

/// <summary>The lines of a manifest up to and including a blank one. Signatures cover exactly these bytes.</summary>
internal sealed record ManifestSection(Dictionary<string, string> Attributes, ReadOnlyMemory<byte> Bytes)
{
    // Strongest first. MD5 and SHA-1 can be forged, and prove nothing.
    private static readonly (string Label, HashAlgorithmName Algorithm)[] Digests =
        [("SHA-512", HashAlgorithmName.SHA512), ("SHA-384", HashAlgorithmName.SHA384), ("SHA-256", HashAlgorithmName.SHA256)];

    public static ManifestSection Take(ref ReadOnlyMemory<byte> text)
    {
        // Lines are joined as bytes, because a fold may fall inside a character.
        var unfolded = new List<byte>();
        var rest = text.Span;
        for (var isBlank = false; !isBlank && !rest.IsEmpty;)
        {
            var line = rest.IndexOfAny("\r\n"u8) is >= 0 and var end ? rest[..end] : rest;
            rest = rest[line.Length..];
            rest = rest[(rest.StartsWith("\r\n"u8) ? 2 : Math.Min(rest.Length, 1))..];
            unfolded.AddRange(line.StartsWith((byte)' ') ? line[1..] : [(byte)'\n', .. line]);
            isBlank = line.IsEmpty;
        }

        var section = new ManifestSection(new(StringComparer.OrdinalIgnoreCase), text[..^rest.Length]);
        foreach (var pair
            in Encoding.UTF8.GetString([.. unfolded]).Split('\n').Select(line => line.Split(": ", 2)).Where(pair => pair.Length == 2))
        {
            section.Attributes[pair[0]] = pair[1];
        }

        text = text[section.Bytes.Length..];
        return section;
    }

    /// <summary>
    /// Whether the attribute <c>SHA-*</c> + <paramref name="suffix"/> is the digest of some content; null when there is none.
    /// </summary>
    public bool? Vouches(string suffix, Func<HashAlgorithmName, byte[]> digestOf)
    {
        foreach (var (label, algorithm) in Digests)
        {
            if ((Attributes.GetValueOrDefault(label + suffix) ?? Attributes.GetValueOrDefault(algorithm.Name + suffix)) is { } expected)
            {
                return expected.Trim() == Convert.ToBase64String(digestOf(algorithm));
            }
        }

        return null;
    }

    public bool? Vouches(string suffix, ReadOnlyMemory<byte> content) =>
        Vouches(suffix, algorithm => CryptographicOperations.HashData(algorithm, content.Span));
}
