using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Positioning;

/// <summary>
/// Lays out the initial containing block, and applies what the root and the body hand on to the viewport and the canvas.
/// </summary>
internal static class PageLayout
{
    public static FragmentTree Run(Box page)
    {
        var (root, viewport) = (page.Children[0], page.Context.Viewport);
        var body = root.Source is { IsHtml: true } ? root.Children.Find(child => child.Source is { IsHtml: true, Tag: "body" }) : null;
        var heir = body is not null && body.Style.HandsOnTo(root.Style) ? body : null;
        (root.ClipsOverflow ? root : heir)?.ClipsOverflow = false;
        root.FillsViewport = page.Context.Mode == DocumentMode.Quirks;
        body?.FillsViewport = root.FillsViewport && body.IsBlockInFlow;

        var prepared = new WritingFrames().Prepare(page, WritingMode.HorizontalTb);
        page.ContentNeedsHeight = true;
        root.ContentNeedsHeight |= root.FillsViewport;
        var fragment =
            prepared.LayOut(new Space(viewport.Width, viewport.Height) { FixedWidth = viewport.Width, FixedHeight = viewport.Height });

        var background = root.Style.BackgroundColor != default || root.Style.Background.HasImage
            ? root.Source
            : heir?.Source ?? root.Source;
        var placer = new FragmentPlacer(viewport, background!.Element);
        placer.Place(fragment);
        return new((BoxFragment)fragment.Children[0], viewport, placer.ContentSize, background.Style, null);
    }
}
