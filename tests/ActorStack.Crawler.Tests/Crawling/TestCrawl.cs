using ActorStack.Archives.Warc;
using ActorStack.Crawler.Results;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Tests.Crawling;

/// <summary>A site, a crawl folder, and crawls of the one into the other. Names under .test resolve to loopback.</summary>
public abstract class TestCrawl : IAsyncDisposable
{
    private readonly TempFolder _temp = new();

    protected FakeWeb Site { get; } = new();

    protected string Folder => _temp["crawl"];

    protected CancellationTokenSource Interrupt { get; } = new();

    /// <summary>What the site was asked for, without robots.txt.</summary>
    protected string[] Asked => [.. Site.Targets.Where(target => target != "/robots.txt").Order(StringComparer.Ordinal)];

    public async ValueTask DisposeAsync()
    {
        await Site.DisposeAsync();
        Interrupt.Dispose();
        _temp.Dispose();
        GC.SuppressFinalize(this);
    }

    protected string InTemp(string name) => _temp[name];

    /// <summary>Crawls from the site's root, or from other paths or URLs. <paramref name="settings"/> is HOCON below <c>actorstack</c>.</summary>
    protected Task<CrawlTotals> CrawlAsync(string settings = "", params string[] seeds) => CrawlAsync(new CrawlRequest(Folder), settings, seeds);

    protected async Task<CrawlTotals> CrawlAsync(CrawlRequest request, string settings = "", params string[] seeds)
    {
        // Only the seeds open loopback, as in the command.
        await using var stack = await TestStack.StartAsync(
            TestStack.Settings.With("net.allow-net", []).With("crawl.retry.delay", "10 ms").WithHocon($"actorstack {{\n{settings}\n}}"));
        request = request with { Seeds = (seeds.Length == 0 ? ["/"] : seeds).Select(seed => new Seed(Resolve(seed), MayBePrivate: true)) };
        return await Crawl.RunAsync(stack, request, Interrupt.IsCancellationRequested ? default : Interrupt.Token).WaitAsync(TimeSpan.FromMinutes(2));
    }

    protected CrawlResult Result(string url, string folder = null)
    {
        using var crawl = CrawlFolder.Open(folder ?? Folder);
        return crawl.Find(Resolve(url));
    }

    protected void AssertResult(string url, Outcome outcome, string reason = null) =>
        Assert.Equal((outcome, reason), (Result(url)?.Outcome, Result(url)?.Reason));

    private protected List<WarcRecord> Records(string type = "response", string folder = null) =>
    [
        .. Directory.GetFiles(Path.Combine(folder ?? Folder, "archive"), "*.warc.gz").Order()
            .SelectMany(file => WarcReader.Read(new MemoryStream(File.ReadAllBytes(file))))
            .Where(record => record.Type == type),
    ];

    private WebUrl Resolve(string url) => WebUrl.Parse(url, WebUrl.Parse(Site.Url()));
}
