using System.Runtime.CompilerServices;
using SkiaSharp;

namespace ActorStack.Rendering.DisplayLists;

/// <summary>A list as one item, so that sorting does not reach its children: a stacking context, or a box painted like one.</summary>
internal class WrapListItem : DisplayItem
{
    /// <summary>Takes all the items out of <paramref name="items"/>.</summary>
    public WrapListItem(ItemSource? source, DisplayList items)
        : base(source)
    {
        List.AppendToTop(items);
        ContentBounds = List.Bounds;
    }

    public DisplayList List { get; } = new();

    public override SKRect Bounds => ContentBounds;

    public override bool IsOpaque => OnlyItem?.IsOpaque == true;

    public override SKColor? UniformColor => OnlyItem?.UniformColor;

    protected SKRect ContentBounds { get; private set; }

    private DisplayItem? OnlyItem => List.Bottom == List.Top && List.Bottom?.Bounds == ContentBounds ? List.Bottom : null;

    public override string Describe() =>
        Source is { ZIndex: not 0 and var z } ? FormattableString.Invariant($"WrapList z={z}") : "WrapList";

    public override void Paint(SKCanvas canvas, CancellationToken cancellation) => List.Paint(canvas, cancellation);

    public override ItemSource? HitTest(SKPoint point) => List.HitTest(point);

    public override bool ComputeVisibility(VisibleRegion region)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        List.ComputeVisibility(region);
        ContentBounds = List.Bounds;
        return !List.IsEmpty;
    }

    /// <summary>For a wrapper without a source: the same wrapper around one item, whose source it takes.</summary>
    public virtual WrapListItem WrapWithClone(DisplayItem item) => new(item.Source, new DisplayList(item));

    /// <summary>Puts another wrapper's items under this one's.</summary>
    protected bool Absorb(WrapListItem below)
    {
        List.AppendToBottom(below.List);
        ContentBounds = ContentBounds.Join(below.ContentBounds);
        return true;
    }
}
