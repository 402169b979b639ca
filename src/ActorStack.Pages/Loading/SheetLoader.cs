using System.Collections.Concurrent;
using ActorStack.Pages.Documents;
using ActorStack.Rendering.Css;
using ActorStack.Rendering.Style;
using ActorStack.Security.Csp;
using ActorStack.Security.Loads;
using ActorStack.Web.Encodings;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;
using AngleSharp.Dom;

namespace ActorStack.Pages.Loading;

/// <summary>Loads a document's style sheets and all that they import, side by side.</summary>
internal sealed class SheetLoader(Page page, PageDocument document)
{
    private const int MaxImportDepth = 16;

    private readonly ConcurrentDictionary<string, StyleSheet?> _imports = new();

    /// <summary>The imported sheets that have been loaded, by URL.</summary>
    public IEnumerable<(string Url, StyleSheet Sheet)> Imports =>
        _imports.Where(import => import.Value is not null).Select(import => (import.Key, import.Value!));

    public async Task<StyleSheetSets> LoadAsync()
    {
        var sheets = await Task.WhenAll(document.StyleSources.Select(source => LoadAsync(source.Element, source.Context)));
        var sets = new StyleSheetSets();
        if (document.Response.Headers.GetAll("Default-Style") is [.., var preferred])
        {
            sets.SetPreferredSet(preferred);
        }

        foreach (var ((element, _), sheet) in document.StyleSources.Zip(sheets))
        {
            if (element.LocalName == "meta")
            {
                sets.SetPreferredSet(element.GetAttribute("content")!);
            }
            else if (sheet is not null)
            {
                sets.Add(new DocumentSheet(sheet)
                {
                    Media = element.GetAttribute("media"),
                    Title = element.GetAttribute("title"),
                    IsAlternate = element.HasLinkType("alternate"),
                });
            }
        }

        foreach (var (url, sheet) in Imports)
        {
            sets.Imports[url] = sheet;
        }

        return sets;
    }

    /// <summary>The sheet of one <c>style</c> or <c>link</c> element, once all that it imports is in <see cref="Imports"/>.</summary>
    public async Task<StyleSheet?> LoadAsync(IElement element, DocumentContext context)
    {
        var type = element.GetAttribute("type");
        if (element.LocalName == "meta" || (!string.IsNullOrEmpty(type) && MimeType.TryParse(type) is not { IsCss: true }))
        {
            return null;
        }

        if (element.LocalName == "link")
        {
            var info = document.InfoFor(element, ContentPolicyType.Stylesheet, context);
            return !element.HasAttribute("disabled") && document.Resolve(element.GetAttribute("href")) is { } url
                ? await LoadAsync(url, info, document.Encoding, 0)
                : null;
        }

        var text = string.Concat(element.ChildNodes.OfType<IText>().Select(node => node.Data));
        if (context.CheckInline(InlineKind.Style, text, element.GetAttribute("nonce")) is not null)
        {
            return null;
        }

        var sheet = await page.RunAsync((_, _) => StyleSheet.Parse(text, document.BaseUrl.Href, document.IsQuirky));
        await LoadImportsAsync(sheet, LoadInfo.ForSubresource(context, ContentPolicyType.Stylesheet), document.Encoding, 0);
        return sheet;
    }

    private async Task<StyleSheet?> LoadAsync(WebUrl url, LoadInfo info, WebEncoding fallback, int depth)
    {
        if (await page.LoadAsync(url, info) is not { } response)
        {
            return null;
        }

        // https://html.spec.whatwg.org/#link-type-stylesheet, with its quirk for a document's own origin.
        var declared = MimeType.Extract(response.Headers.GetAll("Content-Type"));
        if (response.Url.IsHttp && declared is { IsCss: false } && !(document.IsQuirky && response.Info.Tainting != Tainting.Opaque))
        {
            page.Report.FailedLoad(url, $"it is served as {declared.Essence}, so it is not a style sheet");
            return null;
        }

        var (encoding, quirks) = (CharsetDetector.ForCss(response.Body, response.Type?.Charset, fallback), document.IsQuirky);
        var sheet = await page.Parsed.GetAsync(
            page, response, (encoding.Name, quirks), () => StyleSheet.Parse(encoding.Decode(response.Body), response.Url.Href, quirks));
        await LoadImportsAsync(
            sheet, LoadInfo.ForSubresource(info.Document!, ContentPolicyType.Stylesheet).NamedBy(response.Url), encoding, depth);
        return sheet;
    }

    /// <summary>Whoever names a URL first loads it, which also ends every circle of imports.</summary>
    private Task LoadImportsAsync(StyleSheet sheet, LoadInfo info, WebEncoding fallback, int depth)
    {
        if (depth == MaxImportDepth && sheet.Imports.Count > 0)
        {
            page.Report.Note($"Style sheets imported more than {MaxImportDepth} deep are left out.");
            return Task.CompletedTask;
        }

        return Task.WhenAll(sheet.Imports.Where(import => _imports.TryAdd(import.Url, null)).Select(async import =>
            _imports[import.Url] = WebUrl.TryParse(import.Url) is { } url ? await LoadAsync(url, info, fallback, depth + 1) : null));
    }
}
