using System.Text.Json;
using ActorStack.Core.Configuration;
using ActorStack.Crawler;
using ActorStack.Net.Cookies;
using ActorStack.Pages.Scripts;

namespace ActorStack.Cluster.Jobs;

/// <summary>What one job sets for itself. It is stored as JSON with the job, and each node lays it over its own settings.</summary>
internal sealed record JobSettings
{
    // Every commit reads the job's row.
    private const int MostChars = 4 << 20;

    // These hold for a whole node, so no job has a say in them.
    private static readonly string[] NodeKeys =
    [
        "crawl.max-connections", "crawl.max-active-hosts", "crawl.host-time-slice", "crawl.max-wait", "crawl.retry.breaker-",
        "crawl.retry.give-up-after",
    ];

    public SortedDictionary<string, string[]> Values { get; init; } = [];

    public StoredCookie[] Cookies { get; init; } = [];

    public StorageItem[] Storage { get; init; } = [];

    public string? PageScript { get; init; }

    public static JobSettings Parse(string json) => JsonSerializer.Deserialize<JobSettings>(json)!;

    /// <summary>Whether a job may set the key. None of these names a file or opens an address.</summary>
    public static bool MaySet(string key) => key == "net.only-hosts"
        || (key.StartsWith("crawl.", StringComparison.Ordinal) && !NodeKeys.Any(own => key.StartsWith(own, StringComparison.Ordinal)));

    public string ToJson() => JsonSerializer.Serialize(this) is { Length: <= MostChars } json
        ? json
        : throw new SettingsException($"A job's settings, session and page script may together take {MostChars >> 20} MiB.");

    public CrawlSettings Over(StackSettings node) => CrawlSettings.Read(Values.Aggregate(node, (settings, entry) => MaySet(entry.Key)
        ? settings.With(entry.Key, entry.Value, "the job")
        : throw new SettingsException($"A job cannot set {entry.Key}: only the server's operator can.")));

    /// <summary>A quick test that errs on the side of yes.</summary>
    public bool MayPaint(CrawlSettings node) =>
        node.OpensPages || Values.ContainsKey("crawl.screenshots.enabled") || Values.ContainsKey("crawl.scripts");
}
