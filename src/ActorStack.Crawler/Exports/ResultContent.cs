using ActorStack.Crawler.Exports.Markdown;
using ActorStack.Crawler.Results;
using ActorStack.Net.Replay;
using ActorStack.Web.Encodings;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Exports;

/// <summary>Reads a result's body back from the archive.</summary>
internal static class ResultContent
{
    /// <summary>How much of a decoded body is read.</summary>
    public const int MaxBytes = 32 << 20;

    extension(CrawlResult result)
    {
        /// <summary>Whether the server gave content, and not an error or a redirect.</summary>
        public bool IsLive => result is { Outcome: Outcome.Fetched or Outcome.Unchanged, Status: (>= 200 and < 300) or 304 };

        public bool IsDocument => result.Kind is UrlKind.Seed or UrlKind.Page or UrlKind.Frame;

        public bool IsHtmlPage => result.IsLive && result.IsDocument && result.ContentType is "text/html" or "application/xhtml+xml";
    }

    /// <summary>The decoded body and the header's charset; null when the result was not archived.</summary>
    public static async Task<(byte[] Bytes, string? Charset)?> ReadBodyAsync(
        this CrawlPaths paths, CrawlResult result, CancellationToken cancellation)
    {
        if (result.Payload is null)
        {
            return null;
        }

        using var record = paths.ReadRecord(result.Payload.Location);
        using var response = ArchivedResponse.From(record);
        return (await response.DecodeAsync(MaxBytes, cancellation), response.Head.ContentType?.Charset);
    }

    /// <summary>
    /// The parsed page, as its scripts left it if they were run; null when the result is no HTML page or was not archived.
    /// </summary>
    public static async Task<PageContent?> ReadPageAsync(
        this CrawlPaths paths, CrawlResult result, ScriptedContent? scripted, CancellationToken cancellation)
    {
        if (scripted is not null)
        {
            return new PageContent(scripted.Html, WebUrl.Parse(scripted.Url), WebEncoding.Utf8);
        }

        if (!result.IsHtmlPage || await paths.ReadBodyAsync(result, cancellation) is not var (bytes, charset))
        {
            return null;
        }

        var type = MimeType.Parse(result.ContentType);
        var encoding = CharsetDetector.For(bytes, charset is null ? type : type.WithCharset(charset));
        return new PageContent(encoding.Decode(bytes), WebUrl.Parse(result.Url), encoding, type.IsXml);
    }

    /// <summary>The main text of an HTML page, or the whole of a plain text; null for anything else.</summary>
    public static async Task<string?> ReadTextAsync(
        this CrawlPaths paths, CrawlResult result, ScriptedContent? scripted, CancellationToken cancellation)
    {
        if (result is { IsLive: true, ContentType: "text/plain" or "text/markdown" }
            && await paths.ReadBodyAsync(result, cancellation) is var (bytes, charset))
        {
            return CharsetDetector.ForText(bytes, charset).Decode(bytes);
        }

        return await paths.ReadPageAsync(result, scripted, cancellation) is { } page ? PlainText.Of(page.Main) : null;
    }
}
