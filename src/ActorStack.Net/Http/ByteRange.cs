using System.Globalization;

namespace ActorStack.Net.Http;

/// <summary>
/// The bytes from <paramref name="First"/> to <paramref name="Last"/> of a body of <paramref name="Total"/> (RFC 9110, section 14).
/// </summary>
internal sealed record ByteRange(long First, long Last, long? Total)
{
    public long Length => Last - First + 1;

    /// <summary>What a <c>Range</c> header asks of a body. Null unless that is one range with something in it.</summary>
    public static ByteRange? Requested(string header, long total)
    {
        var range = header.Split('=', '-') is [var unit, var from, var to] && unit.Equals("bytes", StringComparison.OrdinalIgnoreCase)
            ? (Number(from), Number(to)) switch
            {
                (null, { } suffix) when from.Length == 0 => new ByteRange(Math.Max(total - suffix, 0), total - 1, total),
                ({ } first, var last) when last is not null || to.Length == 0 =>
                    new ByteRange(first, Math.Min(last ?? total, total - 1), total),
                _ => null,
            }
            : null;
        return range?.Length > 0 ? range : null;
    }

    /// <summary>The range that a <c>Content-Range</c> header names, or null.</summary>
    public static ByteRange? Sent(string? header) =>
        header?.Split([' ', '=', '-', '/'], StringSplitOptions.RemoveEmptyEntries) is [var unit, var from, var to, var total] &&
        unit.Equals("bytes", StringComparison.OrdinalIgnoreCase) && Number(from) is { } first && Number(to) is { } last &&
        first <= last && last < (Number(total) ?? long.MaxValue)
            ? new ByteRange(first, last, Number(total))
            : null;

    /// <summary>The length that the <c>Content-Range</c> of a 416 names, or null.</summary>
    public static long? TotalOf(string? header) => header?.Split('/') is [_, var total] ? Number(total) : null;

    private static long? Number(string text) =>
        long.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}
