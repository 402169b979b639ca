using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using SkiaSharp;

namespace ActorStack.Pages.Tests;

[CollectionDefinition(nameof(PageLeakTests), DisableParallelization = true)]
[Collection(nameof(PageLeakTests))]
public sealed class PageLeakTests : PageTest
{
    [Fact]
    public async Task Painted_and_failed_pages_leave_no_document_font_or_load_behind()
    {
        using var leaks = new LeakCheck();
        Web.On("/a", Png(SKColors.Lime)).On("/frame", Reply.Html("<b>inner"));
        Assert.Null((await RenderAsync("text<img src=a><iframe src=frame></iframe>")).Failure);
        Assert.NotNull((await RenderAsync("text", Options with { PaintTimeout = TimeSpan.Zero })).Failure);
        await leaks.AssertNoneAsync();
    }
}
