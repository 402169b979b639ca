using System.Globalization;
using ActorStack.Cli.Shell;
using ActorStack.Core.Text;
using ActorStack.Crawler.Results;

namespace ActorStack.Cli.Crawling;

/// <summary>Shows a crawl's totals as they change: a live line on a terminal, and a plain line now and then anywhere else.</summary>
internal sealed class CrawlProgress(CommandContext context, TimeProvider time)
{
    private static readonly TimeSpan PlainPeriod = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(5);

    private readonly long _started = time.GetTimestamp();
    private readonly Queue<(TimeSpan At, long Done)> _recent = [];
    private readonly LiveLine? _live = context.Quiet || context.Verbose ? null : LiveLine.OnTerminal();
    private TimeSpan _lastPlain;

    public TimeSpan Elapsed => time.GetElapsedTime(_started);

    public static string Describe(CrawlTotals totals)
    {
        (long Count, string Name)[] rest =
        [
            (totals.Unchanged, "unchanged"), (totals.Failed, "failed"), (totals.Blocked, "blocked"), (totals.Skipped, "skipped"),
            (totals.Queued, "queued"), (totals.PagesToOpen, "to render"),
        ];
        var counts = rest.Where(part => part.Count > 0).Prepend((Count: totals.Fetched, Name: "fetched"));
        return string.Join(", ", counts.Select(part => string.Create(CultureInfo.InvariantCulture, $"{part.Count:N0} {part.Name}")))
            + $"; {Quantity.FormatBytes(totals.BytesReceived)}";
    }

    public void Show(CrawlTotals totals)
    {
        var (now, done) = (Elapsed, totals.Fetched + totals.Unchanged + totals.Failed);
        _recent.Enqueue((now, done));
        while (_recent.Count > 2 && now - _recent.Peek().At > RateWindow)
        {
            _recent.Dequeue();
        }

        var (since, before) = _recent.Peek();
        var rate = now > since ? (done - before) / (now - since).TotalSeconds : 0;
        var line = string.Create(CultureInfo.InvariantCulture, $"{Describe(totals)}; {rate:#,0.#} URLs/s; {Quantity.FormatTime(now)}");
        if (_live is not null)
        {
            _live.Show(done / Math.Max(1.0, done + totals.Queued + totals.PagesToOpen), line);
        }
        else if (now - _lastPlain >= PlainPeriod)
        {
            _lastPlain = now;
            context.Say(line);
        }
    }

    public ValueTask ShowResult(CrawlResult result)
    {
        context.Say($"{Codes.Of(result.Outcome),-9} {result.Status,3} {result.Url}{(result.Reason is null ? "" : $" ({result.Reason})")}");
        return default;
    }

    public void Clear() => _live?.Clear();
}
