using ActorStack.TestKit.Pictures;
using SkiaSharp;

namespace ActorStack.Pages.Tests;

public sealed class PaintingTests : PageTest
{
    private const string Boxes = "<style>div { width: 40px; height: 40px } .l { background: lime } .r { background: red }" +
        ".a { position: absolute; top: 0; left: 0 }</style>";

    /// <summary>Each page is lime at the first point and not at the second.</summary>
    [Theory]
    [InlineData("<div class='l a' style='z-index: 2'></div><div class='r a' style='z-index: 1'></div>", 5, 5, 45, 5)]
    [InlineData("<div class=l></div><div class='r a' style='z-index: -1'></div>", 5, 5, 45, 5)]
    [InlineData("<div class=l style='float: left'></div><div class=r></div>", 5, 5, 45, 5)]
    [InlineData("<div style='overflow: hidden'><div class=l style='width: 80px; position: relative'></div></div>", 5, 5, 45, 5)]
    [InlineData("<div style='overflow: hidden'><div class='l a' style='width: 80px'></div></div>", 45, 5, 85, 5)]
    [InlineData("<div class='l a' style='clip: rect(0, 20px, auto, 0)'></div>", 5, 35, 25, 5)]
    [InlineData("<div class=l style='border-radius: 50%'></div>", 20, 20, 2, 2)]
    [InlineData("<div class=l style='clip-path: polygon(0 0, 100% 0, 0 100%)'></div>", 5, 5, 35, 35)]
    [InlineData("<div class=l style='mask-image: linear-gradient(#000 50%, transparent 50%)'></div>", 5, 5, 5, 35)]
    [InlineData("<div style='background: linear-gradient(to right, lime 50%, red 50%)'></div>", 5, 5, 35, 5)]
    [InlineData("<div style='background: radial-gradient(circle 10px, lime 99%, red)'></div>", 20, 20, 2, 2)]
    [InlineData("<div style='background: conic-gradient(lime 25%, red 0)'></div>", 30, 10, 10, 10)]
    [InlineData("<div style='background: linear-gradient(lime, lime) 0 0 / 15px 15px space'></div>", 30, 30, 20, 20)]
    [InlineData("<div style='box-shadow: 20px 0 lime'></div>", 50, 5, 30, 5)]
    [InlineData("<div style='box-shadow: inset 0 0 0 5px lime'></div>", 2, 20, 20, 20)]
    [InlineData("<div style='border: 9px double lime'></div>", 20, 1, 20, 4)]
    [InlineData("<div style='border: 5px dashed lime'></div>", 7, 2, 12, 2)]
    [InlineData("<div style='border: 10px solid red; border-top-color: lime; border-radius: 20px'></div>", 30, 5, 5, 30)]
    [InlineData("<div style='outline: 4px solid lime; outline-offset: 6px'></div>", 48, 5, 42, 5)]
    [InlineData("<div class=l style='transform: rotate(45deg)'></div>", 44, 20, 2, 2)]
    [InlineData("<div class=l style='filter: invert(1); background: #f0f'></div>", 5, 5, 45, 5)]
    [InlineData("<div style='transform-style: preserve-3d'><div class='l a' style='translate: 0 0 1px'></div><div class='r a'></div></div>",
        5, 5, 45, 5)]
    [InlineData("<div class=l></div><div class='r a' style='rotate: y 180deg; backface-visibility: hidden'></div>", 5, 5, 45, 5)]
    [InlineData(
        "<div style='font: 80px/80px sans-serif; background: lime; background-clip: text; color: transparent'>H</div>", 10, 30, 28, 15)]
    [InlineData("<u style='font: 40px/40px sans-serif; color: lime'>&nbsp;&nbsp;</u>", 5, 37, 5, 30)]
    [InlineData("<style>use { fill: currentColor }</style><svg style='color: lime'><use href='#s'/></svg>" +
        "<svg hidden><rect id=s width=9 height=9 /></svg>", 5, 5, 15, 5)]
    [InlineData("<div style='border: 9px solid red; border-image: linear-gradient(lime 50%, red 0) 9'></div>", 20, 4, 20, 20)]
    [InlineData("<div style='border-image: conic-gradient(lime 0 0) 1 fill / 1px / 10px'></div>", 45, 45, 55, 5)]
    [InlineData("<div style='background: #f0f; width: 80px'></div><div class=a style='backdrop-filter: invert(1)'></div>", 5, 5, 45, 5)]
    [InlineData("<div style='background: linear-gradient(aqua 50%, red 0) yellow; background-blend-mode: multiply'></div>", 5, 5, 5, 35)]
    [InlineData("<div class=l style='padding: 5px; mask: conic-gradient(red 0 0) content-box exclude, conic-gradient(red 0 0)'></div>",
        2, 2, 20, 20)]
    [InlineData("<div class=l style='mask: url(#absent)'></div>", 5, 5, 45, 5)]
    [InlineData("<div class=l style='clip-path: path(\"M0 0H40L0 40Z\")'></div>", 5, 5, 35, 35)]
    [InlineData("<div class=l style='padding: 9px; clip-path: content-box'></div>", 12, 12, 5, 5)]
    [InlineData("<div class=l style='clip-path: url(#c)'></div>" +
        "<svg><clipPath id=c clipPathUnits=objectBoundingBox><rect width=.5 height=1 /></clipPath></svg>", 5, 5, 35, 5)]
    [InlineData("<div style='background: linear-gradient(in hsl longer hue, lime 20%, lime)'></div>", 5, 5, 5, 25)]
    [InlineData("<div style='font: 80px/80px sans-serif; -webkit-text-stroke: 4px lime'>H</div>", 6, 20, 10, 20)]
    [InlineData("<meta name=color-scheme content=dark><div style='background: light-dark(red, lime)'></div>", 5, 5, 45, 5)]
    [InlineData("<svg style='--c: lime'><rect width=9 height=9 fill='var(--c)'/></svg>", 5, 5, 15, 5)]
    [InlineData("<style>input { all: unset; display: grid } input::before { content: ''; padding: 5px; background: lime }</style>" +
        "<input type=checkbox>", 5, 5, 5, 15)]
    [InlineData("<style>::-webkit-progress-value { background: lime }</style><progress value=.2 style='border: 0'></progress>",
        5, 9, 50, 9)]
    [InlineData("<style>::file-selector-button { background: lime; color: lime }</style><input type=file>", 9, 9, 99, 9)]
    [InlineData("<svg style='--c: lime'><use href=#s /></svg><svg hidden><rect id=s width=9 height=9 style='fill: var(--c)'/>",
        5, 5, 15, 5)]
    [InlineData("<style>rect { fill: url(#g) }</style><svg><linearGradient id=g><stop stop-color=lime /></linearGradient>" +
        "<rect width=9 height=9 />", 5, 5, 15, 5)]
    [InlineData("<input type=color value=#00ff00>", 25, 13, 2, 13)]
    [InlineData("<input type=range style='appearance: none; accent-color: lime; width: 96px'>", 50, 10, 10, 10)]
    public async Task A_page_paints_what_its_css_says(string markup, int x, int y, int otherX, int otherY)
    {
        var picture = new Picture(await RenderAsync(Boxes + markup)).AssertPixel(x, y, SKColors.Lime);
        Assert.NotEqual(SKColors.Lime, picture[otherX, otherY]);
    }

