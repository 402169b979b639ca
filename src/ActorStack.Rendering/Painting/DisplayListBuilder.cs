using System.Runtime.CompilerServices;
using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>
/// Turns a fragment tree into a display list. Each box adds its items to the layers of its stacking context; a box that is a context
/// of its own flattens its layers and wraps them in its effects. Only what can reach the wanted area gets an item.
/// </summary>
internal sealed partial class DisplayListBuilder
{
    private readonly Scene _scene;
    private readonly bool _forHitTest;
    private readonly CancellationToken _cancellation;
    private readonly SKRect _viewport;
    private readonly ClipPaths _clipPaths = new();
    private readonly Dictionary<BoxFragment, ItemSource> _containingBlocks = [];

    // Where the tree's origin is, and the wanted area, in the coordinates of the items being made. Transforms change both.
    private SKPoint _offset;
    private SKRect _area;
    private int _order;

    private DisplayListBuilder(Scene scene, SKPoint origin, SKRect area, bool forHitTest, CancellationToken cancellation)
    {
        (_scene, _offset, _area, _forHitTest, _cancellation) = (scene, origin, area, forHitTest, cancellation);
        _viewport = SKRect.Create(origin, scene.Fragments.Viewport);
    }

    /// <summary>The items of an area of the page, on white, with those that are hidden removed.</summary>
    public static DisplayList ForPainting(Scene scene, SKRect area, CancellationToken cancellation)
    {
        var list = new DisplayListBuilder(scene, default, area, forHitTest: false, cancellation).BuildDocument();
        list.AppendToBottom(new SolidColorItem(new ItemSource(null, 0), new RoundedRect(area), SKColors.White));
        list.ComputeVisibility(new VisibleRegion(area));
        return list;
    }

    public static DisplayList ForHitTest(Scene scene, SKPoint point, CancellationToken cancellation) =>
        new DisplayListBuilder(scene, default, SKRect.Create(point, default).Grown(1), forHitTest: true, cancellation).BuildDocument();

    private static bool IsStackingContext(BoxFragment box, BoxFragment parent) =>
        box.Style.ZIndex is not null || box.Style.Position is Position.Fixed or Position.Sticky || HasGroupEffect(box.Style)
        || (IsTransformable(box) && (box.Style.ConfinesDescendants || (box.Style.HidesBackface && Preserves3D(parent))));

    private static bool IsTransformable(BoxFragment box) => box.Kind != FragmentKind.Inline && !IsTableColumn(box);

    private static bool IsTableColumn(BoxFragment box) => box.Style.Display is Display.TableColumn or Display.TableColumnGroup;

    private DisplayList BuildDocument()
    {
        var lists = new DisplayListSet();
        if (_scene.Fragments.Root is { } root)
        {
            var page = new ItemSource(root.Element, _order++);
            AddCanvas(root, page, lists.Own);
            AddBox(root, null, page, lists);
        }

        return lists.Flatten();
    }

    private SKRect Place(SKRect rect) => rect.Moved(_offset.X, _offset.Y);

    private void Add(DisplayList list, DisplayItem item)
    {
        if (item.Bounds.IntersectsWith(_area))
        {
            list.AppendToTop(item);
        }
    }

    private void AddBox(BoxFragment box, BoxFragment? parent, ItemSource parentSource, DisplayListSet lists)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        _cancellation.ThrowIfCancellationRequested();
        var style = box.Style;
        var source = new ItemSource(box.Element ?? parentSource.Element, _order++, style.ZIndex ?? 0)
        {
            Container = !style.IsAbsolute
                ? parentSource
                : box.ContainingBlock is { } block ? _containingBlocks.GetValueOrDefault(block) : null,
            Identity = box.Kind == FragmentKind.Inline ? box.Element : null,
        };
        var isContext = parent is null || IsStackingContext(box, parent);
        if (isContext || style.IsPositioned)
        {
            _containingBlocks[box] = source;
        }

