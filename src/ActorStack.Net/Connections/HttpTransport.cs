using ActorStack.Net.Channels;
using ActorStack.Net.Http;

namespace ActorStack.Net.Connections;

/// <summary>Gets a request to its server over a pooled or a new connection, and tries again where a connection was at fault.</summary>
internal sealed class HttpTransport(NetworkStack stack) : IDisposable
{
    private readonly Connector _connector = new(stack);

    public ConnectionPool Pool { get; } = new(stack.Options.MaxIdleConnections, stack.Options.IdleConnectionTimeout, stack.Time);

    public async ValueTask<WireResponse> SendAsync(OutgoingRequest request, CancellationToken cancellation)
    {
        var hop = request.Hop;
        var route = Route.Of(hop);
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

                // A server may close a kept connection at any time, which the client learns only by using it.
                if ((pooled is null && !e.NeedsHttp1) || (e.WasSent && !request.IsIdempotent))
                {
                    throw new LoadException(e.Failure);
                }

                hop.Explain?.Invoke("connection", $"trying again: {e.Message}");
                route = e.NeedsHttp1 ? route with { AllowsHttp2 = false } : route;
            }
            catch
            {
                Pool.EndTurn(connection, isReusable: connection.IsMultiplexed && hop.Channel.IsCancelled);
                throw;
            }
        }
    }

    public void Dispose() => Pool.Dispose();

    private async ValueTask<WireResponse> ExchangeAsync(Connection connection, OutgoingRequest request, CancellationToken cancellation)
    {
        var channel = request.Hop.Channel;
        var sent = stack.Time.GetTimestamp();
        channel.Watchdog.AwaitHead();
        var response = await connection.SendAsync(request, cancellation);
        channel.Timings.Wait += stack.Time.GetElapsedTime(sent);
        return response;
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
