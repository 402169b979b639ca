using ActorStack.Core.Buffers;
using ActorStack.Net.Channels;
using ActorStack.Net.Connections;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Http;

/// <summary>A request and its response as they were on the wire. HTTP/2 is given in HTTP/1.1 syntax.</summary>
public sealed class HttpExchange : IDisposable
{
    internal HttpExchange(
        WebUrl url, DateTimeOffset startedAt, ReadOnlyMemory<byte> requestHead, ReadOnlyMemory<byte> requestBody, ResponseHead response,
        ConnectionInfo connection, ByteSpool body, ByteSpool wireBody)
    {
        (Url, StartedAt, RequestHead, RequestBody) = (url, startedAt, requestHead, requestBody);
        (Response, Connection, Body, WireBody) = (response, connection, body, wireBody);
    }

    /// <summary>The URL of the request, without credentials or fragment.</summary>
    public WebUrl Url { get; }

    /// <summary>When the request was begun.</summary>
    public DateTimeOffset StartedAt { get; }

    /// <summary>The head as it was sent, less the credentials, cookies and origin-bound headers that the user supplied.</summary>
    public ReadOnlyMemory<byte> RequestHead { get; }

    /// <summary>The body that was sent.</summary>
    public ReadOnlyMemory<byte> RequestBody { get; }

    /// <summary>The head of the response. <see cref="ResponseHead.ToBytes"/> gives its bytes.</summary>
    public ResponseHead Response { get; }

    /// <summary>The connection that carried them.</summary>
    public ConnectionInfo Connection { get; }

    /// <summary>The payload: the body with its content codings, without chunk framing.</summary>
    public ByteSpool Body { get; }

    /// <summary>The bytes that followed the head. It is the same object as <see cref="Body"/> unless they were chunked.</summary>
    public ByteSpool WireBody { get; internal set; }

    /// <summary>Why the body is not whole. A body can be whole here and yet fail to decode.</summary>
    public Truncation Truncation { get; internal set; }

    /// <inheritdoc/>
    public void Dispose()
    {
        Body.Dispose();
        WireBody.Dispose();
    }
}
