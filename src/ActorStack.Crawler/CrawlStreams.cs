using System.Runtime.CompilerServices;
using ActorStack.Crawler.Results;
using ActorStack.Net;
using Akka;
using Akka.Streams.Dsl;

namespace ActorStack.Crawler;

/// <summary>A crawl as a stream of its results. A reader that falls behind slows the crawl, and one that stops reading stops it cleanly.</summary>
public static class CrawlStreams
{
    private const int ReadAhead = 16;

    /// <summary>
    /// Runs a crawl while it is enumerated, giving what <see cref="CrawlRequest.OnResult"/> is told. A result is on disk before it is
    /// given, so one that a stop cuts off is in the folder and does not come again in the next run.
    /// </summary>
    public static async IAsyncEnumerable<CrawlResult> CrawlAsync(
        this NetworkStack stack, CrawlRequest request, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var results = System.Threading.Channels.Channel.CreateBounded<CrawlResult>(ReadAhead);
        async ValueTask PassOnAsync(CrawlResult result)
        {
            await (request.OnResult?.Invoke(result) ?? default);
            await results.Writer.WriteAsync(result, stopping.Token);
        }

        var crawl = Crawl.RunAsync(stack, request with { OnResult = PassOnAsync }, stopping.Token);
        var ended = crawl.ContinueWith(_ => results.Writer.Complete(), TaskScheduler.Default);
        try
        {
            await foreach (var result in results.Reader.ReadAllAsync(cancellation))
            {
                yield return result;
            }

            await crawl;
        }
        finally
        {
            await stopping.CancelAsync();
            await ended;
        }
    }

    /// <summary>The same as an Akka.Streams source. Each materialization runs the crawl.</summary>
    public static Source<CrawlResult, NotUsed> CrawlSource(this NetworkStack stack, CrawlRequest request) => Source.From(() => stack.CrawlAsync(request));
}
