using System.Globalization;
using System.Text;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Robots;

/// <summary>What one robots.txt asks of one crawler, by RFC 9309.</summary>
internal sealed class RobotsRules
{
    /// <summary>How much of a file is read. The RFC asks for at least 500 KiB.</summary>
    public const int MaxBytes = 2 << 20;

    private const double MaxDelaySeconds = 365 * 86400;

    // Longest first, and Allow before Disallow, so the first match decides.
    private readonly (PathPattern Pattern, RobotsVerdict Verdict)[] _rules;

    private RobotsRules(List<RobotsLine> own, IReadOnlyList<string> sitemaps)
    {
        // A rule that spells letters as escapes is read both ways if it forbids, and only as written if it permits: crawlers differ here.
        _rules = [.. own
            .Where(line => line is { Field: RobotsField.Allow or RobotsField.Disallow, RawValue.Length: > 0 })
            .Select(line => (
                Pattern: new PathPattern(Encoding.Latin1.GetBytes(line.RawValue), unescapeLetters: line.Field == RobotsField.Disallow),
                Verdict: new RobotsVerdict(line.Field == RobotsField.Allow, line.Text, line.Number)))
            .OrderByDescending(rule => (rule.Pattern.Length, rule.Verdict.Allowed))];
        CrawlDelay = own.Where(line => line.Field == RobotsField.CrawlDelay).Max(line => ParseDelay(line.Value));
        Sitemaps = sitemaps;
    }

    /// <summary>The rules of a site that has no robots.txt.</summary>
    public static RobotsRules AllowAll { get; } = new([], []);

    /// <summary>The longest Crawl-delay in the groups that apply, or null.</summary>
    public TimeSpan? CrawlDelay { get; }

    /// <summary>The values of the Sitemap lines. Some sites give relative URLs, so resolve them against the file's.</summary>
    public IReadOnlyList<string> Sitemaps { get; }

    /// <summary>Reads the groups that name <paramref name="productToken"/>, or those for <c>*</c> if none does.</summary>
    /// <param name="body">The file, without its content coding.</param>
    /// <param name="productToken">The crawler's name: letters, hyphens and underscores only.</param>
    public static RobotsRules Parse(ReadOnlySpan<byte> body, string productToken)
    {
        var lines = RobotsLine.ReadAll(body, MaxBytes);
        var sitemaps = lines.Where(line => line is { Field: RobotsField.Sitemap, RawValue.Length: > 0 }).Select(line => line.Value)
            .Distinct();
        return new RobotsRules(GroupsFor(productToken, lines) ?? GroupsFor("*", lines) ?? [], [.. sitemaps]);
    }

    /// <summary>Decides for a URL of the site. Reading robots.txt for its rules needs no permission, so do not ask about that.</summary>
    public RobotsVerdict Check(WebUrl url)
    {
        ArgumentNullException.ThrowIfNull(url);
        return CheckTarget(url.PathAndQuerySpan);
    }

    /// <summary>Decides for a path and query that are already percent-encoded.</summary>
    internal RobotsVerdict CheckTarget(ReadOnlySpan<char> target)
    {
        if (_rules.Length == 0)
        {
            return new RobotsVerdict(true);
        }

        var bytes = PathPattern.IsNormalized(target) ? null : Encoding.ASCII.GetBytes(target.ToArray());
        var unescaped = bytes is null ? target : PathPattern.Normalize(bytes, unescapeLetters: true);
        var asWritten = bytes is null ? target : PathPattern.Normalize(bytes, unescapeLetters: false);
        foreach (var (pattern, verdict) in _rules)
        {
            if (pattern.Matches(unescaped) || (asWritten.Length != unescaped.Length && pattern.Matches(asWritten)))
            {
                return verdict;
            }
        }

        return new RobotsVerdict(true);
    }

    /// <summary>The lines of every group that names the agent; null when none does.</summary>
    private static List<RobotsLine>? GroupsFor(string agent, List<RobotsLine> lines)
    {
        List<RobotsLine>? own = null;
        var (applies, hasRules, isDelayed, hasDelay) = (false, false, false, false);
        foreach (var line in lines)
        {
            if (line.Field == RobotsField.UserAgent)
            {
                // Only a rule ends a run of User-agent lines; other records must not (RFC 9309, section 2.2.4).
                // But sites list one crawler after another with only a Crawl-delay each, and each is that crawler's alone.
                var isNamed = Names(line.RawValue, agent);
                (applies, isDelayed) = (isNamed || (applies && !hasRules), isNamed || (isDelayed && !hasRules && !hasDelay));
                (hasRules, hasDelay) = (false, false);
                own ??= applies ? [] : null;
                continue;
            }

            hasRules |= line.Field is RobotsField.Allow or RobotsField.Disallow;
            hasDelay |= line.Field == RobotsField.CrawlDelay;
            if (line.Field == RobotsField.CrawlDelay ? isDelayed : applies)
            {
                own!.Add(line);
            }
        }

        return own;
    }

    /// <summary>
    /// Whether a User-agent value starts with that token, as <c>ActorStack/1.0</c> does and <c>ActorStack-News</c> does not.
    /// </summary>
    private static bool Names(string value, string agent)
    {
        var token = agent == "*"
            ? value.Split(' ', '\t')[0]
            : string.Concat(value.TakeWhile(c => char.IsAsciiLetter(c) || c is '-' or '_'));
        return token.Length > 0 && token.Equals(agent, StringComparison.OrdinalIgnoreCase);
    }

    private static TimeSpan? ParseDelay(string value)
    {
        var number = string.Concat(value.Replace(',', '.').TakeWhile(c => char.IsAsciiDigit(c) || c == '.'));
        return double.TryParse(number, CultureInfo.InvariantCulture, out var seconds)
            ? TimeSpan.FromSeconds(Math.Min(seconds, MaxDelaySeconds))
            : null;
    }
}
