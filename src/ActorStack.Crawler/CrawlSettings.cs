using System.Text.RegularExpressions;
using ActorStack.Core.Configuration;
using ActorStack.Crawler.Rules;

namespace ActorStack.Crawler;

/// <summary>The section <c>actorstack.crawl</c>, checked. <c>reference.conf</c> explains each value.</summary>
internal sealed class CrawlSettings(SettingsSection crawl, SettingsSection net)
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    public ScopeMode Scope { get; } = crawl.Choice<ScopeMode>("scope");

    public Regex[] Include { get; } = crawl.List("include", "a regular expression", UrlPattern.TryParse);

    public Regex[] Exclude { get; } = crawl.List("exclude", "a regular expression", UrlPattern.TryParse);

    public IReadOnlyList<string> OnlyHosts { get; } = net.List("only-hosts");

    public int? Depth { get; } = crawl.Limit("depth", 0, int.MaxValue);

    public int? MaxPages { get; } = crawl.Limit("max-pages", 1, int.MaxValue);

    public int PerHost { get; } = crawl.Integer("per-host", 1, 256);

    public TimeSpan Delay { get; } = crawl.Duration("delay", TimeSpan.Zero, Hour);

    public double SlowdownFactor { get; } = crawl.Number("slowdown-factor", 0, 100);

    public TimeSpan MaxDelay { get; } = crawl.Duration("max-delay", TimeSpan.Zero, Hour);

    public TimeSpan MaxWait { get; } = crawl.Duration("max-wait", TimeSpan.FromSeconds(1), TimeSpan.FromDays(7));

    public int MaxConnections { get; } = crawl.Integer("max-connections", 1, 65536);

    public int MaxActiveHosts { get; } = crawl.Integer("max-active-hosts", 1, 1_000_000);

    public TimeSpan HostTimeSlice { get; } = crawl.Duration("host-time-slice", TimeSpan.FromMilliseconds(10), Hour);

    public bool Screenshots { get; } = crawl.Switch("screenshots.enabled");

    public bool Scripts { get; } = crawl.Switch("scripts");

    /// <summary>Whether each fetched page is also opened as a document, from the archive.</summary>
    public bool OpensPages => Screenshots || Scripts;

    public Regex[] LogOut { get; } = crawl.Switch("log-out.avoid") ? crawl.List("log-out.patterns", "a regular expression", UrlPattern.TryParse) : [];

    public TimeSpan ScreenshotWait { get; } = crawl.Duration("screenshots.wait", TimeSpan.FromMilliseconds(100), Hour);

    /// <summary>Pages are painted from their records, so those are written even when they are not to be kept.</summary>
    public bool WritesRecords => Archive.Enabled || OpensPages;

    public RetrySettings Retry { get; } = new(crawl.Section("retry"));

    public RobotsSettings Robots { get; } = new(crawl.Section("robots"), net.Text("user-agent"));

    public TrapLimits Limits { get; } = new(crawl.Section("limits"));

    public ArchiveSettings Archive { get; } = new(crawl.Section("archive"));

    public static CrawlSettings Read(StackSettings settings) => new(settings.Section("crawl"), settings.Section("net"));

    internal sealed class RetrySettings(SettingsSection retry)
    {
        public int Attempts { get; } = retry.Integer("attempts", 0, 20);

        public TimeSpan Delay { get; } = retry.Duration("delay", TimeSpan.Zero, Hour);

        public int BreakerThreshold { get; } = retry.Integer("breaker-threshold", 2, 1000);

        public TimeSpan BreakerPause { get; } = retry.Duration("breaker-pause", TimeSpan.FromSeconds(0.5), Hour);

        public TimeSpan GiveUpAfter { get; } = retry.Duration("give-up-after", TimeSpan.Zero, TimeSpan.FromDays(7));
    }

    internal sealed class RobotsSettings(SettingsSection robots, string userAgent)
    {
        public bool Obey { get; } = robots.Switch("obey");

        public string ProductToken { get; } = robots.OptionalText("product-token") switch
        {
            null => string.Concat(userAgent.TakeWhile(IsTokenCharacter)),
            var token when token.All(IsTokenCharacter) => token,
            _ => throw robots.Invalid("product-token", "letters, hyphens and underscores"),
        };

        public int Attempts { get; } = robots.Integer("attempts", 0, 20);

        public TimeSpan Lifetime { get; } = robots.Duration("lifetime", TimeSpan.FromSeconds(1), TimeSpan.FromHours(24));

        public bool Sitemaps { get; } = robots.Switch("sitemaps");

        public bool ObeyRelNoFollow { get; } = robots.Switch("obey-rel-nofollow");

        private static bool IsTokenCharacter(char c) => char.IsAsciiLetter(c) || c is '-' or '_';
    }

    internal sealed class TrapLimits(SettingsSection limits)
    {
        public int UrlLength { get; } = limits.Integer("url-length", 64, 1_000_000);

        public int PathSegments { get; } = limits.Integer("path-segments", 1, 10_000);

        public int Repeats { get; } = limits.Integer("repeats", 1, 1000);

        public int Depth { get; } = limits.Integer("depth", 1, 1_000_000_000);

        public int Redirects { get; } = limits.Integer("redirects", 0, 100);

        public int Embeds { get; } = limits.Integer("embeds", 1, 1000);

        public int ScanSize { get; } = (int)limits.Size("scan-size", 1 << 10, 1 << 30);
    }

    internal sealed class ArchiveSettings(SettingsSection archive)
    {
        public bool Enabled { get; } = archive.Switch("enabled");

        public long FileSize { get; } = archive.Size("file-size", 1 << 10, 1L << 40);

        public int CompressionLevel { get; } = archive.Integer("compression-level", 0, 9);

        public int BusyCompressionLevel { get; } = archive.Integer("busy-compression-level", 0, 9);
    }
}
