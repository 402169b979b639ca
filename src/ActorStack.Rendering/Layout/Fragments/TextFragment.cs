using ActorStack.Rendering.Style;
using ActorStack.Rendering.Text;

namespace ActorStack.Rendering.Layout.Fragments;

/// <summary>A range of a text run on one line. Its box spans the primary font's ascent and descent.</summary>
internal sealed class TextFragment(ComputedStyle style, TextRun run, int start, int length) : Fragment(style)
{
    public TextRun Run { get; } = run;

    public int Start { get; } = start;

    public int Length { get; } = length;

    public TextSpacing Spacing { get; init; }

    /// <summary>From the top of the box down to the baseline.</summary>
    public float Ascent { get; init; }

    /// <summary>In vertical writing: 1 when the box holds the text turned clockwise, -1 when anticlockwise.</summary>
    public int QuarterTurns { get; set; }
}
