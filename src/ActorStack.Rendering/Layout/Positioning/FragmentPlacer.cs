using System.Runtime.InteropServices;
using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Positioning;

/// <summary>
/// The last step of layout. It walks the fragments from the top, turning relative and logical positions into page coordinates, and
/// then replaces each stand-in with its absolutely positioned box, which is walked in turn.
/// </summary>
internal sealed class FragmentPlacer(SKSize viewport, IElement canvasElement)
{
    private readonly Queue<(BoxFragment Parent, int Index, Scope Scope)> _absolute = [];
    private readonly Dictionary<Box, List<BoxFragment>> _inlineParts = [];

    // The parts of each positioned inline element, with the blocks that split it. Those of a pseudo-element are filed under its box.
    private readonly Dictionary<object, List<BoxFragment>> _containerParts = [];
    private readonly SKRect _page = SKRect.Create(viewport);

    public SKSize ContentSize { get; private set; } = viewport;

    public void Place(BoxFragment page)
    {
        PlaceChildren(page, new(null, null, _page, IsClipped: false));
        while (_absolute.TryDequeue(out var next))
        {
            var (parent, index, scope) = next;
            var standIn = (BoxFragment)parent.Children[index];
            var container = standIn.Style.Position == Position.Fixed ? scope.FixedContainer : scope.AbsoluteContainer;
            var fragment = AbsoluteLayout.Run(standIn, ContainingRect(container, standIn.Box!), (container ?? page).Box!.Style);
            (fragment.ContainingBlock, fragment.Style) = (container, fragment.Box!.PhysicalStyle);
            parent.Children[index] = fragment;
            PlaceChildren(
                fragment, scope with { IsClipped = container is null ? standIn.Style.Position == Position.Fixed : scope.IsClipped });
        }

        foreach (var parts in _inlineParts.Values)
        {
            JoinIntoStrip(parts);
        }
    }

    // A background runs on from one part of an inline box to the next.
    private static void JoinIntoStrip(List<BoxFragment> parts)
    {
        var (before, total) = (0f, parts.Sum(part => part.Width));
        foreach (var part in parts)
        {
            var after = total - before - part.Width;
            part.Slice = part.Style.IsVertical ? default : part.Style.IsRtl ? (after, before) : (before, after);
            before += part.Width;
        }
    }

    private void PlaceChildren(BoxFragment parent, Scope scope)
    {
        var box = parent.Box!;
        box.Context.Check();
        parent.PaintsBackground &= parent.Element != canvasElement;
        if (!scope.IsClipped)
        {
            var bottom = parent.Y + parent.Height + (parent.Element is { ParentElement: null } ? parent.Margin.Bottom : 0);
            ContentSize = new(Math.Max(ContentSize.Width, parent.X + parent.Width), Math.Max(ContentSize.Height, bottom));
        }

        var (mode, size) = (box.Style.WritingMode, parent.Rect.Size);
        scope = Enter(parent, scope);
        if (mode != WritingMode.HorizontalTb && parent.CollapsedBorders is { } borders)
        {
            parent.CollapsedBorders =
                [.. borders.Select(b => b with
                {
                    Rect = WritingFrames.ToPhysical(b.Rect, mode, size),
                    Side = WritingModes.ToPhysical(mode, b.Side),
                })];
        }

        for (var i = 0; i < parent.Children.Count; i++)
        {
            var child = parent.Children[i];
            var childBox = child as BoxFragment;
            child.X += childBox?.Shift.X ?? 0;
            child.Y += parent.ContentOffset + (childBox?.Shift.Y ?? 0);
            if (mode != WritingMode.HorizontalTb)
            {
                Turn(child, mode, size);
            }

            child.X += parent.X;
            child.Y += parent.Y;
            if (childBox is { StaticAlignment: not null })
            {
                _absolute.Enqueue((parent, i, scope));
            }
            else if (childBox is not null)
            {
                childBox.Style = childBox.Box!.PhysicalStyle;
                Stick(childBox, parent, scope.Scrollport);
                PlaceChildren(childBox, scope);
            }
            else if (!scope.IsClipped)
            {
                ContentSize =
                    new(Math.Max(ContentSize.Width, child.X + child.Width), Math.Max(ContentSize.Height, child.Y + child.Height));
            }
        }
    }

