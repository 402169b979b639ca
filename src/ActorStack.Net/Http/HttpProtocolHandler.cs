using ActorStack.Core.Buffers;
using ActorStack.Core.Ownership;
using ActorStack.Net.Bodies;
using ActorStack.Net.Cache;
using ActorStack.Net.Channels;
using ActorStack.Net.Connections;
using ActorStack.Net.Protocols;
using ActorStack.Security.Loads;

namespace ActorStack.Net.Http;

/// <summary>
/// Loads <c>http:</c> and <c>https:</c> URLs: the preflight, the headers, the cache, the interceptor, and then the network.
/// </summary>
internal sealed class HttpProtocolHandler(NetworkStack stack, string scheme) : IProtocolHandler
{
    private readonly RequestComposer _composer = new(stack);
    private Forward? _forward;

    public string Scheme => scheme;

    public int? DefaultPort => scheme == "https" ? 443 : 80;

    public ProtocolFlags Flags => ProtocolFlags.LoadableByAnyone | ProtocolFlags.AllowsProxy | ProtocolFlags.AllowsHttpProxy;

    public async ValueTask<ProtocolResponse> LoadAsync(LoadHop hop, CancellationToken cancellation)
    {
        var request = _composer.Compose(hop);
        if (hop.Channel.Callbacks.Interceptor is not { SendsPreflights: true })
        {
            await PreflightAsync(hop, cancellation);
        }

        return await stack.Cache.LoadAsync(request, _forward ??= ForwardAsync, cancellation);
    }

    private async ValueTask PreflightAsync(LoadHop hop, CancellationToken cancellation)
    {
        var callerHeaders = hop.Headers.Count == 0 ? [] : hop.Headers.Select(header => (header.Name, header.Value)).ToArray();
        if (await stack.Security.PreflightAsync(hop.Url, hop.Method, callerHeaders, hop.Info, cancellation) is { } refusal)
        {
            throw new LoadException(LoadFailure.From(refusal));
        }
    }

    private async ValueTask<ProtocolResponse> ForwardAsync(OutgoingRequest request, CancellationToken cancellation)
    {
        var response = await ExchangeAsync(request, cancellation);
        var (hop, head) = (request.Hop, response.Head);
        if (response.Connection?.Security is { Excused: null })
        {
            stack.StrictTransport.Note(hop.Url, head, hop.Info.OriginAttributes);
        }

        if (request.Cookies is not null && head.Headers.GetAll("Set-Cookie") is { Count: > 0 } cookies)
        {
            hop.Explain?.Invoke("cookies", $"received {cookies.Count}");
            try
            {
                var storing = stack.Cookies.ReceiveAsync(cookies, request.Cookies, hop.Info.OriginAttributes, head.Headers["Date"]);
                hop.Channel.ChangedCookies |= await storing.WaitAsync(cancellation);
            }
            catch (Exception e)
            {
                await response.Body.CloseAsync(hop.Channel.Failure ?? LoadFailure.From(e));
                throw;
            }
        }

        return response;
    }

    private async ValueTask<ProtocolResponse> ExchangeAsync(OutgoingRequest request, CancellationToken cancellation)
    {
        var (hop, watchdog) = (request.Hop, request.Hop.Channel.Watchdog);
        var interceptor = hop.Channel.Callbacks.Interceptor;
        if (interceptor is not null && await watchdog.ExcuseAsync(interceptor.InterceptAsync(hop, cancellation)) is { } stored)
        {
            hop.Explain?.Invoke("intercept", $"answered by {interceptor.GetType().Name}");
            return new ProtocolResponse(stored.Head, new LimitedReader(stored.Body, hop.Limits.MaxBodyBytes, "body"));
        }

        try
        {
            if (interceptor is { SendsPreflights: true })
            {
                await PreflightAsync(hop, cancellation);
            }

            var startedAt = stack.Time.GetUtcNow();
            var response = await stack.Transport.SendAsync(request, cancellation);
            var body = new LimitedReader(response.Body, hop.Limits.MaxBodyBytes, "body");
            return interceptor is null && !hop.Channel.Request.Record
                ? new ProtocolResponse(response.Head, body) { Connection = response.Connection }
                : Record(request, response, body, startedAt);
        }
        catch (Exception e) when (interceptor is not null)
        {
            await watchdog.ExcuseAsync(interceptor.ObserveAsync(hop, null, hop.Channel.Failure ?? LoadFailure.From(e)));
            throw;
        }
    }

    private static ProtocolResponse Record(OutgoingRequest request, WireResponse response, BodyReader body, DateTimeOffset startedAt)
    {
        var (hop, head) = (request.Hop, response.Head);
        var payload = new ByteSpool(BodyFraming.HasNoBody(head, hop.Method) ? 0 : head.ContentLength ?? 0);
        var wire = (response.Body as Http1Body)?.KeepFraming() ?? payload;
        Owners.Own(hop.Channel, payload, "recorded body");
        Owners.Own(hop.Channel, wire, "recorded chunks");
        var url = hop.Url.WithoutCredentials().WithoutFragment();
        var exchange = new HttpExchange(url, startedAt, request.ToRecord(), hop.Body, head, response.Connection, payload, wire);
        return new ProtocolResponse(head, new ExchangeRecorder(body, exchange, hop))
        {
            Connection = response.Connection,
            Exchange = exchange,
        };
    }
}
