using System.Collections.Concurrent;
using ActorStack.Net.Authentication;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Net.Proxies;

namespace ActorStack.Net.Connections;

/// <summary>Gets a request to its server over a pooled or a new connection, and tries again where a connection was at fault.</summary>
internal sealed class HttpTransport(NetworkStack stack) : IDisposable
{
    private const int MaxHttp1Servers = 10_000;

    private readonly Connector _connector = new(stack);
    private readonly DigestAuthenticator _digest = new();

    // Without this, such a server would get a handshake and a request too many for every load.
    private readonly ConcurrentDictionary<(string Host, int Port), bool> _http1Servers = new();

    public ConnectionPool Pool { get; } = new(stack.Options.MaxIdleConnections, stack.Options.IdleConnectionTimeout, stack.Time);

    public ValueTask<WireResponse> SendAsync(OutgoingRequest request, CancellationToken cancellation) =>
        DigestAuthenticator.CredentialsOf(request) is { } credentials
            ? _digest.SendAsync(request, credentials, each => SendThroughProxiesAsync(each, cancellation))
            : SendThroughProxiesAsync(request, cancellation);

    public void Dispose() => Pool.Dispose();

    private async ValueTask<WireResponse> SendThroughProxiesAsync(OutgoingRequest request, CancellationToken cancellation)
    {
        var hop = request.Hop;
        var proxies = hop.Channel.Request.BypassesProxy ? [ProxyInfo.Direct] : await stack.Proxies.ResolveAsync(hop.Url, cancellation);
        proxies = hop.Url.IsHttp ? proxies : [.. proxies.Where(proxy => proxy.IsHttp)];
        var problems = "";
        for (var next = 0; next < proxies.Count; next++)
        {
            var route = Route.Of(hop, proxies[next]);
            try
            {
                hop.Explain?.Invoke("proxy", route.Proxy.ToString());
                return await SendOnRouteAsync(request, route, cancellation);
            }
            catch (ProxyUnusableException e)
            {
                hop.Explain?.Invoke("proxy", $"failed: {e.Message}");
                problems += $"The proxy {route.Proxy} cannot be used. {e.Message} ";
                await stack.Proxies.ReportFailureAsync(route.Proxy).WaitAsync(cancellation);
            }
            catch (OperationCanceledException) when (route.IsForwarded && hop.Channel.Failure?.Error == LoadError.TimedOut &&
                proxies.ElementAtOrDefault(next + 1) is { Type: not ProxyType.Direct })
            {
                // There is no telling whether the proxy or the server is silent. It is reason to try another proxy, but not to go direct.
                _ = stack.Proxies.ReportFailureAsync(route.Proxy);
                throw;
            }
        }

        throw new LoadException(LoadError.ProxyFailed, problems.TrimEnd());
    }

    private async ValueTask<WireResponse> SendOnRouteAsync(OutgoingRequest request, Route route, CancellationToken cancellation)
    {
        var hop = request.Hop;
        route = route.IsSecure && _http1Servers.ContainsKey((route.Host, route.Port)) ? route with { AllowsHttp2 = false } : route;
        for (var mayReuse = !hop.Has(LoadFlags.FreshConnection); ; mayReuse = false)
        {
            hop.Channel.Watchdog.Prepare();
            await Pool.TakeTurnAsync(route, hop.Limits.ConnectionsPerHost, cancellation);
            var pooled = mayReuse ? Pool.TakeConnection(route) : null;
            var connection = pooled ?? await ConnectAsync(route, hop, cancellation);
            try
            {
                hop.Explain?.Invoke("connection", $"{(pooled is null ? "new" : "reused")}, {connection.Info.Protocol}");
                return await ExchangeAsync(connection, request, cancellation);
            }
            catch (UnansweredException e)
            {
                Pool.EndTurn(connection, isReusable: false);
                if (e.Fault == Http2Fault.Lasting)
                {
                    KeepToHttp1(route);
                }

                // A server may close a kept connection at any time, which the client learns only by using it.
                if ((pooled is null && e.Fault == Http2Fault.None) || (e.WasSent && !request.IsIdempotent))
                {
                    throw route.IsForwarded && request.IsIdempotent
                        ? new ProxyUnusableException("It gave no HTTP response.")
                        : new LoadException(e.Failure);
                }

                hop.Explain?.Invoke("connection", $"trying again: {e.Message}");
                route = e.Fault == Http2Fault.None ? route : route with { AllowsHttp2 = false };
            }
            catch
            {
                Pool.EndTurn(connection, isReusable: connection.IsMultiplexed && hop.Channel.IsCancelled);
                throw;
            }
        }
    }

    private void KeepToHttp1(Route route)
    {
        if (_http1Servers.Count >= MaxHttp1Servers)
        {
            _http1Servers.Clear();
        }

        _http1Servers[(route.Host, route.Port)] = true;
    }

    private async ValueTask<WireResponse> ExchangeAsync(Connection connection, OutgoingRequest request, CancellationToken cancellation)
    {
        var channel = request.Hop.Channel;
        var sent = stack.Time.GetTimestamp();
        channel.Watchdog.AwaitHead();
        var response = await connection.SendAsync(request, cancellation);
        channel.Timings.Wait += stack.Time.GetElapsedTime(sent);
        return connection.Route.IsForwarded && response.Head.Status == 407
            ? throw ProxyTunnel.WantsCredentials(connection.Route.Proxy)
            : response;
    }

    private async ValueTask<Connection> ConnectAsync(Route route, LoadHop hop, CancellationToken cancellation)
    {
        try
        {
            var generation = Pool.Generation;
            var connection = await _connector.ConnectAsync(route, hop, Pool, cancellation);
            Pool.Add(connection, generation);
            return connection;
        }
        catch
        {
            Pool.EndTurn(route);
            throw;
        }
    }
}
