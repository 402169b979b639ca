using ActorStack.Crawler.Frontier;
using ActorStack.Net.Channels;
using ActorStack.Net.Protocols;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Opening;

/// <summary>
/// Keeps a login's requests to each host the crawl's delay apart. A login comes before any host's actor, which does so later.
/// </summary>
internal sealed class LoginPacer(TimeSpan delay, TimeProvider time) : ILoadInterceptor
{
    private readonly Dictionary<string, long> _lastRequests = [];

    public LoadCallbacks Callbacks => new() { Interceptor = this, OnStatus = Observe };

    public async ValueTask<ProtocolResponse?> InterceptAsync(LoadHop hop, CancellationToken cancellation)
    {
        while (hop.Url.IsHttp && TryTakeTurn(hop.Url) is { } wait)
        {
            await Task.Delay(wait, time, cancellation);
        }

        return null;
    }

    /// <summary>Completes when every host may be asked again.</summary>
    public Task RestAsync(CancellationToken cancellation) => Task.Delay(delay, time, cancellation);

    /// <returns>Null if the request may go, and otherwise how long to wait before asking again.</returns>
    private TimeSpan? TryTakeTurn(WebUrl url)
    {
        lock (_lastRequests)
        {
            if (_lastRequests.TryGetValue(HostKey.Of(url), out var last) && delay - time.GetElapsedTime(last) is { Ticks: > 0 } left)
            {
                return TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds));
            }

            _lastRequests[HostKey.Of(url)] = time.GetTimestamp();
            return null;
        }
    }

    // The delay runs from when a request has left, or a slow handshake would bring two together.
    private void Observe(Channel channel, LoadStatus status)
    {
        if (status == LoadStatus.RequestSent)
        {
            lock (_lastRequests)
            {
                _lastRequests[HostKey.Of(channel.Url)] = time.GetTimestamp();
            }
        }
    }
}
