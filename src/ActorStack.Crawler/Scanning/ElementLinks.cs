using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Text;
using ActorStack.Web.Encodings;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Scanning;

/// <summary>Which attributes of which elements are links, and their resolution against one base URL.</summary>
internal sealed class ElementLinks(WebUrl baseUrl, WebEncoding encoding, LinkList links)
{
    private const int MaxInlineChars = 256;

    // Most links of a page repeat. A hash of their bytes spares decoding and resolving them again.
    private readonly HashSet<ulong> _seen = new(links.Items.Capacity);
    private readonly char[] _buffer = new char[MaxInlineChars];

    public WebUrl BaseUrl => baseUrl;

    public LinkList Links => links;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(scoped ReadOnlySpan<char> element, in TagAttributes tag, bool mayBeSvg)
    {
        var href = mayBeSvg && !tag.Has(Attr.Href) ? Attr.XlinkHref : Attr.Href;
        if (element is "a" or "area")
        {
            Add(tag, href, LinkKind.Page, tag.Has(Attr.Rel) && LinkSyntax.HasToken(tag.Text(Attr.Rel), "nofollow"));
        }
        else
        {
            CollectRequisites(element, tag, mayBeSvg ? href : null);
        }

        if (tag[Attr.Style].ContainsAny((byte)'(', (byte)'&'))
        {
            CssScanner.Scan(tag.Text(Attr.Style), baseUrl, links);
        }
    }

    public void Add(ReadOnlySpan<char> reference, LinkKind kind) => links.Add(reference, baseUrl, encoding, kind);

    private void CollectRequisites(scoped ReadOnlySpan<char> element, in TagAttributes tag, Attr? svgHref)
    {
        switch (element)
        {
            case "link":
                var rel = tag.Text(Attr.Rel);
                Add(tag, Attr.Href, LinkSyntax.KindOf(rel, tag.Text(Attr.As)), LinkSyntax.HasToken(rel, "nofollow"));
                AddSrcset(tag, Attr.ImageSrcset);
                break;
            case "image" or "use" or "feimage" when svgHref is { } href:
                Add(tag, href, LinkKind.Image);
                break;
            case "img" or "image":
                Add(tag, Attr.Src, LinkKind.Image);
                AddSrcset(tag, Attr.Srcset);
                Add(tag, Attr.LowSrc, LinkKind.Image);
                Add(tag, Attr.Href, LinkKind.Image);
                break;
            case "script":
                Add(tag, tag.Has(Attr.Src) ? Attr.Src : svgHref ?? Attr.Src, LinkKind.Script);
                break;
            case "iframe" or "frame" or "layer":
                Add(tag, Attr.Src, LinkKind.Frame);
                break;
            case "video" or "audio" or "source" or "track" or "bgsound":
                Add(tag, Attr.Src, LinkKind.Media);
                AddSrcset(tag, Attr.Srcset);
                Add(tag, Attr.Poster, LinkKind.Image);
                break;
            case "input" or "fig" or "overlay":
                Add(tag, Attr.Src, LinkKind.Image);
                break;
            case "embed":
                Add(tag, Attr.Src, LinkKind.Embed);
                Add(tag, Attr.Href, LinkKind.Embed);
                break;
            case "object":
                Add(tag, Attr.Data, LinkKind.Embed);
                break;
            case "applet":
                var folder = tag.Text(Attr.Codebase) is { Length: > 0 } codebase
                    ? WebUrl.TryParse(codebase.TrimEnd('/') + "/", baseUrl)
                    : null;
                links.Add(tag.Text(Attr.Code), folder ?? baseUrl, encoding, LinkKind.Embed);
                break;
            case "body" or "table" or "thead" or "tbody" or "tfoot" or "tr" or "td" or "th":
                Add(tag, Attr.Background, LinkKind.Image);
                break;
        }
    }

    private void AddSrcset(in TagAttributes tag, Attr attribute) =>
        LinkSyntax.SrcsetUrls(tag.Text(attribute)).ForEach(url => Add(url, LinkKind.Image));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(in TagAttributes tag, Attr attribute, LinkKind kind, bool noFollow = false)
    {
        // Links that differ only in their fragment are one link. A '#' after an '&' may belong to a character reference instead.
        var raw = tag[attribute];
        var stop = raw.IndexOfAny((byte)'#', (byte)'&', (byte)0);
        var isLiteral = stop < 0 || (raw[stop] == '#' && (stop == 0 || raw[stop - 1] > ' '));
        raw = isLiteral && stop >= 0 ? raw[..stop] : raw;
        if (!tag.Has(attribute) || raw.StartsWith("data:"u8) || !_seen.Add(XxHash3.HashToUInt64(raw, ((int)kind * 2) + (noFollow ? 1 : 0))))
        {
            return;
        }

        var reference = isLiteral && raw.Length <= MaxInlineChars
            ? _buffer.AsSpan(0, Encoding.UTF8.GetChars(raw, _buffer))
            : tag.Text(attribute).AsSpan();
        links.Add(reference, baseUrl, encoding, kind, noFollow, tag.Text(Attr.Nonce), tag.Text(Attr.Integrity));
    }
}
