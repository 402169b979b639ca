using System.Text;
using ActorStack.Web.Encodings;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Scanning;

/// <summary>Finds the links of HTML, XHTML, SVG and CSS as a parser would, from bytes and without building a DOM.</summary>
internal static class LinkScanner
{
    /// <summary>Whether bodies of this type can hold links that the scanner reads.</summary>
    public static bool CanScan(MimeType? type) => type is { IsHtml: true } or { IsXhtml: true } or { IsSvg: true } or { IsCss: true };

    /// <summary>
    /// Scans one body. Links to <c>data:</c>, <c>javascript:</c>, <c>mailto:</c>, <c>tel:</c>, <c>about:</c> and <c>blob:</c> are left out.
    /// </summary>
    /// <param name="decodedBody">The body without its content coding, in whatever text encoding it has.</param>
    /// <param name="type">Its type, with the header's charset if there was one.</param>
    /// <param name="url">Where it came from, after redirects.</param>
    /// <param name="productToken">The crawler's name, which a robots meta element may address.</param>
    /// <param name="allowsBase">
    /// Says whether a <c>base</c> element's URL may be used, given the meta policies before it. Null allows any.
    /// </param>
    public static ScanResult Scan(
        ReadOnlySpan<byte> decodedBody,
        MimeType type,
        WebUrl url,
        string productToken,
        Func<WebUrl, IReadOnlyList<string>, bool>? allowsBase = null)
    {
        var encoding = CharsetDetector.For(decodedBody, type);
        if (!type.IsCss)
        {
            var scanner = new MarkupScanner(url, encoding, type.IsXml, productToken) { AllowsBase = allowsBase };
            return scanner.Scan(encoding.ToUtf8(decodedBody));
        }

        var links = new LinkList();
        CssScanner.Scan(Encoding.UTF8.GetString(encoding.ToUtf8(decodedBody)), url, links);
        return new ScanResult(links.Items, null, RobotsDirectives.None, links.IsTruncated, [], null);
    }
}
