using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Text;

namespace ActorStack.Rendering.Layout.Inlines;

internal enum ItemKind : byte { Text, Tab, Atomic, ForcedBreak, Open, Close, IsolateMark, Float, Absolute }

/// <summary>A stretch of a paragraph: text of one box and direction, an edge of an inline box, or a box of its own.</summary>
internal sealed class InlineItem(ItemKind kind, Box box, int start, int end)
{
    public ItemKind Kind => kind;

    public Box Box => box;

    /// <summary>Offsets in the paragraph's text.</summary>
    public int Start => start;

    public int End { get; set; } = end;

    public byte Level { get; set; }

    /// <summary>The level of the paragraph, which differs from one forced line to the next under <c>unicode-bidi: plaintext</c>.</summary>
    public byte BaseLevel { get; set; }

    public bool CanBreakBefore { get; set; }

    /// <summary>A line may break after it, whatever its own style says.</summary>
    public bool BreaksAfter { get; set; }

    /// <summary>Neighbours in the same font share a run, so that shaping carries across the edges of inline boxes.</summary>
    public TextRun? Run { get; set; }

    /// <summary>The offset in the paragraph at which the run starts.</summary>
    public int RunStart { get; set; }

    public TextSpacing Spacing => new(box.Style.LetterSpacing, box.Style.WordSpacing);

    /// <summary>Takes up room on a line.</summary>
    public bool IsContent => kind <= ItemKind.ForcedBreak;

    public bool IsEdge => kind is ItemKind.Open or ItemKind.Close;

    /// <summary>An edge with a margin, border or padding, which makes a line count even when it holds nothing else.</summary>
    public bool IsVisibleEdge { get; } = kind is ItemKind.Open or ItemKind.Close && InlineEdges.IsVisible(box, kind == ItemKind.Open);

    /// <summary>The character of a text item at an offset in the paragraph.</summary>
    public char this[int offset] => Run!.Text[offset - RunStart];

    public float Measure(int from, int to) => Run!.GetAdvanceWidth(from - RunStart, to - from, Spacing);

    /// <summary>A piece of text that is not in the paragraph, such as a hyphen or an ellipsis, set like the text of a box.</summary>
    public static LinePiece Inserted(TextRun run, Box like, byte level)
    {
        var item = new InlineItem(ItemKind.Text, like, 0, run.Length) { Run = run, Level = level };
        return new(item, 0, run.Length, item.Measure(0, run.Length));
    }
}

/// <summary>
/// The inline contents of a block, flattened, with white space processed and text shaped. It does not depend on any width.
/// </summary>
/// <param name="Text">Atomic boxes appear as U+FFFC, and <c>unicode-bidi</c> as control characters that belong to no item.</param>
/// <param name="Items">In logical order.</param>
/// <param name="HasBidi">Some of it runs from right to left.</param>
internal sealed record InlineContent(string Text, List<InlineItem> Items, bool HasBidi);
