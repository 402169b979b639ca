using System.Globalization;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Http;

/// <summary>How the end of an HTTP/1 body is found: by a length, by chunks, or else by the end of the connection.</summary>
internal readonly record struct BodyFraming(long? Length, bool IsChunked, bool KeepsAlive)
{
    // https://www.rfc-editor.org/rfc/rfc9112#section-6.3
    public static BodyFraming Of(ResponseHead head, string method)
    {
        var headers = head.Headers;
        var keepsAlive = head.Status != 101 && !headers.HasToken("Connection", "close") && !headers.HasToken("Proxy-Connection", "close") &&
            (!head.IsLegacy || headers.HasToken("Connection", "keep-alive"));
        if (HasNoBody(head, method))
        {
            return new BodyFraming(0, IsChunked: false, keepsAlive);
        }

        var declared = headers["Content-Length"];
        if (head.IsChunked)
        {
            // Chunks win over a length, but something on the way may have thought otherwise, so nothing more is read from here.
            return new BodyFraming(null, IsChunked: true, keepsAlive && declared is null);
        }

        var length = ParseLength(declared, out var conflicts);
        return conflicts
            ? throw new LoadException(LoadError.MalformedResponse, "The response has Content-Length headers that disagree.")
            : new BodyFraming(length, IsChunked: false, keepsAlive && length is not null);
    }

    public static bool HasNoBody(ResponseHead head, string method) => method == "HEAD" || head.Status is (>= 100 and < 200) or 204 or 304;

    /// <summary>A length may be repeated. One that is not a number counts as none.</summary>
    public static long? ParseLength(ReadOnlySpan<char> header, out bool conflicts)
    {
        long? agreed = null;
        var count = 0;
        conflicts = false;
        foreach (var range in header.Split(','))
        {
            if (header[range].Trim(" \t") is { IsEmpty: false } item)
            {
                long? length = long.TryParse(item, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
                conflicts |= count++ > 0 && length != agreed;
                agreed = length;
            }
        }

        return conflicts ? null : agreed;
    }
}
