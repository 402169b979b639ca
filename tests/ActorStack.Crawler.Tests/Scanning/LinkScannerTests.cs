using System.Text;
using ActorStack.Crawler.Scanning;
using ActorStack.Web.Encodings;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Tests.Scanning;

public sealed class LinkScannerTests
{
    private static readonly WebUrl Page = WebUrl.Parse("http://h/d/p");

    [Theory]
    [InlineData("<a href=a#1><A HREF='a#2' href=b><area href=\" /c\n/e \">", "Page:a Page:/c/e")]
    [InlineData("<a href=a><base href=/b/><base href=/c/><img src=i>", "Page:/b/a Image:/b/i")]
    [InlineData("<template><base href=/b/></template><a href=a>", "Page:a")]
    [InlineData("<a href='?a&amp;b&copy=1&copy;&#x2f;&#35;x'>", "Page:p?a&b&copy=1%C2%A9/")]
    [InlineData(
        "<a href=mailto:x><a href=' JavaScript:x'><img src=data:,x><img src=''><a href=file:///x><a href='http://[x'>",
        "Page:file:///x")]
    [InlineData("<a href=i><img src=i>", "Image:i")]
    [InlineData("<!--><a href=a><!-- <a href=x> --!><a href=b><!---><a href=c><?x <a href=x>", "Page:a Page:b Page:c")]
    [InlineData("<script><!--<script></script><a href=x></script><a href=a><script><!--</script><a href=b>", "Page:a Page:b")]
    [InlineData("<noscript><img src=i></noscript><xmp><a href=x></xmp><plaintext></plaintext><a href=x>", "Image:i")]
    [InlineData("<a href=a><a href=x", "Page:a")]
    [InlineData(
        "<svg><title><a href=a></a></title><![CDATA[><a href=x>]]><use xlink:href=s#i /><use href=#i /><script/></svg><a href=b>",
        "Page:a Image:s Page:b")]
    [InlineData("<picture><source srcset='a,b 1x,c (x,y) 2x, d,, e'></picture>", "Image:a,b Image:c Image:d Image:e")]
    [InlineData("<iframe src=f srcdoc='<img src=&quot;i&quot;>'><a href=x></iframe><frame src=g>", "Frame:f Image:i Frame:g")]
    [InlineData("<meta http-equiv=Refresh content=\"1.5 , URL = 'r'x\"><meta http-equiv=refresh content=5>", "Refresh:r")]
    [InlineData(
        "<link rel='alternate STYLESHEET' href=s><link rel=next href=n><link rel='shortcut icon' href=i>",
        "StyleSheet:s Page:n Image:i")]
    [InlineData("<link rel=preload as=font href=f><link rel=modulepreload href=m><script src=s></script>", "Font:f Script:m Script:s")]
    [InlineData(
        "<video src=v poster=p2><track src=t></video><object data=o></object><body background=b>",
        "Media:v Image:p2 Media:t Embed:o Image:b")]
    [InlineData(
        "<p style='background:url(&quot;a&quot;)'><style>@import 's';p{background:url(b&amp;)}</style>",
        "Image:a StyleSheet:s Image:b&amp;")]
    [InlineData("<form action=x><a data-href=x title='<a href=x>'><p href=x src=x>", "")]
    public void Html_links_are_those_a_parser_finds(string html, string links) => Assert.Equal(links, Describe(Scan(html).Links));

    [Theory]
    [InlineData("@import url(a) supports(background:url(x));@IMPORT 'b';@import url( \"c\" );", "StyleSheet:a StyleSheet:b StyleSheet:c")]
    [InlineData("/* url(x) */p{content:'url(x)';a:myurl(x);b:URL( a );c:url(#x);d:url();e:url(x y);f:url(x'x)}", "Image:a")]
    [InlineData(@"p{a:\75rl(a\)b);b:url('c\2f d\'');c:url(e\ f)}", "Image:a)b Image:c/d' Image:e%20f")]
    [InlineData("p{a:image-set('a' 1x type('image/avif'),url(b) 2x);font-family:'x'}", "Image:a Image:b")]
    [InlineData("@namespace url(x);@media print{@font-face{src:local('x'),url(f?#iefix) format('x')}p{a:url(i)}}", "Font:f? Image:i")]
    [InlineData("p{a:'open\nb:url(a", "Image:a")]
    public void Css_links_are_those_a_tokenizer_finds(string css, string links) =>
        Assert.Equal(links, Describe(Scan(css, "text/css").Links));

    [Theory]
    [InlineData(
        "application/xhtml+xml",
        "<html><script src='s'/><style><![CDATA[p{a:url(a&b)}]]></style><![CDATA[<a href='x'>]]><a href='b'/></html>",
        "Script:s Image:a&b Page:b")]
    [InlineData(
        "image/svg+xml",
        "<?xml-stylesheet href='s'?><s:svg><s:image xlink:href='i'/><s:a href='a'/></s:svg>",
        "StyleSheet:s Image:i Page:a")]
    public void Xml_has_no_raw_text(string type, string xml, string links) => Assert.Equal(links, Describe(Scan(xml, type).Links));

