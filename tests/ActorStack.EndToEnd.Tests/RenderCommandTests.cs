using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using ActorStack.TestKit.Servers;

namespace ActorStack.EndToEnd.Tests;

public sealed class RenderCommandTests
{
    private const string Page = """
        <!doctype html><style title=Short>p { height: 10px }</style><link rel="alternate stylesheet" title=Tall href="data:text/css,p{height:900px}">
        <body style="margin: 0"><p id=text style="margin: 0">Hello
        """;

    [Fact]
    public async Task One_page_gives_its_picture_boxes_display_list_and_hit()
    {
        using var folder = new TempFolder();
        await using var web = new FakeWeb().On("/", Reply.Html(Page));
        var run = (await ActorStackProcess.RunAsync(
            "render", web.Url(), "--out", folder["new/page.png"], "--viewport", "300x200", "--full-page", "--style-set", "Tall", "--boxes",
            "--dump-display-list", "--hit-test", "5,850")).Expect(0);

        Assert.Equal((300, 900), SizeOf(folder["new/page.png"]));
        var boxes = JsonElement.Parse(File.ReadAllText(folder["new/page.json"])).EnumerateArray().ToList();
        Assert.Equal(["html", "head", "style", "link", "body", "p"], boxes.Select(box => box.GetProperty("tag").GetString()));
        Assert.Equal("""{"tag":"p","x":0,"y":0,"width":300,"height":900}""", boxes[^1].GetRawText());
        Assert.Contains("Text \"Hello\" <p>", run.Output);
        Assert.Equal("html > body > p#text", run.Output.TrimEnd().Split('\n')[^1]);
    }

    [Fact]
    public async Task Line_n_of_a_list_becomes_n_png_and_a_failed_page_stops_nothing()
    {
        using var folder = new TempFolder();
        await using var web = new FakeWeb().On("/", Reply.Html(Page)).On("/gone", Reply.HangUp());
        File.WriteAllText(folder["list.txt"], $"{web.Url()}\r\n\r\n{web.Url("/gone")}\r\nhttp://\r\n{web.Url()}\r\n", Encoding.Unicode);
        var run = (await ActorStackProcess.RunAsync(
            "render", "--list", folder["list.txt"], "--out", folder["out"], "--only-host", "127.0.0.1")).Expect(0);

        Assert.Equal(["1.png", "5.png"], Directory.GetFiles(folder["out"]).Select(Path.GetFileName).Order());
        Assert.Equal((1280, 800), SizeOf(folder["out/5.png"]));
        Assert.Contains("line 3", run.Errors);
        Assert.Contains("line 4", run.Errors);
    }

    [Fact]
    public async Task A_page_that_cannot_be_loaded_exits_with_1_and_writes_nothing()
    {
        using var folder = new TempFolder();
        await using var web = new FakeWeb().On("/", Reply.HangUp());
        Assert.Contains(
            "connection-reset", (await ActorStackProcess.RunAsync("render", web.Url(), "--out", folder["a.png"])).Expect(1).Errors);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Theory]
    [InlineData("--out", "about:blank")]
    [InlineData("--viewport", "about:blank", "--dump-display-list", "--viewport", "wide")]
    [InlineData("--hit-test", "about:blank", "--hit-test", "5")]
    public async Task Wrong_usage_names_the_flag(string flag, params string[] arguments) =>
        Assert.Contains(flag, (await ActorStackProcess.RunAsync(["render", .. arguments])).Expect(2).Errors);

    private static (int Width, int Height) SizeOf(string path) => File.ReadAllBytes(path) is var png
        ? (BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)), BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(20)))
        : default;
}
