using System.IO.Compression;
using System.Text;
using ActorStack.Crawler.Sitemaps;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Tests.Sitemaps;

public sealed class SitemapReaderTests
{
    [Theory]
    [InlineData(
        "\uFEFF\n <?xml version='1.0'?><urlset><url><loc>\n http://h/a?b&amp;c&copy=1 </loc></url></urlset>",
        "/a?b&c&copy=1",
        null)]
    [InlineData(
        "<s:urlset><s:url><image:image><image:loc>/x</image:loc></image:image><s:loc><![CDATA[/a?&amp;]]></s:loc></s:url></s:urlset>",
        "/a?&amp;",
        null)]
    [InlineData("Warning: x<urlset><!-- <url><loc>/x</loc></url> --><url><loc>/a</loc></url></urlset>", "/a", null)]
    [InlineData("<urlset/>", "", null)]
    [InlineData("http://h/a\r\n\r\nhttp://h/b#c", "/a /b", null)]
    [InlineData("<rss><channel><link>/x</link><item><atom:link href='/x'/><link>http://h/a</link></item></channel></rss>", "/a", null)]
    [InlineData("<feed><link href='/x'/><entry><link rel='edit' href='/x'/><link href='/a'/></entry></feed>", "/a", null)]
    [InlineData("<urlset><url><loc>/a</loc></url><url><loc>http://h/ha", "/a", "ends before")]
    [InlineData("<!DOCTYPE u [<!ENTITY e SYSTEM 'file:///etc/hosts'>]><urlset><url><loc>/a&e;</loc></url></urlset>", "/a&e;", null)]
    [InlineData("file:///etc/hosts\nhttp://h/a", "/a", "not an http")]
    [InlineData("<html><body>Not found</body></html>", "", "not a sitemap")]
    public void Pages_are_read_from_every_format(string text, string paths, string? problem)
    {
        var sitemap = Read(Encoding.UTF8.GetBytes(text));
        Assert.Equal(paths, string.Join(' ', sitemap.Pages.Select(url => url.PathAndQuery)));
        Assert.True(problem is null ? sitemap.Problem is null : sitemap.Problem?.Contains(problem) == true, sitemap.Problem);
    }

    [Fact]
    public void An_index_may_be_gzipped_utf16()
    {
        var sitemap =
            Read(Gzip(Encoding.Unicode.GetBytes("\uFEFF<sitemapindex><sitemap><loc>http://h/1.xml</loc></sitemap></sitemapindex>")));
        Assert.Equal(("http://h/1.xml", 0, null), (Assert.Single(sitemap.Sitemaps).Href, sitemap.Pages.Count, sitemap.Problem));
    }

    [Fact]
    public void A_gzip_bomb_is_cut_off_and_keeps_what_came_before()
    {
        var filler = Gzip(new byte[1 << 20]);
        var sitemap = Read([.. Gzip([.. "http://h/a\n"u8]), .. Enumerable.Repeat(filler, 200).SelectMany(member => member)]);
        Assert.Equal(("/a", "only its first 100 MiB were read"), (Assert.Single(sitemap.Pages).Path, sitemap.Problem));
    }

    private static Sitemap Read(byte[] bytes) => SitemapReader.Read(new MemoryStream(bytes), WebUrl.Parse("http://h/sitemap.xml"));

    private static byte[] Gzip(byte[] bytes)
    {
        var output = new MemoryStream();
        using (var gzip = new GZipStream(output, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return output.ToArray();
    }
}
