using System.Net;
using ActorStack.Core.Ownership;
using ActorStack.Pages.Loading;
using ActorStack.Web.Encodings;
using AngleSharp.Dom;

namespace ActorStack.Pages.Documents;

/// <summary>Makes the document that a browser would show for a response.</summary>
internal static class DocumentReader
{
    /// <returns>Null for a type that a browser would download.</returns>
    public static PageDocument? Read(
        Page page, PageResource response, CancellationToken timeout, PageDocument? parent = null, bool scripting = false)
    {
        var encoding = CharsetDetector.For(response.Body, response.Type);
        var html = new HtmlReader(page.Options, page.Report, timeout) { IsScripting = scripting };
        var (dom, isSynthetic) = response.Type switch
        {
            { IsHtml: true } => (html.Read(Text()), false),
            { IsSvg: true } => (html.Read("<!doctype html><body style='margin:0'><img style='display:block;max-height:100vh'>"), true),
            { IsImage: true } => (html.Read(
                "<!doctype html><body style='margin:0;background:#0e0e0e'>" +
                "<img style='position:absolute;inset:0;margin:auto;max-width:100%;max-height:100%;background:#e6e6e6'>"), true),
            { IsXml: true } when XhtmlReader.IsXhtml(Text()) || response.Type.IsXhtml => (ReadXhtml(), false),
            { Type: "text" } or { IsXml: true } or { IsJson: true } or { IsJavaScript: true } =>
                (html.Read($"<pre style='white-space:pre-wrap;overflow-wrap:break-word'>\n{WebUtility.HtmlEncode(Text())}"), true),
            _ => ((IDocument?)null, false),
        };
        var fallbackBase = response.Url.Scheme == "about" && parent is not null ? parent.BaseUrl : response.Url;
        if (dom is null)
        {
            return null;
        }

        var document = new PageDocument(dom, response, encoding, page.OpenDocument(response), fallbackBase) { IsSynthetic = isSynthetic };
        Owners.Note(document, "document", response.Url.WithoutCredentials());
        Owners.Own(page, document, "document");
        return document;

        string Text() => encoding.Decode(response.Body);

        // A browser would show only an error. The page itself is of more use.
        IDocument ReadXhtml() =>
            new XhtmlReader(page.Options, page.Report, timeout).Read(Text(), html.Read("<!doctype html>")) ?? html.Read(Text());
    }
}
