using System.Text;
using ActorStack.Pages.Pictures;
using ActorStack.Web.Urls;
using SkiaSharp;

namespace ActorStack.TestKit.Pictures;

/// <summary>
/// A painted page to make assertions about, with any test framework. A failed one throws <see cref="InvalidOperationException"/>.
/// </summary>
/// <example>
/// <code>(await Picture.OfHtmlAsync("&lt;body bgcolor=lime&gt;Hi")).AssertPixel(0, 0, SKColors.Lime).AssertPaints("Hi");</code>
/// </example>
public sealed class Picture
{
    private readonly SKColor[] _pixels;

    /// <summary>Decodes the result of a renderer of your own.</summary>
    /// <exception cref="InvalidOperationException">The page has no picture.</exception>
    public Picture(RenderResult result)
    {
        using var bitmap = result.Png.IsEmpty
            ? throw new InvalidOperationException($"The page has no picture. {result.Failure}", result.Failure?.Cause)
            : SKBitmap.Decode(result.Png.Span);
        (Result, Width, Height, _pixels) = (result, bitmap.Width, bitmap.Height, bitmap.Pixels);
    }

    /// <summary>The PNG file, the notes, and the boxes and display list if they were asked for.</summary>
    public RenderResult Result { get; }

    /// <summary>The width in pixels.</summary>
    public int Width { get; }

    /// <summary>The height in pixels.</summary>
    public int Height { get; }

    /// <summary>The colour of a pixel, counted from the top left.</summary>
    public SKColor this[int x, int y] => (uint)x < Width && (uint)y < Height
        ? _pixels[(y * Width) + x]
        : throw new ArgumentOutOfRangeException(nameof(x), $"{x},{y} is outside a picture of {Width}x{Height}.");

    /// <summary>Paints markup that loads nothing. Text is in the built-in fonts, so every machine gives the same pixels.</summary>
    public static Task<Picture> OfHtmlAsync(string html, int width = 800, int height = 600) =>
        OfUrlAsync($"data:text/html;charset=utf-8;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(html))}", width, height);

    /// <summary>Paints a page on loopback, such as one of a <see cref="Servers.FakeWeb"/>, in the built-in fonts.</summary>
    public static async Task<Picture> OfUrlAsync(string url, int width = 800, int height = 600)
    {
        var page = WebUrl.Parse(url);
        await using var stack = await TestStack.StartAsync(TestStack.Settings
            .With("net.only-hosts", [page.IsHttp ? page.Host : "localhost"])
            .With("render.viewport", $"{width}x{height}").With("render.system-fonts", "off").With("render.renderers", "1"));
        await using var renderer = await PageRenderer.StartAsync(stack);
        var options = renderer.Options with { ListBoxes = true, DumpDisplayList = true };
        return new Picture(await renderer.RenderAsync(new RenderRequest(page) { Options = options }));
    }

    /// <summary>
    /// Checks a pixel. Red, green and blue may each be off by <paramref name="tolerance"/>, as where colours are blended.
    /// </summary>
    public Picture AssertPixel(int x, int y, SKColor expected, int tolerance = 0)
    {
        var actual = this[x, y];
        int[] differences = [actual.Red - expected.Red, actual.Green - expected.Green, actual.Blue - expected.Blue];
        return differences.Max(Math.Abs) <= tolerance
            ? this
            : throw new InvalidOperationException($"The pixel at {x},{y} is {actual}, not {expected}.");
    }

    /// <summary>Checks that a line of the display list holds this text, such as <c>Text "Hello"</c> or <c>Border &lt;td&gt;</c>.</summary>
    public Picture AssertPaints(string item) => Result.DisplayList switch
    {
        null => throw new InvalidOperationException($"The page was painted without {nameof(RenderOptions.DumpDisplayList)}."),
        var list when list.Contains(item, StringComparison.Ordinal) => this,
        var list => throw new InvalidOperationException($"Nothing in the display list has '{item}':\n{list}"),
    };
}
