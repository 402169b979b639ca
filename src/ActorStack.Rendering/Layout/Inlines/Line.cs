using ActorStack.Rendering.Layout.Fragments;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>A place in a paragraph: an item, and an offset in the text.</summary>
internal readonly record struct InlinePosition(int Item, int Offset);

/// <summary>The part of an item that is on one line.</summary>
internal record struct LinePiece(InlineItem Item, int Start, int End, float Width)
{
    /// <summary>The laid-out box of an atomic item.</summary>
    public BoxFragment? Fragment { get; init; }

    public byte Level { get; set; } = Item.Level;

    /// <summary>White space at the end of the line that may overflow it.</summary>
    public bool Hangs { get; set; }

    /// <summary>An ellipsis stands for it.</summary>
    public bool IsHidden { get; init; }

    /// <summary>What justification adds.</summary>
    public Text.TextSpacing ExtraSpacing { get; set; }
}

/// <summary>The pieces of one line in logical order. One instance is filled again for each line.</summary>
internal sealed class Line
{
    public List<LinePiece> Pieces { get; } = [];

    /// <summary>Where the next line starts.</summary>
    public InlinePosition End { get; set; }

    public float Indent { get; set; }

    /// <summary>With the indent and without hanging white space.</summary>
    public float Width { get; set; }

    public float HangingWidth { get; set; }

    /// <summary>False for preserved spaces, which at the end of a paragraph hang only as far as they overflow.</summary>
    public bool HangsAlways { get; set; }

    /// <summary>The <c>br</c> or newline that ends the line.</summary>
    public InlineItem? ForcedBreak { get; set; }

    /// <summary>It is the last line, or a forced break ends it.</summary>
    public bool EndsParagraph { get; set; }

    /// <summary>A line without content takes no height, and margins collapse through it.</summary>
    public bool HasContent { get; set; }
}
