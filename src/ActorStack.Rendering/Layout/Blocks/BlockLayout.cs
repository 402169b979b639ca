using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Inlines;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Blocks;

/// <summary>Stacks blocks in a block formatting context: https://www.w3.org/TR/CSS22/visuren.html#block-formatting.</summary>
internal sealed class BlockLayout
{
    private readonly Flow _flow = new();

    /// <summary>Lays out the contents of a box that starts a formatting context, and returns their height.</summary>
    public static float RunRoot(Box box, in ContentKey content, BoxFragment fragment)
    {
        var layout = new BlockLayout();
        var flow = layout._flow;
        var root = new FlowBox(fragment, null) { Top = 0, Content = new(content.Left, content.Left + content.Width) };
        flow.Y = content.Top + (box.Legend is null ? 0 : Fieldsets.PlaceLegend(box.Legend, content, fragment));
        flow.Clamp = (box.Style.LineClamp, null);
        layout.LayOutChildren(box, root, content.ChildSpace);
        var ignoresLastMargin = box.Style.Display == Display.TableCell && box.Children is [.., var last] && HasQuirkyMargins(last);
        var bottom = flow.Clamp.End ?? Math.Max(flow.Y + (ignoresLastMargin ? 0 : flow.Strut.Sum), flow.Floats.Bottom(Clear.Both));
        if (box.Legend is not null)
        {
            Fieldsets.BreakBorder(box, fragment, bottom - content.Top, content);
        }

        return Math.Max(0, bottom - content.Top);
    }

    /// <summary>The offset of a block's border box from the left of its room, given what its margin box leaves free.</summary>
    public static float AlignInline(Box box, Edges margin, float free)
    {
        var parent = ContainerOf(box).Style;
        var (startIsAuto, endIsAuto) = (box.Style.Margin.Left.IsAuto, box.Style.Margin.Right.IsAuto);
        var own = box.IsAnonymous ? default : box.Style.JustifySelf.Or(parent.JustifyItems);
        var fraction = parent.TextAlign switch
        {
            _ when own.Keyword > AlignKeyword.Stretch => SelfAlignment.Fraction(own.Keyword, box, parent, inlineAxis: true),
            TextAlign.WebkitCenter => 0.5f,
            TextAlign.WebkitLeft or TextAlign.WebkitRight => parent.TextAlign == TextAlign.WebkitLeft == parent.IsRtl ? 1 : 0,
            _ => 0,
        };
        return margin.Left + (parent.IsRtl
            ? free - SelfAlignment.Offset(free, endIsAuto, startIsAuto, fraction, isSafe: true)
            : SelfAlignment.Offset(free, startIsAuto, endIsAuto, fraction, isSafe: true));
    }

    // The wrapper of a block inside an inline has the inline's style, but is not the containing block.
    private static Box ContainerOf(Box box)
    {
        var container = box.Parent!;
        while (container is { IsAnonymous: true, Source: not null, Parent: { } outer })
        {
            container = outer;
        }

        return container;
    }

    // In quirks mode, the default margins of paragraphs and the like vanish at the top of the body and at both ends of a cell.
    private static bool HasQuirkyMargins(Box box) => box.Context.Mode == DocumentMode.Quirks && !box.Style.HasAuthorMargins;

    private void LayOutChildren(Box box, FlowBox block, Space space)
    {
        if (box.HasInlineChildren)
        {
            new InlineLayout(box, _flow, block, space).Run();
        }

        _flow.DropsQuirkyMargins |= !box.HasInlineChildren && (box.Source?.Tag == "body" || box.Style.Display == Display.TableCell);
        foreach (var child in box.HasInlineChildren ? [] : box.Children)
        {
            box.Context.Check();
            if (child.IsAbsolute)
            {
                var top = block.Top is null ? 0 : _flow.Y + _flow.Strut.Sum - block.Top.Value;
                var line = SKRect.Create(block.Content.Left - block.Left, top, block.Content.Width, 0);
                block.Fragment.Children.Add(child.AlignedPlaceholder(line, default, default));
            }
            else if (child.Style.IsFloating)
            {
                block.Fragment.Children.Add(child.LayOut(space));
                _flow.AddFloat((BoxFragment)block.Fragment.Children[^1], block);
            }
            else
            {
                var justification = child.Style.JustifySelf.Or(box.Style.JustifyItems).Keyword;
                var childSpace = space with { Stretches = child.IsAnonymous || justification <= AlignKeyword.Stretch };
                var fragment = child.JoinsParentFlow
                    ? LayOutBlock(child, block, childSpace)
                    : FloatAvoidance.LayOut(child, _flow, block, childSpace);
                block.Fragment.Children.Add(fragment);
                TakeBaselines(block.Fragment, fragment, child);
            }
        }

        if (box.Marker is not null)
        {
            PlaceMarker(box, block, space);
        }
    }

