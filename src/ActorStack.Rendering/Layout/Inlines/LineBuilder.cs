using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>Turns a line's pieces into nested fragments and places them along the line.</summary>
internal sealed class LineBuilder(Box block, Space space)
{
    private readonly BoxFragment _root = new(block);
    private readonly List<BoxFragment> _open = [];
    private readonly Dictionary<Box, (BoxFragment First, BoxFragment Last)> _outermost = [];
    private readonly List<(BoxFragment StandIn, bool FollowsContent)> _blockStandIns = [];
    private readonly VerticalAligner _aligner = new(block);
    private float _offset;
    private float _height;
    private bool _isRtl;

    public Extent Build(Line line, float available, bool withEllipsis)
    {
        _isRtl = block.Style.UnicodeBidi == UnicodeBidi.Plaintext && line.Pieces.Count > 0
            ? line.Pieces[0].Item.BaseLevel == 1
            : block.Style.IsRtl;
        line.EndsParagraph |= withEllipsis;

        _offset = LineAdjustment.Align(line, block.Style, available, _isRtl);
        if (block.InlineContent.HasBidi)
        {
            LineAdjustment.Reorder(line, (byte)(_isRtl ? 1 : 0));
        }

        var ellipsis = withEllipsis ? Ellipsis() : null;
        var shownWidth = ellipsis is null ? 0 : LineAdjustment.MakeRoomForEllipsis(line, available - line.Indent - ellipsis.Width, _isRtl);
        Nest(line);
        GiveEdges(line);
        PlaceAlong(_root);
        if (ellipsis is not null)
        {
            ellipsis.X = _isRtl ? _root.Width - shownWidth - ellipsis.Width : shownWidth;
            _root.Children.Add(ellipsis);
        }

        var extent = _aligner.Align(_root, line.HasContent);
        _height = extent.Height;
        return extent;
    }

    /// <summary>Moves the fragments of the line that was built last into the block's.</summary>
    public void Emit(BoxFragment target, float contentLeft, float bandOffset, float top)
    {
        foreach (var (standIn, followsContent) in _blockStandIns)
        {
            // A box that would have been a block starts at the edge of the block, below whatever precedes it on the line.
            (standIn.X, standIn.Width) = (standIn.X - _offset - bandOffset, space.AvailableWidth);
            standIn.Y += followsContent ? _height : 0;
        }

        foreach (var child in _root.Children)
        {
            child.X += contentLeft + bandOffset + _offset;
            child.Y += top;
            target.Children.Add(child);
        }
    }

    private void Nest(Line line)
    {
        _root.Children.Clear();
        _outermost.Clear();
        _blockStandIns.Clear();
        _open.Clear();
        int? firstContentEnd = null;
        foreach (var piece in line.Pieces)
        {
            block.Context.Check();
            var (item, box) = (piece.Item, piece.Item.Box);
            var parent = Enter(item.IsEdge ? box : box.Parent!);
            Fragment? fragment = item.Kind switch
            {
                ItemKind.Text => piece.IsHidden ? Blank(box, piece.Width) : Text(piece),
                ItemKind.Atomic => piece.Fragment,
                ItemKind.Tab or ItemKind.ForcedBreak => Blank(box, piece.Width),
                ItemKind.Absolute =>
                    box.Style.WasInline ? box.Placeholder(default, _isRtl ? 1 : 0) : box.AlignedPlaceholder(default, default, default),
                _ => null,
            };
            if (fragment is BoxFragment { StaticAlignment: not null } standIn && !box.Style.WasInline)
            {
                firstContentEnd ??= line.Pieces.Min(other => other.Item.IsContent ? other.End : int.MaxValue);
                _blockStandIns.Add((standIn, firstContentEnd <= item.Start));
            }

            piece.Fragment?.Kind = FragmentKind.Atomic;
            piece.Fragment?.IsHidden = piece.IsHidden;
            if (fragment is not null)
            {
                parent.Children.Add(fragment);
            }
        }
    }

