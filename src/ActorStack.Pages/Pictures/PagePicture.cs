using System.Globalization;
using ActorStack.Pages.Documents;
using ActorStack.Rendering.Actors;
using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Images;
using ActorStack.Rendering.Layout;
using ActorStack.Rendering.Painting;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Pages.Pictures;

/// <summary>The last stages: from a page's document to its pixels, and to whatever else was asked for.</summary>
internal static class PagePicture
{
    public static async Task<RenderResult> TakeAsync(Page page, PageDocument document)
    {
        var (options, builder) = (page.Options, new SceneBuilder(page, document, frameDepth: 0));
        var viewport = new SKSize(options.Viewport.Width, options.Viewport.Height);
        var scene = await builder.BuildAsync(viewport, options.FullPage ? options.MaxPageHeight : viewport.Height);
        var result = await page.RunAsync((tools, timeout) => Paint(page, scene, tools, timeout) with
        {
            Boxes = options.ListBoxes ? [.. SvgBoxes.AddTo(ElementBoxes.Of(document.Dom, scene.Fragments)).Select(ToBox)] : [],
            Hit = options.HitTest is var (x, y) ? HitTest(scene, new SKPoint(x, y), timeout) : null,
        });
        return result with { StyleSets = builder.StyleSets };
    }

    private static RenderResult Paint(Page page, Scene scene, RenderTools tools, CancellationToken timeout)
    {
        var (options, contentHeight) = (page.Options, MathF.Ceiling(scene.Fragments.ContentSize.Height));
        if (options.FullPage && contentHeight > options.MaxPageHeight)
        {
            page.Report.Note(string.Create(
                CultureInfo.InvariantCulture, $"The page is {contentHeight:0} px high, and is cut off at render.max-page-height."));
        }

        var height = options.FullPage
            ? (int)Math.Min(Math.Max(options.Viewport.Height, contentHeight), options.MaxPageHeight)
            : options.Viewport.Height;
        var size = new SKSizeI(options.Viewport.Width, Math.Max(1, height));
        var list = DisplayListBuilder.ForPainting(scene, SKRect.Create(size), timeout);
        var png = tools.Rasterizer.ToPng(list, size, timeout);
        if (timeout.IsCancellationRequested)
        {
            page.Report.Note("Painting was stopped at render.paint-timeout.");
        }

        if (CountMissingGlyphs(list) is > 0 and var missing)
        {
            page.Report.Note($"No font has {missing} of the characters in the picture. Install one for the page's script.");
        }

        using var dump = options.DumpDisplayList ? new StringWriter(CultureInfo.InvariantCulture) : null;
        if (dump is not null)
        {
            list.Dump(dump);
        }

        return new RenderResult { Png = png, DisplayList = dump?.ToString() };
    }

    private static int CountMissingGlyphs(DisplayList list) =>
        list.Items.Sum(
            item => item switch { TextItem text => text.MissingGlyphs, WrapListItem wrapper => CountMissingGlyphs(wrapper.List), _ => 0 });

    private static ElementBox ToBox((IElement Element, SKRect Rect) box) =>
        new(box.Element.LocalName.ToLowerInvariant(), box.Rect.Left, box.Rect.Top, box.Rect.Width, box.Rect.Height);

    private static string? HitTest(Scene scene, SKPoint point, CancellationToken timeout) =>
        DisplayListBuilder.ForHitTest(scene, point, timeout).HitTest(point)?.Element is { } element
            ? string.Join(" > ", element.Ancestors<IElement>().Reverse().Append(element).Select(Describe))
            : null;

    private static string Describe(IElement element) =>
        element.LocalName + (element.Id is { Length: > 0 } id ? $"#{id}" : "") + string.Concat(
            element.ClassList.Select(name => $".{name}"));
}
