using System.Globalization;

namespace ActorStack.Net.Http;

/// <summary>Reads the three forms of an HTTP date (RFC 9110, section 5.6.7), and no others.</summary>
internal static class HttpDate
{
    public static DateTimeOffset? Parse(string? text, DateTimeOffset now)
    {
        // The weekday adds nothing, and servers get it wrong.
        return text?.ToUpperInvariant().Split(' ', 2) switch
        {
            [[_, _, _, ','], var rest] => Exact(rest, "dd MMM yyyy HH:mm:ss 'GMT'"),
            [[.., 'D', 'A', 'Y', ','], var rest] => InNearestCentury(Exact(rest, "dd-MMM-yy HH:mm:ss 'GMT'")),
            [[_, _, _], var rest] => Exact(rest.Replace("  ", " 0", StringComparison.Ordinal), "MMM dd HH:mm:ss yyyy"),
            _ => null,
        };

        DateTimeOffset? InNearestCentury(DateTimeOffset? date) => date?.AddYears((now.Year + 50 - date.Value.Year) / 100 * 100);
    }

    private static DateTimeOffset? Exact(string text, string format) =>
        DateTimeOffset.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            ? date
            : null;
}
