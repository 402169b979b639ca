using ActorStack.Core.Sqlite;
using ActorStack.Core.Text;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Store;

/// <summary>The columns of <c>urls</c> that say where a URL stands in the frontier.</summary>
internal sealed record UrlRow(UrlKey Key, string Host, UrlKind Kind, int Depth, Decision Decision)
{
    public const string StateColumns =
        "kind, depth, outcome, reason, detail, retry, redirects, embeds, via, referrer, referrer_policy, after_cookie, returns, priority";

    public const string SetState = $"({StateColumns}) = (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";

    public const string Columns = $"id, key_high, key_low, host, status, {StateColumns}";

    /// <summary>0 until the row is stored.</summary>
    public long Id { get; init; }

    public int? Status { get; init; }

    public int Redirects { get; init; }

    public int Embeds { get; init; }

    public long? Via { get; init; }

    public long? Referrer { get; init; }

    public string? ReferrerPolicy { get; init; }

    public bool AfterCookie { get; init; }

    public int Returns { get; init; }

    public bool IsQueued => Decision.Outcome == Outcome.Queued;

    /// <summary>A redirect's target rides on its source's place in the page limit.</summary>
    public bool CountsAsPage => Kind is UrlKind.Seed or UrlKind.Page && Redirects == 0 && Decision.Outcome is not (Outcome.Skipped or Outcome.Blocked);

    public bool IsLoadedSeed => Kind == UrlKind.Seed && Decision.Outcome is Outcome.Fetched or Outcome.Unchanged && Status is < 300 or 304;

    // What completes a page goes before further pages: a crawl that is cut short then holds whole pages, and signed redirects are still valid.
    private int Priority => Redirects == 0 && Kind is UrlKind.Page or UrlKind.Sitemap ? Depth + 1 : 0;

    public static UrlRow Read(ISqlRow row) => new(
        new UrlKey(row.Long(1), row.Long(2)),
        row.Text(3),
        row.Code<UrlKind>(5),
        row.Int(6),
        new Decision(row.Code<Outcome>(7), row.TextOrNull(8), row.TextOrNull(9), (Retry)row.Int(10)))
    {
        Id = row.Long(0),
        Status = row.IntOrNull(4),
        Redirects = row.Int(11),
        Embeds = row.Int(12),
        Via = row.LongOrNull(13),
        Referrer = row.LongOrNull(14),
        ReferrerPolicy = row.TextOrNull(15),
        AfterCookie = row.Bool(16),
        Returns = row.Int(17),
    };

    /// <summary>The values of <see cref="StateColumns"/>.</summary>
    public SqlValue[] StateValues() =>
    [
        Codes.Of(Kind), Depth, Codes.Of(Decision.Outcome), Decision.Reason, Decision.Detail, (int)Decision.Retry,
        Redirects, Embeds, Via, Referrer, ReferrerPolicy, AfterCookie, Returns, Priority,
    ];
}
