using System.Text;
using ActorStack.Web.Encodings;
using ActorStack.Web.Mime;

namespace ActorStack.Web.Urls;

/// <summary>The content of a <c>data:</c> URL.</summary>
/// <param name="Type">The declared type, or US-ASCII text.</param>
/// <param name="Body">The decoded bytes.</param>
internal sealed record DataUrl(MimeType Type, ReadOnlyMemory<byte> Body)
{
    /// <summary>Decodes by https://fetch.spec.whatwg.org/#data-url-processor; null when the URL is not a valid data URL.</summary>
    public static DataUrl? TryParse(WebUrl url)
    {
        ArgumentNullException.ThrowIfNull(url);
        var text = url.Scheme == "data" ? url.WithoutFragment().Href.AsSpan("data:".Length) : [];
        var comma = text.IndexOf(',');
        if (comma < 0)
        {
            return null;
        }

        var type = text[..comma].Trim(' ');
        var body = PercentEncoding.Decode(text[(comma + 1)..]);
        if (type.EndsWith("base64", StringComparison.OrdinalIgnoreCase) && type[..^"base64".Length].TrimEnd(' ') is [.. var rest, ';'])
        {
            type = rest;
            body = ForgivingBase64.Decode(Encoding.Latin1.GetString(body));
        }

        var parsed = MimeType.TryParse(type.StartsWith(';') ? string.Concat("text/plain", type) : type);
        return body is null ? null : new DataUrl(parsed ?? MimeType.Parse("text/plain;charset=US-ASCII"), body);
    }
}
