using System.Text.Json;
using ActorStack.Pages.Documents;
using ActorStack.Pages.Dom;
using AngleSharp.Dom;

namespace ActorStack.Pages.Scripts;

/// <summary>Takes from a settled page what outlives its scripts.</summary>
internal static class FinalDocument
{
    public static (PageDocument? Document, ScriptResult Result) Of(Tab tab)
    {
        foreach (var frame in tab.Windows.Where(window => window.Parent is not null))
        {
            LinksOf(frame).ForEach(tab.Discover);
        }

        var result = new ScriptResult
        {
            Errors = tab.Errors,
            Navigations = tab.Navigations,
            Fields = tab.Fields.Count == 0
                ? null
                : $"{{{string.Join(',', tab.Fields.Select(field => $"\"{JsonEncodedText.Encode(field.Key)}\":{field.Value}"))}}}",
        };
        if (tab.Top is not { } top)
        {
            return (null, result);
        }

        top.Layout.IsRationed = false;
        result = result with
        {
            Url = top.Url.Href,
            Title = DocumentApi.TitleOf(top.Document),
            Html = Markup.Flatten(top),
            Text = top.Document.Body is { } body ? InnerText.Of(top, body) : "",
            Links = [.. LinksOf(top).Select(url => url.Href).Distinct()],
        };
        return (ForPainting(top), result);
    }

    private static List<Web.Urls.WebUrl> LinksOf(ScriptWindow window) =>
    [
        .. Tree.WithShadows(window.Document).Where(element => element.LocalName is "a" or "area")
            .Select(link => window.Resolve(link.GetAttribute("href"))).OfType<Web.Urls.WebUrl>(),
    ];

    private static PageDocument ForPainting(ScriptWindow window)
    {
        var parsed = window.Parsed;
        return new PageDocument(window.Document, parsed.Response, parsed.Encoding, window.Context, window.FallbackBaseUrl)
        {
            IsSynthetic = parsed.IsSynthetic,
            RunsScripts = window.RunsScripts,
            Sheets = window.Sheets.Collect(),
            Frames = window.Frames.Children.ToDictionary(IElement (child) => child.Key, child => ForPainting(child.Value)),
        };
    }
}