    [Fact]
    public async Task A_drawing_keeps_the_alpha_of_the_current_colour() =>
        new Picture(await RenderAsync("<svg style='color: #0000ff80' fill=currentColor><rect width=9 height=9 /></svg>"))
            .AssertPixel(5, 5, new SKColor(127, 127, 255), tolerance: 2);

    [Fact]
    public async Task Layers_nest_only_so_deep()
    {
        var result = await RenderAsync(
            string.Concat(Enumerable.Repeat("<div style='opacity: .99'>", 100)) + "a", Options with { DumpDisplayList = true });
        Assert.Equal(32, result.DisplayList.AsSpan().Count("Opacity"));
        Assert.Contains("Text \"a\"", result.DisplayList);
    }

    [Fact]
    public async Task A_group_fades_as_one_picture()
    {
        var picture = await Picture.OfHtmlAsync(
            $"{Start}{Boxes}<div class=r style='opacity: .5'><div style='background: blue; width: 20px'>");
        picture.AssertPixel(5, 5, new SKColor(127, 127, 255), tolerance: 2).AssertPaints("Opacity 0.5 <div>");
        Assert.Contains("30,5", Assert.Throws<InvalidOperationException>(() => picture.AssertPixel(30, 5, SKColors.Red)).Message);
        Assert.Contains("SolidColor", Assert.Throws<InvalidOperationException>(() => picture.AssertPaints("Border")).Message);
    }

    [Fact]
    public async Task Covered_and_offscreen_boxes_are_not_in_the_display_list()
    {
        var result = await RenderAsync(
            $"{Boxes}<div class=r>x</div><div class='l a' style='width: 99px'></div><p style='margin: 500px'>far",
            Options with { DumpDisplayList = true });
        Assert.Equal(
            [
                "SolidColor #ffffffff 0,0 100x100 opaque",
                "WrapList <html> 0,0 99x40 opaque",
                "  WrapList <div> 0,0 99x40 opaque",
                "    SolidColor #00ff00ff <div> 0,0 99x40 opaque",
            ],
            result.DisplayList.TrimEnd().Split(Environment.NewLine));
    }

    [Theory]
    [InlineData("<div id=a class='a l'></div>", 5, "html > body > div#a.a.l")]
    [InlineData("<div id=a style='transform: translate(50px) scale(.5)'></div>", 65, "html > body > div#a")]
    [InlineData("<div id=a></div><div class=a style='transform: scaleX(0)'></div>", 20, "html > body > div#a")]
    [InlineData("<div id=a></div><div class=a style='pointer-events: none'></div>", 20, "html > body > div#a")]
    [InlineData("<p style='margin: 5px'><a href=x>link</a>", 9, "html > body > p > a")]
    public async Task A_hit_test_names_the_element_under_the_point(string markup, int x, string expected) =>
        Assert.Equal(expected, (await RenderAsync(Boxes + markup, Options with { HitTest = (x, 15) })).Hit);

    [Theory]
    [InlineData("<path d='M1 1h3v2z'/>", 30, 10, 30, 20)]
    [InlineData("<circle r=1 transform='translate(3 2) scale(2)'/>", 30, 0, 40, 40)]
    [InlineData("<symbol id=s viewBox='0 0 2 2'><rect width=50% height=2 /></symbol><use href=#s x=1 width=4 height=4 />", 30, 0, 20, 40)]
    public async Task A_shape_in_inline_svg_has_a_box(string shape, float x, float y, float width, float height)
    {
        var box =
            (await RenderAsync($"<svg width=100 height=60 viewBox='0 0 6 6'>{shape}</svg>", Options with { ListBoxes = true })).Boxes[^1];
        Assert.Equal((x, y, width, height), (box.X, box.Y, box.Width, box.Height));
    }

    [Fact]
    public async Task Characters_that_no_font_has_are_noted() =>
        Assert.Contains("No font has 2", Assert.Single((await RenderAsync("日本")).Notes));
}
