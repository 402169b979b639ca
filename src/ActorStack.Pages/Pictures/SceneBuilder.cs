using ActorStack.Pages.Documents;
using ActorStack.Pages.Loading;
using ActorStack.Rendering.Layout;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Painting;
using ActorStack.Rendering.Style;
using ActorStack.Security.Csp;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Pages.Pictures;

/// <summary>
/// Takes one document through its stages. Each stage says what the next must load: sheets, then styles, then the images and fonts that
/// those use, then layout, then the frames that are in the picture.
/// </summary>
internal sealed class SceneBuilder(Page page, PageDocument document, int frameDepth)
{
    public IReadOnlyList<string> StyleSets { get; private set; } = [];

    /// <param name="viewport">The size of the window or frame.</param>
    /// <param name="shownHeight">How much of the document, from its top, can be in the picture.</param>
    public async Task<Scene> BuildAsync(SKSize viewport, float shownHeight)
    {
        var sheets = document.Sheets ?? await new SheetLoader(page, document).LoadAsync();
        StyleSets = sheets.Names;
        SelectStyleSet(sheets);

        var fonts = await page.OpenFontsAsync(
            document.Dom.DocumentElement?.GetAttribute("lang") ?? document.Dom.DocumentElement?.GetAttribute("xml:lang"));
        var options = new StyleOptions(viewport, document.BaseUrl.Href, fonts)
        {
            Limits = new DocumentLimits(page.Options.MaxDepth, page.Options.MaxElements),
            ScriptsEnabled = document.RunsScripts,
            AllowsStyleAttribute = document.Context.Csp.Policies.IsEmpty || document.IsSynthetic ? null : AllowsStyleAttribute,
        };
        var styles = await page.RunAsync((_, timeout) => StyleResolver.Resolve(document.Dom, sheets, options, timeout));

        var images = new ImageLoader(page, document, viewport);
        var webFonts = new FontLoader(page, document).LoadAsync(styles, fonts.Catalog);
        await Task.WhenAll(images.LoadAsync(styles), webFonts);
        var faces = await webFonts;
        var scene = await page.RunAsync((_, timeout) =>
        {
            faces.ForEach(font => fonts.AddWebFont(font.Rule, font.Face));
            var final = faces.Count > 0 && styles.UsesFontMetrics ? StyleResolver.Resolve(document.Dom, sheets, options, timeout) : styles;
            return new Scene(LayoutEngine.Run(final, fonts, images.Images, timeout), images.Images);
        });

        page.Report.Note(scene.Fragments.Truncation);
        await AddShownContentAsync(scene, styles, images, shownHeight);
        return scene;
    }

    private static List<BoxFragment> FindShown(FragmentTree tree, float shownHeight)
    {
        var (shown, pending) = (new List<BoxFragment>(), new Stack<(BoxFragment? Box, bool IsMoved)>([(tree.Root, false)]));
        while (pending.TryPop(out var next) && next.Box is { } box)
        {
            var isMoved = next.IsMoved || box.Style.HasTransform;
            if (box is { IsReplaced: true, Element: not null, Width: > 0, Height: > 0 }
                && (isMoved || (box.Y < shownHeight && box.Rect.Bottom > 0)))
            {
                shown.Add(box);
            }

            foreach (var child in box.Children)
            {
                if (child is BoxFragment inner)
                {
                    pending.Push((inner, isMoved));
                }
            }
        }

        return shown;
    }

    private void SelectStyleSet(StyleSheetSets sheets)
    {
        // A name that the document does not have would switch all its titled sheets off.
        if (page.Options.StyleSet is { } name && sheets.Names.Contains(name))
        {
            sheets.SelectedSet = name;
        }
        else if (page.Options.StyleSet is { } unknown && frameDepth == 0)
        {
            var known = sheets.Names.Count == 0
                ? "it has none"
                : $"it has {string.Join(", ", sheets.Names.Select(title => $"\"{title}\""))}";
            page.Report.Note($"The page has no style sheet set \"{unknown}\"; {known}.");
        }
    }

    private bool AllowsStyleAttribute(IElement element, string text) =>
        document.Context.CheckInline(InlineKind.StyleAttribute, text) is null;

    /// <summary>Frames and inline SVG do not affect layout, so those outside the picture are never made.</summary>
    private async Task AddShownContentAsync(Scene scene, StyledDocument styles, ImageLoader images, float shownHeight)
    {
        if (!styles.ReplacedElements.Any(element => element.LocalName is "svg" or "iframe" or "frame" or "object" or "embed"))
        {
            return;
        }

        var shown = FindShown(scene.Fragments, shownHeight).DistinctBy(box => box.Element).ToList();
        await images.AddInlineDrawingsAsync([.. shown.Select(box => box.Element!).Where(element => element.LocalName == "svg")], styles);
        foreach (var (element, frame) in await Task.WhenAll(shown.Select(async box => (box.Element!, await BuildFrameAsync(box, images)))))
        {
            if (frame is not null)
            {
                scene.Frames[element] = frame;
            }
        }
    }

    private async Task<Scene?> BuildFrameAsync(BoxFragment box, ImageLoader images)
    {
        var (element, size) = (box.Element!, box.ContentBox.Size);
        var response = images.DocumentOf(element);
        if (response is null && element.LocalName is not ("iframe" or "frame"))
        {
            return null;
        }

        if (frameDepth == page.Options.MaxFrameDepth)
        {
            page.Report.Note("Frames nested deeper than render.max-frame-depth are left empty.");
            return null;
        }

        var inner = document.Frames?.GetValueOrDefault(element);
        if (inner is null && (response ?? await FrameLoader.LoadAsync(page, document, element)) is { } loaded)
        {
            inner = await page.RunAsync((_, timeout) => DocumentReader.Read(page, loaded, timeout, document));
        }

        return inner is null ? null : await new SceneBuilder(page, inner, frameDepth + 1).BuildAsync(size, size.Height);
    }
}
