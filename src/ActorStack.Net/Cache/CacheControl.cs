using System.Globalization;
using ActorStack.Web.Mime;

namespace ActorStack.Net.Cache;

/// <summary>The directives of a <c>Cache-Control</c> header. Of two with one name, the first counts.</summary>
internal sealed class CacheControl
{
    private const double MaxSeconds = 1L << 31;

    private readonly Dictionary<string, string?> _directives = new(StringComparer.OrdinalIgnoreCase);

    public CacheControl(string? header)
    {
        foreach (var pair in HttpSyntax.SplitList(header).Select(directive => directive.Split('=', 2)))
        {
            _directives.TryAdd(pair[0], pair.ElementAtOrDefault(1)?.Trim('"'));
        }
    }

    // https://www.rfc-editor.org/rfc/rfc9111#section-1.2.2
    public static TimeSpan? ParseSeconds(string? text) => text is [_, ..] && text.All(char.IsAsciiDigit)
        ? TimeSpan.FromSeconds(Math.Min(double.Parse(text, CultureInfo.InvariantCulture), MaxSeconds))
        : null;

    public bool Has(string directive) => _directives.ContainsKey(directive);

    /// <summary>The time that a directive gives: null if it is absent, and zero if it is malformed.</summary>
    public TimeSpan? Seconds(string directive) =>
        _directives.TryGetValue(directive, out var value) ? ParseSeconds(value) ?? TimeSpan.Zero : null;

    /// <summary>How stale a response the request accepts. Without a value, <c>max-stale</c> accepts any.</summary>
    public TimeSpan? MaxStale =>
        _directives.TryGetValue("max-stale", out var value) && value is null ? TimeSpan.MaxValue : Seconds("max-stale");
}
