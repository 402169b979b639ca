using System.Numerics;
using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

// Stacking contexts, and what is done to them as a whole: filters, clips, masks, opacity, transforms and blending, in that order.
internal sealed partial class DisplayListBuilder
{
    /// <summary>Each level of effects may hold a layer as large as the picture, so deeper ones are painted without theirs.</summary>
    private const int MaxNestedEffects = 32;

    private int _nestedEffects;

    private static bool HasGroupEffect(ComputedStyle style) =>
        style.Opacity < 1 || style.Filters.Length > 0 || style.BackdropFilters.Length > 0 || style.ClipPath is not null
        || style.Mask.HasImage || style.MixBlendMode != SKBlendMode.SrcOver || style.Isolates;

    private static bool Preserves3D(BoxFragment? box) =>
        box is { Style.Preserves3D: true, ClipsOverflow: false } && IsTransformable(box) && !HasGroupEffect(box.Style);

    private DisplayList BuildStackingContext(BoxFragment box, BoxFragment? parent, ItemSource source, ItemSource parentSource)
    {
        var (style, outerOffset, outerArea) = (box.Style, _offset, _area);
        var space = Preserves3D(parent) ? parentSource : null;
        var matrix = EnterTransform(box, parent, isIn3DSpace: space is not null || Preserves3D(box));
        var hasEffects = HasGroupEffect(style) && _nestedEffects < MaxNestedEffects;
        _area = hasEffects ? _area.Grown(Filters.Reach(style.Filters)) : _area;

        var lists = new DisplayListSet();
        _nestedEffects += hasEffects ? 1 : 0;
        AddContents(box, source, lists, lists.Own);
        _nestedEffects -= hasEffects ? 1 : 0;
        var items = hasEffects ? ApplyGroupEffects(box, source, lists.Flatten()) : Clipped(lists.Flatten(), source, ClipProperty(box));
        (_offset, _area) = (outerOffset, outerArea);

        if (matrix is { } transform && !items.IsEmpty)
        {
            items = Preserves3D(box)
                ? SplitIntoPlanes(items, source, transform, style.HidesBackface, space)
                : new DisplayList(new TransformItem(source, items, transform, style.HidesBackface) { Space = space });
        }

        if (hasEffects && !items.IsEmpty && (style.MixBlendMode != SKBlendMode.SrcOver || style.Isolates))
        {
            items = new DisplayList(new BlendItem(source, items, style.MixBlendMode));
        }

        return items.Items.All(item => item is WrapListItem && ReferenceEquals(item.Source, source))
            ? items
            : new(new WrapListItem(source, items));
    }

    /// <summary>
    /// Moves into a box's own coordinates. A plain translation needs no matrix: it shifts the box before it snaps to pixels.
    /// </summary>
    private Matrix4x4? EnterTransform(BoxFragment box, BoxFragment? parent, bool isIn3DSpace)
    {
        if (!IsTransformable(box) || !(box.Style.HasTransform || isIn3DSpace))
        {
            return null;
        }

        var reference = Place(box.Style.TransformBox is BoxArea.ContentBox or BoxArea.FillBox ? box.ContentBox : box.Rect);
        var perspective = parent?.Style.Perspective is { } distance && IsTransformable(parent)
            ? PerspectiveOf(parent, distance)
            : Matrix4x4.Identity;
        var matrix = TransformItem.Tidy(box.Style.TransformFor(reference) * perspective);
        if (!isIn3DSpace && matrix.M33 > 0
            && TransformItem.Flatten(matrix) is { ScaleX: 1, ScaleY: 1, SkewX: 0, SkewY: 0, Persp0: 0, Persp1: 0, Persp2: 1 })
        {
            _offset += new SKPoint(matrix.M41, matrix.M42);
            return null;
        }

        var corner = Place(box.Rect).Location;
        var snap = new SKPoint(Geometry.Snap(corner.X), Geometry.Snap(corner.Y)) - corner;
        matrix = TransformItem.Tidy(box.Style.TransformFor(reference.Moved(snap.X, snap.Y)) * perspective);
        _offset += snap;
        _area = isIn3DSpace ? Geometry.Everything : TransformItem.UntransformRect(_area, TransformItem.Flatten(matrix));
        return matrix;
    }