    [Fact]
    public void Legacy_and_utf16_pages_are_decoded()
    {
        const string Html = "<meta charset=sjis><title>表</title><a href='表?表'>";
        var legacy = LinkScanner.Scan(WebEncoding.ForLabel("sjis").Encode(Html), MimeType.Parse("text/html"), Page, "Bot");
        Assert.Equal(("表", "Page:%E8%A1%A8?%95\\"), (legacy.Title, Describe(legacy.Links)));
        var wide = LinkScanner.Scan(Encoding.Unicode.GetBytes('\uFEFF' + Html), MimeType.Parse("text/html"), Page, "Bot");
        Assert.Equal("Page:%E8%A1%A8?%E8%A1%A8", Describe(wide.Links));
    }

    [Fact]
    public void The_head_is_read()
    {
        var result = Scan("""
            <svg><title>icon</title></svg><title> A &amp <b>
            B </title><meta name=ROBOTS content=noindex><meta name=bot content=noarchive><meta name=other content=nofollow>
            <meta http-equiv=Content-Security-Policy content="img-src 'none'"><meta name=referrer content=origin>
            <script src=s nonce=n></script><body><meta http-equiv=content-security-policy content=late>
            <a href=a rel="external nofollow"><a href=b rel=nofollow><a href=b>
            """);
        Assert.Equal(
            ("A & <b> B", RobotsDirectives.NoIndex | RobotsDirectives.NoArchive, "origin"),
            (result.Title, result.Robots, result.MetaReferrer));
        Assert.Equal(["img-src 'none'"], result.MetaPolicies);
        Assert.Equal([(false, "n"), (true, null), (false, null)], result.Links.Select(link => (link.NoFollow, link.Nonce)));
    }

    [Fact]
    public void Links_carry_what_a_content_security_policy_needs()
    {
        var html = "<script src=a integrity=sha256-x></script><meta http-equiv=content-security-policy content=p>"u8
            + "<base href=/b/><link rel=manifest href=m>"u8;
        var links = LinkScanner.Scan(html, MimeType.Parse("text/html"), Page, "Bot", (_, policies) => policies.Count == 0).Links;
        Assert.Equal("Script:a Manifest:m", Describe(links));
        Assert.Equal([("sha256-x", 0), (null, 1)], links.Select(link => (link.Integrity, link.PoliciesBefore)));
    }

    [Fact]
    public void A_huge_base_repeated_in_every_link_is_cut_off()
    {
        var result =
            Scan($"<base href=/{new string('a', 1 << 20)}/>" + string.Concat(Enumerable.Range(0, 1000).Select(i => $"<a href={i}>")));
        Assert.True(result.LinksTruncated);
        Assert.InRange(result.Links.Count, 1, 64);
    }

    [Theory]
    [InlineData("none", "NoIndex, NoFollow")]
    [InlineData("max-image-preview: none, NoArchive", "NoArchive")]
    [InlineData("other: noindex, nofollow, Bot: noarchive", "NoArchive")]
    [InlineData("unavailable_after: Fri, 25 Jun 2010 15:00:00 PST, nofollow", "NoFollow")]
    public void The_robots_header_may_address_one_crawler(string value, string expected) =>
        Assert.Equal(expected, RobotsDirectives.FromHeader([value], "Bot").ToString());

    [Fact]
    public void Headers_hold_links()
    {
        Assert.Equal("Refresh:r", Describe(HeaderLinks.FromRefresh(["0;url=r", "5"], Page)));
        var links = HeaderLinks.FromLink(
            ["<a,b>; title=\"x, <y>\"; REL=next, <//cdn>;rel=preconnect", "<f>;rel=\"preload\";crossorigin;as=font", "x"], Page);
        Assert.Equal("Page:a,b Font:f", Describe(links));
    }

    [Theory]
    [InlineData("text/html")]
    [InlineData("text/css")]
    [InlineData("image/svg+xml")]
    public void Any_noise_gives_distinct_links_without_fragments(string type)
    {
        string[] pieces =
        [
            .. "<>/!-?=\"'&#;\\(){}@*,\0\n é".Select(c => $"{c}"), "<a href=", "url(", "<style>", "<svg>", "<script>", "<![CDATA[",
            "<?xml-stylesheet", "<img srcset=", "<base href=", "<iframe srcdoc=", "@import", "x1",
        ];
        var random = new Random(1);
        for (var i = 0; i < 10_000; i++)
        {
            var links = Scan(string.Concat(random.GetItems(pieces, random.Next(14))), type).Links;
            Assert.Equal(links.Count, links.Select(link => link.Url).Where(url => url.Fragment is null).Distinct().Count());
        }
    }

    private static ScanResult Scan(string text, string type = "text/html") =>
        LinkScanner.Scan(Encoding.UTF8.GetBytes(text), MimeType.Parse(type + ";charset=utf-8"), Page, "Bot");

    private static string Describe(IEnumerable<FoundLink> links) =>
        string.Join(' ', links.Select(link => $"{link.Kind}:{link.Url.Href.Replace("http://h/d/", "").Replace("http://h", "")}"));
}
