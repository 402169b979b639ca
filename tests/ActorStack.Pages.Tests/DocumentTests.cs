using System.Text;
using ActorStack.TestKit.Servers;
using SkiaSharp;

namespace ActorStack.Pages.Tests;

public sealed class DocumentTests : PageTest
{
    private const string Xhtml = "application/xhtml+xml";

    [Fact]
    public async Task Xhtml_is_parsed_as_xml_with_the_entities_of_html_and_no_dtd_is_loaded()
    {
        var result = await RenderAsync(Reply.Text($$"""
            <!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "{{Web.Url("/strict.dtd")}}">
            <html xmlns="http://www.w3.org/1999/xhtml"><head><style><![CDATA[ body > div { height: 50px; background: lime } ]]></style></head>
            <body><div/>caf&eacute;</body></html>
            """, Xhtml), Options with { DumpDisplayList = true });
        Assert.Equal(SKColors.Lime, Pixel(result, 20, 20));
        Assert.Contains("Text \"café\" <body>", result.DisplayList);
        Assert.Equal(["/"], Web.Targets);
    }

    [Fact]
    public async Task Xhtml_that_is_not_well_formed_is_read_as_html_with_a_note()
    {
        var result = await RenderAsync(
            Reply.Text("<html xmlns='http://www.w3.org/1999/xhtml' style='background: lime'><br></html>", Xhtml));
        Assert.Equal(SKColors.Lime, Pixel(result));
        Assert.Contains("not well-formed", Assert.Single(result.Notes));
    }

    [Fact]
    public async Task A_document_is_decoded_by_its_meta_element() => Assert.Contains("\"да\"", (await RenderAsync(
        Reply.Bytes([.. Encoding.ASCII.GetBytes("<meta charset=windows-1251>"), 0xE4, 0xE0], "text/html"),
        Options with { DumpDisplayList = true })).DisplayList);

    [Fact]
    public async Task Text_and_images_are_shown_as_a_browser_shows_them_and_downloads_are_not()
    {
        Assert.Contains("\"<b>x\"", (await RenderAsync(Reply.Text("<b>x"), Options with { DumpDisplayList = true })).DisplayList);
        Assert.Equal(SKColors.Lime, Pixel(await RenderAsync(Png(SKColors.Lime)), 50, 50));
        Assert.Equal("not-a-page", (await RenderAsync(Reply.Text("%PDF-1.4", "application/pdf"))).Failure.Code);
    }

    [Fact]
    public async Task An_error_page_is_painted_and_a_failed_load_gives_its_reason()
    {
        var missing = await RenderAsync(Reply.Html("<body bgcolor=lime>").WithStatus(404));
        Assert.Equal((404, SKColors.Lime), (missing.Status, Pixel(missing)));
        Assert.Equal("connection-reset", (await RenderAsync(Reply.HangUp())).Failure.Code);
    }

    [Theory]
    [InlineData("0; URL='next'", true, "/next")]
    [InlineData("0; URL='next'", false, "/")]
    [InlineData("5; url=next", true, "/")]
    [InlineData("0; url=/", true, "/")]
    [InlineData("0; url=file:///", true, "/")]
    public async Task Only_an_immediate_refresh_to_the_web_is_followed_and_only_when_asked(string content, bool follow, string path)
    {
        Web.On("/next", Reply.Html("next"));
        var result = await RenderAsync($"<meta http-equiv=refresh content=\"{content}\">", Options with { FollowRefresh = follow });
        Assert.Equal((null, path), (result.Failure, result.Url.Path));
    }

    [Fact]
    public async Task A_document_that_breaks_off_is_painted_as_far_as_it_came()
    {
        var result = await RenderAsync(Reply.Html("<body bgcolor=lime>" + new string(' ', 5000)).BrokenAfter(3000));
        Assert.Equal(SKColors.Lime, Pixel(result));
        Assert.Contains("Only part", Assert.Single(result.Notes));
    }
}
