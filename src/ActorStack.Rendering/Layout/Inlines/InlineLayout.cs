using ActorStack.Rendering.Layout.Blocks;
using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>Stacks the lines of a block in its flow, fitting each between the floats.</summary>
internal sealed class InlineLayout(Box box, Flow flow, FlowBox block, Space space) : ILineHost
{
    /// <summary>Longer paragraphs are not balanced, as in Chromium.</summary>
    private const int MaxBalancedLines = 6;

    private readonly InlineContent _content = box.InlineContent;
    private List<(int Item, BoxFragment Fragment)>? _floatsAfterLine;
    private int _nextFloat;
    private float _top;
    private float _height;
    private float _widthLimit = float.PositiveInfinity;
    private bool _isEmpty;

    public float Available => Math.Min(_widthLimit, Band.Width);

    public float Basis => space.AvailableWidth;

    public bool BreaksWords => true;

    private Band Band => flow.Floats.BandAt(_top, _height, block.Content);

    public (float Width, BoxFragment? Fragment) Measure(Box atomic)
    {
        var fragment = atomic.LayOut(space);
        return (fragment.OuterWidth, fragment);
    }

    public void OnFloat(int item, float usedWidth)
    {
        if (item < _nextFloat)
        {
            return;
        }

        _nextFloat = item + 1;
        var floated = _content.Items[item].Box;
        var fragment = floated.LayOut(space);
        for (var inline = floated.Parent; inline is { Kind: BoxKind.Inline }; inline = inline.Parent)
        {
            fragment.Shift += BoxSizes.RelativeShift(inline, space);
        }

        block.Fragment.Children.Add(fragment);
        if (_isEmpty)
        {
            flow.AddFloat(fragment, block);
        }
        else if (_floatsAfterLine is null && (usedWidth <= 0 || usedWidth + fragment.OuterWidth <= Band.Width + Units.Epsilon))
        {
            flow.PlaceFloat(fragment, block, _top);
        }
        else
        {
            (_floatsAfterLine ??= []).Add((item, fragment));
        }
    }

    public void Run()
    {
        _isEmpty = !_content.Items.Exists(item => item.IsContent || item.IsVisibleEdge);
        if (!_isEmpty)
        {
            flow.Commit();
        }

        // Where an empty paragraph lies is known once its parent's top is, although margins still collapse through it.
        _top = Math.Max(flow.Y + flow.Strut.Sum, block.Top is null ? block.ClearTo : float.NegativeInfinity);
        var settledTop = block.Top;
        block.Top ??= block.Parent?.Top is not null && float.IsNegativeInfinity(block.ClearTo) ? _top : null;
        StackLines();
        block.Top = settledTop;
    }

    private void StackLines()
    {
        var tools = ToolsFor(box);
        if (box.Style.BalancesLines && !_content.Items.Exists(item => item.Kind == ItemKind.Float))
        {
            Balance(tools.Filler);
        }

        for (var position = default(InlinePosition); position.Item < _content.Items.Count;)
        {
            var (filler, builder) = position == default && box.FirstLineTwin is { } twin ? ToolsFor(twin) : tools;
            var (line, extent) = FitLine(filler, builder, position);
            position = line.End;
            var top = _top - (block.Top ?? _top);
            (block.Fragment.Lines ??= new(1)).Add((block.Fragment.Children.Count, top, top + extent.Height));
            builder.Emit(block.Fragment, block.Content.Left - block.Left, Band.Left - block.Content.Left, top);
            if (line.HasContent)
            {
                block.Fragment.FirstBaseline ??= top + extent.Above;
                block.Fragment.LastBaseline = top + extent.Above;
                EndLine(line, extent.Height);
            }
        }
    }

    private (LineFiller Filler, LineBuilder Builder) ToolsFor(Box paragraph) => (new(paragraph, this), new(paragraph, space));

    private (Line Line, Extent Extent) FitLine(LineFiller filler, LineBuilder builder, InlinePosition position)
    {
        _height = 0;
        while (true)
        {
            var line = filler.Fill(position);
            var band = Band;
            if (line.HasContent && band != block.Content && line.Width > band.Width + Units.Epsilon && box.Style.Wraps
                && flow.Floats.NextEdgeBelow(_top) is { } lower)
            {
                (_top, _height) = (lower, 0);
                continue;
            }

            var isClamped = flow.Clamp.LinesLeft == 1 && line.End.Item < _content.Items.Count;
            var extent = builder.Build(line, band.Width, isClamped || (line.Width > band.Width + Units.Epsilon && HasEllipsis()));
            if (extent.Height <= _height || flow.Floats.BandAt(_top, extent.Height, block.Content) == band)
            {
                return (line, extent);
            }

            _height = extent.Height;
        }
    }

    private bool HasEllipsis() =>
        (box.IsAnonymous ? box.Parent : box) is { ClipsOverflow: true, Style.TextOverflow: TextOverflow.Ellipsis };

    private void EndLine(Line line, float height)
    {
        _top += height;
        foreach (var (item, fragment) in _floatsAfterLine ?? [])
        {
            if (item < line.End.Item)
            {
                flow.PlaceFloat(fragment, block, _top);
                continue;
            }

            // The line broke before it after all, so the next line meets it again.
            block.Fragment.Children.Remove(fragment);
            _nextFloat = Math.Min(_nextFloat, item);
        }

        _floatsAfterLine = null;
        if (line.ForcedBreak?.Box is { Kind: BoxKind.LineBreak } br)
        {
            _top = Math.Max(_top, flow.Floats.Bottom(br.Style.Clear));
        }

        flow.Y = _top;
        flow.Clamp = (flow.Clamp.LinesLeft - 1, flow.Clamp.LinesLeft == 1 ? _top : flow.Clamp.End);
    }

    // Finds the narrowest width that needs no more lines.
    private void Balance(LineFiller filler)
    {
        var (low, high, count) = (0f, Available, CountLines());
        while (count is > 1 and <= MaxBalancedLines && high - low > 1 && high < 1e6f)
        {
            _widthLimit = (low + high) / 2;
            (low, high) = CountLines() > count ? (_widthLimit, high) : (low, _widthLimit);
        }

        _widthLimit = count is > 1 and <= MaxBalancedLines ? high : float.PositiveInfinity;

        int CountLines()
        {
            var lines = 0;
            for (var position = default(InlinePosition); position.Item < _content.Items.Count && lines <= MaxBalancedLines; lines++)
            {
                position = filler.Fill(position).End;
            }

            return lines;
        }
    }
}
