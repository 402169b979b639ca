using System.Text;
using ActorStack.Pages.Documents;
using ActorStack.Security.Loads;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;
using AngleSharp.Dom;

namespace ActorStack.Pages.Loading;

internal static class FrameLoader
{
    private static readonly WebUrl InlineDocument = WebUrl.Parse("about:srcdoc");
    private static readonly MimeType Html = MimeType.Parse("text/html; charset=utf-8");

    /// <summary>The response that fills an <c>iframe</c> or <c>frame</c>, or null if it stays empty.</summary>
    public static async Task<PageResource?> LoadAsync(Page page, PageDocument document, IElement frame)
    {
        var info = document.InfoFor(frame, ContentPolicyType.Subdocument) with
        {
            SandboxFlags = SandboxTokens.Parse(frame.GetAttribute("sandbox")),
        };
        if (frame.LocalName == "iframe" && frame.GetAttribute("srcdoc") is { } html)
        {
            // Such a document is never in quirks mode.
            return new PageResource(InlineDocument, info, Html, Encoding.UTF8.GetBytes("<!doctype html>" + html));
        }

        // HTML leaves a frame empty that would hold one of the documents around it.
        return document.Resolve(frame.GetAttribute("src")) is { Scheme: not ("about" or "javascript") } url
            && !document.Context.AndAncestors().Any(around => around.Url.WithoutFragment() == url.WithoutFragment())
            ? await page.LoadAsync(url, info)
            : null;
    }
}
