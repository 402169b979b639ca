using System.Net;
using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Http;

/// <summary>
/// Sends the requests of an <c>HttpClient</c> through a stack, which gives it the address guard, the cache, cookies, proxies and revocation
/// checks. Responses stream and are decoded; request bodies are buffered. Disposing the handler leaves the stack running.
/// </summary>
/// <remarks>
/// A failed load is an <see cref="HttpRequestException"/> whose inner <see cref="LoadException"/> has the code and the rule.
/// </remarks>
/// <example><code>using var client = new HttpClient(new StackHttpHandler(stack));</code></example>
public sealed class StackHttpHandler(NetworkStack stack) : HttpMessageHandler
{
    /// <summary>Whether redirects are followed, as they are by default. If not, the 3xx response is returned.</summary>
    public bool FollowsRedirects { get; init; } = true;

    /// <summary>Changes each load before it opens: to give it flags, limits or origin attributes, say.</summary>
    public Func<LoadRequest, LoadRequest>? Customize { get; init; }

    /// <inheritdoc/>
    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var load = await ToLoadAsync(request, cancellationToken);
        load = Customize?.Invoke(load) ?? load;
        var channel = stack.NewChannel(FollowsRedirects ? load : WithoutRedirects(load));
        var body = await channel.OpenStreamAsync(cancellationToken);

        // A body that breaks off is for its reader to find, but a redirect that leads nowhere is no response at all.
        if (channel.Response is not { } head ||
            (head.IsRedirect && FollowsRedirects && await EndsInFailureAsync(channel, body, cancellationToken)))
        {
            await body.DisposeAsync();
            cancellationToken.ThrowIfCancellationRequested();
            throw new HttpRequestException(ErrorOf(channel.Failure!), channel.Failure!.ToString(), new LoadException(channel.Failure));
        }

        // A redirect can lead to a URL that System.Uri does not accept.
        request.RequestUri = Uri.TryCreate(channel.Name, UriKind.Absolute, out var final) ? final : request.RequestUri;
        request.Method = new HttpMethod(channel.Hop.Method);
        var response = new HttpResponseMessage((HttpStatusCode)head.Status)
        {
            ReasonPhrase = head.Reason,
            Version = channel.Connection?.Protocol == "h2" ? HttpVersion.Version20 : HttpVersion.Version11,
            RequestMessage = request,
            Content = new StreamContent(new Body(body)),
        };
        var headers = channel.IsDecoded ? head.Headers.Without("Content-Encoding") : head.Headers;
        foreach (var (name, value) in channel.ContentLength is null ? headers.Without("Content-Length") : headers)
        {
            _ = response.Headers.TryAddWithoutValidation(name, value) || response.Content.Headers.TryAddWithoutValidation(name, value);
        }

        return response;
    }

    /// <inheritdoc/>
    protected override HttpResponseMessage Send(HttpRequestMessage request, CancellationToken cancellationToken) =>
        Task.Run(() => SendAsync(request, cancellationToken), cancellationToken).GetAwaiter().GetResult();

    private static async Task<bool> EndsInFailureAsync(Channel channel, Stream body, CancellationToken cancellation)
    {
        await body.CopyToAsync(Stream.Null, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (cancellation.IsCancellationRequested)
        {
            channel.Cancel();
        }

        return channel.Failure is not null;
    }

    private static LoadRequest WithoutRedirects(LoadRequest load) => load with
    {
        Callbacks = (load.Callbacks ?? LoadCallbacks.None) with
        {
            RedirectSinks = [new StayAtServer(), .. load.Callbacks?.RedirectSinks ?? []],
        },
    };

    private static HttpRequestError ErrorOf(LoadFailure failure) => failure.Error switch
    {
        LoadError.NameNotResolved => HttpRequestError.NameResolutionError,
        LoadError.ConnectFailed or LoadError.ConnectTimedOut => HttpRequestError.ConnectionError,
        LoadError.TlsFailed => HttpRequestError.SecureConnectionError,
        LoadError.Refused when failure.Code.StartsWith("certificate-", StringComparison.Ordinal) => HttpRequestError.SecureConnectionError,
        LoadError.ProxyFailed => HttpRequestError.ProxyTunnelError,
        LoadError.ConnectionReset => HttpRequestError.ResponseEnded,
        LoadError.MalformedResponse or LoadError.DecodingFailed or LoadError.InvalidRedirect => HttpRequestError.InvalidResponse,
        LoadError.BodyTooLarge or LoadError.TooManyRedirects => HttpRequestError.ConfigurationLimitExceeded,
        _ => HttpRequestError.Unknown,
    };

    private static async Task<LoadRequest> ToLoadAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        if (request.RequestUri is not { IsAbsoluteUri: true } uri || WebUrl.TryParse(uri.AbsoluteUri) is not { IsHttp: true } url)
        {
            throw new NotSupportedException("The handler loads only absolute http and https URLs.");
        }

        var headers = request.Headers.NonValidated.Concat(request.Content?.Headers.NonValidated ?? default);
        return new LoadRequest(url)
        {
            Method = request.Method.Method,
            Headers = [.. headers.Select(header => new Header(header.Key, header.Value.ToString()))],
            Body = request.Content is null ? default : await request.Content.ReadAsByteArrayAsync(cancellation),
        };
    }

    private sealed class StayAtServer : IRedirectSink
    {
        public ValueTask<bool> VerifyAsync(Redirect redirect, CancellationToken cancellation) => new(redirect.Response is null);
    }

    /// <summary>Fails as the readers of an <c>HttpClient</c> expect a body to.</summary>
    private sealed class Body(Stream source) : ReadOnlyStream
    {
        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            try
            {
                return await source.ReadAsync(buffer, cancellationToken);
            }
            catch (LoadException e)
            {
                throw new HttpIOException(ErrorOf(e.Failure), e.Failure.ToString(), e);
            }
        }

        protected override void Dispose(bool disposing)
        {
            source.Dispose();
            base.Dispose(disposing);
        }
    }
}
