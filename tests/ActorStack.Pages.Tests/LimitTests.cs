using ActorStack.TestKit.Pictures;
using ActorStack.TestKit.Servers;
using SkiaSharp;

namespace ActorStack.Pages.Tests;

public sealed class LimitTests : PageTest
{
    private const string Lime = "<style>html { background: lime }</style>";

    [Theory]
    [InlineData("<div>")]
    [InlineData("<b>")]
    [InlineData("<ul><li>")]
    [InlineData("<table><td>")]
    [InlineData("<svg>")]
    [InlineData("<div style='position: relative; overflow: hidden; opacity: .99; display: flex; height: 9px'>x")]
    public async Task A_document_nested_100000_deep_gets_a_partial_picture(string opening)
    {
        var result = await RenderAsync(Lime + Repeat(opening, 100_000));
        Assert.Equal(SKColors.Lime, Pixel(result, 99, 99));
        Assert.Contains(result.Notes, note => note.Contains("render.max-depth"));
    }

    [Fact]
    public async Task The_depth_limit_also_holds_in_xhtml_and_in_a_frames_srcdoc()
    {
        var deep = Repeat("<div>", 100_000);
        Assert.Contains("render.max-depth",
            (await RenderAsync(Reply.Text($"<html xmlns='http://www.w3.org/1999/xhtml'>{deep}", "application/xhtml+xml"))).Notes[0]);
        Assert.Contains("render.max-depth", (await RenderAsync($"<iframe srcdoc='{deep}'></iframe>")).Notes[0]);
    }

    [Fact]
    public async Task A_document_ends_at_the_element_limit()
    {
        var result = await RenderAsync(Repeat("<br>", 500), Options with { MaxElements = 50, ListBoxes = true });
        Assert.Equal(50, result.Boxes.Count);
        Assert.Contains("render.max-elements", result.Notes[0]);
    }

    [Fact]
    public async Task Formatting_elements_that_the_parser_copies_count_toward_the_limit()
    {
        var open = string.Concat(Enumerable.Range(0, 400).Select(i => $"<b id={i}>"));
        var result = await RenderAsync($"<p>{open}{Repeat("<p>x", 900)}", Options with { MaxElements = 2000, ListBoxes = true });
        Assert.InRange(result.Boxes.Count, 1, 150_000);
        Assert.Contains("render.max-elements", result.Notes[0]);
    }

    [Theory]
    [InlineData(2500, 2500, 0)]
    [InlineData(9_000_000, 3000, 1)]
    public async Task A_full_page_ends_with_its_content_or_at_the_height_limit(int content, int expected, int notes)
    {
        var result = await RenderAsync(
            $"<div style='height: {content}px; background: lime'>", Options with { FullPage = true, MaxPageHeight = 3000 });
        var picture = new Picture(result);
        Assert.Equal((expected, SKColors.Lime, notes), (picture.Height, picture[5, expected - 1], result.Notes.Count));
    }

    [Fact]
    public async Task An_image_past_the_pixel_limit_is_left_out()
    {
        Web.On("/big", Png(SKColors.Red, 50));
        var result = await RenderAsync($"{Lime}<img src=big>", Options with { MaxImagePixels = 2499 });
        Assert.Equal(SKColors.Lime, Pixel(result, 40, 40));
        Assert.Contains("render.max-image-pixels", Assert.Single(result.Notes));
    }

    [Fact]
    public async Task A_load_that_never_ends_leaves_a_picture_without_it()
    {
        Web.On("/never", Reply.Never());
        var result = await RenderAsync(
            $"{Lime}<link rel=stylesheet href=never>", Options with { LoadTimeout = TimeSpan.FromMilliseconds(200) });
        Assert.Equal(SKColors.Lime, Pixel(result));
        Assert.Contains("render.load-timeout", Assert.Single(result.Notes));
    }

    [Fact]
    public async Task A_page_past_its_time_gets_a_reason_and_the_next_is_painted()
    {
        var slow = await RenderAsync(Repeat("<p>word", 100_000), Options with { PaintTimeout = TimeSpan.FromMilliseconds(1) });
        Assert.Equal("paint-timed-out", slow.Failure.Code);
        Assert.Equal(SKColors.Lime, Pixel(await RenderAsync(Lime)));
    }

    [Fact]
    public async Task The_number_and_size_of_loads_and_the_depth_of_frames_are_limited()
    {
        Web.Otherwise(request => Reply.Html($"<iframe src='{request.Target}x'></iframe><!--{new string(' ', 2000)}-->"));
        const string Frames = "<iframe src=f></iframe>";
        Assert.Contains("render.max-frame-depth", Assert.Single((await RenderAsync(Frames, Options with { MaxFrameDepth = 2 })).Notes));
        Assert.Equal(["/", "/f", "/fx"], Web.Targets);
        Assert.Contains("render.max-resources", Assert.Single((await RenderAsync(Frames, Options with { MaxResources = 1 })).Notes));
        Assert.Contains("render.max-page-size", Assert.Single((await RenderAsync(Frames, Options with { MaxPageBytes = 3000 })).Notes));
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
