using ActorStack.Rendering.Css;
using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Layout;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using SkiaSharp;

namespace ActorStack.Rendering.Tests.Layout;

/// <summary>A document styled and laid out at 800 by 600 with the bundled fonts. Every image is 200 by 100.</summary>
internal sealed class TestPage : INaturalSizes, IDisposable
{
    public const string Url = "http://site.test/docs/page.html";

    /// <summary>At this size a monospace character is 12 px wide, to a hundredth.</summary>
    private const string Reset = "<style>body { margin: 0; font: 20px/30px monospace }</style>";

    private readonly FontCache _cache = new();
    private readonly FontSet _fonts;

    public TestPage(string body, string doctype = "<!doctype html>")
    {
        _fonts = new(_cache, FontCatalog.Bundled);
        Document = new HtmlParser().ParseDocument(doctype + Reset + body);
        foreach (var style in Document.QuerySelectorAll("style"))
        {
            Sheets.Add(new(StyleSheet.Parse(style.TextContent, Url, Document.CompatMode == "BackCompat")));
        }
    }

    public IDocument Document { get; }

    public StyleSheetSets Sheets { get; } = new();

    public DocumentLimits Limits { get; init; } = new();

    public CancellationToken Cancellation { get; set; }

    public StyledDocument Styled =>
        field ??= StyleResolver.Resolve(Document, Sheets, new(new(800, 600), Url, _fonts) { Limits = Limits }, Cancellation);

    public FragmentTree Tree => field ??= LayoutEngine.Run(Styled, _fonts, this, Cancellation);

    public static void AssertBoxes(string html, string expected)
    {
        using var page = new TestPage(html);
        Assert.Equal(expected, page.Boxes());
    }

    public ComputedStyle StyleOf(string selector) => Styled.StyleOf(Document.QuerySelector(selector)!)!;

    /// <summary>The boxes of the elements with an <c>x</c> attribute, in whole pixels.</summary>
    public string Boxes() => string.Join(" | ", ElementBoxes.Of(Document, Tree)
        .Where(box => box.Element.HasAttribute("x")).Select(box => Describe(box.Rect)));

    /// <summary>The painted text from left to right, with a bar between lines.</summary>
    public string Lines() => string.Join('|', ElementBoxes.Walk(Tree).SelectMany(box => box.Fragment.Children.OfType<TextFragment>())
        .GroupBy(text => text.Y).OrderBy(line => line.Key)
        .Select(line =>
            string.Concat(line.OrderBy(text => text.X).Select(text => text.Run.Text.Slice(text.Start, text.Length).ToString()))));

    public NaturalSize? Of(IElement element) => new(200, 100, 2);

    public NaturalSize? Of(string url) => new(200, 100, 2);

    public void Dispose()
    {
        _fonts.Dispose();
        _cache.Dispose();
    }

    private static string Describe(SKRect rect) =>
        $"{(int)MathF.Round(rect.Left)},{(int)MathF.Round(rect.Top)} {rect.Width:0}x{rect.Height:0}";
}
