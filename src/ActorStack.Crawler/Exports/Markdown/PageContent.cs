using System.Text.RegularExpressions;
using ActorStack.Web.Encodings;
using ActorStack.Web.Urls;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;

namespace ActorStack.Crawler.Exports.Markdown;

/// <summary>A parsed page, cut down to what a reader came for.</summary>
internal sealed partial class PageContent
{
    /// <summary>Deeper elements become siblings, so walking the tree by recursion is safe.</summary>
    private const int MaxDepth = 200;

    private const int MaxElements = 1_000_000, MaxOpenAtLimit = 5000;
    private const int ShortText = 300;

    private readonly WebUrl _baseUrl;
    private readonly WebEncoding _encoding;

    public PageContent(string markup, WebUrl url, WebEncoding encoding, bool isXml = false)
    {
        var document = Parse(isXml ? EmptyElement().Replace(markup, "<$1$2></$1>") : markup);
        (_encoding, _baseUrl) =
            (encoding, WebUrl.TryParse(document.QuerySelector("base[href]")?.GetAttribute("href"), url, encoding) ?? url);
        var body = (IElement?)document.Body ?? document.DocumentElement;
        Prune(body, IsUnread);
        Main = FindMain(body);
        var isWholeBody = Main == body;
        Prune(Main, element => IsChrome(element, isWholeBody));
    }

    public IElement Main { get; }

    /// <summary>Whether the page had more elements than are read.</summary>
    public bool IsCutOff { get; private set; }

    public WebUrl? Resolve(string? reference) => reference is null ? null : WebUrl.TryParse(reference, _baseUrl, _encoding);

    private static void Prune(IElement parent, Func<IElement, bool> isUnwanted)
    {
        foreach (var child in parent.ChildNodes.OfType<IElement>().ToList())
        {
            if (isUnwanted(child))
            {
                parent.RemoveChild(child);
            }
            else
            {
                Prune(child, isUnwanted);
            }
        }
    }

    private static bool IsUnread(IElement element) =>
        element.LocalName is "script" or "style" or "template" or "title" or "svg" or "iframe" or "noframes" or "noembed"
            or "select" or "textarea" or "input" or "dialog" or "nav" or "annotation"
        || (element.LocalName == "button" && element.ParentElement?.LocalName is not ['h', >= '1' and <= '6'])
        || element.GetAttribute("hidden") is not (null or "until-found")
        || element.GetAttribute("aria-hidden") == "true"
        || element.GetAttribute("role") is "navigation" or "banner" or "contentinfo" or "search" or "menu" or "menubar" or "dialog"
        || (element.GetAttribute("style") is { } style && Hidden().IsMatch(style))
        || (element.LocalName == "a" && element.GetAttribute("href") is ['#', ..]
            && element.TextContent.Trim() is "¶" or "#" or "§" or "🔗");

    /// <summary>The element that the page marks as its content, if that holds a fair share of the text.</summary>
    private static IElement FindMain(IElement body)
    {
        var length = LengthOf(body);
        IElement? Marked(string selector, int least) =>
            body.QuerySelector(selector) is { } found && LengthOf(found) > least ? found : null;
        const string Article = "article, [role=article]";
        return Marked("main, [role=main]", 0)
            ?? (body.QuerySelectorAll(Article).Length == 1 ? Marked(Article, length / 3) : null)
            ?? Marked("#content, #main, #main-content, .main-content", length / 3)
            ?? body;
    }

    /// <summary>
    /// Whether an element is a menu, a footer or the like. A name only hints at that, so long prose stays whatever it is called.
    /// </summary>
    private static bool IsChrome(IElement element, bool isWholeBody)
    {
        var names = $"{element.ClassName} {element.Id} {element.GetAttribute("role")}";
        var isHinted = element.LocalName switch
        {
            "aside" => !names.Contains("note", StringComparison.Ordinal),
            "header" or "footer" => isWholeBody && element.Closest("article, section") is null,
            "div" or "ul" or "ol" or "table" or "td" or "p" or "a" or "form" => ChromeName().IsMatch(names),
            _ => false,
        };
        if (!isHinted || element.QuerySelector("h1, pre") is not null)
        {
            return false;
        }

        var length = LengthOf(element);
        return length < ShortText || element.LocalName == "footer" || element.QuerySelectorAll("a[href]").Sum(LengthOf) * 3 > length;
    }

    private static int LengthOf(IElement element) => element.TextContent.Count(c => !char.IsWhiteSpace(c));

    [GeneratedRegex(
        @"(^|\s)((site|page|top|bottom|main|sub|doc|side|global|sphinx)[_-]?)?"
        + @"(nav|navbar|navigation|navheader|navfooter|menu|sidebar|footer|banner|masthead|breadcrumbs?|pagination|pager|related"
        + @"|skip[\w-]*|cookie-[\w-]+|share|social|ads?|advert\w*)(\s|$)",
        RegexOptions.IgnoreCase)]
    private static partial Regex ChromeName();

    [GeneratedRegex(@"display\s*:\s*none|visibility\s*:\s*hidden", RegexOptions.IgnoreCase)]
    private static partial Regex Hidden();

    // An HTML parser would take these empty XHTML elements to run to the end of the page.
    [GeneratedRegex(@"<(script|style|title|textarea|iframe|a|span|div|i|b)(\s[^<>]*)?/>")]
    private static partial Regex EmptyElement();

    private IDocument Parse(string markup)
    {
        var (count, deep, previous) = (0, 0, (IElement?)null);
        var options = new HtmlParserOptions
        {
            MaximumDepth = MaxDepth,
            SkipComments = true,
            DisableElementPositionTracking = true,
            OnCreated = (element, _) => Count(element),
        };
        try
        {
            return new HtmlParser(options).ParseDocument(markup);
        }
        catch (InvalidDataException) when (previous?.Owner is { } partial)
        {
            IsCutOff = true;
            return partial;
        }

        // Parsing takes quadratic time in the number of open elements, so endless nesting ends it too.
        void Count(IElement element)
        {
            const int Sample = 50;
            deep += ++count % Sample == 0 && previous!.GetAncestors().Count() >= MaxDepth - 1 ? Sample : 0;
            previous = count <= MaxElements && deep <= MaxOpenAtLimit ? element : throw new InvalidDataException();
        }
    }
}
