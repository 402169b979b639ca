using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using ActorStack.Rendering.Text;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>What filling a line needs from outside: real layout, or only the measures for intrinsic widths.</summary>
internal interface ILineHost
{
    /// <summary>The room on the line, which a float may reduce.</summary>
    float Available { get; }

    /// <summary>What percentages in margins, padding and the indent refer to.</summary>
    float Basis { get; }

    /// <summary>Whether <c>overflow-wrap: break-word</c> counts, which it does not for the min-content width.</summary>
    bool BreaksWords { get; }

    (float Width, BoxFragment? Fragment) Measure(Box atomic);

    /// <summary>May be called more than once for the same item, when a line is tried again.</summary>
    void OnFloat(int item, float usedWidth);
}

/// <summary>Takes items for one line until it is full, and then goes back to the last place where it could break.</summary>
internal sealed class LineFiller(Box block, ILineHost host)
{
    private readonly InlineContent _content = block.InlineContent;
    private float _width;
    private float _trailingSpace;
    private bool _hasContent;
    private Candidate? _best;

    public Line Line { get; } = new();

    private bool Overflows => _width - _trailingSpace > host.Available + Units.Epsilon;

    public Line Fill(InlinePosition start)
    {
        block.Context.Check();
        Line.Pieces.Clear();
        (Line.ForcedBreak, Line.Indent) = (null, IndentAt(start));
        (_width, _trailingSpace, _hasContent, _best) = (Line.Indent, 0, false, null);
        Line.End = TakeItems(start);
        LineEnding.Finish(Line, isLast: Line.End.Item >= _content.Items.Count);
        return Line;
    }

    private float IndentAt(InlinePosition start)
    {
        var indent = block.Style.TextIndent;
        var isFirst = start == default
            ? !block.IsAnonymous || block.Parent is not { Kind: BoxKind.Block } parent
                || parent.FirstChildInFlow == block
            : indent.EachLine && start.Offset > 0 && _content.Text[start.Offset - 1] == '\n';
        return isFirst != indent.Hanging ? indent.Size.Of(host.Basis) : 0;
    }

    private InlinePosition TakeItems(InlinePosition start)
    {
        var items = _content.Items;
        for (var i = start.Item; i < items.Count; i++)
        {
            var item = items[i];
            if (Line.ForcedBreak is not null && item.Kind is not (ItemKind.Close or ItemKind.IsolateMark))
            {
                return new(i, item.Start);
            }

            var isWordWrap = !item.CanBreakBefore && item.Kind == ItemKind.Text
                && CanWordWrap(item.Box.Style) && _content.Text[item.Start] != ' ';
            if (_hasContent && (item.CanBreakBefore || isWordWrap))
            {
                var here = new Candidate(new(i, item.Start), Line.Pieces.Count, isWordWrap);
                if (Overflows)
                {
                    return BreakAt(_best ?? here);
                }

                _best = here;
            }

            if ((item.Kind == ItemKind.Text ? TakeText(i, Math.Max(item.Start, start.Offset)) : TakeOther(i)) is { } end)
            {
                return end;
            }

            if (_best is { } best && Overflows && item.Kind < ItemKind.Float)
            {
                return BreakAt(best);
            }
        }

        return new(items.Count, _content.Text.Length);
    }

    private bool CanWordWrap(ComputedStyle style) => style.Wraps && _best is not { IsWordWrap: false }
        && (style.OverflowWrap == OverflowWrap.Anywhere || style.WordBreak == WordBreak.BreakWord
            || (style.OverflowWrap == OverflowWrap.BreakWord && host.BreaksWords));

