using ActorStack.Core;
using ActorStack.Net.Channels;
using ActorStack.Net.Protocols;
using ActorStack.Net.Replay;

namespace ActorStack.Crawler.Results;

/// <summary>Answers a channel from one record of a crawl's archive, so that it is decoded and sniffed as it was on arrival.</summary>
internal sealed class StoredLoad(CrawlPaths paths, RecordLocation location) : ILoadInterceptor
{
    /// <summary>Loads from an archive leave the cache and the cookie jar as they are.</summary>
    public const LoadFlags Flags = LoadFlags.BypassCache | LoadFlags.InhibitCaching | LoadFlags.Anonymous;

    public ValueTask<ProtocolResponse?> InterceptAsync(LoadHop hop, CancellationToken cancellation)
    {
        try
        {
            using var record = paths.ReadRecord(location);
            return new(ArchivedResponse.From(record).ToProtocolResponse());
        }
        catch (ActorStackException e)
        {
            throw new LoadException(new LoadFailure(LoadError.NotCached, e.Message));
        }
    }
}
