using ActorStack.Net.Channels;
using ActorStack.Pages.Pictures;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using SkiaSharp;

namespace ActorStack.Pages.Tests;

public sealed class LoadingTests : PageTest
{
    private const string LimePage = "html { background: lime }", RedPage = "html { background: red }";

    private static readonly Reply MonoFont = Reply.Bytes(File.ReadAllBytes(
        Path.Combine(Require.RepositoryRoot, "src/ActorStack.Rendering/Fonts/Bundled/LiberationMono-Regular.ttf")), "font/ttf");

    [Fact]
    public async Task Imports_load_once_relative_to_their_sheet_even_in_a_circle()
    {
        Web.On("/a", Reply.Redirect("/css/a.css")).On("/css/a.css", Css("@import 'b.css';"))
            .On("/css/b.css", Css("@import 'b.css'; html { background: url(lime.png) }")).On("/css/lime.png", Png(SKColors.Lime));
        Assert.Equal(SKColors.Lime, Pixel(await RenderAsync("<link rel=stylesheet href=a>")));
        var import = Assert.Single(Web.Requests, request => request.Target == "/css/b.css");
        Assert.Equal(("style", Web.Url("/css/a.css")), (import["Sec-Fetch-Dest"], import["Referer"]));
    }

    [Fact]
    public async Task A_sheet_that_changes_between_pages_is_parsed_again()
    {
        foreach (var (css, color) in new[] { (RedPage, SKColors.Red), (RedPage, SKColors.Red), (LimePage, SKColors.Lime) })
        {
            Web.On("/a.css", Css(css).WithHeader("Cache-Control", "no-store"));
            Assert.Equal(color, Pixel(await RenderAsync("<link rel=stylesheet href=a.css>")));
        }
    }

    [Theory]
    [InlineData("<!doctype html>", false)]
    [InlineData("", true)]
    public async Task A_sheet_of_the_wrong_type_applies_only_in_quirks_mode(string doctype, bool applies)
    {
        Web.On("/a.css", Reply.Text(LimePage));
        Assert.Equal(
            applies ? SKColors.Lime : SKColors.White, Pixel(await RenderAsync(Reply.Html($"{doctype}<link rel=stylesheet href=a.css>"))));
    }

    [Theory]
    [InlineData(null, null, "red")]
    [InlineData("Lime", null, "lime")]
    [InlineData("Lime", "Red", "red")]
    [InlineData(null, "Lime", "lime")]
    [InlineData(null, "Absent", "red")]
    public async Task The_style_set_is_the_chosen_one_or_else_the_default_style_or_else_the_first(
        string? header, string? chosen, string expected)
    {
        Web.On("/r", Css(RedPage)).On("/l", Css(LimePage));
        var page = Reply.Html($"{Start}<link rel=stylesheet title=Red href=r><link rel='alternate stylesheet' title=Lime href=l>");
        var result = await RenderAsync(
            header is null ? page : page.WithHeader("Default-Style", header), Options with { StyleSet = chosen });
        Assert.Equal(expected == "red" ? SKColors.Red : SKColors.Lime, Pixel(result));
        Assert.Equal(["Red", "Lime"], result.StyleSets);
        Assert.Equal(chosen == "Absent", result.Notes.Any(note => note.Contains("\"Red\", \"Lime\"")));
    }

    [Fact]
    public async Task A_policy_keeps_out_inline_styles_images_and_frames_and_each_is_reported()
    {
        var page = Reply.Html($"""
            <!doctype html><html style="background: red"><style nonce=n>{LimePage}</style><style>{RedPage}</style>
            <img src="{Other.Url("/i")}"><iframe src="{Other.Url("/f")}" frameborder=0></iframe>
            """).WithHeader("Content-Security-Policy", "default-src 'self'; style-src 'nonce-n'");
        var result = await RenderAsync(page);
        Assert.Equal(SKColors.Lime, Pixel(result));
        Assert.Equal(["frame-src", "img-src", "style-src-attr", "style-src-elem"],
            result.Violations.Select(violation => violation.Directive).Order());
        Assert.Empty(Other.Requests);
    }

    [Fact]
    public async Task A_page_cannot_show_a_file_or_reach_a_private_address_that_was_not_opened()
    {
        using var folder = new TempFolder();
        await using var closed = new FakeWeb();
        File.WriteAllText(folder["a.css"], RedPage);
        var result = await RenderAsync($"""
            <link rel=stylesheet href='{new Uri(folder["a.css"])}'><img src='{closed.Url()}'><svg><image href='{closed.Url("/s")}'/></svg>
            """);
        Assert.Equal(SKColors.White, Pixel(result, 90, 90));
        Assert.Equal((3, 0), (result.FailedLoads.Count, closed.Connections));
    }