    private BoxFragment LayOutBlock(Box box, FlowBox parent, in Space space)
    {
        var sizes = new BoxSizes(box, space);
        var (fragment, content) = (sizes.ApplyTo(new(box)), sizes.Content);
        var left = parent.Content.Left + AlignInline(box, sizes.Margin, space.AvailableWidth - fragment.OuterWidth);
        var block = new FlowBox(fragment, parent) { Left = left, Content = new(left + content.Left, left + content.Left + content.Width) };
        fragment.X = left - parent.Left;
        _flow.Open(block, _flow.DropsQuirkyMargins && HasQuirkyMargins(box) ? 0 : sizes.Margin.Top, box.Style.Clear);
        if (content.Top > 0)
        {
            _flow.Commit();
            _flow.Y += content.Top;
        }

        LayOutChildren(box, block, content.ChildSpace);
        var isClosedBelow = sizes.Border.Bottom + sizes.Padding.Bottom > 0;
        if (block.Top is null && sizes.HeightAround(0) == 0)
        {
            _flow.CloseEmpty(block, sizes.Margin.Top);
        }
        else
        {
            if (block.Top is null || isClosedBelow || _flow.StrutFollowsClearance)
            {
                _flow.Commit();
            }

            fragment.ContentHeight = Math.Max(0, _flow.Y - block.Top!.Value - content.Top);
            fragment.Height = sizes.HeightAround(fragment.ContentHeight);

            // The last child's margin passes through only a bottom edge that follows the contents.
            _flow.Strut = sizes.HasAutomaticHeight && fragment.Height == fragment.ContentHeight + content.Top ? _flow.Strut : default;
            _flow.Y = block.Top.Value + fragment.Height;
        }

        _flow.Strut = _flow.Strut.With(sizes.Margin.Bottom);
        return fragment;
    }

    private static void TakeBaselines(BoxFragment parent, BoxFragment child, Box box)
    {
        parent.FirstBaseline ??= child.Y + child.FirstBaseline;
        var last = box.Kind == BoxKind.Table ? null
            : box is { Kind: BoxKind.Block, IsScrollContainer: true } ? child.Height + child.Margin.Bottom
            : box.Kind == BoxKind.Block ? child.LastBaseline : child.FirstBaseline;
        parent.LastBaseline = child.Y + last ?? parent.LastBaseline;
    }

    // The marker hangs outside the border box, on the first baseline. An item without one is still as high as its marker.
    private void PlaceMarker(Box item, FlowBox block, in Space space)
    {
        var (fragment, marker) = (block.Fragment, item.Marker!.LayOut(space));
        if (block.Top is null)
        {
            _flow.Commit();
        }

        var contentTop = fragment.Border.Top + fragment.Padding.Top;
        marker.Y = fragment.FirstBaseline - marker.FirstBaseline ?? contentTop;
        if (fragment.FirstBaseline is null)
        {
            _flow.Y = Math.Max(_flow.Y, block.Top!.Value + contentTop + marker.Height);
        }

        var band = _flow.Floats.BandAt(block.Top!.Value + Math.Max(contentTop, marker.Y), 0, block.Content);
        marker.X = item.Style.IsRtl ? fragment.Width + band.Right - block.Content.Right : band.Left - block.Content.Left - marker.Width;
        marker.Kind = FragmentKind.Atomic;
        fragment.Children.Add(marker);
    }
}
