using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Images;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Parsing;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

// The items of one box: shadows, background, border, replaced content and outline.
internal sealed partial class DisplayListBuilder
{
    private void AddCanvas(BoxFragment root, ItemSource source, DisplayList list)
    {
        var canvas = new RoundedRect(_area.RoundedOut());
        if (_forHitTest)
        {
            Add(list, new HitAreaItem(source, canvas));
        }
        else if (_scene.Fragments.CanvasStyle is { } style)
        {
            AddColor(root.Style.IsDark ? ColorValues.InDarkScheme("canvas")!.Value : default, canvas, source, list);
            AddColor(style.Resolve(style.BackgroundColor), canvas, source, list);
            AddImageLayers(style.Background, style, BoxShape.Of(root, Place(root.Rect)), canvas, source, list);
        }
    }

    private void AddDecorations(BoxFragment box, ItemSource source, DisplayList list)
    {
        var (style, placed) = (box.Style, Place(box.Rect));
        var reachesOut = style.BoxShadows.Length > 0 || box.BackgroundCells is not null || style.BorderImage.Source is not null;
        if (!reachesOut && !placed.Grown(1).IntersectsWith(_area))
        {
            return;
        }

        var shape = BoxShape.Of(box, placed);
        if (_forHitTest)
        {
            if (!style.IgnoresPointer && box.BackgroundCells is null)
            {
                Add(list, new HitAreaItem(source, shape.Outer));
            }

            return;
        }

        AddShadows(style, shape.Outer, inset: false, source, list);
        if (box.Widget is not (Widget.None or Widget.SelectArrow))
        {
            Add(list, Widgets.Item(box, shape.Outer.Rect, source));
            AddShadows(style, shape.Area(BoxArea.PaddingBox), inset: true, source, list);
            return;
        }

        AddBackground(box, shape, source, list);
        AddShadows(style, shape.Area(BoxArea.PaddingBox), inset: true, source, list);
        AddBorder(box, shape, source, list);
        if (box.Widget == Widget.SelectArrow)
        {
            Add(list, Widgets.Item(box, shape.Area(BoxArea.PaddingBox).Rect, source));
        }
    }

    private void AddBorder(BoxFragment box, BoxShape shape, ItemSource source, DisplayList list)
    {
        if (box.PaintsBorder && ImageOf(box.Style.BorderImage.Source, box.Style) is { } image)
        {
            foreach (var item in NineSlices.Items(image, box.Style, shape, source))
            {
                Add(list, item);
            }
        }
        else if (box.PaintsBorder && box.Border != default)
        {
            Add(list, new BorderItem(source, Border.Of(box.Style, shape)));
        }
    }

    private void AddShadows(ComputedStyle style, RoundedRect edge, bool inset, ItemSource source, DisplayList list)
    {
        for (var i = style.BoxShadows.Length - 1; i >= 0; i--)
        {
            if (style.BoxShadows[i] is var shadow && shadow.Inset == inset && style.Resolve(shadow.Color) is { Alpha: > 0 } color)
            {
                Add(list, new BoxShadowItem(source, edge, shadow, color));
            }
        }
    }

    private void AddBackground(BoxFragment box, BoxShape shape, ItemSource source, DisplayList list)
    {
        var (style, color) = (box.Style, box.Style.Resolve(box.Style.BackgroundColor));
        if (!box.PaintsBackground || (color.Alpha == 0 && !style.Background.HasImage))
        {
            return;
        }

        if (box.BackgroundCells is { } cells)
        {
            foreach (var cell in cells.Where(cell => Place(cell.Rect).IntersectsWith(_area)))
            {
                var area = new RoundedRect(Place(cell.Rect).Snapped());
                AddColor(color, area, source, list);
                AddImageLayers(style.Background, style, shape, area, source, list);
            }

            return;
        }

        var clip = style.Background[style.Background.Count - 1].Clip;
        var blends = style.Background.Blends.AsSpan().ContainsAnyExcept(SKBlendMode.SrcOver);
        var layers = clip == BoxArea.Text || blends ? new DisplayList() : list;

        // Under a rounded border the colour stops short of the edge, or it would tint the border's smoothed rim.
        var isCovered = clip == BoxArea.BorderBox && shape.Outer.IsRounded && box.PaintsBorder && Border.Of(style, shape).IsOpaque;
        AddColor(color, isCovered ? shape.Outer.Inset(0.5f) : shape.Area(clip), source, layers);
        AddImageLayers(style.Background, style, shape, null, source, layers);
        if (clip == BoxArea.Text)
        {
            var offset = _offset;
            var letters = new DrawingItem(source, "Letters", shape.Outer.Rect, canvas => TextItem.FillOutlines(canvas, box, offset));
            Add(list, new MaskItem(source, layers, new DisplayList(letters)));
        }
        else if (blends)
        {
            Add(list, new BlendItem(source, layers, SKBlendMode.SrcOver));
        }
    }