    // Returns the fragment that the next piece of this box goes in, opening new ones for it and its ancestors where the order broke them.
    private BoxFragment Enter(Box box)
    {
        if (box.Kind != BoxKind.Inline)
        {
            _open.Clear();
            return _root;
        }

        var depth = _open.FindLastIndex(fragment => fragment.Box == box) + 1;
        if (depth > 0)
        {
            _open.RemoveRange(depth, _open.Count - depth);
            return _open[^1];
        }

        block.Context.Check();
        var fragment = new BoxFragment(box) { Kind = FragmentKind.Inline, Shift = BoxSizes.RelativeShift(box, space) };
        var model = new BoxModel(box, space);
        (fragment.Border, fragment.Padding) = (model.Border with { Left = 0, Right = 0 }, model.Padding with { Left = 0, Right = 0 });
        Enter(box.Parent!).Children.Add(fragment);
        _open.Add(fragment);
        _outermost[box] = (_outermost.GetValueOrDefault(box).First ?? fragment, fragment);
        return fragment;
    }

    private static TextFragment Text(in LinePiece piece)
    {
        var (item, run) = (piece.Item, piece.Item.Run!);
        return new(item.Box.PhysicalStyle, run, piece.Start - item.RunStart, piece.End - piece.Start)
        {
            Width = piece.Width,
            Height = run.Group.Metrics.Ascent + run.Group.Metrics.Descent,
            Ascent = run.Group.Metrics.Ascent,
            Spacing = new(item.Spacing.Letter + piece.ExtraSpacing.Letter, item.Spacing.Word + piece.ExtraSpacing.Word),
        };
    }

    private TextFragment Ellipsis() => Text(InlineItem.Inserted(
        block.Context.FontOf(block.Style).Shape("\u2026"), new Box(BoxKind.Text, block.PhysicalStyle, block.Context), 0));

    // A br has a rectangle of its own; a tab or newline is text without glyphs.
    private Fragment Blank(Box box, float width) => box.Kind == BoxKind.LineBreak
        ? new BoxFragment(box) { Kind = FragmentKind.Inline }
        : Text(InlineItem.Inserted(block.Context.FontOf(box.Style).Shape(""), box, 0) with { Width = width });

    // A box's start and end go on its outermost fragments of the line that has them.
    private void GiveEdges(Line line)
    {
        foreach (var piece in line.Pieces)
        {
            var (box, atStart) = (piece.Item.Box, piece.Item.Kind == ItemKind.Open);
            if (!piece.Item.IsVisibleEdge)
            {
                continue;
            }

            var model = new BoxModel(box, space);
            if (atStart == box.Style.IsRtl)
            {
                var last = _outermost[box].Last;
                (last.Margin, last.Border) =
                    (last.Margin with { Right = model.Margin.Right }, last.Border with { Right = model.Border.Right });
                last.Padding = last.Padding with { Right = model.Padding.Right };
            }
            else
            {
                var first = _outermost[box].First;
                (first.Margin, first.Border) =
                    (first.Margin with { Left = model.Margin.Left }, first.Border with { Left = model.Border.Left });
                first.Padding = first.Padding with { Left = model.Padding.Left };
            }
        }
    }

    private void PlaceAlong(BoxFragment parent, float origin = 0)
    {
        block.Context.Check();
        var x = parent.Border.Left + parent.Padding.Left;
        foreach (var child in parent.Children)
        {
            var margin = (child as BoxFragment)?.Margin ?? default;
            child.X = x + margin.Left;
            if (child is BoxFragment { Kind: FragmentKind.Inline } inline)
            {
                PlaceAlong(inline, origin + child.X);
            }

            x = child.X + child.Width + margin.Right;
            child.X = child is BoxFragment { StaticAlignment: not null, Style.WasInline: false } ? -origin : child.X;
        }

        parent.Width = Math.Max(0, x + parent.Padding.Right + parent.Border.Right);
    }
}
