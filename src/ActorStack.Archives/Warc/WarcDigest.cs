using System.Security.Cryptography;
using ActorStack.Core.Buffers;

namespace ActorStack.Archives.Warc;

/// <summary>The digests that ActorStack writes: <c>sha256:</c> and lower-case hex.</summary>
internal static class WarcDigest
{
    public const string Prefix = "sha256:";

    // Creating a hash costs as much as hashing a small record.
    [ThreadStatic]
    private static IncrementalHash? _hash;

    public static string Of(ReadOnlySpan<byte> head, ByteSpool? body = null)
    {
        // Taken out while in use, so that a failed read cannot leave a half-fed hash for the next caller.
        var hash = _hash ?? IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        _hash = null;
        hash.AppendData(head);
        foreach (var chunk in body?.Chunks() ?? [])
        {
            hash.AppendData(chunk.Span);
        }

        Span<byte> digest = stackalloc byte[SHA256.HashSizeInBytes];
        hash.GetHashAndReset(digest);
        _hash = hash;
        return Prefix + Convert.ToHexStringLower(digest);
    }
}
