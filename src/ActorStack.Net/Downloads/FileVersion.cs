using ActorStack.Net.Http;

namespace ActorStack.Net.Downloads;

/// <summary>Which version of a file the bytes in hand are the start of.</summary>
/// <param name="EntityTag">Its <c>ETag</c>, strong or weak.</param>
/// <param name="Modified">Its <c>Last-Modified</c>.</param>
/// <param name="IsCertain">Whether those are sure to change with its bytes (RFC 9110, section 8.8.1).</param>
/// <param name="Total">The length of the whole file, if it is known.</param>
/// <param name="Encoding">The <c>Content-Encoding</c> that the bytes have.</param>
internal sealed record FileVersion(string? EntityTag, string? Modified, bool IsCertain, long? Total, string? Encoding)
{
    public bool HasStrongTag => EntityTag is ['"', .., '"'];

    /// <summary>What <c>If-Range</c> can name, or null.</summary>
    public string? Validator => HasStrongTag ? EntityTag : Modified;

    public static FileVersion Of(ResponseHead head, long? total)
    {
        var version = new FileVersion(head.Headers["ETag"], head.Headers["Last-Modified"], false, total, head.Headers["Content-Encoding"]);

        // A file that was sent in the second of its last change could have changed again within that second.
        return version with { IsCertain = version.HasStrongTag || Date(head.Headers["Date"]) > Date(version.Modified) };

        static DateTimeOffset? Date(string? text) => HttpDate.Parse(text, DateTimeOffset.UnixEpoch);
    }

    /// <summary>Whether nothing in a later response says that it is of another version. Some servers ignore <c>If-Range</c>.</summary>
    public bool Agrees(ResponseHead head, long? total) =>
        (Total is null || total is null || Total == total) && Agree(EntityTag, head.Headers["ETag"]) &&
        (HasStrongTag || Agree(Modified, head.Headers["Last-Modified"])) &&
        (head.Status == 416 || head.Headers["Content-Encoding"] == Encoding);

    private static bool Agree(string? known, string? sent) => known is null || sent is null || known == sent;
}
