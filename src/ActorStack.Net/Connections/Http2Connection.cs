using System.Net;
using System.Net.Security;
using System.Text;
using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;

namespace ActorStack.Net.Connections;

/// <summary>
/// Speaks HTTP/2 through a <see cref="SocketsHttpHandler"/> of its own, which is handed one verified TLS stream and can open no other.
/// Everything that the handler would do on its own (redirects, cookies, proxies, decoding, trace headers) is off.
/// </summary>
internal sealed class Http2Connection : Connection
{
    private const long ProtocolError = 0x1;
    private const long Http11Required = 0xd;

    private static readonly UriCreationOptions Verbatim = new() { DangerousDisablePathAndQueryCanonicalization = true };

    private readonly SslStream _stream;
    private readonly HttpMessageInvoker _invoker;
    private int _handOvers;

    public Http2Connection(Route route, ConnectionInfo info, ConnectionPool pool, SslStream stream, int maxHeadBytes)
        : base(route, info, pool)
    {
        _stream = stream;
        _invoker = new HttpMessageInvoker(new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = false,
            ActivityHeadersPropagator = null,
            PooledConnectionIdleTimeout = Timeout.InfiniteTimeSpan,
            MaxResponseHeadersLength = maxHeadBytes >> 10,
            RequestHeaderEncodingSelector = (_, _) => Encoding.Latin1,
            ResponseHeaderEncodingSelector = (_, _) => Encoding.Latin1,
            ConnectCallback = (_, _) => Interlocked.Increment(ref _handOvers) == 1
                ? new ValueTask<Stream>(stream)
                : throw new GoneException(),
        });
    }

    public override bool IsMultiplexed => true;

    public override async ValueTask<WireResponse> SendAsync(OutgoingRequest request, CancellationToken cancellation)
    {
        var wasUsed = Volatile.Read(ref _handOvers) > 0;
        HttpResponseMessage? response = null;
        try
        {
            var sending = _invoker.SendAsync(ToMessage(request), cancellation);
            request.Hop.Report(LoadStatus.RequestSent);
            response = await sending;
            request.Hop.Report(LoadStatus.Receiving);
            var headers = response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
                .SelectMany(header => header.Value.Select(value => new Header(header.Key.ToLowerInvariant(), value)))
                .Where(header => header.Name != "transfer-encoding");
            var head = new ResponseHead((int)response.StatusCode, [.. headers]);
            var body = new Body(this, await response.Content.ReadAsStreamAsync(cancellation), request.Hop.Channel.Watchdog);
            response = null;
            return new WireResponse(head, body, Info);
        }
        catch (HttpRequestException e)
        {
            throw Unanswered(e, wasUsed);
        }
        finally
        {
            response?.Dispose();
        }
    }

    public override void Dispose()
    {
        _invoker.Dispose();
        _stream.Dispose();
    }

    private static UnansweredException Unanswered(HttpRequestException e, bool wasUsed)
    {
        var reset = new LoadFailure(LoadError.ConnectionReset, e.GetBaseException().Message);
        var malformed = new LoadFailure(LoadError.MalformedResponse, reset.Reason);
        var code = (e.GetBaseException() as HttpProtocolException)?.ErrorCode;
        return e switch
        {
            // The handler asks for another connection only on behalf of a request that the server has not begun to process.
            { InnerException: GoneException } => new(reset, wasSent: false, wasUsed ? Http2Fault.None : Http2Fault.Passing),

            // The handler reports a demand for HTTP/1.1 in one of two ways. The server has then processed nothing.
            _ when code == Http11Required || e.HttpRequestError == HttpRequestError.VersionNegotiationError =>
                new(malformed, wasSent: false, Http2Fault.Lasting),
            _ when code == ProtocolError || e.HttpRequestError == HttpRequestError.InvalidResponse =>
                new(malformed, wasSent: true, Http2Fault.Lasting),
            { HttpRequestError: HttpRequestError.ConfigurationLimitExceeded } => new(malformed, wasSent: true, Http2Fault.Passing),
            _ => new(reset, wasSent: true, Http2Fault.Passing),
        };
    }

    private static HttpRequestMessage ToMessage(OutgoingRequest request)
    {
        var hop = request.Hop;
        var message = new HttpRequestMessage(
            new HttpMethod(hop.Method), new Uri($"https://{hop.Url.Authority}{hop.Url.PathAndQuerySpan}", Verbatim))
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = request["Content-Length"] is null ? null : new ReadOnlyMemoryContent(hop.Body),
        };
        foreach (var (name, value) in request.Headers)
        {
            if (!message.Headers.TryAddWithoutValidation(name, value))
            {
                (message.Content ??= new ReadOnlyMemoryContent(default)).Headers.TryAddWithoutValidation(name, value);
            }
        }

        return message;
    }

    private sealed class GoneException() : IOException("The server has ended the HTTP/2 connection.");

    private sealed class Body(Connection connection, Stream content, Watchdog watchdog) : StreamBodyReader(content)
    {
        public override async ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
        {
            try
            {
                var data = await base.ReadAsync(cancellation);
                watchdog.Received(data.Length);
                return data;
            }
            catch (Exception e) when (e is IOException or HttpRequestException)
            {
                throw new LoadException(LoadError.ConnectionReset, $"The HTTP/2 stream ended before the body did: {e.Message}");
            }
        }

        public override async ValueTask CloseAsync(LoadFailure? failure)
        {
            await base.CloseAsync(failure);
            connection.Pool.EndTurn(connection, isReusable: failure?.Error is not (LoadError.ConnectionReset or LoadError.TimedOut));
        }
    }
}
