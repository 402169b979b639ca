using SkiaSharp;

namespace ActorStack.Rendering.DisplayLists;

/// <summary>The unit of painting and hit testing. An item is in one list at a time.</summary>
/// <param name="source">Null only for a wrapper that no single box stands behind.</param>
internal abstract class DisplayItem(ItemSource? source)
{
    public ItemSource? Source { get; } = source;

    /// <summary>The next item up. Only the list sets it.</summary>
    public DisplayItem? Above { get; set; }

    public bool IsInList { get; set; }

    /// <summary>The part of the bounds that nothing covers, once visibility has been computed. The rest need not be painted.</summary>
    public SKRect VisibleRect { get; set; }

    /// <summary>Holds every pixel that the item may touch.</summary>
    public abstract SKRect Bounds { get; }

    /// <summary>True only if the item hides everything within its bounds.</summary>
    public virtual bool IsOpaque => UniformColor?.Alpha == byte.MaxValue;

    /// <summary>The colour, perhaps translucent, if the item paints every pixel of its bounds with it and nothing else.</summary>
    public virtual SKColor? UniformColor => null;

    /// <summary>What a dump says of the item, before its bounds.</summary>
    public abstract string Describe();

    public abstract void Paint(SKCanvas canvas, CancellationToken cancellation);

    /// <summary>The box that a point within the bounds is over, if this item says so.</summary>
    public virtual ItemSource? HitTest(SKPoint point) => null;

    /// <summary>Takes from the region what the item hides. The list has dealt with <see cref="IsOpaque"/> and with the bounds.</summary>
    /// <returns>False if no part of the item shows.</returns>
    public virtual bool ComputeVisibility(VisibleRegion region) => true;

    /// <summary>Takes over the item directly below, if the two are better or must be painted as one.</summary>
    /// <returns>True if that item is to be dropped.</returns>
    public virtual bool TryMerge(DisplayItem below) => false;
}
