using ActorStack.Net.Http;
using ActorStack.Net.Protocols;

namespace ActorStack.Net.Channels;

/// <summary>Stands between a channel and the network. It sees each HTTP request that passed the checks and missed the cache.</summary>
public interface ILoadInterceptor
{
    /// <summary>
    /// True if it repeats loads elsewhere, CORS preflights included. The channel then sends a preflight only for a request that is left to
    /// the network.
    /// </summary>
    internal bool SendsPreflights => false;

    /// <summary>
    /// Returns a response, with its content codings but no chunk framing, or null to use the network. It may take its time, which does
    /// not count against the load, and may throw a <see cref="LoadException"/> to fail the load.
    /// </summary>
    ValueTask<ProtocolResponse?> InterceptAsync(LoadHop hop, CancellationToken cancellation);

    /// <summary>Called exactly once for each request that <see cref="InterceptAsync"/> left to the network, when it is over.</summary>
    /// <param name="hop">The same object that <see cref="InterceptAsync"/> was given.</param>
    /// <param name="exchange">What was sent and received, valid until the returned task ends; null if no response came.</param>
    /// <param name="failure">Why there is no response or no whole body.</param>
    ValueTask ObserveAsync(LoadHop hop, HttpExchange? exchange, LoadFailure? failure) => default;
}
