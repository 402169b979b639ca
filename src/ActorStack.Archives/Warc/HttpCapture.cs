using System.Net;
using ActorStack.Core.Buffers;
using ActorStack.Web.Urls;

namespace ActorStack.Archives.Warc;

/// <summary>One HTTP exchange, as it goes into an archive.</summary>
/// <param name="Url">What was asked for.</param>
/// <param name="Date">When the request began.</param>
/// <param name="RequestHead">The request line and headers, with the blank line after them.</param>
/// <param name="ResponseHead">The status line and headers as received, with the blank line after them.</param>
/// <param name="Body">What followed the head, chunk framing included.</param>
/// <param name="PayloadDigest">The digest of the body without chunk framing and with its content coding.</param>
internal sealed record HttpCapture(
    WebUrl Url, DateTimeOffset Date, ReadOnlyMemory<byte> RequestHead, ReadOnlyMemory<byte> ResponseHead, ByteSpool Body, string PayloadDigest)
{
    public IPAddress? Address { get; init; }

    /// <summary>Each protocol layer, such as <c>h2</c> and <c>tls/1.3</c>.</summary>
    public IReadOnlyList<string> Protocols { get; init; } = [];

    /// <summary>Why the body is incomplete: <c>length</c>, <c>time</c> or <c>disconnect</c>.</summary>
    public string? Truncated { get; init; }

    /// <summary>Set when an earlier record holds this payload, so that a revisit record stands in for the response.</summary>
    public Revisit? Revisit { get; init; }
}

/// <summary>The earlier record that holds a payload.</summary>
/// <param name="NotModified">The server answered 304; otherwise it sent the same payload again.</param>
/// <param name="RecordId">The earlier record's id.</param>
/// <param name="Url">Its target.</param>
/// <param name="Date">Its date.</param>
internal sealed record Revisit(bool NotModified, string RecordId, string Url, DateTimeOffset Date)
{
    public string Profile => "http://netpreserve.org/warc/1.1/revisit/" + (NotModified ? "server-not-modified" : "identical-payload-digest");
}
