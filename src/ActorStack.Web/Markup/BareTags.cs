using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorStack.Web.Markup;

/// <summary>
/// Crosses text and tags such as <c>&lt;/p&gt;</c> and <c>&lt;li&gt;</c> a vector at a time. Two tags in three are like that, and hold no link.
/// </summary>
internal static class BareTags
{
    private const int Block = 32;

    /// <summary>
    /// Returns a place in text, or at a '&lt;', up to which there is no attribute, no comment, and no start tag that changes how the
    /// rest is read. Those all have three letters or more, and none begins with a letter from c to h, as the common code and div do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Skip(ReadOnlySpan<byte> markup, int at)
    {
        while (Vector256.IsHardwareAccelerated && markup.Length - at >= Block)
        {
            // Each mask has a bit for each byte, the first byte lowest.
            var bytes = Vector256.Create(markup[at..]);
            var lower = bytes | Vector256.Create((byte)0x20);
            var opens = Mask(Vector256.Equals(bytes, Vector256.Create((byte)'<')));
            var slashes = Mask(Vector256.Equals(bytes, Vector256.Create((byte)'/')));
            var closes = Mask(Vector256.Equals(bytes, Vector256.Create((byte)'>')));
            var inNames = Mask(InRange(lower, 'a', 'z') | InRange(bytes, '0', '9'));

            var startNames = (opens << 1) & ~slashes;
            var endNames = ((opens << 1) & slashes) << 1;

            // Adding a name's first bit carries through the name, and sets the bit after it.
            var afterNames = ((startNames | endNames) + inNames) & ~inNames;
            var mayMatter = startNames & (inNames >> 1) & (inNames >> 2) & ~Mask(InRange(lower, 'c', 'h'));
            var stops = (afterNames & ~closes) | mayMatter;
            if (stops == 0)
            {
                at += Block;
                continue;
            }

            var stop = BitOperations.TrailingZeroCount(stops);
            var tag = BitOperations.Log2(opens & ((1UL << stop) - 1));
            if (stop < Block || tag == 0)
            {
                return at + tag;
            }

            // The block ends inside this tag, so the next begins with it.
            at += tag;
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mask(Vector256<byte> hits) => hits.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> InRange(Vector256<byte> bytes, char first, char last) =>
        Vector256.LessThanOrEqual(bytes - Vector256.Create((byte)first), Vector256.Create((byte)(last - first)));
}