    private Matrix4x4 PerspectiveOf(BoxFragment box, float distance)
    {
        var (rect, position) = (Place(box.Rect), box.Style.PerspectiveOrigin);
        var origin = new Vector3(rect.Left + position.X.Resolve(rect.Width), rect.Top + position.Y.Resolve(rect.Height), 0);
        var projection = Matrix4x4.Identity with { M34 = -1 / Math.Max(distance, 1) };
        return Matrix4x4.CreateTranslation(-origin) * projection * Matrix4x4.CreateTranslation(origin);
    }

    /// <summary>
    /// Under <c>preserve-3d</c> a transformed child stays a plane of its own, and what lies between such children forms the box's plane.
    /// The root of the space orders the planes by the depth of their middles; planes that cross are not split.
    /// </summary>
    private static DisplayList SplitIntoPlanes(
        DisplayList items, ItemSource source, Matrix4x4 matrix, bool hidesBackface, ItemSource? space)
    {
        var (planes, flat) = (new DisplayList(), new DisplayList());
        foreach (var item in items.RemoveAll())
        {
            if (item is TransformItem child && ReferenceEquals(child.Space, source))
            {
                EndFlatPlane();
                planes.AppendToTop(child.Then(matrix, source, space));
            }
            else
            {
                flat.AppendToTop(item);
            }
        }

        EndFlatPlane();
        if (space is null)
        {
            planes.Sort(plane => MathF.Round(((TransformItem)plane).Depth, 2));
        }

        return planes;

        void EndFlatPlane()
        {
            if (!flat.IsEmpty)
            {
                planes.AppendToTop(new TransformItem(source, flat, matrix, hidesBackface) { Space = space });
            }
        }
    }

    private DisplayList ApplyGroupEffects(BoxFragment box, ItemSource source, DisplayList items)
    {
        var style = box.Style;
        items = style.Filters.Length > 0 && !items.IsEmpty ? new DisplayList(new FilterItem(source, items, style)) : items;
        items = ApplyClips(box, source, items);
        if (style.Mask.HasImage && !items.IsEmpty)
        {
            var mask = new DisplayList();
            AddImageLayers(style.Mask, style, BoxShape.Of(box, Place(box.Rect)), null, source, mask);
            items = new DisplayList(new MaskItem(source, items, mask));
        }

        items = style.Opacity < 1 && !items.IsEmpty ? new DisplayList(new OpacityItem(source, items, style.Opacity)) : items;

        // It goes outside the box's own layers, in which there is nothing below. So it cannot be masked, and is then left out.
        if (style is { BackdropFilters.Length: > 0, Opacity: > 0, Visibility: Visibility.Visible, Mask.HasImage: false })
        {
            var backdrop = new DisplayList();
            Add(backdrop, new BackdropItem(source, BoxShape.Of(box, Place(box.Rect)).Outer, style));
            items.AppendToBottom(ApplyClips(box, source, backdrop));
        }

        return items;
    }

    private DisplayList ApplyClips(BoxFragment box, ItemSource source, DisplayList items)
    {
        items = Clipped(items, source, ClipProperty(box));
        return box.Style.ClipPath is null || items.IsEmpty ? items : _clipPaths.Apply(box, Place(box.Rect), source, items);
    }

    private RoundedRect? ClipProperty(BoxFragment box)
    {
        if (!box.Style.IsAbsolute || box.Style.Clip is not { } clip)
        {
            return null;
        }

        var rect = new SKRect(
            clip.Left.Resolve(0), clip.Top.Resolve(0),
            clip.Right.IsAuto ? box.Width : clip.Right.Resolve(0), clip.Bottom.IsAuto ? box.Height : clip.Bottom.Resolve(0));
        return new RoundedRect(rect.HasArea() ? Place(rect.Moved(box.X, box.Y)).Snapped() : SKRect.Empty);
    }
}
