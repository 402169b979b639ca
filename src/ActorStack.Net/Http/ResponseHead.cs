using System.Globalization;
using System.Text;
using ActorStack.Net.Bodies;
using ActorStack.Web.Mime;

namespace ActorStack.Net.Http;

/// <summary>The status and the headers of a response.</summary>
/// <param name="status">The status code.</param>
/// <param name="headers">The headers.</param>
/// <param name="reason">The text after the status code.</param>
public sealed class ResponseHead(int status, HeaderList headers, string reason = "")
{
    /// <summary>The status code.</summary>
    public int Status => status;

    /// <summary>The text after the status code, which may be empty.</summary>
    public string Reason => reason;

    /// <summary>The headers, with folded lines joined and lines that are no header left out.</summary>
    public HeaderList Headers => headers;

    /// <summary>The type that the response declares, or null.</summary>
    public MimeType? ContentType => field ??= MimeType.Extract(headers.GetAll("Content-Type"));

    /// <summary>The length that the response declares, before decoding; null if it declares none that counts.</summary>
    public long? ContentLength => IsChunked ? null : BodyFraming.ParseLength(headers["Content-Length"], out _);

    /// <summary>Whether this is a 301, 302, 303, 307 or 308 that names where to go.</summary>
    public bool IsRedirect => status is 301 or 302 or 303 or 307 or 308 && headers.GetAll("Location").Any(location => location.Length > 0);

    /// <summary>
    /// Whether the response came as HTTP/1.0 or older, which knows no chunks and closes its connection unless it says otherwise.
    /// </summary>
    internal bool IsLegacy { get; init; }

    /// <summary>The head as it arrived, or null if it did not arrive as HTTP/1 text.</summary>
    internal byte[]? Received { get; init; }

    internal bool IsChunked => !IsLegacy && headers.HasToken("Transfer-Encoding", "chunked");

    /// <summary>The codings to remove from the body, in the order that they were applied. A transfer coding of gzip counts.</summary>
    internal IReadOnlyList<ContentCoding> ContentCodings => headers["Transfer-Encoding"] is null or "chunked"
        ? ContentDecoding.Parse(headers["Content-Encoding"])
        : ContentDecoding.Parse($"{headers["Content-Encoding"]},{headers["Transfer-Encoding"]}");

    /// <summary>Reads a head in HTTP/1 syntax, such as one from an archive, as tolerantly as one from the network.</summary>
    /// <returns>Null if it has no status line.</returns>
    internal static ResponseHead? Parse(ReadOnlySpan<byte> bytes) => ResponseHeadParser.Parse(bytes);

    /// <summary>The head with its closing blank line: exactly as it was received over HTTP/1, and otherwise in HTTP/1.1 syntax.</summary>
    public ReadOnlyMemory<byte> ToBytes()
    {
        if (Received is not null)
        {
            return Received;
        }

        var text = new StringBuilder().Append(CultureInfo.InvariantCulture, $"HTTP/1.1 {status:000} {reason}\r\n");
        foreach (var (name, value) in headers.Span)
        {
            text.Append(name).Append(": ").Append(value).Append("\r\n");
        }

        return Encoding.Latin1.GetBytes(text.Append("\r\n").ToString());
    }
}
