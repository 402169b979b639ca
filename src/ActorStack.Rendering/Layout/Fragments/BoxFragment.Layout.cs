using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Style;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Fragments;

// What one step of layout tells the next. It is in the frame of the parent's writing mode, and painting has no use for it.
internal sealed partial class BoxFragment
{
    public BoxFragment(Box box)
        : this(box.Style, box.Element) => (Box, Image, Widget, ClipsOverflow) = (box, box.Image, box.Widget, box.ClipsOverflow);

    public Box? Box { get; }

    /// <summary>Automatic margins are zero here.</summary>
    public Edges Margin { get; set; }

    /// <summary>From the top of the border box.</summary>
    public float? FirstBaseline { get; set; }

    public float? LastBaseline { get; set; }

    /// <summary>For a box in another writing mode than its parent: its baselines, from where its own blocks start.</summary>
    public (float? First, float? Last) TurnedBaselines { get; set; }

    /// <summary>The height that the contents ask for, without padding and border.</summary>
    public float ContentHeight { get; set; }

    /// <summary>Moves all children down. They may be shared with the layout cache, so aligning must not touch them.</summary>
    public float ContentOffset { get; set; }

    /// <summary>The offset of relative positioning.</summary>
    public SKPoint Shift { get; set; }

    /// <summary>
    /// Marks a stand-in for an absolutely positioned box: where in this rectangle it would lie, from 0 to 1 on each axis.
    /// </summary>
    public SKPoint? StaticAlignment { get; set; }

    /// <summary>For a grid container: the area that an absolutely positioned descendant's lines name.</summary>
    public Func<ComputedStyle, SKRect>? GridAreaOf { get; set; }

    /// <summary>The lines of a block, with the index of each one's first child, for breaking it into columns.</summary>
    public List<(int FirstChild, float Top, float Bottom)>? Lines { get; set; }

    public float OuterWidth => Width + Margin.Horizontal;

    public float OuterHeight => Height + Margin.Vertical;

    /// <summary>A fragment that can be moved and resized on its own, with the same list of children.</summary>
    public BoxFragment Copy() => (BoxFragment)MemberwiseClone();

    public void AlignContent(float offset)
    {
        ContentOffset += offset;
        FirstBaseline += offset;
        LastBaseline += offset;
    }
}
