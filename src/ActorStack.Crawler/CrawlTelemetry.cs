using System.Diagnostics;
using System.Diagnostics.Metrics;
using ActorStack.Core.Text;
using ActorStack.Crawler.Commits;

namespace ActorStack.Crawler;

/// <summary>The crawler's metrics and traces. They cost next to nothing until something listens for <see cref="Name"/>.</summary>
internal static class CrawlTelemetry
{
    public const string Name = "ActorStack";

    public static readonly ActivitySource Traces = new(Name);
    public static readonly Meter Meter = new(Name);

    public static readonly UpDownCounter<int> ActiveHosts =
        Meter.CreateUpDownCounter<int>("actorstack.hosts.active", "{host}", "Hosts that this node is working on, once for each job.");

    private static readonly InstrumentAdvice<double> Seconds = new() { HistogramBucketBoundaries = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 5, 30] };
    private static readonly Counter<long> Urls = Meter.CreateCounter<long>("actorstack.urls", "{url}", "URLs that this node has finished.");
    private static readonly Counter<long> Received = Meter.CreateCounter<long>("actorstack.received", "By", "Bytes of bodies received.");

    private static readonly Histogram<double> Fetches =
        Meter.CreateHistogram("actorstack.fetch.duration", "s", "From a request's start to the end of its body.", advice: Seconds);

    private static readonly Histogram<double> Commits =
        Meter.CreateHistogram("actorstack.commit.duration", "s", "Writing one group of URLs to the archive and the store.", advice: Seconds);

    public static void Committed(List<Visit> visits, TimeSpan duration)
    {
        Commits.Record(duration.TotalSeconds);
        foreach (var visit in Urls.Enabled ? visits : [])
        {
            Urls.Add(1, new("outcome", Codes.Of(visit.Decision.Outcome)), new("reason", visit.Decision.Reason));
            Received.Add(visit.BytesReceived);
            if (visit.Facts.Elapsed is { } elapsed)
            {
                Fetches.Record(elapsed.TotalSeconds);
            }
        }
    }
}