    private InlinePosition? TakeText(int index, int start)
    {
        var item = _content.Items[index];
        var style = item.Box.Style;
        start += !_hasContent && style.CollapsesSpaces && _content.Text[start] == ' ' ? 1 : 0;
        if (start == item.End)
        {
            return null;
        }

        var result = item.Run!.BreakAndMeasure(new(start - item.RunStart, item.End - start, host.Available + Units.Epsilon - _width)
        {
            Spacing = item.Spacing,
            SuppressInitialBreak = true,
            TrimWhitespace = LineEnding.TrailingSpaceIsFree(style),
            Hyphenate = style.Wraps && style.Hyphens != Hyphens.None,
            CanWordWrap = CanWordWrap(style),
            Priority = _best is { IsWordWrap: false } ? BreakPriority.Normal : BreakPriority.None,
        });
        var (end, width) = (start + result.Length, result.Width + result.TrimmedWidth);
        Take(new(item, start, end, width), result.Width == 0 ? _trailingSpace + width : result.TrimmedWidth);
        if (end < item.End)
        {
            var here = new Candidate(new(index, end), Line.Pieces.Count, IsWordWrap: false);
            return BreakAt(Overflows ? _best ?? here : here);
        }

        if (result.LastBreak > 0)
        {
            _best = new(new(index, start + result.LastBreak), Line.Pieces.Count, result.Priority == BreakPriority.WordWrap);
        }

        return null;
    }

    private InlinePosition? TakeOther(int index)
    {
        var item = _content.Items[index];
        var piece = new LinePiece(item, item.Start, item.End, 0);
        switch (item.Kind)
        {
            case ItemKind.Atomic:
                var (width, fragment) = host.Measure(item.Box);
                Take(piece with { Width = width, Fragment = fragment }, 0);
                break;
            case ItemKind.Tab:
                var advance = TabWidth(item.Box.Style);
                Take(piece with { Width = advance }, LineEnding.TrailingSpaceIsFree(item.Box.Style) ? _trailingSpace + advance : 0);
                break;
            case ItemKind.Float:
                host.OnFloat(index, _hasContent ? _width - _trailingSpace : 0);
                break;
            default:
                piece.Width = item.IsVisibleEdge ? InlineEdges.Width(item.Box, item.Kind == ItemKind.Open, host.Basis) : 0;
                Line.ForcedBreak = item.Kind == ItemKind.ForcedBreak ? item : Line.ForcedBreak;
                Line.Pieces.Add(piece);
                _width += piece.Width;
                break;
        }

        return null;
    }

    private void Take(LinePiece piece, float trailingSpace)
    {
        Line.Pieces.Add(piece);
        (_width, _trailingSpace, _hasContent) = (_width + piece.Width, trailingSpace, true);
    }

    private float TabWidth(ComputedStyle style)
    {
        var space = block.Context.FontOf(block.Style).Metrics.SpaceWidth;
        var interval = style.TabSize.Size * (style.TabSize.InSpaces ? space + block.Style.LetterSpacing + block.Style.WordSpacing : 1);
        if (interval <= 0)
        {
            return 0;
        }

        var distance = interval - (((_width % interval) + interval) % interval);
        return distance < space / 2 ? distance + interval : distance;
    }

    private InlinePosition BreakAt(Candidate candidate)
    {
        var (pieces, position) = (Line.Pieces, candidate.Position);
        pieces.RemoveRange(candidate.PieceCount, pieces.Count - candidate.PieceCount);
        Line.ForcedBreak = null;
        if (pieces.FindLastIndex(piece => piece.Item.IsContent) is >= 0 and var index
            && pieces[index] is { Item.Kind: ItemKind.Text } last)
        {
            var end = Math.Min(last.End, position.Offset);
            pieces[index] = last with { End = end, Width = end == last.End ? last.Width : last.Item.Measure(last.Start, end) };
            if (_content.Text[end - 1] == '\u00AD' && last.Item is { Box.Style: { Hyphens: not Hyphens.None } style, Run.Group: var font })
            {
                var hyphen = style.HyphenateCharacter is { } own ? font.Shape(own) : font.Hyphen;
                pieces.Insert(index + 1, InlineItem.Inserted(hyphen, last.Item.Box, last.Level));
            }
        }

        return position;
    }

    /// <summary>A place to break, and how many pieces the line would keep.</summary>
    private readonly record struct Candidate(InlinePosition Position, int PieceCount, bool IsWordWrap);
}
