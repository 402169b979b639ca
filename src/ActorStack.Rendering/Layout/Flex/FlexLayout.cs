using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Flex;

/// <summary>
/// Flexible box layout: https://drafts.csswg.org/css-flexbox/#layout-algorithm. Offsets are from the container's inline and block starts,
/// and are mirrored for right-to-left text at the end.
/// </summary>
internal sealed class FlexLayout(Box box, ContentKey content)
{
    private readonly ComputedStyle _style = box.Style;
    private readonly bool _isRow = box.Style.FlexDirection <= FlexDirection.RowReverse;
    private readonly bool _reversesMain = box.Style.FlexDirection is FlexDirection.RowReverse or FlexDirection.ColumnReverse;
    private readonly bool _reversesCross = box.Style.FlexWrap == FlexWrap.WrapReverse;
    private readonly bool _wraps = box.Style.FlexWrap != FlexWrap.Nowrap;

    private float ColumnGap => _style.ColumnGap.Of(content.Width);

    private float RowGap => _style.RowGap.Of(content.PercentHeight ?? 0);

    private float MainGap => _isRow ? ColumnGap : RowGap;

    private float CrossGap => _isRow ? RowGap : ColumnGap;

    public static MinMax MeasureWidths(Box box, float? percentHeight)
    {
        var style = box.Style;
        var (isRow, wraps) = (style.FlexDirection <= FlexDirection.RowReverse, style.FlexWrap != FlexWrap.Nowrap);
        var items = box.Children.FindAll(child => !child.IsAbsolute);
        var widths = items.ConvertAll(item => isRow ? RowContribution(item) : item.Contribution(percentHeight));
        var widest = widths.Aggregate(default(MinMax), (a, b) => a.Union(b));
        if (!isRow && wraps && percentHeight is not null)
        {
            var layout = new FlexLayout(box, new(widest.Max, 0, 0, percentHeight, 0, float.PositiveInfinity, percentHeight));
            var columns = layout.BreakLines().ConvertAll(line => line.Items.Max(item => item.Box.Contribution(percentHeight).Max));
            return widest with { Max = columns.Sum() + (layout.CrossGap * (columns.Count - 1)) };
        }

        var gaps = style.ColumnGap.Of(0) * Math.Max(0, items.Count - 1);
        return !isRow ? widest : new(wraps ? widest.Min : widths.Sum(width => width.Min) + gaps, widths.Sum(width => width.Max) + gaps);

        // An item that cannot grow or shrink contributes no more or no less than its basis.
        MinMax RowContribution(Box item)
        {
            var space = Space.Measuring(percentHeight);
            var dependsOnHeight = item.Style.AspectRatio.Ratio is not null || item.Kind == BoxKind.Replaced
                || (item is { Kind: BoxKind.Block, ContentNeedsHeight: true } && percentHeight is not null);
            if (item.Style.FlexBasis.IsAuto && !dependsOnHeight)
            {
                return item.Contribution(percentHeight);
            }

            var flex = new FlexItem(item, style, space, wraps ? null : percentHeight);
            var (own, basis) = (new BoxModel(item, flex.Space).Contribution(), flex.Hypothetical + flex.MainMargins);
            return own.Clamp(item.Style.FlexShrink == 0 ? basis : 0, item.Style.FlexGrow == 0 ? basis : float.PositiveInfinity);
        }
    }

    public float Run(BoxFragment fragment)
    {
        var lines = BreakLines();
        var contentMain = lines.Select(line => line.OuterMain(MainGap)).DefaultIfEmpty().Max();
        var main = _isRow ? content.Width : content.HeightFor(contentMain);
        foreach (var line in lines)
        {
            line.ResolveLengths(main - (MainGap * (line.Items.Count - 1)));
            line.Items.ForEach(item => item.LayOut(null));
            line.MeasureCross();
        }

        var contentCross = lines.Sum(line => line.Cross) + (CrossGap * Math.Max(0, lines.Count - 1));
        var cross = _isRow ? content.HeightFor(contentCross) : content.Width;
        PlaceLines(lines, main, cross, cross - contentCross);
        AddChildren(fragment, lines, _isRow ? cross : main);
        return _isRow ? contentCross : contentMain;
    }

    private List<FlexLine> BreakLines()
    {
        var room = !_wraps ? float.PositiveInfinity : _isRow ? content.Width : content.Height ?? content.MaxHeight;
        var lineCross = _wraps ? null : _isRow ? content.PercentHeight : content.Width;
        var (lines, used) = (new List<FlexLine>(), 0f);
        foreach (var child in box.Children.Where(child => !child.IsAbsolute))
        {
            var item = new FlexItem(child, _style, content.ChildSpace, lineCross);
            var outer = item.Hypothetical + item.MainMargins;
            if (lines.Count == 0 || used + outer > room + (Units.Epsilon / 2))
            {
                lines.Add(new([]));
                used = 0;
            }

            lines[^1].Items.Add(item);
            used += outer + MainGap;
        }

        return lines;
    }