    [Fact]
    public async Task Only_what_is_displayed_is_loaded_and_each_file_once()
    {
        Web.Otherwise(request => request.Target.StartsWith("/font", StringComparison.Ordinal) ? MonoFont : Png(SKColors.Lime));
        await RenderAsync("""
            <style>
              @font-face { font-family: F; src: url(font.eot) format("embedded-opentype"), url(font-latin); unicode-range: U+0-FF }
              @font-face { font-family: F; src: url(font-greek); unicode-range: U+370-3FF }
              @font-face { font-family: F; src: url(font-bold); font-weight: bold }
              p { font-family: F } h1 { background: url(unused) }
            </style>
            <p>text <img src=a><img src=a#again><img src=hidden hidden>
            <iframe src=far style="position: absolute; top: 500px"></iframe>
            """);
        Assert.Equal(["/", "/a", "/font-latin"], Web.Targets.Order());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_font_from_another_origin_is_used_only_if_it_is_shared(bool isShared)
    {
        Other.On("/f", isShared ? MonoFont.WithHeader("Access-Control-Allow-Origin", "*") : MonoFont);
        var result = await RenderAsync(
            $"<style>@font-face {{ font-family: F; src: url({Other.Url("/f")}) }}</style><span style='font: 20px F'>iiiii",
            Options with { ListBoxes = true });
        Assert.Equal(isShared ? 60 : 28, result.Boxes[^1].Width, 0.5);
    }

    [Theory]
    [InlineData("<img src=plain srcset='dense 2x'>", "/plain", 40)]
    [InlineData("<img srcset='a,b 2x, c 3x'>", "/a,b", 20)]
    [InlineData("<img src=plain srcset='s 20w, m 40w, l 80w' sizes='(min-width: 500px) 80px, 30vw'>", "/m", 30)]
    [InlineData("<picture><source type=image/avif srcset=a><source media=print srcset=b><source srcset=c><img src=d></picture>", "/c", 40)]
    [InlineData("<base href=/deep/><img src=a>", "/deep/a", 40)]
    public async Task An_image_has_the_source_and_size_that_a_browser_chooses(string markup, string target, int width)
    {
        Web.Otherwise(_ => Png(SKColors.Lime, 40));
        var result = await RenderAsync(markup, Options with { ListBoxes = true });
        Assert.Equal(["/", target], Web.Targets);
        Assert.Equal(width, result.Boxes[^1].Width, 0.1);
    }

    [Theory]
    [InlineData("<iframe src=inner></iframe>")]
    [InlineData("<iframe srcdoc='<link rel=stylesheet href=lime>'></iframe>")]
    [InlineData("<object data=inner></object>")]
    public async Task A_frame_is_a_document_of_its_own_within_its_box(string markup)
    {
        Web.On("/lime", Css($"@media (max-width: 50px) {{ {LimePage} }}"))
            .On("/inner", Reply.Html("<link rel=stylesheet href=lime><iframe src=inner></iframe>"));
        var result = await RenderAsync($"<style>body > * {{ display: block; width: 50px; height: 50px; border: 0 }}</style>{markup}");
        Assert.Equal((SKColors.Lime, SKColors.White), (Pixel(result), Pixel(result, 55, 5)));
    }

    [Fact]
    public async Task Every_load_is_in_the_group_that_the_caller_gives()
    {
        Web.Otherwise(_ => Png(SKColors.Lime)).On("/", Reply.Html("<img src=a><iframe src=f></iframe>"))
            .On("/f", Reply.Html("<img src=b>"));
        var seen = new System.Collections.Concurrent.ConcurrentBag<string>();
        using var group = Stack.NewGroup();
        group.Callbacks = new LoadCallbacks { OnStatus = (channel, _) => seen.Add(channel.Url.Path) };
        await Renderer.RenderAsync(new RenderRequest(WebUrl.Parse(Web.Url())) { Group = group });
        Assert.Equal(["/", "/a", "/b", "/f"], seen.Distinct().Order());
    }

    [Fact]
    public async Task Loads_go_on_while_the_renderer_is_busy_and_the_page_waits_for_its_dispatcher()
    {
        using var busy = new ManualResetEventSlim();
        var blocker = ((PagePipeline)Renderer.Pipeline).Renderers.Choose()
            .RunAsync(_ => busy.Wait(TimeSpan.FromMinutes(5)) ? Thread.CurrentThread.Name : null);
        var page = RenderAsync($"<style>{LimePage}</style>");
        await Eventually.TrueAsync(() => Web.Count("/") == 1);
        using var fetched = await Stack.FetchAsync(Web.On("/meanwhile", Reply.Text("here")).Url("/meanwhile"));
        Assert.Equal(("here", false), (fetched.ReadText(), page.IsCompleted));

        busy.Set();
        Assert.Contains("actorstack.dispatchers.rendering", await blocker);
        Assert.Equal(SKColors.Lime, Pixel(await page));
    }

    [Fact]
    public async Task Cancelling_a_page_ends_its_loads()
    {
        using var cancel = new CancellationTokenSource();
        Web.On("/", Reply.Html("<img src=never>")).On("/never", Reply.Never());
        var page = Renderer.RenderAsync(new RenderRequest(WebUrl.Parse(Web.Url())), cancel.Token);
        await Eventually.TrueAsync(() => Web.Count("/never") == 1);
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => page);
    }
}
