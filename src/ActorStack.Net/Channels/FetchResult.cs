using ActorStack.Core.Buffers;
using ActorStack.Net.Connections;
using ActorStack.Net.Http;
using ActorStack.Security.Loads;
using ActorStack.Web.Encodings;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Channels;

/// <summary>A finished load and its body. Dispose it to give the body's memory back.</summary>
public sealed class FetchResult : IDisposable
{
    internal FetchResult(Channel channel, ByteSpool body, LoadFailure? failure, Truncation truncation) =>
        (Channel, Body, Failure, Truncation) = (channel, body, failure, truncation);

    /// <summary>Why the load failed, or null. A 404 is no failure. There may be a response too, as when a body broke off.</summary>
    public LoadFailure? Failure { get; }

    /// <summary>Whether the load has a whole response with a 2xx status.</summary>
    public bool IsSuccess => Failure is null && Status is >= 200 and < 300;

    /// <summary>The head of the response, or null if none came.</summary>
    public ResponseHead? Response => Channel.Response;

    /// <summary>The status of the response, or 0 if none came.</summary>
    public int Status => Response?.Status ?? 0;

    /// <summary>The headers of the response; empty if none came.</summary>
    public HeaderList Headers => Response?.Headers ?? [];

    /// <summary>The decoded body, or as much of it as came.</summary>
    public ByteSpool Body { get; }

    /// <summary>Why <see cref="Body"/> is not whole.</summary>
    public Truncation Truncation { get; }

    /// <inheritdoc cref="Channel.Url"/>
    public WebUrl Url => Channel.Url;

    /// <inheritdoc cref="Channel.Info"/>
    public LoadInfo Info => Channel.Info;

    /// <summary>The type of the body, as declared or sniffed.</summary>
    public MimeType? ContentType => Channel.ContentType;

    /// <inheritdoc cref="Channel.Connection"/>
    public ConnectionInfo? Connection => Channel.Connection;

    /// <inheritdoc cref="Channel.IsFromCache"/>
    public bool IsFromCache => Channel.IsFromCache;

    /// <inheritdoc cref="Channel.ChangedCookies"/>
    internal bool ChangedCookies => Channel.ChangedCookies;

    /// <summary>
    /// The last exchange as it was on the wire, if <see cref="LoadRequest.Record"/> asked for it. It is disposed with this.
    /// </summary>
    public HttpExchange? Exchange => Channel.Exchange;

    /// <inheritdoc cref="Channel.Timings"/>
    public LoadTimings Timings => Channel.Timings;

    internal Channel Channel { get; }

    /// <summary>The body as text, in the encoding that a browser would choose for its type.</summary>
    public string ReadText()
    {
        var bytes = Body.TryGetMemory(out var memory) ? memory.Span : Body.ToArray();
        return CharsetDetector.For(bytes, ContentType).Decode(bytes);
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        Body.Dispose();
        Exchange?.Dispose();
    }
}