    private void PlaceLines(List<FlexLine> lines, float main, float cross, float free)
    {
        if (!_wraps || (free > 0 && _style.AlignContent.Keyword <= AlignKeyword.Stretch))
        {
            lines.ForEach(line => line.Cross += Units.Snap(free / lines.Count));
            free = 0;
        }

        var (offset, between) =
            SelfAlignment.Distribute(_style.AlignContent, free, lines.Count, Fraction(_style.AlignContent, box, onMain: false));
        foreach (var line in _reversesCross ? Enumerable.Reverse(lines) : lines)
        {
            foreach (var item in line.Items.Where(item => item.Stretches))
            {
                item.LayOut(line.Cross);
            }

            PlaceItems(line, main, Units.Snap(offset));
            offset += line.Cross + between + CrossGap;
        }
    }

    private void PlaceItems(FlexLine line, float main, float lineOffset)
    {
        var (inlineStart, blockStart) = (_style.IsRtl ? Side.Right : Side.Left, Side.Top);
        var (mainStart, crossStart) = _isRow ? (inlineStart, blockStart) : (blockStart, inlineStart);
        var (mainEnd, crossEnd) = (WritingModes.Opposite(mainStart), WritingModes.Opposite(crossStart));
        var free = main - line.OuterMain(MainGap);
        var autoMargins = line.Items.Sum(item => (IsAuto(item, mainStart) ? 1 : 0) + (IsAuto(item, mainEnd) ? 1 : 0));
        var share = free > 0 && autoMargins > 0 ? free / autoMargins : 0;
        var (offset, between) = SelfAlignment.Distribute(
            _style.JustifyContent, share > 0 ? 0 : free, line.Items.Count, Fraction(_style.JustifyContent, box, onMain: true));
        foreach (var item in _reversesMain ? Enumerable.Reverse(line.Items) : line.Items)
        {
            offset += IsAuto(item, mainStart) ? share : 0;
            var across = lineOffset + (item.Baseline is not { } baseline
                ? SelfAlignment.Offset(line.Cross - item.OuterCross, IsAuto(item, crossStart), IsAuto(item, crossEnd),
                    Fraction(item.Alignment, item.Box, onMain: false), item.Alignment.Safe)
                : line.Baselines.Offset(0, baseline, line.Cross, baseline.AtStart != _reversesCross));
            var (inline, block) = _isRow ? (Units.Snap(offset), across) : (across, Units.Snap(offset));
            item.Fragment.X = content.Left + item.Margin.Left + (_style.IsRtl
                ? content.Width - inline - item.Fragment.OuterWidth
                : inline);
            item.Fragment.Y = content.Top + item.Margin.Top + block;
            offset += item.Target + item.MainMargins + between + MainGap + (IsAuto(item, mainEnd) ? share : 0);
        }

        static bool IsAuto(FlexItem item, Side side) => item.Box.Style.Margin[side].IsAuto;
    }

    private float Fraction(Alignment alignment, Box subject, bool onMain)
    {
        var fraction = SelfAlignment.Fraction(alignment.Keyword, subject, _style, inlineAxis: onMain == _isRow);
        var followsFlow =
            alignment.Keyword is >= AlignKeyword.Start and <= AlignKeyword.Right and not (AlignKeyword.FlexStart or AlignKeyword.FlexEnd);
        return !followsFlow && (onMain ? _reversesMain : _reversesCross) ? 1 - fraction : fraction;
    }

    private void AddChildren(BoxFragment fragment, List<FlexLine> lines, float height)
    {
        var items = new Queue<FlexItem>(lines.SelectMany(line => line.Items));
        foreach (var child in box.Children)
        {
            fragment.Children.Add(child.IsAbsolute ? Placeholder(child, height) : items.Dequeue().Fragment);
        }

        if (lines.Count > 0)
        {
            var (firstLine, lastLine) = _reversesCross ? (lines[^1], lines[0]) : (lines[0], lines[^1]);
            var first = firstLine.Items.Find(item => _isRow && item.Baseline is { AtStart: true })
                ?? firstLine.Items[_reversesMain ? ^1 : 0];
            var last = lastLine.Items.Find(item => _isRow && item.Baseline is { AtStart: false })
                ?? lastLine.Items[_reversesMain ? 0 : ^1];
            fragment.FirstBaseline = first.Fragment.Y + ItemBaseline.Exported(first.Box, first.Fragment, isLast: false);
            fragment.LastBaseline = last.Fragment.Y + ItemBaseline.Exported(last.Box, last.Fragment, isLast: true);
        }
    }

    // Its static position is where it would be as the only item.
    private BoxFragment Placeholder(Box child, float height)
    {
        var main = _style.JustifyContent.Keyword >= AlignKeyword.SpaceAround ? 0.5f : Fraction(_style.JustifyContent, box, onMain: true);
        var cross = Fraction(child.Style.AlignSelf.Or(_style.AlignItems), child, onMain: false);
        var (inline, block) = _isRow ? (main, cross) : (cross, main);
        return child.Placeholder(
            SKRect.Create(content.Left, content.Top, content.Width, height), _style.IsRtl ? 1 - inline : inline, block);
    }
}
