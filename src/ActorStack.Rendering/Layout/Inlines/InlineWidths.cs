using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>
/// Measures a paragraph by filling lines with no room and with endless room, so that layout at either width agrees exactly.
/// </summary>
internal sealed class InlineWidths(Box block, float? percentHeight, bool isMinimum) : ILineHost
{
    private float _floats;
    private float _widest;

    public float Available => isMinimum ? 0 : float.PositiveInfinity;

    public float Basis => 0;

    public bool BreaksWords => false;

    public static MinMax Measure(Box block, float? percentHeight) =>
        new(new InlineWidths(block, percentHeight, isMinimum: true).Widest(),
            new InlineWidths(block, percentHeight, isMinimum: false).Widest());

    public (float Width, BoxFragment? Fragment) Measure(Box atomic) => (WidthOf(atomic), null);

    public void OnFloat(int item, float usedWidth)
    {
        var box = block.InlineContent.Items[item].Box;
        if (isMinimum || box.Style.Clear != Clear.None)
        {
            (_widest, _floats) = (Math.Max(_widest, isMinimum ? WidthOf(box) : _floats + usedWidth), 0);
        }

        _floats += isMinimum ? 0 : Math.Max(0, WidthOf(box));
    }

    private float WidthOf(Box box) => box.Contribution(percentHeight) is var widths && isMinimum ? widths.Min : widths.Max;

    private float Widest()
    {
        var filler = new LineFiller(block, this);
        for (var position = default(InlinePosition); position.Item < block.InlineContent.Items.Count; _floats = 0)
        {
            var line = (position == default && block.FirstLineTwin is { } twin ? new(twin, this) : filler).Fill(position);
            _widest = Math.Max(_widest, line.Width + _floats + (isMinimum || line.HangsAlways ? 0 : line.HangingWidth));
            position = line.End;
        }

        return Units.SnapUp(_widest);
    }
}