        if (isContext)
        {
            lists.Positioned.AppendToTop(BuildStackingContext(box, parent, source, parentSource));
        }
        else if (style.IsPositioned)
        {
            AddPositioned(box, source, lists);
        }
        else if (style.IsFloating || box.Kind == FragmentKind.Atomic)
        {
            var own = new DisplayListSet(lists.Positioned, lists.Outlines);
            AddContents(box, source, own, own.Own);
            (style.IsFloating && box.Kind != FragmentKind.Atomic ? lists.Floats : lists.Content).AppendToTop(own.Flatten());
        }
        else
        {
            AddContents(box, source, lists, box.Kind == FragmentKind.Inline ? lists.Content : lists.BlockBackgrounds);
        }
    }

    /// <summary>A box with <c>z-index: auto</c> is painted whole, but its positioned descendants belong to the enclosing context.</summary>
    private void AddPositioned(BoxFragment box, ItemSource source, DisplayListSet lists)
    {
        var positioned = new DisplayList();
        var own = new DisplayListSet(positioned);
        AddContents(box, source, own, own.Own);
        if (own.Flatten() is { IsEmpty: false } flow)
        {
            positioned.AppendToBottom(new WrapListItem(source, flow));
        }

        lists.Positioned.AppendToTop(Clipped(positioned, null, ClipProperty(box)));
    }

    private void AddContents(BoxFragment box, ItemSource source, DisplayListSet lists, DisplayList decorations)
    {
        var isVisible = box.Style.Visibility == Visibility.Visible;
        if (isVisible)
        {
            AddDecorations(box, source, decorations);
            AddReplacedContent(box, source, lists.Content);
            AddOutline(box, source, lists.Outlines);
        }

        if (box.ClipsOverflow && box.Children.Count > 0)
        {
            AddClippedChildren(box, source, lists);
        }
        else
        {
            AddChildren(box, source, lists);
        }

        if (isVisible)
        {
            AddCollapsedBorders(box, source, lists.BlockBackgrounds);
        }
    }

    private void AddChildren(BoxFragment box, ItemSource source, DisplayListSet lists)
    {
        foreach (var child in box.Children)
        {
            if (child is BoxFragment { IsHidden: false } inner)
            {
                AddBox(inner, box, source, lists);
            }
            else if (child is not BoxFragment && child.Style.Visibility == Visibility.Visible)
            {
                AddLeaf(child, source, lists.Content);
            }
        }
    }

    private void AddClippedChildren(BoxFragment box, ItemSource source, DisplayListSet lists)
    {
        var inner = new DisplayListSet();
        AddChildren(box, source, inner);
        var clip = BoxShape.Of(box, Place(box.Rect)).Area(BoxArea.PaddingBox);
        var (edges, open) = (clip.Rect, Geometry.Everything);
        clip = (box.Style.OverflowX, box.Style.OverflowY) switch
        {
            (Overflow.Visible, Overflow.Clip) => new RoundedRect(edges with { Left = open.Left, Right = open.Right }),
            (Overflow.Clip, Overflow.Visible) => new RoundedRect(edges with { Top = open.Top, Bottom = open.Bottom }),
            _ => clip,
        };
        lists.BlockBackgrounds.AppendToTop(Clipped(inner.BlockBackgrounds, null, clip));
        lists.Floats.AppendToTop(Clipped(inner.Floats, null, clip));
        lists.Content.AppendToTop(Clipped(inner.Content, null, clip));
        lists.Outlines.AppendToTop(Clipped(inner.Outlines, null, clip));
        inner.Positioned.SortByContentOrder();
        foreach (var item in inner.Positioned.RemoveAll())
        {
            lists.Positioned.AppendToTop(
                item.Source!.IsContainedBy(source) ? new ClipItem(item.Source, new DisplayList(item), clip) : item);
        }
    }

    private static DisplayList Clipped(DisplayList items, ItemSource? source, RoundedRect? clip) =>
        items.IsEmpty || clip is null ? items : new DisplayList(new ClipItem(source, items, clip.Value));
}
