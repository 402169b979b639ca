using System.Text;
using System.Text.RegularExpressions;
using ActorStack.Crawler.Scanning;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;

namespace ActorStack.Crawler.Tests.Scanning;

/// <summary>
/// Compares the scanner with the links in AngleSharp's DOM. Set ACTORSTACK_TEST_ALL_PAGES to compare every page of the real sites.
/// </summary>
public sealed partial class LinkScannerDifferentialTests
{
    private static readonly WebUrl Page = WebUrl.Parse("http://h/a/b/c/d/e/f/page.html");

    private static readonly string[] Fragments =
    [
        "<a href=§>", "<A HREF='§'>", "<a title=\"x>y\" href = \"§\" href=§>", "<a/href=§/>", "<img src=§>", "<img alt src='§'/>",
        "<link href=§>", "<a href='§?a&amp;b&lt=&notit;&#65&eacute;&#x80;'>", "<script src=§>", "<base href=/§/>", "<p style='a:url(§)'>",
        "<iframe src=§>", "</iframe>", "<!--", "-->", "--!>", "<!-->", "<!", "<?", "</", "<", ">", "\"", "'", "=", " ", "\n", "-", "x",
        "<script>", "</script>", "</SCRIPT ", "</scriptx>", "<title>", "</title>", "<textarea>", "</textarea>", "<xmp>", "</xmp>",
        "<noscript>", "</noscript>", "<noembed>", "</noembed>", "<![CDATA[", "]]>", "<p>", "</p>", "<div>", "</a x='>'>", "<!doctype html>",
        "<code>", "</code>", "<H1>", "<li>", "</a x='<a href=§>'>", "</1 <a href=§>", "<>", "</>", "<aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", "é",
    ];

    private static readonly string[] Containers =
        ["svg", "math", "g", "foreignObject", "desc", "mi", "annotation-xml encoding=text/html", "section"];

    private static readonly string[] Leaves =
    [
        "<a href=§></a>", "<textarea><a href=§></a></textarea>", "<xmp><link href=§></link></xmp>", "<![CDATA[><link href=§></link>]]>",
        "<script src=§></script>",
        "<title><link href=§></link></title>", "<script><link href=§></link></script>",
    ];

    [Theory]
    [InlineData("/usr/share/doc/python3.11/html", "python3.11-doc")]
    [InlineData("/usr/share/doc/postgresql-doc-15/html", "postgresql-doc-15")]
    [InlineData("/usr/share/doc/openjdk-17-jre-headless/api", "openjdk-17-doc")]
    [InlineData("/usr/share/doc/debian-handbook/html", "debian-handbook")]
    public void Real_pages_give_the_same_links_and_title(string folder, string package)
    {
        var files = Directory.GetFiles(Require.Installed(folder, package), "*.html", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal).ToArray();
        new Random(1).Shuffle(files);
        Assert.NotEmpty(files);
        Assert.All(files.Take(Environment.GetEnvironmentVariable("ACTORSTACK_TEST_ALL_PAGES") is null ? 25 : files.Length), file =>
        {
            var (result, document) = Compare(File.ReadAllText(file));
            Assert.Equal(document.Title ?? "", result.Title ?? "");
        });
    }

    [Fact]
    public void Tag_soup_gives_the_same_links()
    {
        var random = new Random(1);
        for (var i = 0; i < 5000; i++)
        {
            // With text after it, the soup is read by the vectorised paths too.
            var soup = Number("<body>" + string.Concat(random.GetItems(Fragments, random.Next(1, 14))));
            Compare(soup + new string(' ', i % 2 * 40));
        }
    }

    [Fact]
    public void Nested_svg_and_mathml_give_the_same_links()
    {
        var random = new Random(1);
        for (var i = 0; i < 2000; i++)
        {
            Compare(Number("<body>" + Tree(4) + Tree(0)) + new string(' ', i % 2 * 40));
        }

        string Tree(int depth) => depth > 0 && random.Next(4) > 0 && random.GetItems(Containers, 1)[0] is var tag
            ? $"<{tag}>{Tree(depth - 1)}{Tree(depth - 1)}</{tag.Split(' ')[0]}>"
            : random.GetItems(Leaves, 1)[0];
    }

    private static string Number(string html) => string.Concat(html.Select((c, i) => c == '§' ? $"u{i}" : $"{c}"));

    private static (ScanResult, IHtmlDocument) Compare(string html)
    {
        var document = new HtmlParser().ParseDocument(html);
        var baseUrl = WebUrl.TryParse(document.QuerySelector("base[href]")?.GetAttribute("href") ?? "", Page) ?? Page;
        var expected = document.All.SelectMany(References).Select(reference => WebUrl.TryParse(reference, baseUrl))
            .Where(url => url is { Scheme: not ("data" or "javascript" or "mailto" or "tel" or "about" or "blob") })
            .Select(url => url.WithoutFragment().Href).ToHashSet();
        var result = LinkScanner.Scan(Encoding.UTF8.GetBytes(html), MimeType.Parse("text/html;charset=utf-8"), Page, "Bot");
        var actual = result.Links.Select(link => link.Url.Href).ToHashSet();
        if (!expected.SetEquals(actual))
        {
            var (missed, invented) = (string.Join(' ', expected.Except(actual)), string.Join(' ', actual.Except(expected)));
            Assert.Fail($"Missed [{missed}], invented [{invented}] in {html[..Math.Min(html.Length, 900)]}");
        }

        return (result, document);
    }

    private static IEnumerable<string> References(IElement element)
    {
        var own = element.LocalName switch
        {
            "a" or "area" or "link" => element.GetAttribute("href"),
            "img" or "script" or "iframe" or "frame" or "input" or "embed" =>
                element.GetAttribute("src") is { Length: > 0 } src ? src : null,
            "object" => element.GetAttribute("data"),
            "meta" when element.Matches("[http-equiv=refresh i]") => element.GetAttribute("content").Split('=', 2).ElementAtOrDefault(1),
            _ => null,
        };
        var css = element.GetAttribute("style") + (element.LocalName == "style" ? element.TextContent : "");
        return CssUrl().Matches(css).Select(match => match.Groups[1].Value).Concat(own is null ? [] : [own]);
    }

    [GeneratedRegex("""url\(["']?([^"')]+)""")]
    private static partial Regex CssUrl();
}
