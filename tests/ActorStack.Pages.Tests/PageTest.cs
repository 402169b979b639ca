using ActorStack.Core.Configuration;
using ActorStack.Net;
using ActorStack.Pages.Pictures;
using ActorStack.TestKit.Pictures;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using SkiaSharp;

namespace ActorStack.Pages.Tests;

/// <summary>A server, a stack and one renderer, for pages of 100 by 100 pixels in the bundled fonts.</summary>
public abstract class PageTest : IAsyncLifetime
{
    protected const string Start = "<!doctype html><style>body { margin: 0 }</style>";

    protected FakeWeb Web { get; } = new();

    /// <summary>Another origin, which the address guard also lets through.</summary>
    protected FakeWeb Other { get; } = new();

    protected NetworkStack Stack { get; private set; }

    protected PageRenderer Renderer { get; private set; }

    protected RenderOptions Options => Renderer.Options;

    public async ValueTask InitializeAsync()
    {
        Stack = await NetworkStack.StartAsync(StackSettings.Default.With("net.only-hosts", ["127.0.0.1"]).WithHocon(
            "actorstack.render { viewport = 100x100, system-fonts = off, renderers = 1, load-timeout = 5 m, paint-timeout = 5 m }"));
        Stack.Security.Guard.Open(WebUrl.Parse(Web.Url()));
        Stack.Security.Guard.Open(WebUrl.Parse(Other.Url()));
        Renderer = await PageRenderer.StartAsync(Stack);
    }

    public async ValueTask DisposeAsync()
    {
        await Renderer.DisposeAsync();
        await Stack.DisposeAsync();
        await Web.DisposeAsync();
        await Other.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    protected static Reply Css(string text) => Reply.Text(text, "text/css");

    protected static Reply Png(SKColor color, int side = 10)
    {
        using var bitmap = new SKBitmap(side, side);
        bitmap.Erase(color);
        using var file = bitmap.Encode(SKEncodedImageFormat.Png, 100);
        return Reply.Bytes(file.ToArray(), "image/png");
    }

    protected static SKColor Pixel(RenderResult result, int x = 5, int y = 5) => new Picture(result)[x, y];

    protected Task<RenderResult> RenderAsync(string body, RenderOptions options = null) => RenderAsync(Reply.Html(Start + body), options);

    protected Task<RenderResult> RenderAsync(Reply page, RenderOptions options = null) =>
        Renderer.RenderAsync(new RenderRequest(WebUrl.Parse(Web.On("/", page).Url())) { Options = options });
}
