using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace ActorStack.Crawler.Frontier;

/// <summary>A URL's identity within a job: 127 bits of its hash. <see cref="High"/> is even, which leaves lists of links a spare bit.</summary>
internal readonly record struct UrlKey(long High, long Low)
{
    public static UrlKey Of(string href, long seed)
    {
        var hash = XxHash128.HashToUInt128(MemoryMarshal.AsBytes(href.AsSpan()), seed);
        return new UrlKey((long)(hash >> 64) & ~1L, (long)hash);
    }

    public override int GetHashCode() => (int)Low;
}
