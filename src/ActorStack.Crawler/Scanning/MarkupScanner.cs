using System.Runtime.CompilerServices;
using System.Text;
using ActorStack.Web.Encodings;
using ActorStack.Web.Markup;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Scanning;

/// <summary>
/// Walks one document's tags and stands in for the tree builder: it switches to raw text, follows foreign content, and reads what
/// the head says. Scripting counts as off, so the content of <c>noscript</c> is markup.
/// </summary>
internal sealed class MarkupScanner(WebUrl url, WebEncoding encoding, bool isXml, string productToken, int srcdocDepth = 0)
{
    private const int MaxSrcdocDepth = 4, MaxTitleChars = 1000, MaxPolicies = 64;

    private readonly ForeignContent _foreign = new();
    private ElementLinks _elements = null!;
    private WebUrl? _declaredBase;
    private bool _isBaseLate;
    private bool _isInBody;
    private int _templateDepth;
    private string? _title;
    private string? _referrer;
    private RobotsDirectives _robots;

    public Func<WebUrl, IReadOnlyList<string>, bool>? AllowsBase { get; init; }

    public ScanResult Scan(ReadOnlySpan<byte> markup)
    {
        // Real pages have a link of their own every few hundred bytes, and room made now saves growing three tables.
        _elements = new ElementLinks(url, encoding, new LinkList(expected: Math.Min(markup.Length / 256, 2048)));
        if (isXml)
        {
            ReadStyleSheetInstructions(markup);
        }

        Walk(markup);
        if (_isBaseLate)
        {
            // The first base element also governs the links before it.
            var again = new MarkupScanner(_declaredBase!, encoding, isXml, productToken, srcdocDepth) { _declaredBase = _declaredBase };
            return again.Scan(markup);
        }

        var links = _elements.Links;
        return new ScanResult(links.Items, _title is "" ? null : _title, _robots, links.IsTruncated, links.Policies, _referrer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(ReadOnlySpan<byte> markup)
    {
        var reader = new TagReader(markup) { AllowsCData = isXml };
        var attributes = new TagAttributes(markup);
        Span<char> tagName = stackalloc char[TagReader.NameLength];
        Span<char> attributeName = stackalloc char[TagReader.NameLength];
        while (NextTag(ref reader, tagName) is > 0 and var length)
        {
            ReadOnlySpan<char> name = tagName[..length];
            if (reader.IsEndTag)
            {
                _templateDepth -= _templateDepth > 0 && name is "template" ? 1 : 0;
                if (_foreign.IsOpen)
                {
                    _foreign.End(name);
                    reader.AllowsCData = _foreign.AllowsCData;
                }

                continue;
            }

            attributes.Read(ref reader, attributeName);
            var isHtml = !isXml;
            if (isHtml && (_foreign.IsOpen || name is "svg" or "math"))
            {
                isHtml = _foreign.Start(name, attributes, reader.IsSelfClosing);
                reader.AllowsCData = _foreign.AllowsCData;
            }

            if (reader.IsCutOff || _isBaseLate || (isHtml && name is "plaintext"))
            {
                return;
            }

            var localName = isXml ? name[(name.IndexOf(':') + 1)..] : name;
            if (!attributes.IsEmpty)
            {
                _elements.Collect(localName, attributes, mayBeSvg: !isHtml);
            }

            if (localName.Length > 2)
            {
                Enter(localName, name, ref reader, attributes, isHtml);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextTag(ref TagReader reader, scoped Span<char> name)
    {
        if (!isXml && _templateDepth == 0 && !_foreign.IsOpen)
        {
            reader.SkipBareTags();
        }

        return reader.NextTag(name);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(
        scoped ReadOnlySpan<char> localName, scoped ReadOnlySpan<char> name, ref TagReader reader, in TagAttributes tag, bool isHtml)
    {
        var hasContent = isHtml || !reader.IsSelfClosing;
        var isLive = _templateDepth == 0 && (isHtml || isXml);
        switch (localName)
        {
            case "script" when isHtml:
                reader.SkipScript();
                break;
            case "style" when hasContent:
                CssScanner.Scan(Text(reader.ReadRawText(name), isHtml), _elements.BaseUrl, _elements.Links, tag.Text(Attr.Nonce));
                break;
            case "title" when hasContent && isLive && _title is null:
                SetTitle(reader.ReadRawText(name), isHtml);
                break;
            case "title" or "textarea" or "xmp" or "iframe" or "noembed" or "noframes" when isHtml:
                ReadSrcdoc(localName is "iframe" ? tag.Text(Attr.Srcdoc) : null);
                reader.ReadRawText(name);
                break;
            case "base" when isLive && _declaredBase is null && tag.Has(Attr.Href):
                _declaredBase = WebUrl.TryParse(tag.Text(Attr.Href), url, encoding) is { Scheme: not ("data" or "javascript") } given
                    && AllowsBase?.Invoke(given, _elements.Links.Policies) != false ? given : url;
                _isBaseLate = _elements.Links.Items.Count > 0 && _declaredBase != url;
                _elements = new ElementLinks(_declaredBase, encoding, _elements.Links);
                break;
            case "meta" when isLive && tag.Text(Attr.Content) is { } content:
                ReadMeta(tag.Text(Attr.Name)?.Trim() ?? "", tag.Text(Attr.HttpEquiv)?.Trim().ToLowerInvariant(), content);
                break;
            case "template" when hasContent && (isHtml || isXml):
                _templateDepth++;
                break;
            case "body":
                _isInBody = true;
                break;
        }
    }

    private static string Text(ReadOnlySpan<byte> content, bool isRaw) =>
        isRaw ? Encoding.UTF8.GetString(content) : CharacterReferences.DecodeXmlText(Encoding.UTF8.GetString(content));

    private void SetTitle(ReadOnlySpan<byte> content, bool isHtml)
    {
        var text = Text(content[..Math.Min(content.Length, 64 * MaxTitleChars)], isHtml).Replace('\0', '\uFFFD');
        text = isHtml ? CharacterReferences.Decode(text, isAttribute: false) : text;
        text = string.Join(' ', text.Split(LinkSyntax.Whitespace.ToCharArray(), StringSplitOptions.RemoveEmptyEntries));
        _title = text.Length <= MaxTitleChars
            ? text
            : text[..(char.IsLowSurrogate(text[MaxTitleChars]) ? MaxTitleChars - 1 : MaxTitleChars)];
    }

    private void ReadMeta(string name, string? pragma, string content)
    {
        if (pragma == "refresh")
        {
            _elements.Add(LinkSyntax.RefreshUrl(content), LinkKind.Refresh);
        }
        else if (pragma == "content-security-policy" && !_isInBody && _elements.Links.Policies.Count < MaxPolicies)
        {
            _elements.Links.Policies.Add(content);
        }
        else if (name.Equals("referrer", StringComparison.OrdinalIgnoreCase))
        {
            _referrer = content;
        }
        else if (RobotsDirectivesSyntax.IsAddressedTo(name, productToken))
        {
            _robots |= RobotsDirectives.FromContent(content);
        }
    }

    private void ReadSrcdoc(string? markup)
    {
        if (markup is not null && srcdocDepth < MaxSrcdocDepth)
        {
            var inner = new MarkupScanner(_elements.BaseUrl, WebEncoding.Utf8, isXml: false, productToken, srcdocDepth + 1);
            foreach (var link in inner.Scan(Encoding.UTF8.GetBytes(markup)).Links)
            {
                _elements.Links.Add(link.Kind == LinkKind.Refresh ? link with { Kind = LinkKind.Frame } : link);
            }
        }
    }

    /// <summary>Reads <c>&lt;?xml-stylesheet href="..."?&gt;</c>, whose content has the syntax of a tag.</summary>
    private void ReadStyleSheetInstructions(ReadOnlySpan<byte> markup)
    {
        Span<char> name = stackalloc char[TagReader.NameLength];
        var root = new TagReader(markup);
        var prolog = root.NextTag(name) > 0 ? markup[..root.TagStart] : [];
        while (prolog.IndexOf("<?xml-stylesheet"u8) is >= 0 and var start && prolog[start..].IndexOf("?>"u8) is > 0 and var length)
        {
            byte[] tag = [(byte)'<', .. prolog[(start + 2)..(start + length)], (byte)'>'];
            var reader = new TagReader(tag);
            var attributes = new TagAttributes(tag);
            reader.NextTag(name);
            attributes.Read(ref reader, name);
            _elements.Add(attributes.Text(Attr.Href), LinkKind.StyleSheet);
            prolog = prolog[(start + length)..];
        }
    }
}
