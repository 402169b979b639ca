using System.Globalization;
using System.Text.Json.Serialization;
using ActorStack.Core.Configuration;
using ActorStack.Pages.Scripts;

namespace ActorStack.Pages.Pictures;

/// <summary>How to paint a page, and its limits. Start from <see cref="PageRenderer.Options"/> and change it with <c>with</c>.</summary>
public sealed record RenderOptions
{
    private const int MaxViewportSide = 8192;

    [JsonConstructor]
    internal RenderOptions()
    {
    }

    internal RenderOptions(SettingsSection render)
    {
        Viewport = render.Text("viewport").Split('x', 'X', '×').Select(ParseSide).ToArray() is [> 0 and var width, > 0 and var height]
            ? (width, height)
            : throw render.Invalid("viewport", $"a width and a height from 1 to {MaxViewportSide}, such as 1280x800");
        FullPage = render.Switch("full-page");
        StyleSet = render.OptionalText("style-set");
        LoadTimeout = render.Duration("load-timeout", TimeSpan.FromMilliseconds(100), TimeSpan.FromHours(1));
        PaintTimeout = render.Duration("paint-timeout", TimeSpan.FromMilliseconds(10), TimeSpan.FromHours(1));
        MaxPageHeight = render.Integer("max-page-height", 1, 1_000_000);
        MaxDepth = render.Integer("max-depth", 8, 1024);
        MaxElements = render.Integer("max-elements", 10, 10_000_000);
        MaxImagePixels = render.Integer("max-image-pixels", 1, 500_000_000);
        MaxResources = render.Integer("max-resources", 0, 100_000);
        MaxPageBytes = render.Size("max-page-size", 1024, 2_000_000_000);
        MaxFontBytes = (int)render.Size("max-font-size", 1024, 1 << 30);
        MaxFrameDepth = render.Integer("max-frame-depth", 0, 20);
    }

    /// <summary>The size of the window in CSS pixels, each of which is one pixel of the picture.</summary>
    public (int Width, int Height) Viewport { get; init; }

    /// <summary>Whether the picture goes on to the end of the page.</summary>
    public bool FullPage { get; init; }

    /// <summary>The title of the alternate style sheets to use, or null for the page's own choice.</summary>
    public string? StyleSet { get; init; }

    /// <summary>How to run the page's scripts, or null to leave them off.</summary>
    public ScriptOptions? Scripts { get; init; }

    /// <summary>Whether to stop before the picture, for a caller that wants only <see cref="RenderResult.Scripted"/>.</summary>
    public bool SkipPicture { get; init; }

    /// <summary>Whether a page that refreshes to another at once gives the picture of that one, as it does in a browser.</summary>
    public bool FollowRefresh { get; init; }

    /// <summary>Whether to fill <see cref="RenderResult.Boxes"/>.</summary>
    public bool ListBoxes { get; init; }

    /// <summary>Whether to fill <see cref="RenderResult.DisplayList"/>.</summary>
    public bool DumpDisplayList { get; init; }

    /// <summary>A point of the page whose element is wanted in <see cref="RenderResult.Hit"/>.</summary>
    public (float X, float Y)? HitTest { get; init; }

    /// <summary>How long after its document the rest of a page may take to load. It is then painted with what it has.</summary>
    public TimeSpan LoadTimeout { get; init; }

    /// <summary>How long a renderer may work on the page.</summary>
    public TimeSpan PaintTimeout { get; init; }

    [JsonInclude]
    internal int MaxPageHeight { get; init; }

    [JsonInclude]
    internal int MaxDepth { get; init; }

    [JsonInclude]
    internal int MaxElements { get; init; }

    [JsonInclude]
    internal long MaxImagePixels { get; init; }

    [JsonInclude]
    internal int MaxResources { get; init; }

    [JsonInclude]
    internal long MaxPageBytes { get; init; }

    [JsonInclude]
    internal int MaxFontBytes { get; init; }

    [JsonInclude]
    internal int MaxFrameDepth { get; init; }

    private static int ParseSide(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var side) && side <= MaxViewportSide ? side : 0;
}
