using System.Text.RegularExpressions;
using ActorStack.Pages.Loading;
using ActorStack.Rendering.Style;
using ActorStack.Security.Loads;
using ActorStack.Web.Encodings;
using ActorStack.Web.Urls;
using AngleSharp.Dom;

namespace ActorStack.Pages.Documents;

/// <summary>A parsed document with what its markup says about loading: its base URL, its policies and where its styles come from.</summary>
internal sealed partial class PageDocument
{
    /// <param name="dom">The tree.</param>
    /// <param name="response">What it was parsed from.</param>
    /// <param name="encoding">What that was decoded with, which is also the encoding of its URLs' queries.</param>
    /// <param name="context">Its policies by the response's headers.</param>
    /// <param name="fallbackBase">The base URL unless it has a <c>base</c> element.</param>
    public PageDocument(IDocument dom, PageResource response, WebEncoding encoding, DocumentContext context, WebUrl fallbackBase)
    {
        (Dom, Response, Encoding, Context, BaseUrl) = (dom, response, encoding, context, fallbackBase);
        var hasBase = false;
        ReadRefresh(response.Headers["Refresh"] ?? "");
        foreach (var element in dom.ElementsInOrder())
        {
            if (element.LocalName == "style" || (element.LocalName == "link" && element.HasLinkType("stylesheet")))
            {
                StyleSources.Add((element, Context));
            }
            else if (element.LocalName == "meta" && element.GetAttribute("content") is { Length: > 0 } content)
            {
                ReadMeta(element, content);
            }
            else if (element.LocalName == "base" && !hasBase && element.GetAttribute("href") is { } href)
            {
                hasBase = true;
                BaseUrl = Resolve(href) is { Scheme: not ("data" or "javascript") } url && Context.CheckBase(url) is null ? url : BaseUrl;
            }
        }
    }

    public IDocument Dom { get; }

    public PageResource Response { get; }

    public WebEncoding Encoding { get; }

    public WebUrl BaseUrl { get; }

    /// <summary>The policies after all its <c>meta</c> elements.</summary>
    public DocumentContext Context { get; private set; }

    /// <summary>
    /// Its <c>style</c> elements, sheet links and <c>Default-Style</c> pragmas in order, each with the policies in force there.
    /// </summary>
    public List<(IElement Element, DocumentContext Context)> StyleSources { get; } = [];

    /// <summary>Where a refresh without delay sends the reader, so that a browser never shows this document.</summary>
    public WebUrl? RefreshTarget { get; private set; }

    public bool IsQuirky => Dom.CompatMode == "BackCompat";

    /// <summary>Whether the markup is ours, made to show an image or plain text.</summary>
    public bool IsSynthetic { get; init; }

    /// <summary>Whether scripts are on in it, which hides <c>noscript</c>.</summary>
    public bool RunsScripts { get; init; }

    /// <summary>Its sheets, if they have been loaded already.</summary>
    public StyleSheetSets? Sheets { get; init; }

    /// <summary>The documents of those of its frames that have been loaded already.</summary>
    public IReadOnlyDictionary<IElement, PageDocument>? Frames { get; init; }

    /// <summary>The URL in an attribute, or null if it is empty or malformed.</summary>
    public WebUrl? Resolve(string? href) => string.IsNullOrWhiteSpace(href) ? null : WebUrl.TryParse(href, BaseUrl, Encoding);

    /// <summary>The load of something that an element names, as its attributes ask for it.</summary>
    public LoadInfo InfoFor(IElement element, ContentPolicyType type, DocumentContext? context = null)
    {
        var info = LoadInfo.ForSubresource(context ?? Context, type);
        return info.WithCrossOrigin(element.LocalName is "img" or "link" ? element.GetAttribute("crossorigin") : null) with
        {
            Nonce = element.GetAttribute("nonce"),
            ReferrerPolicy = Referrers.ParseAttribute(element.GetAttribute("referrerpolicy")) ?? info.ReferrerPolicy,
        };
    }

    private void ReadMeta(IElement meta, string content)
    {
        switch (meta.GetAttribute("http-equiv")?.ToLowerInvariant(), meta.GetAttribute("name")?.ToLowerInvariant())
        {
            case ("content-security-policy", _) when meta.ParentElement?.LocalName == "head":
                Context = Context.WithMetaPolicy(content);
                break;
            case ("default-style", _):
                StyleSources.Add((meta, Context));
                break;
            case ("refresh", _):
                ReadRefresh(content);
                break;
            case (_, "referrer"):
                Context = Context.WithMetaReferrer(content);
                break;
        }
    }

    private void ReadRefresh(string content) => RefreshTarget ??= Resolve(ImmediateRefresh().Match(content).Groups["url"].Value);

    [GeneratedRegex("""^\s*0+(?:\.[\d.]*)?[\s;,]+(?:url\s*=\s*)?(?:'(?<url>[^']*)|"(?<url>[^"]*)|(?<url>.*))""", RegexOptions.IgnoreCase)]
    private static partial Regex ImmediateRefresh();
}