    private void AddColor(SKColor color, RoundedRect area, ItemSource source, DisplayList list)
    {
        if (color.Alpha > 0)
        {
            Add(list, new SolidColorItem(source, area, color));
        }
    }

    private void AddImageLayers(
        ImageLayers layers, ComputedStyle style, BoxShape shape, RoundedRect? clip, ItemSource source, DisplayList list)
    {
        for (var i = layers.Count - 1; i >= 0 && layers.HasImage; i--)
        {
            var layer = layers[i];
            if (ImageOf(layer.Image, style) is { } image)
            {
                var area = layer.Attachment == BackgroundAttachment.Fixed ? _viewport : shape.PositioningArea(layer.Origin);
                var tiling = Tiling.Of(layer, image.Size.Scaled(style.Zoom), area);
                var item = new TiledImageItem(source, image, tiling, clip ?? shape.Area(layer.Clip), style.ImageRendering);
                Add(list, layer.Blend == SKBlendMode.SrcOver || list.IsEmpty ? item : Blended(item, layer.Blend, shape, source));
            }
        }
    }

    // Some modes clear what is below wherever the layer is empty, so the layer is made to span the box.
    private static BlendItem Blended(DisplayItem item, SKBlendMode mode, BoxShape shape, ItemSource source) =>
        new(source, new DisplayList(new SolidColorItem(source, shape.Outer, SKColors.Transparent), item), mode);

    private PageImage? ImageOf(CssImage? image, ComputedStyle style) => image switch
    {
        UrlImage { Url: var url } => _scene.Images.Find(url),
        Gradient gradient => new GradientImage(gradient, style.Color),
        _ => null,
    };

    private void AddReplacedContent(BoxFragment box, ItemSource source, DisplayList list)
    {
        if (!box.IsReplaced || !Place(box.Rect).IntersectsWith(_area))
        {
            return;
        }

        var (style, content) = (box.Style, BoxShape.Of(box, Place(box.Rect)).Area(BoxArea.ContentBox));
        if (box.Element is not null && _scene.Frames.TryGetValue(box.Element, out var frame))
        {
            var inner = new DisplayListBuilder(frame, content.Rect.Location, _area.Within(content.Rect), _forHitTest, _cancellation);
            list.AppendToTop(Clipped(inner.BuildDocument(), source, content));
        }
        else if (_forHitTest && !style.IgnoresPointer)
        {
            Add(list, new HitAreaItem(source, content));
        }
        else if ((box.Image is null && box.Element is not null ? _scene.Images.Find(box.Element) : ImageOf(box.Image, style)) is { } image)
        {
            Add(list, new TiledImageItem(source, image, Tiling.Fitted(style, image.Size, content.Rect), content, style.ImageRendering));
        }
        else if (box is { Element.LocalName: "img", Width: > 16, Height: > 16 } && box.Element.HasAttribute("src"))
        {
            var edge = new BorderSide(1, BorderStyle.Solid, SKColors.Silver);
            Add(list, new BorderItem(source, new Border(content, [edge, edge, edge, edge])));
        }
    }

    private void AddCollapsedBorders(BoxFragment table, ItemSource source, DisplayList list)
    {
        foreach (var segment in table.CollapsedBorders ?? [])
        {
            if (Place(segment.Rect.Moved(table.X, table.Y)).Snapped() is var rect && rect.IntersectsWith(_area))
            {
                list.AppendToTop(segment.Style == BorderStyle.Solid
                    ? new SolidColorItem(source, new RoundedRect(rect), segment.Color)
                    : new BorderItem(source, Border.OfSegment(rect, segment)));
            }
        }
    }

    private void AddOutline(BoxFragment box, ItemSource source, DisplayList list)
    {
        if (box.Style is { OutlineStyle: not (BorderStyle.None or BorderStyle.Hidden), OutlineWidth: > 0 } style && !IsTableColumn(box))
        {
            Add(list, new OutlineItem(source, BoxShape.Of(box, Place(box.Rect)).Outer, style));
        }
    }

    private void AddLeaf(Fragment leaf, ItemSource source, DisplayList list)
    {
        var placed = Place(leaf.Rect);
        if (leaf.Style.TextShadows.Length == 0 && !placed.Grown((3 * leaf.Style.FontSize) + 1).IntersectsWith(_area))
        {
            return;
        }

        if (_forHitTest && !leaf.Style.IgnoresPointer)
        {
            Add(list, new HitAreaItem(source, new RoundedRect(placed)));
        }
        else if (!_forHitTest)
        {
            Add(list, leaf is TextFragment text
                ? new TextItem(source, text, placed)
                : Widgets.Marker((SymbolFragment)leaf, placed.Snapped(), source));
        }
    }
}
