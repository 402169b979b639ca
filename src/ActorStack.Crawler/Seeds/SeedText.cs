using System.Text.RegularExpressions;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Seeds;

/// <summary>Judges one cell or line of a seed file.</summary>
internal static partial class SeedText
{
    public static WebUrl? Parse(string text, out string? problem)
    {
        text = Unwrap(text);
        var url = TypedUrl.Parse(text, out problem);
        problem = text.Contains('\uFFFD') ? "it has bytes that are not UTF-8; save the file as UTF-8"
            : url is null ? problem
            : url.Scheme is not ("http" or "https" or "file" or "jar") ? $"'{url.Scheme}:' cannot be crawled"
            : !TypedUrl.HasScheme(text) && !IsPlausibleHost(url) ? "it has no scheme and is not a domain name"
            : null;
        return problem is null ? url : null;
    }

    /// <summary>How sure it is that the text is a seed and not, say, a file name: 0 to 3.</summary>
    public static int Score(string text) =>
        Parse(text, out _) is not { } url ? 0
        : TypedUrl.HasScheme(Unwrap(text)) ? 3
        : url.HostKind != HostKind.Domain || EffectiveTldService.Default.GetKnownPublicSuffix(url) != "" ? 2
        : 1;

    public static bool IsColumnName(string text) => text.Length <= 40 && ColumnName().IsMatch(text) && Score(text) == 0;

    /// <summary>Splits a plain line that holds several URLs or ends in a comment.</summary>
    public static string[] SplitPlain(string line) => BetweenUrls().Split(TrailingComment().Replace(line, ""));

    private static string Unwrap(string text)
    {
        text = text.Trim().Trim('\uFEFF', '\u200B');
        return text is ['<', .., '>'] or ['"', .., '"'] or ['\'', .., '\''] or ['\u201C', .., '\u201D'] ? text[1..^1].Trim() : text;
    }

    // A lone word is far more often a heading or a slip than a host on the local network.
    private static bool IsPlausibleHost(WebUrl url) =>
        url.HostKind != HostKind.Domain || url.Host == "localhost"
            || HostName().IsMatch(url.Host) && (url.Port is not null || url.Host.TrimEnd('.').Contains('.'));

    [GeneratedRegex(
        @"^\W*(\w+[ _-])?(urls?|uris?|links?|href|address(es)?|(web)?sites?|homepage|domains?|hosts?(name)?|seeds?)([ _-]\w+)?\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex ColumnName();

    [GeneratedRegex(@"^[a-z0-9_-]+(\.[a-z0-9_-]+)*\.?$")]
    private static partial Regex HostName();

    [GeneratedRegex(@"[,;]?\s(?=https?://)", RegexOptions.IgnoreCase)]
    private static partial Regex BetweenUrls();

    [GeneratedRegex(@"\s#.*")]
    private static partial Regex TrailingComment();
}
