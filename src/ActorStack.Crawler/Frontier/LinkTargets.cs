using System.Buffers.Binary;

namespace ActorStack.Crawler.Frontier;

/// <summary>Where a page's links go, packed into eight bytes each.</summary>
internal static class LinkTargets
{
    public const int BytesPerLink = sizeof(long);

    public static void Write(Span<byte> targets, int index, UrlKey key, bool isDeeper) =>
        BinaryPrimitives.WriteInt64LittleEndian(targets[(index * BytesPerLink)..], key.High | (isDeeper ? 1L : 0));

    public static List<(long KeyHigh, bool IsDeeper)> Read(ReadOnlySpan<byte> targets)
    {
        var links = new List<(long, bool)>(targets.Length / BytesPerLink);
        for (; targets.Length >= BytesPerLink; targets = targets[BytesPerLink..])
        {
            var packed = BinaryPrimitives.ReadInt64LittleEndian(targets);
            links.Add((packed & ~1L, (packed & 1) == 1));
        }

        return links;
    }
}
