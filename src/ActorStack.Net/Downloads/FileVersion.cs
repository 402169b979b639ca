using ActorStack.Net.Http;

namespace ActorStack.Net.Downloads;

/// <summary>Which version of a file the bytes in hand are the start of.</summary>
/// <param name="Validator">A strong <c>ETag</c>, or else a <c>Last-Modified</c>; null if the server gave neither.</param>
/// <param name="Total">The length of the whole file, if it is known.</param>
/// <param name="Encoding">The <c>Content-Encoding</c> that the bytes have.</param>
internal sealed record FileVersion(string? Validator, long? Total, string? Encoding)
{
    public bool HasEntityTag => Validator is ['"', ..];

    public static FileVersion Of(ResponseHead head, long? total) => new(
        head.Headers["ETag"] is ['"', .., '"'] tag ? tag : head.Headers["Last-Modified"], total, head.Headers["Content-Encoding"]);

    /// <summary>Whether nothing in a later response says that it is of another version. Some servers ignore <c>If-Range</c>.</summary>
    public bool Agrees(ResponseHead head, long? total) =>
        (Total is null || total is null || Total == total) &&
        (Validator is null || (head.Headers[HasEntityTag ? "ETag" : "Last-Modified"] ?? Validator) == Validator) &&
        (head.Status == 416 || head.Headers["Content-Encoding"] == Encoding);
}
