using ActorStack.Core.Buffers;
using ActorStack.Net.Channels;
using ActorStack.Net.Connections;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Http;

/// <summary>A request and its response as they were on the wire. HTTP/2 is given in HTTP/1.1 syntax.</summary>
/// <param name="Url">The URL of the request, without credentials or fragment.</param>
/// <param name="StartedAt">When the request was begun.</param>
/// <param name="RequestHead">
/// The head as it was sent, less the credentials, cookies and origin-bound headers that the user supplied.
/// </param>
/// <param name="RequestBody">The body that was sent.</param>
/// <param name="Response">The head of the response. <see cref="ResponseHead.ToBytes"/> gives its bytes.</param>
/// <param name="Connection">The connection that carried them.</param>
/// <param name="Body">The payload: the body with its content codings, without chunk framing.</param>
/// <param name="WireBody">
/// The bytes that followed the head. It is the same object as <paramref name="Body"/> unless they were chunked.
/// </param>
public sealed record HttpExchange(
    WebUrl Url,
    DateTimeOffset StartedAt,
    ReadOnlyMemory<byte> RequestHead,
    ReadOnlyMemory<byte> RequestBody,
    ResponseHead Response,
    ConnectionInfo Connection,
    ByteSpool Body,
    ByteSpool WireBody) : IDisposable
{
    /// <summary>Why the body is not whole. A body can be whole here and yet fail to decode.</summary>
    public Truncation Truncation { get; internal set; }

    /// <inheritdoc/>
    public void Dispose()
    {
        Body.Dispose();
        WireBody.Dispose();
    }
}
