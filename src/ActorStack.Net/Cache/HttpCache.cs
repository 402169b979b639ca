using System.Collections.Concurrent;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Net.Protocols;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Cache;

/// <summary>Sends a request past the cache, to the interceptor or the network.</summary>
internal delegate ValueTask<ProtocolResponse> Forward(OutgoingRequest request, CancellationToken cancellation);

/// <summary>A private HTTP cache (RFC 9111) on the cache service, partitioned by top-level site and job.</summary>
internal sealed class HttpCache(NetworkStack stack, CacheService service)
{
    private const LoadFlags PassedOn = LoadFlags.Anonymous | LoadFlags.InhibitPersistentCaching | LoadFlags.TrrOnly;

    private static readonly string[] Conditions = ["If-None-Match", "If-Modified-Since", "If-Match", "If-Unmodified-Since", "If-Range"];

    private readonly ConcurrentDictionary<string, bool> _revalidating = new();

    public CacheService Service => service;

    public Guid Session { get; } = Guid.NewGuid();

    public ValueTask<ProtocolResponse> LoadAsync(OutgoingRequest request, Forward forward, CancellationToken cancellation)
    {
        var hop = request.Hop;
        var whyNot = hop.Channel.Request.Record ? "the load is recorded"
            : hop.Channel.Request.AvoidsCache ? "this is a download"
            : !service.Settings.IsEnabled ? "it is turned off"
            : Conditions.Any(name => request[name] is not null) ? "the request has a condition of its own"
            : null;
        if (whyNot is null)
        {
            return new CacheTransaction(stack, this, request, forward, cancellation).RunAsync();
        }

        hop.Explain?.Invoke("cache", $"not used: {whyNot}");
        return hop.Has(LoadFlags.OnlyFromCache) ? throw CacheTransaction.NotCached() : forward(request, cancellation);
    }

    /// <summary>Responses to different credentials are kept apart, as are those of anonymous loads.</summary>
    public string KeyOf(WebUrl url, OutgoingRequest request)
    {
        var user = request["Authorization"] is { } credentials ? StoredResponse.Hash(credentials)
            : request.Cookies is not null ? "-"
            : "anonymous";
        return $"{stack.Security.PartitionKey(request.Hop.Url, request.Hop.Info)} {user} {url.WithoutCredentials().WithoutFragment()}";
    }

    /// <summary>Starts a background load that brings an entry up to date, unless one is running.</summary>
    public void Revalidate(string key, LoadHop hop)
    {
        if (_revalidating.TryAdd(key, true))
        {
            var request = hop.Channel.Request with
            {
                Url = hop.Url,
                Method = hop.Method,
                Headers = hop.Headers.Without("Range"),
                Body = default,
                Info = hop.Info,
                Flags = LoadFlags.Background | LoadFlags.ValidateAlways | (hop.Channel.Flags & PassedOn),
                Callbacks = new LoadCallbacks { Interceptor = hop.Channel.Callbacks.Interceptor },
                Limits = hop.Limits with { MaxRedirects = 0, MaxBodyBytes = service.Settings.MaxEntryBytes },
                ShouldDecode = _ => false,
            };
            _ = FinishAsync(key, stack.FetchAsync(request));
        }
    }

    private async Task FinishAsync(string key, Task<FetchResult> revalidation)
    {
        (await revalidation).Dispose();
        _revalidating.TryRemove(key, out _);
    }
}
