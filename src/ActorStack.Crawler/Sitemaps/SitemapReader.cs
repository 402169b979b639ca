using System.IO.Compression;
using System.Text;
using ActorStack.Crawler.Scanning;
using ActorStack.Web.Encodings;
using ActorStack.Web.Markup;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Sitemaps;

/// <summary>
/// Reads the formats of https://www.sitemaps.org/protocol.html, told apart by content. It uses the tag reader and not an XML parser,
/// so a bare ampersand costs nothing, and a DTD is passed over like a comment.
/// </summary>
internal sealed class SitemapReader
{
    /// <summary>The protocol allows 50 MiB and 50,000 URLs, and real sitemaps exceed both.</summary>
    public const int MaxBytes = 100 << 20, MaxUrls = 1_000_000;

    private const int MaxUrlChars = 8192, MaxGzipLayers = 2;

    private readonly WebUrl _url;
    private readonly List<WebUrl> _pages = [];
    private readonly List<WebUrl> _sitemaps = [];
    private string? _problem;

    private SitemapReader(WebUrl url) => _url = url;

    public static Sitemap Read(Stream body, WebUrl url)
    {
        var reader = new SitemapReader(url);
        var bytes = reader.ReadBounded(body);
        for (var layer = 0; layer < MaxGzipLayers && bytes is [0x1F, 0x8B, ..]; layer++)
        {
            using var gzip = new GZipStream(new MemoryStream(bytes.Array!, 0, bytes.Count), CompressionMode.Decompress);
            bytes = reader.ReadBounded(gzip);
        }

        ReadOnlySpan<byte> content = bytes.AsSpan().TrimStart(" \t\r\n"u8);
        content = CharsetDetector.ForXml(content, null).ToUtf8(content).TrimStart(" \t\r\n"u8);

        // A server's warning may stand before the markup, and no list of URLs holds a tag.
        if (content.StartsWith((byte)'<') || content.IndexOf("</"u8) >= 0)
        {
            reader.ReadMarkup(content);
        }
        else
        {
            reader.ReadText(content);
        }

        return new Sitemap(reader._pages, reader._sitemaps, reader._problem);
    }

    private ArraySegment<byte> ReadBounded(Stream stream)
    {
        var output = new MemoryStream();
        var block = new byte[16 << 10];
        try
        {
            while (output.Length < MaxBytes
                && stream.Read(block, 0, (int)Math.Min(block.Length, MaxBytes - output.Length)) is > 0 and var count)
            {
                output.Write(block, 0, count);
            }

            _problem ??= output.Length == MaxBytes ? $"only its first {MaxBytes >> 20} MiB were read" : null;
        }
        catch (InvalidDataException)
        {
            _problem ??= "its gzip data is damaged";
        }

        return new ArraySegment<byte>(output.GetBuffer(), 0, (int)output.Length);
    }

    private void ReadText(ReadOnlySpan<byte> content)
    {
        // After a cut, the last line may be half a URL.
        content = _problem is null ? content : content[..(content.LastIndexOfAny("\r\n"u8) + 1)];
        foreach (var range in content.SplitAny("\r\n"u8))
        {
            if (content[range].Trim(" \t"u8) is [not (byte)'#', ..] line)
            {
                Add(_pages, Encoding.UTF8.GetString(line), baseUrl: null);
            }
        }
    }

    private void ReadMarkup(ReadOnlySpan<byte> content)
    {
        var reader = new TagReader(content) { AllowsCData = true };
        var attributes = new TagAttributes(content);
        Span<char> buffer = stackalloc char[2 * TagReader.NameLength];
        var (isKnown, isClosed) = (false, false);

        // The open url, sitemap, item or entry element. Only children with its prefix count, which leaves out image:loc and the like.
        var (record, prefix) = ("", "");
        while (reader.NextTag(buffer[..TagReader.NameLength]) is > 0 and var length)
        {
            var name = buffer[..length];
            var local = name[(name.IndexOf(':') + 1)..];
            if (local is "urlset" or "sitemapindex" or "rss" or "rdf" or "feed")
            {
                (isKnown, isClosed) = (true, reader.IsEndTag);
                reader.FinishTag();
                isClosed |= reader.IsSelfClosing;
            }
            else if (local is "url" or "sitemap" or "item" or "entry" && (record is not ("item" or "entry") || local is not "url"))
            {
                (record, prefix) = (reader.IsEndTag ? "" : local.ToString(), name[..^local.Length].ToString());
            }
            else if (!reader.IsEndTag && name[..^local.Length].SequenceEqual(prefix)
                && (record is "url" or "sitemap" ? local is "loc" : record.Length > 0 && local is "link"))
            {
                attributes.Read(ref reader, buffer[TagReader.NameLength..]);
                ReadLocation(ref reader, attributes, name, content, record == "sitemap" ? _sitemaps : _pages);
            }
        }

        _problem ??= !isKnown ? "it is not a sitemap, a sitemap index or a feed" : !isClosed ? "it ends before its closing tag" : null;
    }

    private void ReadLocation(
        ref TagReader reader, in TagAttributes tag, scoped ReadOnlySpan<char> name, ReadOnlySpan<byte> content, List<WebUrl> list)
    {
        if (tag.Has(Attr.Href) && tag.Text(Attr.Rel) is null or "alternate")
        {
            Add(list, tag.Text(Attr.Href)!, _url);
        }
        else if (!tag.Has(Attr.Href) && !reader.IsSelfClosing && reader.ReadRawText(name) is var text && !content[^1..].Overlaps(text))
        {
            Add(list, CharacterReferences.DecodeXmlText(Encoding.UTF8.GetString(text)).Trim(), _url);
        }
    }

    private void Add(List<WebUrl> list, string text, WebUrl? baseUrl)
    {
        if (_pages.Count + _sitemaps.Count == MaxUrls)
        {
            _problem ??= $"only its first {MaxUrls} URLs were read";
        }
        else if (text.Length is > 0 and <= MaxUrlChars && WebUrl.TryParse(text, baseUrl) is { IsHttp: true } url)
        {
            list.Add(url.WithoutFragment());
        }
        else
        {
            _problem ??= $"'{text[..Math.Min(text.Length, 100)]}' is not an http or https URL";
        }
    }
}
