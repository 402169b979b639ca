using SkiaSharp;

namespace ActorStack.Rendering.DisplayLists;

/// <summary>Fades its items as one picture.</summary>
internal sealed class OpacityItem(ItemSource source, DisplayList items, float opacity) : WrapListItem(source, items)
{
    public override bool IsOpaque => false;

    public override SKColor? UniformColor => base.UniformColor is { } color ? Faded(color) : null;

    public override string Describe() => FormattableString.Invariant($"Opacity {opacity:0.###}");

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        using var paint = new SKPaint { Color = UniformColor ?? Faded(SKColors.Black), IsAntialias = true };
        if (UniformColor is not null)
        {
            canvas.DrawRect(Bounds, paint);
            return;
        }

        canvas.SaveLayer(VisibleRect.RoundedOut(), paint);
        base.Paint(canvas, cancellation);
        canvas.Restore();
    }

    /// <summary>The items hide each other, but nothing below the group.</summary>
    public override bool ComputeVisibility(VisibleRegion region) => opacity > 0 && base.ComputeVisibility(region.Within(Bounds));

    /// <summary>The parts of one inline box fade together, or they would show through each other where they overlap.</summary>
    public override bool TryMerge(DisplayItem below) => below is OpacityItem other && Source!.IsSameBoxAs(other.Source) && Absorb(other);

    private SKColor Faded(SKColor color) => color.WithAlpha((byte)MathF.Round(color.Alpha * opacity));
}