    private Scope Enter(BoxFragment fragment, Scope scope)
    {
        var style = fragment.Style;
        var isInline = fragment.Kind == FragmentKind.Inline;
        var holdsFixed = (style.Filters.Length + style.BackdropFilters.Length > 0 && fragment.Element is not { ParentElement: null })
            || (!isInline && style.ConfinesDescendants);
        var contains = holdsFixed || style.IsPositioned;
        if (isInline && style.Background.HasImage)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(_inlineParts, fragment.Box!, out _) ??= []).Add(fragment);
        }

        if (contains && InlineKeyOf(fragment.Box!) is { } key)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(_containerParts, key, out _) ??= []).Add(fragment);
        }

        return new(
            contains ? fragment : scope.AbsoluteContainer,
            holdsFixed ? fragment : scope.FixedContainer,
            fragment.Box!.IsScrollContainer ? fragment.ContentBox : scope.Scrollport,
            scope.IsClipped || fragment.ClipsOverflow);
    }

    private static object? InlineKeyOf(Box box) =>
        box.Kind == BoxKind.Inline || box is { IsAnonymous: true, Source: not null } ? box.Source ?? (object)box : null;

    // An inline box contains from the start of its first part to the end of its last.
    private static SKRect SpanOf(List<BoxFragment> parts)
    {
        var first = (parts.Find(part => part.Height > 0) ?? parts[0]).PaddingBox;
        var last = (parts.FindLast(part => part.Height > 0) ?? parts[^1]).PaddingBox;
        return parts[0].Style.IsVertical ? SKRect.Union(first, last)
            : parts[0].Style.IsRtl ? new(Math.Min(last.Left, first.Right), first.Top, first.Right, last.Bottom)
            : new(first.Left, first.Top, Math.Max(first.Left, last.Right), last.Bottom);
    }

    private SKRect ContainingRect(BoxFragment? container, Box box)
    {
        // The box tree is asked, because the fragment of a float is not inside those of the inline boxes around it.
        for (var outer = box.Parent; outer is not null; outer = outer == container?.Box ? null : outer.Parent)
        {
            if ((box.Style.Position == Position.Absolute || outer == container?.Box)
                && InlineKeyOf(outer) is { } key && _containerParts.TryGetValue(key, out var parts))
            {
                return SpanOf(parts);
            }
        }

        if (container?.GridAreaOf?.Invoke(box.Style) is { } area)
        {
            area = WritingFrames.ToPhysical(area, container.Box!.Style.WritingMode, container.Rect.Size);
            area.Offset(container.X, container.Y);
            return area;
        }

        return container?.PaddingBox ?? _page;
    }

    private static void Turn(Fragment fragment, WritingMode mode, SKSize parentSize)
    {
        var rect = WritingFrames.ToPhysical(fragment.Rect, mode, parentSize);
        (fragment.X, fragment.Y, fragment.Width, fragment.Height) = (rect.Left, rect.Top, rect.Width, rect.Height);
        if (fragment is TextFragment text)
        {
            text.QuarterTurns = mode == WritingMode.SidewaysLr ? -1 : 1;
        }
        else if (fragment is BoxFragment box)
        {
            (box.Border, box.Padding) = (WritingFrames.ToPhysical(box.Border, mode), WritingFrames.ToPhysical(box.Padding, mode));
            box.Margin = WritingFrames.ToPhysical(box.Margin, mode);
            box.StaticAlignment = box.StaticAlignment is { } point
                ? WritingFrames.ToPhysical(SKRect.Create(point, default), mode, new(1, 1)).Location
                : null;
        }
    }

    // Nothing has scrolled, so a sticky box moves only if it starts out beyond its insets.
    private static void Stick(BoxFragment box, BoxFragment parent, SKRect port)
    {
        if (box.Style.Position != Position.Sticky)
        {
            return;
        }

        var (inset, room, rect) = (box.Style.Inset, box.Margin.Deflate(parent.ContentBox), box.Rect);
        box.X += Push(port.Left + inset.Left.Definite(port.Width) - rect.Left, room.Right - rect.Right)
            - Push(rect.Right - port.Right + inset.Right.Definite(port.Width), rect.Left - room.Left);
        box.Y += Push(port.Top + inset.Top.Definite(port.Height) - rect.Top, room.Bottom - rect.Bottom) is > 0 and var down
            ? down
            : -Push(rect.Bottom - port.Bottom + inset.Bottom.Definite(port.Height), rect.Top - room.Top);

        static float Push(float? wanted, float possible) => Units.Clamp(wanted ?? 0, 0, possible);
    }

    /// <summary>What a fragment's ancestors mean to it. A null container is the page.</summary>
    private readonly record struct Scope(BoxFragment? AbsoluteContainer, BoxFragment? FixedContainer, SKRect Scrollport, bool IsClipped);
}
